// Package dispatch gives routes to vehicles, and settles ties between solutions.
//
// It aims first at breaking no rule, then at the least cost, then at the last
// vehicle finishing soonest, then at calling at each door once, and last at stops
// staying with their owners. It hands out the most urgent or longest routes first,
// each to the vehicle that suits it best (Graham, 1969), and then moves routes and
// stops while that helps. It is a best effort, and its result goes to the checker.
// Invariant: an opening route stays first on its own vehicle.
package dispatch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// Effort is counted in stops checked. It keeps the work on a whole solution to some ten milliseconds.
const Effort = 400_000

// Complete chooses the vehicle and the depot of each route that has vrp.None for either, and moves no route.
func Complete(p *vrp.Problem, routes []vrp.Route, effort int) []vrp.Route {
	d := newDispatcher(p, effort)
	completed := make([]vrp.Route, len(routes))
	for i, route := range routes {
		completed[i] = d.give(route, effort/len(routes))
	}
	return completed
}

// Afresh is Complete for routes in any order, of which only the opening ones have vehicles.
func Afresh(p *vrp.Problem, routes []vrp.Route, effort int) []vrp.Route {
	var best *dispatcher
	for _, rank := range []func(vrp.Route) float64{func(vrp.Route) float64 { return 0 }, func(route vrp.Route) float64 { return urgency(p, route) }} {
		d := newDispatcher(p, effort)
		for _, route := range inOrder(routes, rank) {
			d.give(route, effort/4/len(routes))
		}
		if d.orderless() {
			return d.routes()
		}
		if d.judgeAll(); best == nil || d.total().better(best.total()) {
			best = d
		}
	}
	best.improveRoutes()
	return best.routes()
}

// Improve settles ties: it returns routes that are no worse than valid ones, grouped by vehicle.
func Improve(p *vrp.Problem, routes []vrp.Route, effort int) []vrp.Route {
	effort /= 1 + p.Places()/1500 // Each look at a large table misses the cache.
	d := newDispatcher(p, effort)
	if d.days = p.Days(routes); effort == 0 || d.orderless() {
		return d.routes()
	}
	d.judgeAll()
	if len(routes) > fewRoutes && !p.Timed() { // Moves alone would not share out so many in time.
		loose := slices.Clone(routes)
		for i := range loose {
			if loose[i].Depot != vrp.FromStart {
				loose[i].Vehicle = vrp.None
			}
		}
		other := newDispatcher(p, effort)
		other.days = p.Days(Afresh(p, loose, effort/4))
		if other.judgeAll(); other.total().better(d.total()) {
			d = other
		}
	}
	d.improveRoutes()
	d.effort = effort
	d.improveStops()
	return d.routes()
}

// outcome is how a vehicle's day goes, or all of theirs.
type outcome struct {
	violations int
	cost       int64
	finish     int64 // vrp.Always with no routes
	// calls counts the arrivals at a door, and moved the stops that have another owner.
	calls, moved int
}

func (o outcome) and(other outcome) outcome {
	return outcome{o.violations + other.violations, vrp.AddCapped(o.cost, other.cost), max(o.finish, other.finish), o.calls + other.calls, o.moved + other.moved}
}

// compare is negative for the better outcome.
func (o outcome) compare(other outcome) int {
	return cmp.Or(cmp.Compare(o.violations, other.violations), cmp.Compare(o.cost, other.cost), cmp.Compare(o.finish, other.finish),
		cmp.Compare(o.calls, other.calls), cmp.Compare(o.moved, other.moved))
}

func (o outcome) better(other outcome) bool { return o.compare(other) < 0 }

type dispatcher struct {
	problem  *vrp.Problem
	days     [][]vrp.Route // by vehicle
	outcomes []outcome     // by vehicle; right only after judgeAll
	busy     []float64     // by vehicle: about when the routes that it was given end
	effort   int           // what is left
}

func newDispatcher(p *vrp.Problem, effort int) *dispatcher {
	d := &dispatcher{problem: p, effort: effort, days: make([][]vrp.Route, len(p.Vehicles)), busy: make([]float64, len(p.Vehicles))}
	for vehicle := range d.busy {
		d.busy[vehicle] = float64(p.Vehicles[vehicle].Shift.Earliest)
	}
	return d
}

// orderless reports whether there is nothing to settle: one vehicle, which never waits and calls at no door twice.
func (d *dispatcher) orderless() bool {
	p := d.problem
	return len(p.Vehicles) == 1 && len(p.Depots) == 1 && p.Doors == nil && p.Vehicles[0].End == p.Depots[0].Place && len(p.Vehicles[0].NextStops) == 0 &&
		!p.Timed() && !p.AnyStop(func(s *vrp.Stop) bool { return s.Windows != nil || s.ReadyAt != vrp.Always })
}

func (d *dispatcher) routes() []vrp.Route { return slices.Concat(d.days...) }

// assigned makes routes a vehicle's. Each loads where it did if the vehicle may, and else as near to its first stop as it may.
func (d *dispatcher) assigned(vehicle int, day []vrp.Route) []vrp.Route {
	for position := range day {
		day[position] = d.placed(vehicle, position, day[position])
	}
	return day
}

