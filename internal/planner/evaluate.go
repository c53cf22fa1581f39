package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/solve/deal"
	"example.com/milkrun/internal/vrp"
)

// Evaluation is a valid request with a plan to check. It can be run once.
type Evaluation struct {
	routing *Routing
	routes  []api.PlannedRoute
}

// PrepareEvaluate validates a request, and reports all its faults at once.
// What is wrong with its plan is no fault, but the answer.
func (c Config) PrepareEvaluate(input *format.EvaluateInput) (*Evaluation, error) {
	faults := slices.Clone(input.Faults)
	checkTags(&api.EvaluateRequest{SolveRequest: input.Request, Routes: input.Routes}, &faults)
	r, err := c.prepareRouting(&input.SolveInput, faults)
	if err != nil {
		return nil, err
	}
	if r.initial != nil {
		r.warnf(api.WarningUnusedInput, "initial_routes has no effect here; routes is what is evaluated")
	}
	r.needs.Instant, r.needs.MaxCores = solve.Instant(len(r.places)-1), 1
	return &Evaluation{routing: r, routes: input.Routes}, nil
}

// Routing is the request without its plan: what it needs of a scheduler and of the map.
func (e *Evaluation) Routing() *Routing { return e.routing }

// Run gives the plan's cost and times, and every rule that it breaks.
func (e *Evaluation) Run(ctx context.Context) (*api.Evaluation, error) {
	r := e.routing
	m, err := r.build(ctx)
	if err != nil {
		return nil, r.explain(ctx, err)
	}
	r.layOut(m)
	given := r.resolve("/routes", e.routes)
	given.findOpenings(r.fleet, openingRules)
	plan := given.plan()
	d := m.drive(plan.Routes, deal.InOrder(m.day, plan.Routes, plan.Vehicles))
	plan, broken := m.day.Check(d.routes, d.vehicles)
	if plan.Cost > vrp.MaxPlanCost || slices.ContainsFunc(d.trips, func(trip vrp.Trip) bool { return trip.Return > vrp.MaxPlanCost }) {
		var faults fault.List
		faults.Addf("/routes", "are too long to add up exactly; remove the repeated stops and the empty routes")
		return nil, faults.Err(api.CodeInvalid)
	}
	violations := r.locateAll(given, d, append(broken, r.uncheckedLegs(d, broken)...))
	answer := &api.Evaluation{
		Valid:        len(violations) == 0,
		Cost:         m.unit.decimal(plan.Cost),
		RouteCount:   len(d.routes),
		Depot:        r.site(vrp.Depot),
		Vehicles:     r.describeFleet(d),
		Routes:       r.describeRoutes(d),
		Unassigned:   r.unserved(d),
		Violations:   violations,
		TimeUnit:     r.schedule.unit,
		TravelSource: m.source,
		Warnings:     r.warnings,
		Metadata:     r.metadata,
	}
	answer.TravelCost, answer.LateCost = d.costs()
	return answer, nil
}

// uncheckedLegs finds what the checker cannot: it does not drive a route that
// repeats a stop, and it sees loads only as they were rounded.
func (r *Routing) uncheckedLegs(d driven, broken []vrp.Violation) (more []vrp.Violation) {
	skipped, overloaded := map[int]bool{}, map[int]bool{}
	for _, v := range broken {
		skipped[v.Route] = skipped[v.Route] || v.Rule == vrp.RepeatedStop
		overloaded[v.Route] = overloaded[v.Route] || v.Rule == vrp.Overload
	}
	for index, route := range d.routes {
		if !skipped[index] && (overloaded[index] || !d.loads.rounded) {
			continue
		}
		if stop, over := d.loads.firstBeyond(route, r.roomOn(route)); over {
			more = append(more, vrp.Violation{Rule: vrp.Overload, Route: index, Stop: stop})
		}
		for from, to := range route.Legs {
			if d.day.Cost.At(from, to) == vrp.NoRoad {
				more = append(more, vrp.Violation{Rule: vrp.MissingRoad, Route: index, Stop: to})
			}
		}
	}
	return more
}

// locateAll words each violation once, after the draft's own flaws.
func (r *Routing) locateAll(given *draft, d driven, broken []vrp.Violation) []api.Violation {
	violations := append([]api.Violation{}, given.flaws...)
	seen := map[vrp.Violation]bool{}
	for _, v := range broken {
		onlyUnknownStops := v.Rule == vrp.EmptyRoute && len(given.routes[v.Route].planned.Stops) > 0
		if seen[v] || onlyUnknownStops {
			continue
		}
		seen[v] = true
		code := api.ViolationCode(v.Rule)
		if v.Rule == vrp.MissingStop && v.Stop > r.stops {
			code = api.ViolationOpeningRoute
		}
		violations = append(violations, api.Violation{Code: code, Pointer: r.locate(given, v), Detail: r.wordViolation(d, v)})
	}
	return violations
}

// locate points at a stop on a route, or else at the route, or at what is on none.
func (r *Routing) locate(given *draft, v vrp.Violation) string {
	switch v.Rule {
	case vrp.RouteCount:
		return "/routes"
	case vrp.MissingStop:
		return r.places.pointer(v.Stop)
	}
	route := given.routes[v.Route]
	if v.Stop == vrp.Depot || v.Stop > r.stops {
		return route.pointer
	}
	return fmt.Sprintf("%s/%d", route.stopsAt, lastIndex(route.planned.Stops, api.PlannedStop{ID: r.places[v.Stop].ID}))
}

// unserved lists the stops that are on no route.
func (r *Routing) unserved(d driven) []api.Unassigned {
	served := make([]bool, len(r.places))
	for _, stop := range slices.Concat(d.routes...) {
		served[stop] = true
	}
	left := []api.Unassigned{}
	for stop := 1; stop <= r.stops; stop++ {
		switch {
		case served[stop]:
		case !d.loads.fitsAlone(stop):
			left = append(left, r.unassigned(stop, api.ReasonTooLarge, r.wordObstacle(stop, solve.TooLarge)))
		default:
			left = append(left, r.unassigned(stop, api.ReasonNoRoom, r.places.label(stop)+" is on none of the routes given; add it to one, or solve to see whether it fits"))
		}
	}
	return left
}

// Check gives the cost of a plan from elsewhere, or the first rule that it
// breaks. Its stops are numbered from 1 in the request's order.
func (r *Routing) Check(ctx context.Context, routes []vrp.Route) (cost float64, err error) {
	planned := make([]api.PlannedRoute, len(routes))
	for index, route := range routes {
		for _, stop := range route {
			if stop < 1 || stop > r.stops {
				return 0, fmt.Errorf("there is no stop %d", stop)
			}
			planned[index].Stops = append(planned[index].Stops, api.PlannedStop{ID: r.places[stop].ID})
		}
	}
	answer, err := (&Evaluation{routing: r, routes: planned}).Run(ctx)
	if err != nil {
		return 0, err
	}
	if !answer.Valid {
		return 0, errors.New(answer.Violations[0].Detail)
	}
	return answer.Cost, nil
}
