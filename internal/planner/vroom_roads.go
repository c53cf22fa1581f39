package planner

import (
	"context"
	"errors"
	"slices"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/vroom"
	"example.com/milkrun/internal/planner/build"
)

// profileRoads gets the roads of one of VROOM's profiles. It is a routing request that has
// all the places and is never solved, so the map is asked and held to its limits as for any other.
type profileRoads struct {
	vroom.Mapped

	routing *Routing
}

// carProfiles are what VROOM's clients call a car. They get the map service's default, unless it has a profile of that name.
var carProfiles = []string{"car", "driving-car", "auto"}

func (c Config) newProfileRoads(mapped vroom.Mapped, places []vroom.Coordinates) (profileRoads, error) {
	name := fault.Quote(mapped.Profile)
	if c.Roads == nil {
		return profileRoads{}, vroom.RoutingErrorf("Profile %s needs roads, and there is no map service: run milkrun with one (--map-service), or send matrices and ask for no geometry.", name)
	}
	request := api.SolveRequest{Stops: []api.Stop{}, TimeUnit: api.Seconds, Vehicles: []api.Vehicle{{Profile: mapped.Profile}}}
	for index, at := range places {
		place := api.Place{ID: api.ID(at.String()), Location: &api.Location{Lon: &at[0], Lat: &at[1]}}
		if slices.Contains(places[:index], at) {
			place.ID = "" // Two indexes may have the same coordinates.
		}
		if index == 0 {
			request.Depot = &api.Depot{Place: place}
		} else {
			request.Stops = append(request.Stops, api.Stop{Place: place})
		}
	}
	c.MaxStops = len(places)
	routing, err := c.PrepareSolve(&format.SolveInput{Request: request})
	if err != nil && slices.Contains(carProfiles, mapped.Profile) {
		request.Vehicles = nil
		routing, err = c.PrepareSolve(&format.SolveInput{Request: request})
	}
	if problem, ok := errors.AsType[*api.Problem](err); ok && len(problem.Errors) > 0 {
		return profileRoads{}, fault.Newf(problem.Code, "Invalid profile or location for %s: %s.", name, problem.Errors[0].Detail)
	}
	return profileRoads{mapped, routing}, err
}

// refuseTooManyCells holds all the profiles together to the limit that each keeps by itself.
func (v *VROOM) refuseTooManyCells(places int) error {
	cells := 0
	for _, profile := range v.profiles {
		if profile.Tables {
			cells += places * places
		}
	}
	if len(v.profiles) > 1 && v.config.Roads.MaxCells() > 0 && cells > v.config.Roads.MaxCells() {
		return fault.Newf(api.CodeTooLarge, "The profiles need %d road times, and a request may ask for %d (--map-max-cells).", cells, v.config.Roads.MaxCells())
	}
	return nil
}

// NeedsMap reports whether AskMap has anything to wait for.
func (v *VROOM) NeedsMap() bool {
	return slices.ContainsFunc(v.profiles, func(profile profileRoads) bool { return profile.Tables })
}

// AskMap gets the road times and distances that the request lacks. It comes before Run, and needs no worker.
func (v *VROOM) AskMap(ctx context.Context) error {
	began := time.Now()
	for _, profile := range v.profiles {
		if !profile.Tables {
			continue
		}
		err := profile.routing.AskMap(ctx)
		if problem, ok := errors.AsType[*api.Problem](err); ok && len(problem.Errors) > 0 {
			return vroom.RoutingErrorf("Could not find route near location: %s.", problem.Errors[0].Detail)
		}
		if err != nil {
			return err
		}
		roads := profile.routing.takeRoads()
		if err := v.problem.SetRoads(profile.Profile, roads.Times, roads.Metres); err != nil {
			return err
		}
	}
	v.loading += time.Since(began)
	return nil
}

// AddGeometry gives the routes their shapes, if those were asked for. It needs no worker.
func (v *VROOM) AddGeometry(ctx context.Context, answer *vroom.Answer) error {
	if !v.options.Geometry {
		return nil
	}
	began := time.Now()
	for _, profile := range v.profiles {
		var own []*vroom.Route
		for index := range answer.Routes {
			if route := &answer.Routes[index]; route.Profile == profile.Profile {
				own, profile.routing.paths = append(own, route), append(profile.routing.paths, route.Path)
			}
		}
		traced := make([]api.Route, len(own))
		if missing := profile.routing.trace(ctx, traced); len(missing) > 0 {
			return vroom.RoutingErrorf("No geometry for profile %s in its %s.", fault.Quote(profile.Profile), missing[0].Text)
		}
		for index, route := range own {
			route.SetGeometry(traced[index].Geometry.Coordinates)
		}
	}
	answer.Summary.ComputingTimes.Routing = time.Since(began).Milliseconds()
	return nil
}

// takeRoads hands over what AskMap got.
func (r *Routing) takeRoads() build.Roads {
	roads := r.roads[r.request.Travel.Tables[0].Profile]
	r.roads = nil
	return roads
}