func (d *dispatcher) placed(vehicle, position int, route vrp.Route) vrp.Route {
	p, v := d.problem, &d.problem.Vehicles[vehicle]
	switch route.Vehicle = vehicle; {
	case route.Depot == vrp.FromStart:
	case position == 0 && v.Start == nil:
		route.Depot = v.Home
	case !slices.Contains(v.ReloadDepots, route.Depot):
		route.Depot = slices.MinFunc(v.ReloadDepots, func(a, b int) int {
			if len(route.Stops) == 0 {
				return 0
			}
			times, first := p.Tables[v.Table].Time, p.Stops[route.Stops[0]].Place
			return cmp.Compare(times.At(p.Depots[a].Place, first), times.At(p.Depots[b].Place, first))
		})
	}
	return route
}

// judge checks a day.
func (d *dispatcher) judge(vehicle int, routes []vrp.Route) outcome {
	p := d.problem
	day, violations := p.CheckDay(vehicle, routes)
	o := outcome{violations: len(violations), cost: day.Costs.Total(), finish: day.Finish}
	if d.effort -= 20; len(routes) == 0 {
		o.finish = vrp.Always
	}
	for _, route := range routes {
		d.effort -= (3 + len(route.Stops)) * p.CheckWeight(vehicle)
		door := vrp.None
		for _, stop := range route.Stops {
			s := &p.Stops[stop]
			if p.Door(s.Place) != door {
				door, o.calls = p.Door(s.Place), o.calls+1
			}
			if s.Owner != vrp.None && s.Owner != vehicle {
				o.moved++
			}
		}
	}
	return o
}

func (d *dispatcher) judgeAll() {
	d.outcomes = make([]outcome, len(d.days))
	for vehicle, day := range d.days {
		d.outcomes[vehicle] = d.judge(vehicle, day)
	}
}

func (d *dispatcher) total() outcome {
	total := outcome{finish: vrp.Always}
	for _, own := range d.outcomes {
		total = total.and(own)
	}
	return total
}

// give appends a route to its vehicle's day, or to that of the most suitable, and returns it completed.
func (d *dispatcher) give(route vrp.Route, effort int) vrp.Route {
	if route.Vehicle == vrp.None {
		route.Vehicle = d.suitable(route, effort)
	}
	vehicle := route.Vehicle
	if route.Depot == vrp.None {
		route = d.placed(vehicle, len(d.days[vehicle]), route)
	}
	d.days[vehicle] = append(d.days[vehicle], route)
	d.busy[vehicle] += duration(d.problem, route)
	return route
}

// suitable is the vehicle that would best drive a route next. It tries those that
// are free soonest first, for as long as an effort lasts.
func (d *dispatcher) suitable(route vrp.Route, effort int) int {
	p := d.problem
	var candidates []int
	for vehicle, day := range d.days {
		if v := &p.Vehicles[vehicle]; len(day) < v.MaxRoutes && (v.Start == nil || len(day) > 0) {
			candidates = append(candidates, vehicle)
		}
	}
	if len(candidates) <= 1 {
		return append(candidates, 0)[0]
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(d.busy[a], d.busy[b]) })
	best, least, limit := candidates[0], outcome{violations: math.MaxInt}, d.effort-effort
	for _, vehicle := range candidates {
		day := d.days[vehicle]
		if d.effort-2*len(day)*len(route.Stops) <= limit {
			break
		}
		before, after := d.judge(vehicle, day), d.judge(vehicle, append(slices.Clip(day), d.placed(vehicle, len(day), route)))
		if added := (outcome{violations: after.violations - before.violations, cost: after.cost - before.cost, finish: after.finish}); added.better(least) {
			best, least = vehicle, added
		}
	}
	return best
}

// duration is about how long a route takes, without waiting.
func duration(p *vrp.Problem, route vrp.Route) float64 {
	depot := p.Depots[0]
	total, place := float64(depot.Reload), depot.Place
	if route.Depot == vrp.FromStart {
		total, place = 0, p.Vehicles[route.Vehicle].Start.Place
	}
	drive := func(to int) {
		if time := p.Tables[0].Time.At(place, to); time != vrp.NoRoad {
			total += float64(time)
		}
		place = to
	}
	for _, stop := range route.Stops {
		drive(p.Stops[stop].Place)
		total += float64(p.Stops[stop].ServiceTime)
	}
	drive(depot.Place)
	return total
}

// urgency puts first the routes with a latest time, by the earliest; then those with
// a cost of lateness, by their length for its rate; then the rest, longest first.
func urgency(p *vrp.Problem, route vrp.Route) float64 {
	const free = float64(vrp.Forever)
	deadline, rate := free, 0.0
	for _, stop := range route.Stops {
		deadline, rate = min(deadline, float64(p.Stops[stop].Span().Latest)), rate+p.Stops[stop].LateRate.Float()
	}
	switch length := duration(p, route) + 1; {
	case deadline < free:
		return deadline
	case rate > 0:
		return free * (1 + 1/(1+1/math.Log(length/rate+1))) // Smith's rule.
	default:
		return free * (2 + 1/math.Log(length+2))
	}
}

// inOrder lists the opening routes, and then the others by rank.
func inOrder(routes []vrp.Route, rank func(vrp.Route) float64) []vrp.Route {
	order, ranks := make([]int, len(routes)), make([]float64, len(routes))
	for i, route := range routes {
		if order[i], ranks[i] = i, math.Inf(-1); route.Depot != vrp.FromStart {
			ranks[i] = rank(route)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) })
	sorted := make([]vrp.Route, len(routes))
	for i, index := range order {
		sorted[i] = routes[index]
	}
	return sorted
}
