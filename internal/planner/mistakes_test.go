package planner

// These tests are the mistakes that users of other routing tools report.

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/testfiles"
)

// uniform is a request in which every road costs 1.
func uniform(t *testing.T, capacity float64, demands ...float64) string {
	t.Helper()
	request := api.SolveRequest{Capacity: &capacity}
	for _, demand := range demands {
		request.Stops = append(request.Stops, api.Stop{Demand: demand})
	}
	for range len(demands) + 1 {
		request.Matrix = append(request.Matrix, slices.Repeat([]float64{1}, len(demands)+1))
	}
	return toJSON(t, request)
}

func TestDecimalsDoNotOverloadAVan(t *testing.T) {
	expectOptimal(t, uniform(t, 1, 0.5, 0.500001), 2, 4)
	expectOptimal(t, uniform(t, 1, 0.5, 0.50000000001), 2, 4)
	expectOptimal(t, uniform(t, 1.5, 0.9, 0.9), 2, 4)
	expectOptimal(t, uniform(t, 1e-9, 6e-10, 6e-10), 2, 4)
}

func TestDecimalsDoNotMakeACostZero(t *testing.T) {
	expectOptimal(t, `{"stops": [{}, {}], "matrix": [[0, 0.000001, 0.4], [0.3, 0, 0.000002], [0.000004, 0.2, 0]]}`, 1, 0.000007)
}

func TestNoVanIsAddedWhenTheLoadsFit(t *testing.T) {
	expectOptimal(t, uniform(t, 0.3, 0.1, 0.2), 1, 3)
	expectOptimal(t, uniform(t, 0.3, 0.30000000000000004), 1, 2)
	expectOptimal(t, uniform(t, 2, 0.6666666666666666, 0.6666666666666666, 0.6666666666666666), 1, 4)
	expectOptimal(t, uniform(t, 2, 0.6666666666666667, 0.6666666666666667, 0.6666666666666667), 1, 4)
	// Best-fit decreasing takes three vans for these.
	expectOptimal(t, uniform(t, 1, 0.4, 0.4, 0.3, 0.3, 0.3, 0.3), 2, 8)
}

func TestHugeNumbersMeanNoRoad(t *testing.T) {
	for _, huge := range []string{"null", "1e9", "2147483647", "9223372036854775807", "1e308", "1e999"} {
		body := strings.ReplaceAll(`{"stops": [{}, {}], "matrix": [[X, 5, X], [X, X, 6], [7, X, X]]}`, "X", huge)
		expectOptimal(t, body, 1, 18)
	}
	expectOptimal(t, `{"stops": [{}], "matrix": [[0, 999999999.999999], [0.000001, 0]]}`, 1, 1e9)
}

func TestCostsThatCouldOverflowAreRefusedByName(t *testing.T) {
	request := api.SolveRequest{
		Depot:   &api.Depot{Place: api.Place{Index: new(0)}},
		Matrix:  api.Matrix{{0, 999999999.999998}, {999999999.999999, 0}},
		Stops:   slices.Repeat([]api.Stop{{Place: api.Place{Index: new(1)}}}, 2400),
		Options: api.Options{TimeLimit: new(60.0)},
	}
	_, err := solveInput(t.Context(), &format.SolveInput{Request: request})
	expectFault(t, err, api.CodeInvalid, "/matrix/1/0", "too large")
}

func TestAllowingMoreRoutesNeverCostsMore(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 20 {
		const stops = 8
		request := api.SolveRequest{Stops: make([]api.Stop, stops), Matrix: randomMatrix(random, stops+1, 10), RouteCount: api.AnyRoutes}
		previous := math.Inf(1)
		for most := 1; most <= stops+2; most++ {
			request.MaxRoutes = &most
			plan := mustSolve(t, toJSON(t, request))
			if plan.Cost > previous || plan.RouteCount > most {
				t.Fatalf("%s: %v in %d routes, after %v", toJSON(t, request), plan.Cost, plan.RouteCount, previous)
			}
			previous = plan.Cost
		}
	}
}

func TestWarmStartNeverComesBackWorse(t *testing.T) {
	body := toJSON(t, scattered(80))
	first := mustSolve(t, with(body, `"options": {"time_limit": 0.3}`))
	for seed := range 3 {
		again := mustSolve(t, with(body, fmt.Sprintf(`"options": {"time_limit": 0.001, "seed": %d}, "initial_routes": %s`, seed, toJSON(t, first.Routes))))
		worse := again.RouteCount > first.RouteCount || again.RouteCount == first.RouteCount && again.Cost > first.Cost
		if worse || len(again.Warnings) > 0 {
			t.Errorf("%v in %d routes became %v in %d, with %v", first.Cost, first.RouteCount, again.Cost, again.RouteCount, again.Warnings)
		}
	}
}

func TestWarmStartIsKeptAmongEquals(t *testing.T) {
	plan := mustSolve(t, with(uniform(t, 2, 1, 1, 1, 1), `"initial_routes": [[4, 2], [3, 1]]`))
	if got := routesOf(plan); !slices.Equal(got, []string{"4 2", "3 1"}) {
		t.Errorf("got %q", got)
	}
}

func TestStaleWarmStartIsRepairedWithAWarning(t *testing.T) {
	plan := expectOptimal(t, with(testfiles.Example(t, "parmatic.json"), `"initial_routes": [["gone", "tapiola", "tapiola"], []]`), 3, 122)
	for _, text := range []string{`"gone"`, `stop "tapiola"`, `stop "karamzin"`} {
		if len(plan.Warnings) != 1 || !strings.Contains(plan.Warnings[0].Message, text) {
			t.Errorf("got the warnings %v, want one with %s", plan.Warnings, text)
		}
	}
}

func TestErrorsNameTheStop(t *testing.T) {
	for _, c := range []struct {
		demand, there, back string
		code                api.ErrorCode
		pointer             string
	}{
		{"1.2", "1", "1", api.CodeInfeasible, "/stops/1/demand"},
		{"1e300", "1", "1", api.CodeInfeasible, "/stops/1/demand"},
		{"0", "null", "1", api.CodeInfeasible, "/stops/1"},
		{"0", "1", "null", api.CodeInfeasible, "/stops/1"},
		{"-1", "1", "1", api.CodeInvalid, "/stops/1/demand"},
		{"null", "1", "1", api.CodeInvalid, "/stops/1/demand"},
		{`"1"`, "1", "1", api.CodeInvalid, "/stops/1/demand"},
		{"0", "-1", "1", api.CodeInvalid, "/matrix/0/2"},
	} {
		_, err := solveText(t.Context(), fmt.Sprintf(`{"capacity": 1, "stops": [{}, {"id": "b", "name": "School", "demand": %[1]s}],
			"matrix": [[0, 1, %[2]s], [1, 0, %[2]s], [%[3]s, %[3]s, 0]]}`, c.demand, c.there, c.back))
		expectFault(t, err, c.code, c.pointer, `stop "b" ("School")`)
	}
}
