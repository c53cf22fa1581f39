package planner

import (
	"fmt"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/vrp"
)

// warmStart gives the solver the client's plan, and warns if it needs repair.
func (r *Routing) warmStart(problem *vrp.Problem) []vrp.Route {
	if r.initial == nil {
		return nil
	}
	routes, flaws := r.resolve(r.initial)
	_, violations := problem.Check(routes)
	for _, violation := range violations {
		flaws = append(flaws, r.wordViolation(violation, routes))
	}
	if len(flaws) > 0 {
		r.warnings = append(r.warnings, api.Warning{
			Code:    api.WarningInitialRoutesRepaired,
			Message: "initial_routes is not a valid plan, and was repaired: " + firstFew(flaws),
		})
	}
	return slices.DeleteFunc(routes, func(route vrp.Route) bool { return len(route) == 0 })
}

// resolve turns ids into places, and lists what it had to drop.
func (r *Routing) resolve(planned []api.PlannedRoute) (routes []vrp.Route, flaws []string) {
	routes = make([]vrp.Route, len(planned))
	for i, route := range planned {
		if route.Vehicle != "" && route.Vehicle != soleVehicle {
			flaws = append(flaws, fmt.Sprintf("route %d has the unknown vehicle %s", i+1, fault.Quote(route.Vehicle)))
		}
		if route.From != "" && route.From != api.FromDepot {
			flaws = append(flaws, fmt.Sprintf("route %d is from %s, not from the depot", i+1, fault.Quote(route.From)))
		}
		for _, stop := range route.Stops {
			if place := r.placeOf[stop.ID]; place != vrp.Depot {
				routes[i] = append(routes[i], place)
			} else {
				flaws = append(flaws, fmt.Sprintf("%s on route %d is not a stop", fault.Quote(stop.ID), i+1))
			}
		}
	}
	return routes, flaws
}

func (r *Routing) wordViolation(v vrp.Violation, routes []vrp.Route) string {
	switch v.Rule {
	case vrp.RepeatedStop:
		return fmt.Sprintf("%s is served again on route %d", r.places.label(v.Stop), v.Route+1)
	case vrp.MissingStop:
		return r.places.label(v.Stop) + " is on no route"
	case vrp.EmptyRoute:
		return fmt.Sprintf("route %d has no stops", v.Route+1)
	case vrp.Overload:
		return fmt.Sprintf("route %d has no room for %s", v.Route+1, r.places.label(v.Stop))
	case vrp.MissingRoad:
		return fmt.Sprintf("route %d has no road to %s", v.Route+1, r.places.label(v.Stop))
	case vrp.RouteCount:
		return fmt.Sprintf("a count of %d routes is not allowed", len(routes))
	default:
		return v.Error()
	}
}

func firstFew(flaws []string) string {
	const few = 5
	text := strings.Join(flaws[:min(few, len(flaws))], "; ")
	if len(flaws) > few {
		text += fmt.Sprintf("; and %d more", len(flaws)-few)
	}
	return text
}
