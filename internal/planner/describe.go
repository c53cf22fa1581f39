package planner

import (
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/vrp"
)

// driven is routes with their vehicles and their times.
type driven struct {
	model

	routes   []vrp.Route
	vehicles []int
	trips    []vrp.Trip
}

func (m model) drive(routes []vrp.Route, vehicles []int) driven {
	return driven{model: m, routes: routes, vehicles: vehicles, trips: m.day.Timetable(routes, vehicles)}
}

func (d driven) costs() (travel, late float64) {
	var driving, waiting int64
	for _, trip := range d.trips {
		driving, waiting = driving+trip.Travel, waiting+trip.LateCost
	}
	return d.unit.decimal(driving), d.unit.decimal(waiting)
}

// describe puts a result in the request's names and units.
func (r *Routing) describe(m model, result solve.Result) *api.Plan {
	d := m.drive(result.Plan.Routes, result.Plan.Vehicles)
	plan := &api.Plan{
		Cost:            m.unit.decimal(result.Plan.Cost),
		LowerBound:      m.unit.decimal(result.LowerBound),
		Gap:             gap(result.Plan.Cost, result.LowerBound),
		RouteCount:      len(d.routes),
		RouteCountBound: result.RouteBound,
		Capacity:        r.givenCapacity,
		Depot:           r.site(vrp.Depot),
		Vehicles:        r.describeFleet(d),
		Routes:          r.describeRoutes(d),
		Unassigned:      make([]api.Unassigned, len(result.LeftOut)),
		UnassignedBound: result.LeftOutBound,
		TimeUnit:        r.schedule.unit,
		TravelSource:    m.source,
		Warnings:        slices.Clone(r.warnings),
		Metadata:        r.metadata,
	}
	plan.TravelCost, plan.LateCost = d.costs()
	for i, left := range result.LeftOut {
		plan.Unassigned[i] = r.unassigned(left.Stop, reasonFor(left.Obstacle), r.wordObstacle(left.Stop, left.Obstacle))
	}
	return plan
}

func (r *Routing) site(place int) api.Site {
	return api.Site{Place: r.places[place].Place, Position: r.places[place].position}
}

func (r *Routing) unassigned(stop int, reason api.UnassignedReason, detail string) api.Unassigned {
	place := r.places[stop]
	return api.Unassigned{
		ID: place.ID, Number: stop, Name: place.Name, Location: place.Location, Position: place.position, Metadata: place.Metadata,
		Reason: reason, Detail: detail,
	}
}

func (r *Routing) describeFleet(d driven) []api.VehicleSummary {
	summaries := make([]api.VehicleSummary, len(r.fleet))
	for index, v := range r.fleet {
		summaries[index] = api.VehicleSummary{ID: v.ID, Name: v.Name, Metadata: v.Metadata}
		if v.Start != nil {
			summaries[index].Start = new(r.site(v.rules.Start))
		}
	}
	for index, trip := range d.trips {
		summary := &summaries[d.vehicles[index]]
		summary.RouteCount++
		summary.Return = new(d.unit.decimal(trip.Return))
	}
	return summaries
}

func (r *Routing) describeRoutes(d driven) []api.Route {
	routes := make([]api.Route, len(d.routes))
	r.paths = make([][]int, len(d.routes))
	for index, route := range d.routes {
		routes[index] = r.describeRoute(d.model, r.fleet[d.vehicles[index]], route, d.trips[index])
		r.paths[index] = r.path(route)
		routes[index].NavigationURLs = routeURLs(r.places.along(r.paths[index]))
	}
	return routes
}

func (r *Routing) describeRoute(m model, v vehicle, route vrp.Route, trip vrp.Trip) api.Route {
	from, visits := api.FromDepot, trip.Visits
	if v.rules.Opens(route) {
		from, route, visits = api.FromStart, route[1:], visits[1:]
	}
	carried := m.loads.sum(route)
	described := api.Route{
		Vehicle:   v.ID,
		From:      from,
		Cost:      m.unit.decimal(trip.Travel + trip.LateCost),
		Load:      finite(carried),
		Departure: m.unit.decimal(trip.Departure),
		Return:    m.unit.decimal(trip.Return),
		Stops:     make([]api.Visit, len(route)),
	}
	for position, stop := range route {
		carried = carried.Sub(m.loads.exact[stop])
		described.Stops[position] = r.describeVisit(m, stop, visits[position])
		described.Stops[position].RemainingLoad = finite(carried)
	}
	return described
}

func (r *Routing) describeVisit(m model, stop int, visit vrp.Visit) api.Visit {
	place := r.places[stop]
	described := api.Visit{
		ID: place.ID, Number: stop, Name: place.Name, Location: place.Location, Position: place.position, Metadata: place.Metadata,
		Demand: r.demands[stop], NavigationURL: r.places.stopURL(stop),
		Arrival: m.unit.decimal(visit.Arrival), Start: m.unit.decimal(visit.Start), Departure: m.unit.decimal(visit.Departure),
	}
	if timing := m.day.Timing(stop); timing.LateRate > 0 && visit.Start > timing.Due {
		described.LateBy = m.unit.decimal(visit.Start - timing.Due)
	}
	return described
}
