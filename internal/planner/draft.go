package planner

import (
	"fmt"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/vrp"
)

// draft is a client's plan in the solver's places, less what names nothing.
type draft struct {
	routes []draftRoute
	// flaws are what could not be understood.
	flaws []api.Violation
}

type draftRoute struct {
	// pointer is where the route stands in the request, and stopsAt where its stops do.
	pointer, stopsAt string
	planned          api.PlannedRoute
	// vehicle may be solve.AnyVehicle.
	vehicle int
	// stops begins with the vehicle's start once the route opens.
	stops vrp.Route
	opens bool
}

func (d *draft) flawf(code api.ViolationCode, pointer, format string, args ...any) {
	d.flaws = append(d.flaws, api.Violation{Code: code, Pointer: pointer, Detail: fmt.Sprintf(format, args...)})
}

// resolve turns the ids of the routes in a field into places and vehicles.
func (r *Routing) resolve(field string, planned []api.PlannedRoute) *draft {
	d := &draft{routes: make([]draftRoute, len(planned))}
	for index, given := range planned {
		route := draftRoute{pointer: fmt.Sprintf("%s/%d", field, index), planned: given, vehicle: solve.AnyVehicle}
		if route.stopsAt = route.pointer; !r.plainLists[route.pointer] {
			route.stopsAt += "/stops"
		}
		if vehicle, known := r.vehicleOf[given.Vehicle]; known {
			route.vehicle = vehicle
		} else if given.Vehicle != "" {
			d.flawf(api.ViolationUnknownVehicle, route.pointer+"/vehicle", "%s is not the id of a vehicle", fault.Quote(given.Vehicle))
		}
		if given.From != "" && given.From != api.FromDepot && given.From != api.FromStart {
			d.flawf(api.ViolationOpeningRoute, route.pointer+"/from", `a route is from "depot" or "start", not from %s`, fault.Quote(given.From))
		}
		for position, named := range given.Stops {
			if stop, known := r.stopOf(named.ID); known {
				route.stops = append(route.stops, stop)
			} else {
				d.flawf(api.ViolationUnknownStop, fmt.Sprintf("%s/%d", route.stopsAt, position), "%s is not the id of a stop", fault.Quote(named.ID))
			}
		}
		d.routes[index] = route
	}
	return d
}

// openingRule says whether a route that does not open yet should be a vehicle's opening one.
type openingRule func(route *draftRoute, v vrp.Vehicle) bool

// openingRules are tried in order, so what a route says wins over what is inferred.
var openingRules = []openingRule{
	func(route *draftRoute, _ vrp.Vehicle) bool {
		return route.named() && route.planned.From == api.FromStart
	},
	func(route *draftRoute, v vrp.Vehicle) bool { return route.mayOpen() && route.holdsCargoOf(v) },
	func(route *draftRoute, _ vrp.Vehicle) bool { return route.mayOpen() && route.named() },
	func(route *draftRoute, v vrp.Vehicle) bool {
		return route.mayOpen() && v.Closed && len(route.stops) == 0
	},
	func(route *draftRoute, v vrp.Vehicle) bool { return route.planned.From == api.FromStart && !v.Closed },
	func(route *draftRoute, v vrp.Vehicle) bool { return route.mayOpen() && !v.Closed },
}

func (route *draftRoute) named() bool { return route.vehicle != solve.AnyVehicle }

func (route *draftRoute) mayOpen() bool { return route.planned.From != api.FromDepot }

func (route *draftRoute) holdsCargoOf(v vrp.Vehicle) bool {
	return slices.ContainsFunc(route.stops, func(stop int) bool { return slices.Contains(v.Onboard, stop) })
}

// findOpenings gives each vehicle with a start the first route that a rule
// picks for it, and returns the vehicles that are left without.
func (d *draft) findOpenings(f fleet, rules []openingRule) (lacking []int) {
	for index, v := range f {
		if v.Start != nil {
			lacking = append(lacking, index)
		}
	}
	for _, rule := range rules {
		lacking = slices.DeleteFunc(lacking, func(index int) bool { return d.open(index, f[index].rules, rule) })
	}
	for _, route := range d.routes {
		if route.planned.From == api.FromStart && !route.opens {
			d.flawf(api.ViolationOpeningRoute, route.pointer+"/from", "the route is from a start, but its vehicle has none, or has another opening route")
		}
	}
	return lacking
}

func (d *draft) open(vehicle int, v vrp.Vehicle, rule openingRule) bool {
	for index := range d.routes {
		route := &d.routes[index]
		if !route.opens && (!route.named() || route.vehicle == vehicle) && rule(route, v) {
			route.vehicle, route.opens, route.stops = vehicle, true, slices.Insert(route.stops, 0, v.Start)
			return true
		}
	}
	return false
}

func (d *draft) plan() vrp.Plan {
	var plan vrp.Plan
	for _, route := range d.routes {
		plan.Routes, plan.Vehicles = append(plan.Routes, route.stops), append(plan.Vehicles, route.vehicle)
	}
	return plan
}
