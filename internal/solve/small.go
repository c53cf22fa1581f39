package solve

import (
	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/dispatch"
	"example.com/milkrun/internal/solve/exact/daydp"
	"example.com/milkrun/internal/solve/exact/subset"
	"example.com/milkrun/internal/solve/timeshare"
	"example.com/milkrun/internal/vrp"
)

// Problems that are small enough for dynamic programming, which gives the solution and its proof at once.

func always() bool { return true }

// solveTiny solves a tiny problem that is no more than its relaxation, if all its stops can be served.
func solveTiny(p *vrp.Problem) (result Result, solved bool) {
	if len(p.Stops) > subset.MaxStops || p.AnyStop(func(s *vrp.Stop) bool { return !p.Vehicles[0].Holds(s) }) {
		return result, false
	}
	r := cvrp.Derive(p, nil)
	if !r.Tight || r.Stops() > subset.MaxStops || !r.Price(always) {
		return result, false
	}
	table := subset.Solve(&r.Problem)
	defer table.Release()
	least, most := routeRange(p, len(p.Stops))
	fewest, best := -1, -1
	for count := 0; count <= r.Stops() && (best < 0 || !p.Fewest && count <= most); count++ {
		if table.Cost(count) == vrp.NoRoad {
			continue
		}
		if fewest < 0 {
			fewest = count
		}
		if count >= least && count <= most && (best < 0 || table.Cost(count) < table.Cost(best)) {
			best = count
		}
	}
	if best < 0 {
		return result, false
	}
	result = Result{LowerBound: r.TrueCost(table.Cost(best), 0), RouteBound: fewest, Nodes: 1}
	result.Report = p.Check(dispatch.Complete(p, r.Lift(table.Routes(best)), 0))
	return result, result.Valid() && result.Cost == result.LowerBound
}

// needsDayProgram reports whether a problem is small, and more than a tree on its relaxation could prove.
func (d *driver) needsDayProgram() bool {
	best, known := d.state.incumbent()
	servesAll := known && d.state.spareOf(best.Rank) == 0
	return d.small && (!d.relaxation.Tight || d.problem.AllowUnassigned && !servesAll || len(d.stops) <= subset.MaxStops)
}

// solveDays tries to settle a small problem. Unless that is quick, it lets the search have a first go.
func (d *driver) solveDays(worker *timeshare.Worker) {
	const quickStops = 10
	for len(d.stops) > quickStops && (d.search.Load() == nil || !d.search.Load().Warm()) && worker.Rest() {
		continue
	}
	if answer, err := daydp.Solve(d.problem, d.stops, d.options.memory()/2, worker.Proceed); err == nil {
		d.state.settle(answer)
	}
}
