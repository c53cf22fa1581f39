package planner

import (
	"cmp"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner/build"
	"example.com/milkrun/internal/planner/slips"
	"example.com/milkrun/internal/planner/validate"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/travel/geocode"
	"example.com/milkrun/internal/travel/roads"
)

// Routing is a valid routing request. It can be run once.
type Routing struct {
	task

	request *validate.Request
	shape   solve.Shape
	slips   slips.List
	// earlier is the request's initial routes, and initial is those to start from.
	earlier, initial build.Planned
	geometry, layout bool
	// refusesRepairs makes it an error that the initial routes are not valid.
	refusesRepairs bool

	lookup     lookup
	mapService *roads.Client
	// awaitsMap is set until the map service has given the roads.
	awaitsMap bool
	roads     map[string]build.Roads
	// paths has the places of each route that was described last.
	paths [][]int
}

// PrepareSolve validates a request, and reports all its faults at once.
func (c Config) PrepareSolve(input *format.SolveInput) (*Routing, error) {
	faults := slices.Clone(input.Faults)
	validate.Tags(&input.Request, &faults)
	r, err := c.prepareRouting(input, faults)
	if err == nil && !r.shape.Plain {
		r.needs.addSearch(r.shape.Places, countArcPrices(r.request.Rules.Vehicles))
	}
	return r, err
}

func (c Config) prepareRouting(input *format.SolveInput, faults fault.List) (*Routing, error) {
	options := input.Request.Options
	c.checkTimeLimit(options, &faults)
	request, err := validate.Routing(input, faults, c.server())
	if err != nil {
		return nil, err
	}
	earlier := build.Planned{Field: "/initial_routes", Routes: input.Request.InitialRoutes, PlainLists: input.PlainLists}
	r := &Routing{
		task: c.newTask(len(request.Stops), options), request: request, shape: build.Shape(request), lookup: c.newLookup(),
		earlier: earlier, initial: earlier, geometry: options.Geometry, layout: options.Layout,
		mapService: c.Roads, awaitsMap: request.Travel.Mapped,
	}
	if err := r.prepareMap(); err != nil {
		return nil, err
	}
	if request.Unlocated {
		request.Credit(geocode.Credit)
	} else {
		r.findSlips()
	}
	r.needs.Instant = r.tiny() && !request.Rules.AllowUnassigned && !request.Rules.Timed()
	r.estimateMemory(input.Prose)
	return r, nil
}

func (c Config) server() validate.Server {
	server := validate.Server{Geocodes: c.Geocoder != nil, MaxStops: cmp.Or(c.MaxStops, format.DefaultLimits.Stops)}
	if c.Roads != nil {
		server.Map, server.Profiles = c.Roads.Traits("").Source, c.Roads.Profiles()
	}
	return server
}

// findSlips comes once all places are located.
func (r *Routing) findSlips() {
	r.slips = append(r.slips, slips.Find(r.request)...)
	r.request.Warnings = append(r.request.Warnings, r.slips...)
}

func (r *Routing) tiny() bool { return solve.Instant(len(r.request.Places)-1) && r.request.Simple() }

// Fewest reports whether plans rank by their number of routes before their cost.
func (r *Routing) Fewest() bool { return r.request.Rules.Fewest }

// Resume has the solve start from the routes of an earlier attempt at the same request.
// Moves are still counted from the request's own initial routes.
func (r *Routing) Resume(routes []api.Route) {
	r.initial = build.Planned{Field: r.earlier.Field, Routes: make([]api.PlannedRoute, len(routes))}
	for i, route := range routes {
		stops := make([]api.PlannedStop, len(route.Stops))
		for j, visit := range route.Stops {
			stops[j] = api.PlannedStop{ID: visit.ID, Part: visit.Part}
		}
		r.initial.Routes[i] = api.PlannedRoute{Vehicle: route.Vehicle, From: route.From, Depot: route.Depot, Stops: stops}
	}
}
