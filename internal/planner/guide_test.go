package planner

// These tests hold the examples to what docs/day.md says of them.

import (
	"slices"
	"strings"
	"testing"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/testfiles"
)

func TestTwoDrivers(t *testing.T) {
	plan := expectOptimal(t, testfiles.Example(t, "two-drivers.json"), 3, 122)
	aino, ville := plan.Vehicles[0], plan.Vehicles[1]
	if aino.RouteCount != 2 || ville.RouteCount != 1 || plan.Routes[0].Departure != 435 || *aino.Return != plan.Routes[1].Return {
		t.Errorf("got %s", toJSON(t, plan))
	}
}

func TestReplanningFromTheRoad(t *testing.T) {
	plan := expectOptimal(t, testfiles.Example(t, "replan.json"), 2, 94)
	want := []string{"noykkiolaakso karamzin", "new-order tapiola perkkaanpuisto makkyla"}
	if opening := plan.Routes[0]; !slices.Equal(routesOf(plan), want) || opening.From != api.FromStart || opening.Departure != 455 {
		t.Errorf("got %s, want %q from the start", toJSON(t, plan.Routes), want)
	}
	if len(plan.Warnings) != 1 || !strings.Contains(plan.Warnings[0].Message, "new-order") {
		t.Errorf("got the warnings %v", plan.Warnings)
	}
}

func TestUrgentSite(t *testing.T) {
	plan := expectOptimal(t, testfiles.Example(t, "urgent-site.json"), 3, 195)
	first := plan.Routes[0].Stops[0]
	if first.ID != "perkkaanpuisto" || first.Arrival != 449 || first.LateBy != 9 || plan.TravelCost != 123 || plan.LateCost != 72 {
		t.Errorf("got %s", toJSON(t, plan))
	}
}

func TestEditedPlan(t *testing.T) {
	answer := expectViolations(t, testfiles.Example(t, "edited-plan.json"), "time_window /routes/1/stops/2", "shift_end /routes/1")
	if text := toJSON(t, answer.Violations); answer.Cost != 122 || !strings.Contains(text, "starts at 09:36") || !strings.Contains(text, "back at 10:01") {
		t.Errorf("got %v and %s", answer.Cost, text)
	}
}
