package vrp

import (
	"slices"
	"testing"
)

// smallDay has stops 1 to 3, 10 apart, and a second vehicle that starts at place 4 with stop 3 on board.
func smallDay() *Day {
	cost := Matrix{Size: 5, Cells: []int64{
		0, 10, 10, 10, 0,
		10, 0, 10, 10, NoRoad,
		10, NoRoad, 0, 10, NoRoad,
		10, 10, 10, 0, NoRoad,
		10, 10, 10, 10, 0,
	}}
	return &Day{
		Problem:  Problem{Cost: cost, Demand: []int64{0, 5, 5, 1, 0}, Capacity: 10, MaxRoutes: 3},
		Vehicles: []Vehicle{{End: 60, MaxRoutes: 2}, {Begin: -5, End: Never, Start: 4, Closed: true, Onboard: []int{3}}},
		Reload:   5,
		Timings:  []Timing{Untimed, {Earliest: 20, Latest: 30, Service: 2}, {Earliest: Always, Latest: Never, Due: 30, LateRate: RateUnit * 3 / 4}, Untimed, Untimed},
	}
}

func TestAValidPlanIsTimedAndCosted(t *testing.T) {
	day, routes, vehicles := smallDay(), []Route{{1, 2}, {4, 3}}, []int{0, 1}
	plan, violations := day.Check(routes, vehicles)
	if len(violations) > 0 || plan.Cost != 52 { // 50 of travel, and 2 late at 0.75 rounds to 2.
		t.Fatalf("got cost %d with %v", plan.Cost, violations)
	}
	trips := day.Timetable(routes, vehicles)
	want := []Visit{{Arrival: 15, Start: 20, Departure: 22}, {Arrival: 32, Start: 32, Departure: 32, LateCost: 2}}
	if !slices.Equal(trips[0].Visits, want) || trips[0].Departure != 5 || trips[0].Return != 42 || trips[1].Departure != -5 || trips[1].Return != 15 {
		t.Fatalf("got %+v", trips)
	}
}

func TestEachBrokenRuleIsReported(t *testing.T) {
	for _, c := range []struct {
		routes   []Route
		vehicles []int
		want     Violation
	}{
		{[]Route{{1, 2, 9}, {4, 3}}, []int{0, 1}, Violation{UnknownStop, 0, 9}},
		{[]Route{{1, 2, 1}, {4, 3}}, []int{0, 1}, Violation{RepeatedStop, 0, 1}},
		{[]Route{{1}, {4, 3}}, []int{0, 1}, Violation{MissingStop, -1, 2}},
		{[]Route{{1, 2}, {4, 3}, {}}, []int{0, 1, 1}, Violation{EmptyRoute, 2, Depot}},
		{[]Route{{1, 2, 3}, {4}}, []int{0, 1}, Violation{Overload, 0, 3}},
		{[]Route{{2, 1}, {4, 3}}, []int{0, 1}, Violation{MissingRoad, 0, 1}},
		{[]Route{{1}, {2}, {4}, {3}}, []int{0, 0, 1, 1}, Violation{RouteCount, -1, Depot}},
		{[]Route{{1, 2}, {4, 3}}, []int{2, 1}, Violation{UnknownVehicle, 0, Depot}},
		{[]Route{{1, 2}, {4, 3}}, []int{1, 1}, Violation{Opening, 1, 4}},
		{[]Route{{1, 2}, {4, 3}}, []int{1, 0}, Violation{Opening, 1, 4}},
		{[]Route{{1}, {4, 3, 2}}, []int{0, 1}, Violation{Onboard, 1, 2}},
		{[]Route{{1, 2}, {4}, {3}}, []int{0, 1, 1}, Violation{Onboard, 2, 3}},
		{[]Route{{2}, {1}, {4, 3}}, []int{0, 0, 1}, Violation{TimeWindow, 1, 1}},
		{[]Route{{1, 2}, {3}, {4}}, []int{0, 0, 1}, Violation{ShiftEnd, 1, Depot}},
		{[]Route{{1}, {2}, {3}}, []int{0, 0, 0}, Violation{VehicleRoutes, 2, Depot}},
	} {
		if _, violations := smallDay().Check(c.routes, c.vehicles); !slices.Contains(violations, c.want) {
			t.Errorf("%v on %v: got %v, want %v", c.routes, c.vehicles, violations, c.want)
		}
	}
}

func TestOnlyFreeStopsMayBeLeftOut(t *testing.T) {
	day := smallDay()
	day.Optional = true
	plan, violations := day.Check([]Route{{4}}, []int{1})
	if plan.LeftOut != 2 || !slices.Equal(violations, []Violation{{MissingStop, -1, 3}}) {
		t.Fatalf("%d left out, with %v", plan.LeftOut, violations)
	}
}

func TestCeilingsStopAboveTheirLimits(t *testing.T) {
	day := smallDay()
	day.Cost.Row(1)[2], day.Cost.Row(2)[3] = MaxPlanCost, MaxPlanCost
	day.Timings[2].LateRate = 1 << 60
	if day.CostCeiling() != MaxPlanCost+1 || day.Horizon() != MaxTime+1 || day.LateCeiling() != MaxPlanCost+1 {
		t.Fatalf("got %d, %d and %d", day.CostCeiling(), day.Horizon(), day.LateCeiling())
	}
}
