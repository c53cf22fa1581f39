package planner

import (
	"example.com/milkrun/api"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/vrp"
)

// soleVehicle drives all the routes, one after another.
const soleVehicle api.ID = "1"

// describe puts a result in the request's names and units.
func (r *Routing) describe(m model, result solve.Result) *api.Plan {
	plan := &api.Plan{
		Cost:            m.unit.decimal(result.Plan.Cost),
		LowerBound:      m.unit.decimal(result.LowerBound),
		Gap:             gap(result.Plan.Cost, result.LowerBound),
		RouteCount:      len(result.Plan.Routes),
		RouteCountBound: result.RouteBound,
		Depot:           r.places[vrp.Depot],
		Routes:          make([]api.Route, len(result.Plan.Routes)),
		Unassigned:      []api.Unassigned{},
		TravelSource:    m.source,
		Warnings:        r.warnings,
		Metadata:        r.metadata,
	}
	var clock int64
	for i, route := range result.Plan.Routes {
		plan.Routes[i], clock = r.describeRoute(m, route, clock)
	}
	return plan
}

func (r *Routing) describeRoute(m model, route vrp.Route, departure int64) (described api.Route, back int64) {
	clock, carried := departure, m.loads.sum(route)
	described = api.Route{
		Vehicle:   soleVehicle,
		From:      api.FromDepot,
		Load:      carried.InexactFloat64(),
		Departure: m.unit.decimal(departure),
		Stops:     make([]api.Visit, 0, len(route)),
	}
	for from, to := range route.Legs {
		clock += m.problem.Cost.At(from, to)
		if to == vrp.Depot {
			break
		}
		carried = carried.Sub(m.loads.exact[to])
		place, now := r.places[to], m.unit.decimal(clock)
		described.Stops = append(described.Stops, api.Visit{
			ID: place.ID, Name: place.Name, Location: place.Location, Metadata: place.Metadata,
			Arrival: now, Start: now, Departure: now,
			RemainingLoad: carried.InexactFloat64(),
		})
	}
	described.Cost, described.Return = m.unit.decimal(clock-departure), m.unit.decimal(clock)
	return described, clock
}
