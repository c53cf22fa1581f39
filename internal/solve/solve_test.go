package solve

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"go.uber.org/goleak"

	"example.com/milkrun/internal/solve/cvrp/cvrptest"
	"example.com/milkrun/internal/solve/exact/daydp"
	"example.com/milkrun/internal/solve/exact/subset"
	"example.com/milkrun/internal/solve/search"
	"example.com/milkrun/internal/vrp"
	"example.com/milkrun/internal/vrp/vrptest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func onCores(cores int) Options { return Options{Cores: func() int { return cores }, MaxCores: cores} }

func within(tb testing.TB, limit time.Duration) context.Context {
	tb.Helper()
	ctx, cancel := context.WithTimeout(tb.Context(), limit)
	tb.Cleanup(cancel)
	return ctx
}

// optimum is the day program's answer, which its own tests hold to exhaustive search.
func optimum(t *testing.T, p *vrp.Problem) daydp.Answer {
	t.Helper()
	stops := make([]int, len(p.Stops))
	for stop := range stops {
		stops[stop] = stop
	}
	answer, err := daydp.Solve(p, stops, DefaultMemory, always)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

// checkClaims fails if a result claims anything that the true answer refutes. It reports whether its solution is the best.
func checkClaims(t *testing.T, seed uint64, p *vrp.Problem, result Result, err error, truth daydp.Answer) bool {
	t.Helper()
	if _, infeasible := errors.AsType[*InfeasibleError](err); infeasible && !truth.Exists || errors.Is(err, ErrNoPlan) {
		return !truth.Exists
	}
	if err != nil || !truth.Exists {
		t.Fatalf("seed %d: got %+v, %v, want %+v", seed, result.Solution, err, truth)
	}
	best := truth.Solution.Rank
	isBest, samePriority := !p.Better(best, result.Rank), result.Priority == best.Priority
	alike := samePriority && result.Unassigned == best.Unassigned
	switch {
	case p.Better(result.Rank, best), result.Ending == Proven && !isBest, samePriority && result.UnassignedBound > best.Unassigned,
		alike && result.RouteBound > truth.FewestRoutes,
		alike && (!p.Fewest || result.RouteCount == best.RouteCount) && result.LowerBound > best.Cost:
		t.Fatalf("seed %d: got %+v, but the truth is %+v", seed, result, truth)
	}
	return isBest
}

func TestSmallProblemsAreProvenAsByExhaustiveSearch(t *testing.T) {
	for seed := range uint64(250) {
		p := vrptest.Random(seed+5000, 0, 4)
		all := vrptest.Exhaust(p)
		var truth daydp.Answer
		truth.Solution.Rank, truth.Exists = all.Optimum()
		truth.FewestRoutes = all.FewestRoutes(truth.Solution.Rank)
		result, err := Solve(t.Context(), p, onCores(1+int(seed%2)))
		if !checkClaims(t, seed, p, result, err, truth) || err == nil && result.Ending != Proven {
			t.Fatalf("seed %d: %+v is not proven best", seed, result)
		}
		served := 0
		for _, route := range result.Routes {
			served += len(route.Stops)
		}
		if err == nil && served+len(result.Absences) != len(p.Stops) {
			t.Fatalf("seed %d: %d stops are served, and %v left out", seed, served, result.Absences)
		}
	}
}

// withoutDayProgram solves a small problem by the methods for large ones, for so many runs of the search.
func withoutDayProgram(ctx context.Context, p *vrp.Problem, cores, runs int) (Result, error) {
	unservable, err := setAside(ctx, p)
	if err != nil {
		return Result{}, err
	}
	d := newDriver(ctx, p, unservable, onCores(cores))
	aim := d.aim
	// The budget is in runs, not in time, so a slow machine finds as much.
	d.small, d.aim = false, func(attempt int) search.Aim {
		if attempt > runs {
			d.group.Stop()
		}
		return aim(attempt)
	}
	result, err := d.run()
	if err != nil {
		return Result{}, err
	}
	return (&finisher{problem: p, unservable: unservable}).finish(result)
}

func TestTheMethodsForLargeProblemsAreTrueAndFindTheBest(t *testing.T) {
	const cases = 100
	found := 0
	for seed := range uint64(cases) {
		p := vrptest.Random(seed, 5, 8)
		result, err := withoutDayProgram(t.Context(), p, 1, 14)
		if checkClaims(t, seed, p, result, err, optimum(t, p)) {
			found++
		}
	}
	if found < cases*9/10 {
		t.Fatalf("only %d of %d best solutions were found", found, cases)
	}
}

func TestSearchAndTreeTogetherProveWhatTheProgramsDo(t *testing.T) {
	for seed := range uint64(150) {
		odd := cvrptest.Odd(seed, 2, subset.MaxStops-2)
		for i, cost := range odd.Cost.Cells {
			if seed%5 == 0 && cost != vrp.NoRoad {
				odd.Cost.Cells[i] -= cost % 7 // The relaxation then has a larger unit.
			}
		}
		p := vrptest.OneVan(odd.Cost, odd.Demand, odd.Capacity)
		switch seed % 4 {
		case 0, 1:
			p.Fewest = true
		case 2:
			p.MinRoutes = 1 + int(seed/4)%len(p.Stops)
			p.MaxRoutes = p.MinRoutes
		}
		result, err := withoutDayProgram(within(t, time.Minute), p, 1+int(seed%3), vrp.NoLimit)
		if !checkClaims(t, seed, p, result, err, optimum(t, p)) || err == nil && result.Ending != Proven {
			t.Fatalf("seed %d: %+v is not proven best", seed, result)
		}
	}
}

func TestAnEndedContextStillGivesASolutionAndABound(t *testing.T) {
	for _, stops := range []int{30, 600} {
		result, err := Solve(within(t, 0), vrptest.Town(1, stops, 8, 0.2), onCores(2))
		if err != nil || result.Ending != Interrupted || result.LowerBound <= 0 || result.LowerBound >= result.Cost {
			t.Fatalf("%d stops: got %+v, %v", stops, result, err)
		}
	}
}

func TestALargeProblemMeetsAGapLimit(t *testing.T) {
	for _, perRoute := range []int{6, 1000} {
		options := onCores(2)
		options.GapLimit = 0.3
		result, err := Solve(t.Context(), vrptest.Town(2, 420, perRoute, 0.1), options)
		if err != nil || result.Ending != GapReached || float64(result.LowerBound) < 0.7*float64(result.Cost) || result.RouteBound != result.RouteCount {
			t.Fatalf("%d a route: got cost %d, bound %d, ending %d, %v", perRoute, result.Cost, result.LowerBound, result.Ending, err)
		}
	}
}

// The appointments make this day far dearer than its loads do, and the clock alone says nothing of the other stops.
func TestALargeDayWithAppointmentsAndFreeStopsMeetsAGapLimit(t *testing.T) {
	p, options := vrptest.WindowedTown(1, 270, 9), onCores(2)
	for i := range p.Stops {
		if p.Stops[i].ServiceTime = 0; i%2 == 0 {
			window := &p.Stops[i].Windows[0]
			window.Latest = window.Earliest + 300
		}
	}
	options.GapLimit = 0.25
	if result, err := Solve(within(t, 2*time.Minute), p, options); err != nil || result.Ending != GapReached {
		t.Fatalf("got cost %d, bound %d, ending %d, %v", result.Cost, result.LowerBound, result.Ending, err)
	}
}

func obstacleOf(t *testing.T, p *vrp.Problem) (rule vrp.Rule, stops []int) {
	t.Helper()
	_, err := Solve(within(t, time.Minute), p, onCores(2))
	proof, ok := errors.AsType[*InfeasibleError](err)
	if !ok || len(proof.Obstacles) != 1 {
		t.Fatalf("got %v, want one obstacle", err)
	}
	return proof.Obstacles[0].Rule, proof.Obstacles[0].Stops
}

func TestALargeProblemWithNoSolutionIsProvenSo(t *testing.T) {
	p := vrptest.Town(7, 330, 1000, 0)
	p.MaxRoutes = 1
	for from := 1; from <= len(p.Stops); from++ {
		for _, to := range []int{1, 2} { // Each must begin a route.
			if from != to {
				p.Tables[0].Time.Row(from)[to] = vrp.NoRoad
			}
		}
	}
	if rule, _ := obstacleOf(t, p); rule != vrp.MissingRoad {
		t.Fatalf("got %q", rule)
	}
}

func TestAClashIsNamedInALargeProblem(t *testing.T) {
	p := vrptest.WindowedTown(1, 40, 2)
	clashing := []int{7, 21, 33}
	for _, stop := range clashing {
		p.Stops[stop].Windows = []vrp.Window{{Earliest: 3000, Latest: 3010}}
	}
	if rule, stops := obstacleOf(t, p); rule != vrp.TimeWindow || !slices.Equal(stops, clashing) {
		t.Fatalf("got %q for %v", rule, stops)
	}
}

func TestProgressGivesValidSolutionsThatOnlyGetBetter(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p, options := vrptest.Town(6, 300, 8, 0.2), onCores(2)
	var seen []Result
	options.Progress = func(sofar Result) {
		if seen = append(seen, sofar); len(seen) == 3 {
			cancel()
		}
	}
	last, err := Solve(ctx, p, options)
	if err != nil || len(seen) < 3 {
		t.Fatalf("got %v after %d reports", err, len(seen))
	}
	for i, next := range append(slices.Clone(seen[1:]), last) {
		if report := p.Check(seen[i].Routes); !report.Valid() || p.Better(seen[i].Rank, next.Rank) {
			t.Fatalf("report %d costs %d with %v, and the next %d", i, seen[i].Cost, report.Violations, next.Cost)
		}
	}
}

func TestInitialRoutesThatAreAsGoodComeBackUnchanged(t *testing.T) {
	p := vrptest.Town(3, 16, 4, 0)
	p.Vehicles = append(p.Vehicles, p.Vehicles[0])
	first, err := Solve(t.Context(), p, onCores(1))
	if err != nil {
		t.Fatal(err)
	}
	mirrored := vrp.CloneRoutes(first.Routes)
	for i := range mirrored {
		slices.Reverse(mirrored[i].Stops)
		mirrored[i].Vehicle = 1
	}
	again, err := Solve(t.Context(), p, Options{Initial: mirrored})
	if err != nil || !slices.EqualFunc(again.Routes, mirrored, vrp.Route.Equal) {
		t.Fatalf("got %v, %v, want %v", again.Routes, err, mirrored)
	}
}

func TestAnyInitialRoutesAreRepaired(t *testing.T) {
	for seed := range uint64(150) {
		p, rng := vrptest.Random(seed, 3, 8), rand.New(rand.NewPCG(seed, 0))
		options := onCores(1)
		for range 1 + rng.IntN(4) {
			route := vrp.Route{Vehicle: rng.IntN(len(p.Vehicles)+1) - 1, Depot: rng.IntN(len(p.Depots)+1) - 1, Stops: rng.Perm(len(p.Stops))[:rng.IntN(4)]}
			options.Initial = append(options.Initial, route)
		}
		result, err := Solve(t.Context(), p, options)
		if !checkClaims(t, seed, p, result, err, optimum(t, p)) {
			t.Fatalf("seed %d: %+v is not the best", seed, result)
		}
	}
}

func TestVehiclesUnderWayAreProvenByTheTree(t *testing.T) {
	const stops = 24
	p := vrptest.Town(4, stops+2, 6, 0.2)
	closed, stocked, capacity := p.Vehicles[0], p.Vehicles[0], p.Vehicles[0].Capacity[0]
	closed.Start = &vrp.Start{Place: stops + 1, Closed: true, Onboard: []int{3, 9}, Stock: vrp.Load{p.Stops[3].Demand[0] + p.Stops[9].Demand[0]}}
	stocked.Start = &vrp.Start{Place: stops + 2, Stock: vrp.Load{capacity / 2}}
	p.Stops, p.Vehicles, p.Depots[0].Reload = p.Stops[:stops], []vrp.Vehicle{closed, stocked}, 60
	result, err := Solve(t.Context(), p, onCores(2))
	if err != nil || result.Ending != Proven || len(result.Routes[0].Stops) != 2 {
		t.Fatalf("got %+v, %v", result, err)
	}
}

func TestTheQuickestWayToAStopMayLeadThroughAnother(t *testing.T) {
	p := vrptest.OneVan(vrp.Matrix{Size: 3, Cells: []int64{0, 1, 50, 1, 0, 1, 1, 1, 0}}, make([]int64, 3), 1)
	p.Stops[1].Windows = []vrp.Window{{Latest: 2}}
	if result, err := Solve(t.Context(), p, Options{}); err != nil || result.Cost != 3 {
		t.Fatalf("got %+v, %v", result, err)
	}
	p.Stops[1].Windows[0].Latest = 1
	if rule, stops := obstacleOf(t, p); rule != vrp.TimeWindow || !slices.Equal(stops, []int{1}) {
		t.Fatalf("got %q for %v, want stop 1 too late", rule, stops)
	}
}

// BenchmarkSmallDay reports the median time to prove a day of 10 stops and 2 vehicles with windows and late costs.
func BenchmarkSmallDay(b *testing.B) {
	var seconds []float64
	for seed := uint64(0); b.Loop(); seed++ {
		p := vrptest.Town(seed, 10, 4, 0.2)
		p.Depots[0].Reload, p.Vehicles = 300, append(p.Vehicles, p.Vehicles[0])
		p.Vehicles[0].Shift, p.Vehicles[1].Shift = vrp.Window{Latest: 12000}, vrp.Window{Earliest: 500, Latest: 12000}
		for stop := 0; stop < 10; stop += 2 {
			opens := int64((seed+uint64(stop)+1)%5) * 1000
			p.Stops[stop].Windows, p.Stops[stop+1].Lateness = []vrp.Window{{Earliest: opens, Latest: opens + 4000}}, vrp.Lateness{Due: opens / 2, LateRate: vrp.Rate{Whole: 1}}
			p.Stops[stop].ServiceTime, p.Stops[stop+1].ServiceTime = 120, 120
		}
		began := time.Now()
		if result, err := Solve(b.Context(), p, onCores(2)); err != nil || result.Ending != Proven {
			b.Fatalf("seed %d: got %+v, %v", seed, result, err)
		}
		seconds = append(seconds, time.Since(began).Seconds())
	}
	slices.Sort(seconds)
	b.ReportMetric(seconds[len(seconds)/2], "median-s")
}
