package planner

import (
	"fmt"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// wordViolation puts a broken rule in the request's names and units.
func (r *Routing) wordViolation(d driven, v vrp.Violation) string {
	label := r.places.label(v.Stop)
	switch v.Rule {
	case vrp.MissingStop:
		if v.Stop > r.stops {
			return "no route begins at " + label + `; add one with "from": "start", even if it has no stops`
		}
		return label + " is on no route"
	case vrp.RepeatedStop:
		return label + " is served more than once"
	case vrp.EmptyRoute:
		return "a route from the depot has no stops"
	case vrp.Overload:
		route := d.routes[v.Route]
		return fmt.Sprintf("there is no room for %s: its route needs %v, and can carry %v", label, finite(d.loads.sum(route)), r.roomOn(route))
	case vrp.MissingRoad:
		return fmt.Sprintf("there is no road from %s to %s", r.places.label(roadlessOrigin(d, v)), label)
	case vrp.RouteCount:
		return r.wordCount(len(d.routes))
	default:
		return r.wordDayViolation(d, v)
	}
}

// roadlessOrigin is where the missing road of a violation would begin.
func roadlessOrigin(d driven, v vrp.Violation) int {
	for from, to := range d.routes[v.Route].Legs {
		if to == v.Stop && d.day.Cost.At(from, to) == vrp.NoRoad {
			return from
		}
	}
	return vrp.Depot
}

func (r *Routing) wordCount(routes int) string {
	if count, exact := r.routeCount.Exact(); exact && count != routes {
		return fmt.Sprintf("there are %d routes, but route_count is %d", routes, count)
	}
	if routes > valueOr(r.maxRoutes, routes) {
		return fmt.Sprintf("there are %d routes, but max_routes is %d", routes, *r.maxRoutes)
	}
	return fmt.Sprintf("there are %d routes, but only %d stops", routes, r.stops)
}

func (r *Routing) wordDayViolation(d driven, v vrp.Violation) string {
	index, trip := d.vehicles[v.Route], d.trips[v.Route]
	label, driver, rules := r.places.label(v.Stop), r.fleet.label(index), d.day.Vehicles[index]
	at := func(time int64) string { return r.schedule.word(d.unit.millionths(time)) }
	switch v.Rule {
	case vrp.Opening:
		return "the route from " + label + " must be that vehicle's first"
	case vrp.Onboard:
		if carrier := r.fleet.carrying(v.Stop); carrier >= 0 {
			return fmt.Sprintf("%s is on board %s, so it belongs on that vehicle's opening route", label, r.fleet.label(carrier))
		}
		return fmt.Sprintf("%s is not on board %s, so its opening route cannot serve it", label, driver)
	case vrp.TimeWindow:
		start := trip.Visits[lastIndex(d.routes[v.Route], v.Stop)].Start
		return fmt.Sprintf("service at %s starts at %s, but its window ends at %s", label, at(start), at(d.day.Timing(v.Stop).Latest))
	case vrp.ShiftEnd:
		return fmt.Sprintf("%s is back at %s, but its shift ends at %s", driver, at(trip.Return), at(rules.End))
	case vrp.VehicleRoutes:
		return fmt.Sprintf("%s drives more routes than its max_routes of %d", driver, rules.MaxRoutes)
	default:
		return v.Error()
	}
}

func lastIndex[T comparable](list []T, wanted T) int {
	for index, entry := range slices.Backward(list) {
		if entry == wanted {
			return index
		}
	}
	return -1
}
