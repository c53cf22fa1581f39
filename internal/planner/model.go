package planner

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/travel"
	"example.com/milkrun/internal/vrp"
)

// buildGrace is how long after its context has ended a task may still build
// its matrix, so that a tiny time limit yields a first plan and not an error.
const buildGrace = 150 * time.Millisecond

// model is a request in the solver's whole numbers, with the way back.
type model struct {
	day    *vrp.Day
	unit   costUnit
	loads  loads
	source api.TravelSource
}

func (r *Routing) build(ctx context.Context) (model, error) {
	if r.NeedsMap() {
		return model{}, errors.New("the road times were not asked for")
	}
	// Letting go of the request's matrix leaves one copy alive during the solve.
	table := r.table
	r.table = nil
	times := grain{step: r.schedule.step, parts: r.schedule.lateParts()}
	costs, unit, ok := wholeCosts(withStarts{table, 1 + r.stops}, len(r.places), times, func() bool { return worthBuilding(ctx) })
	if !ok {
		return model{}, solve.ErrNoPlan
	}
	m := model{unit: unit, loads: wholeLoads(r.demands, r.capacity, r.stocks()...), source: table.Source()}
	m.day = &vrp.Day{
		Problem:  vrp.Problem{Cost: costs, Demand: m.loads.sizes, Capacity: m.loads.capacity},
		Vehicles: r.fleet.rulesIn(unit),
		Reload:   unit.count(r.schedule.reload),
		Timings:  r.schedule.timingsIn(unit),
		Optional: r.optional,
	}
	r.limitRoutes(&m.day.Problem)
	return m, r.refuseOverflow(m, table)
}

func worthBuilding(ctx context.Context) bool {
	if err := ctx.Err(); !errors.Is(err, context.DeadlineExceeded) {
		return err == nil
	}
	deadline, _ := ctx.Deadline()
	return time.Since(deadline) < buildGrace
}

// withStarts makes the last places of a table the vehicles' starts of a
// vrp.Day: only the depot leads to them, and for nothing.
type withStarts struct {
	travel.Table

	first int
}

func (t withStarts) Row(from int, costs []float64) {
	t.Table.Row(from, costs)
	for start := t.first; start < len(costs); start++ {
		costs[start] = api.NoRoad
		if from == vrp.Depot || from == start {
			costs[start] = 0
		}
	}
}

// stocks has an entry for each start.
func (r *Routing) stocks() []float64 {
	var stocks []float64
	for index, v := range r.fleet {
		if v.Start != nil {
			stocks = append(stocks, r.stock(index))
		}
	}
	return stocks
}

func (r *Routing) limitRoutes(problem *vrp.Problem) {
	problem.MaxRoutes = problem.Stops()
	if count, exact := r.routeCount.Exact(); exact {
		problem.MinRoutes, problem.MaxRoutes = count, count
	} else {
		problem.Fewest = r.routeCount != api.AnyRoutes
	}
	problem.MaxRoutes = min(problem.MaxRoutes, valueOr(r.maxRoutes, problem.MaxRoutes))
}

// refuseOverflow names the number, if any, that could make a sum overflow.
func (r *Routing) refuseOverflow(m model, table travel.Table) error {
	day := m.day
	if r.schedule.step == 0 && day.Timings == nil && !day.Timed() {
		if m.unit.mayOverflow(day.Stops()) && day.CostCeiling() > vrp.MaxPlanCost {
			return r.refuseDearest(m, table)
		}
		return nil
	}
	var faults fault.List
	driving := day.CostCeiling()
	switch tooLong := day.Horizon() > vrp.MaxTime; {
	case tooLong && driving > vrp.MaxTime/2:
		return r.refuseDearest(m, table)
	case tooLong:
		faults.Addf(r.schedule.largestAt, "%v is too large to add up exactly in steps of %v; count time from a nearer zero, or use a larger unit or fewer decimals",
			costUnit(1).decimal(r.schedule.largest), m.unit.decimal(1))
	case day.LateCeiling() > vrp.MaxPlanCost-driving:
		horizon := day.Horizon()
		dearest := slices.MaxFunc(day.Timings, func(a, b vrp.Timing) int { return cmp.Compare(a.LateCost(horizon), b.LateCost(horizon)) })
		stop := slices.Index(day.Timings, dearest)
		faults.Addf(r.places.pointer(stop)+"/late_rate", "the lateness of %s could cost too much to add up exactly; lower the rate, count time from a nearer zero, or use fewer decimals",
			r.places.label(stop))
	}
	return faults.Err(api.CodeInvalid)
}

func (r *Routing) refuseDearest(m model, table travel.Table) error {
	from, to := dearestRoad(m.day.Cost)
	pointer := r.places.pointer(to) + "/location"
	if given, ok := table.(travel.Given); ok {
		pointer = cellPointer(given.Rows[from], given.Rows[to])
	}
	var faults fault.List
	faults.Addf(pointer, "the cost from %s to %s, %v, is too large to add up exactly over %d stops; write null if it means no road, or use a larger unit or fewer decimals",
		r.places.label(from), r.places.label(to), m.unit.decimal(m.day.Cost.At(from, to)), r.stops)
	return faults.Err(api.CodeInvalid)
}

// roomOn is the most that a route may deliver.
func (r *Routing) roomOn(route vrp.Route) float64 {
	if len(route) > 0 && route[0] > r.stops {
		return r.stock(r.fleet.startingAt(route[0]))
	}
	return r.capacity
}

// refuseRounding refuses a plan with a route that fits only because its loads were rounded down.
func (r *Routing) refuseRounding(m model, routes []vrp.Route) error {
	if !m.loads.rounded {
		return nil
	}
	var faults fault.List
	for _, route := range routes {
		if stop, over := m.loads.firstBeyond(route, r.roomOn(route)); over {
			faults.Addf(r.places.pointer(stop)+"/demand", tooFine, r.places.label(stop))
		}
	}
	return faults.Err(api.CodeInvalid)
}
