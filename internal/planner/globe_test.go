package planner

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/milkrun/api"
)

func TestGreatCircles(t *testing.T) {
	// A degree of the equator is 111.195 km, here across the date line.
	const degree = `"depot": {"location": {"lat": 0, "lon": 179.5}}, "stops": [{"location": {"lat": 0, "lon": -179.5}, "time_window": {"latest": "08:00"}}]`
	for _, c := range []struct {
		fields string
		unit   api.TimeUnit
		cost   float64
	}{
		{``, api.Seconds, 2 * 111.195 / 30 * 3600},
		{`, "time_unit": "hours", "options": {"speed_kmh": 50}`, api.Hours, 2 * 111.195 / 50},
	} {
		plan := mustSolve(t, "{"+degree+c.fields+"}")
		if math.Abs(plan.Cost/c.cost-1) > 1e-5 || plan.TimeUnit != c.unit || plan.TravelSource != api.TravelEstimate ||
			len(plan.Warnings) != 1 || plan.Warnings[0].Code != api.WarningTravelEstimated {
			t.Errorf("got %s, want a cost of %v", toJSON(t, plan), c.cost)
		}
	}
}

func TestOptionsThatCannotBeHonouredAreWarnedOf(t *testing.T) {
	input := `{"stops": [{"location": {"lat": 1, "lon": 2}}], "matrix": [[0, 1], [1, 0]], "options": {"speed_kmh": 9, "geometry": true}}`
	routing := mustPrepare(t, input)
	plan, err := routing.Run(t.Context(), Worker{})
	if err != nil {
		t.Fatal(err)
	}
	routing.AddGeometry(t.Context(), plan.Routes, &plan.Warnings)
	if len(plan.Warnings) != 2 || plan.Warnings[0].Code != api.WarningUnusedInput || plan.Warnings[1].Code != api.WarningGeometryMissing ||
		plan.Routes[0].NavigationURLs != nil || plan.Routes[0].Stops[0].NavigationURL == "" {
		t.Errorf("got %s", toJSON(t, plan))
	}
}

func TestNavigationCoversARouteFromItsStart(t *testing.T) {
	var stops []string
	for _, lat := range []string{"1", "2", "3", "4", "5e-5"} {
		stops = append(stops, `{"location": {"lat": `+lat+`, "lon": -7.5}}`)
	}
	answer := expectViolations(t, `{"depot": {"location": {"lat": 9, "lon": 8}}, "vehicles": [{"start": {"location": {"lat": 6, "lon": 7}}}],
		"routes": [[1, 2, 3, 4], [5]], "stops": [`+strings.Join(stops, ",")+`]}`)
	const maps = "https://www.google.com/maps/dir/?api=1&travelmode=driving&"
	want := []string{
		maps + "origin=6%2C7&destination=4%2C-7.5&waypoints=1%2C-7.5%7C2%2C-7.5%7C3%2C-7.5",
		maps + "origin=4%2C-7.5&destination=9%2C8",
		maps + "origin=9%2C8&destination=9%2C8&waypoints=0.00005%2C-7.5",
		maps + "destination=0.00005%2C-7.5",
	}
	got := slices.Concat(answer.Routes[0].NavigationURLs, answer.Routes[1].NavigationURLs, []string{answer.Routes[1].Stops[0].NavigationURL})
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
