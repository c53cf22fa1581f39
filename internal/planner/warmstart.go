package planner

import (
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/vrp"
)

// warmOpeningRules also see that a route of the morning's plan, which then left
// the depot, is the one that its vehicle is on now.
var warmOpeningRules = append(slices.Clone(openingRules), (*draftRoute).holdsCargoOf)

// warmStart gives the solver the client's plan, and warns if it needs repair.
func (r *Routing) warmStart(m model) *vrp.Plan {
	if r.initial == nil {
		return nil
	}
	d := r.resolve("/initial_routes", r.initial)
	d.tidy(r.fleet, d.findOpenings(r.fleet, warmOpeningRules))
	initial := d.plan()

	var flaws []string
	for _, flaw := range d.flaws {
		flaws = append(flaws, flaw.Detail+" at "+flaw.Pointer)
	}
	assigned := solve.Assign(m.day, initial.Clone())
	_, violations := m.day.Check(assigned.Routes, assigned.Vehicles)
	checked := m.drive(assigned.Routes, assigned.Vehicles)
	for _, violation := range violations {
		flaws = append(flaws, r.wordViolation(checked, violation))
	}
	r.warnOf(api.WarningInitialRoutesRepaired, "initial_routes is not a valid plan, and was repaired", flaws)
	return &initial
}

// tidy drops the empty routes and puts the opening ones first, with an empty
// one for each vehicle that lacks its own.
func (d *draft) tidy(f fleet, lacking []int) {
	var openings, others []draftRoute
	for _, vehicle := range lacking {
		openings = append(openings, draftRoute{vehicle: vehicle, stops: vrp.Route{f[vehicle].rules.Start}, opens: true})
	}
	for _, route := range d.routes {
		switch {
		case route.opens:
			if !route.mayOpen() || slices.ContainsFunc(others, func(other draftRoute) bool { return other.vehicle == route.vehicle }) {
				d.flawf(api.ViolationOpeningRoute, route.pointer, "%s must drive from its start, and first, the route", f.label(route.vehicle))
			}
			openings = append(openings, route)
		case len(route.stops) > 0:
			others = append(others, route)
		case len(route.planned.Stops) == 0:
			d.flawf(api.ViolationEmptyRoute, route.pointer, "there are no stops")
		}
	}
	d.routes = slices.Concat(openings, others)
}
