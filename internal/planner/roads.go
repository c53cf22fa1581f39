package planner

import (
	"context"
	"errors"
	"fmt"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/travel"
	"example.com/milkrun/internal/travel/osrm"
)

const (
	defaultSpeedKmh = 30
	// snapWorthAWarning is in metres. A building is usually nearer to its road.
	snapWorthAWarning = 100
)

// chooseTravel validates the source of the travel costs. Road times are left to AskMap.
func (r *Routing) chooseTravel(request *api.SolveRequest, metric travel.Metric, faults *fault.List) {
	kind := r.places.checkLocations(faults)
	estimated := false
	switch {
	case !r.located:
		r.table = r.places.travelTable(request.Matrix, kind, metric, faults)
	case r.roads != nil:
		r.awaited = r.places.globe(faults)
	default:
		estimated = true
		speed := valueOr(request.Options.SpeedKmh, defaultSpeedKmh)
		r.table = travel.NewGlobe(r.places.globe(faults), speed, r.schedule.unit)
		r.warnf(api.WarningTravelEstimated, "travel times are estimates: straight lines at %v km/h (options.speed_kmh), which know nothing of roads; "+
			"for road times send a matrix, or run milkrun with --osrm-url", speed)
	}
	if request.Options.SpeedKmh != nil && !estimated {
		r.warnf(api.WarningUnusedInput, "options.speed_kmh has no effect, since the travel times are not estimated from lat and lon")
	}
}

// NeedsMap reports whether AskMap has anything to wait for.
func (r *Routing) NeedsMap() bool { return r.awaited != nil }

// AskMap gets the road times, if the request needs them. It comes before Run,
// and needs no worker.
func (r *Routing) AskMap(ctx context.Context) error {
	if !r.NeedsMap() {
		return nil
	}
	table, err := r.roads.Table(ctx, r.awaited, r.schedule.unit)
	if err != nil {
		return r.explainMap(ctx, err)
	}
	var faults fault.List
	var moved []string
	for place := range r.places {
		switch metres := table.Snap(place); {
		case metres > r.roads.MaxSnap():
			r.refuseOffRoad(place, fmt.Sprintf("is %s from the nearest road on the map, and may be %s at most (--osrm-max-snap)",
				wordDistance(metres), wordDistance(r.roads.MaxSnap())), &faults)
		case metres > snapWorthAWarning:
			moved = append(moved, r.places.label(place)+" by "+wordDistance(metres))
		}
	}
	r.warnOf(api.WarningFarFromRoad, "these places were moved to the nearest road, and the way from there is not counted; check their locations", moved)
	r.table, r.awaited = table, nil
	return faults.Err(api.CodeInvalid)
}

func (r *Routing) refuseOffRoad(place int, finding string, faults *fault.List) {
	at := r.awaited[place]
	faults.Addf(r.places.pointer(place)+"/location", "%s %s; if lat and lon are swapped, write lat %s and lon %s, or else check that the map covers it",
		r.places.label(place), finding, travel.Degrees(at.Lon), travel.Degrees(at.Lat))
}

func wordDistance(metres float64) string {
	if metres < 10_000 {
		return fmt.Sprintf("%.0f m", metres)
	}
	return fmt.Sprintf("%.0f km", metres/1000)
}

// explainMap words, for the client, why there are no road times.
func (r *Routing) explainMap(ctx context.Context, err error) error {
	if errors.Is(context.Cause(ctx), ErrShutdown) {
		return fault.Newf(api.CodeUnavailable, "the service shut down while it waited for road times; send the request again")
	}
	if ctx.Err() != nil {
		return fmt.Errorf("waiting for road times: %w", ctx.Err())
	}
	if off, ok := errors.AsType[*osrm.OffMapError](err); ok {
		var faults fault.List
		r.refuseOffRoad(off.Place, "is near no road on the map", &faults)
		return faults.Err(api.CodeInvalid)
	}
	if failure, ok := errors.AsType[*osrm.Failure](err); ok {
		return fault.Newf(api.CodeMapService, "%v; try again later, or send a matrix", failure)
	}
	return err
}
