package planner

import (
	"math"
	"testing"

	"example.com/milkrun/internal/testfiles"
)

func TestPositionsKeepTheCostsApart(t *testing.T) {
	// The depot, the stop and the start form a 3-4-5 triangle. Only the stop has a location.
	const body = `{"stops": [{"location": {"x": 7, "y": 7}}], "vehicles": [{"start": {}}], "matrix": [[0, 3, 4], [3, 0, 5], [4, 5, 0]]}`
	if plan := mustSolve(t, body); plan.Depot.Position != nil {
		t.Errorf("got a position that was not asked for")
	}
	plan := mustSolve(t, with(body, `"options": {"layout": true}`))
	depot, stop, start := plan.Depot.Position, plan.Routes[0].Stops[0].Position, plan.Vehicles[0].Start.Position
	for want, got := range map[float64]float64{
		3: math.Hypot(depot.X-stop.X, depot.Y-stop.Y), 4: math.Hypot(depot.X-start.X, depot.Y-start.Y), 5: math.Hypot(stop.X-start.X, stop.Y-start.Y),
	} {
		if math.Abs(got-want) > 1e-4 {
			t.Errorf("a cost of %v is drawn as %v", want, got)
		}
	}
}

func TestLocatedPlacesNeedNoLayout(t *testing.T) {
	plan := mustSolve(t, with(testfiles.Example(t, "coordinates.json"), `"options": {"layout": true}`))
	if plan.Depot.Position != nil {
		t.Errorf("got %s", toJSON(t, plan))
	}
}
