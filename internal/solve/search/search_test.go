package search

import (
	"math"
	"slices"
	"strconv"
	"testing"
	"testing/synctest"
	"time"

	"example.com/milkrun/internal/solve/exact/daydp"
	"example.com/milkrun/internal/vrp"
	"example.com/milkrun/internal/vrp/vrptest"
)

func always() bool { return true }

// keeper is a search's caller: it keeps the best valid solution.
type keeper struct {
	problem *vrp.Problem
	best    vrp.Solution
	known   bool
}

func (k *keeper) search(seed uint64) *Search {
	p := k.problem
	return New(Task{
		Problem: p, Seed: seed, Workers: 1,
		Aim: func(int) Aim {
			return Aim{Least: p.MinRoutes, Most: min(p.MaxRoutes, len(p.Stops)+len(p.Vehicles)), Complete: !p.AllowUnassigned, Settled: true}
		},
		Incumbent: func() (vrp.Solution, bool) { return k.best, k.known },
		Offer: func(routes []vrp.Route) (vrp.Rank, bool) {
			report := p.Check(routes)
			if report.Valid() && (!k.known || p.Better(report.Rank, k.best.Rank)) {
				k.best, k.known = report.Solution, true
			}
			return report.Rank, report.Valid()
		},
	}, always)
}

// wholeAnnealer has greedily built a solution of a whole problem.
func wholeAnnealer(p *vrp.Problem, seed uint64) *annealer {
	s := (&keeper{problem: p}).search(seed)
	a, aim := &annealer{rng: random(seed)}, s.task.Aim(0)
	(&breeding{Search: s}).begin(a, run{attempt: 3, aim: aim, tours: s.savings}, always)
	return a
}

func TestTheSearchAloneFindsMostOptima(t *testing.T) {
	cases, found := 0, 0
	for seed := range uint64(250) {
		p := vrptest.Random(seed, 3, 7)
		k := &keeper{problem: p}
		s := k.search(seed)
		truth, err := daydp.Solve(p, s.stops, 1<<30, always)
		for work, run := s.Worker(always), 0; run < 12 && truth.Exists && (!k.known || p.Better(truth.Solution.Rank, k.best.Rank)); run++ {
			work()
		}
		if err != nil || k.known && (!truth.Exists || p.Better(k.best.Rank, truth.Solution.Rank)) {
			t.Fatalf("seed %d: found %+v, but the optimum is %+v, %v", seed, k.best, truth, err)
		}
		if !truth.Exists {
			continue
		}
		if cases++; k.known && p.Compare(k.best.Rank, truth.Solution.Rank) == 0 {
			found++
		} else {
			t.Logf("seed %d: found %+v, want %+v", seed, k.best, truth.Solution)
		}
	}
	if found < cases*9/10 {
		t.Fatalf("found only %d of %d optima", found, cases)
	}
}

// agree fails unless the checker confirms what an annealer holds of its solution. It reports whether that is valid.
func agree(t *testing.T, seed uint64, a *annealer) bool {
	t.Helper()
	p := a.problem
	report := p.Check(a.routesOf(a.expand(a.write(nil))))
	// With breaks, or with lateness against duty time, the checker may find a better schedule.
	exact := !p.AnyVehicle(func(v *vrp.Vehicle) bool { return len(v.Breaks) > 0 || v.CountsDuty() && (a.lateness || a.irregular) })
	if a.valid() != report.Valid() && (a.valid() || exact) {
		t.Fatalf("seed %d: the search has %+v, and the checker %v for %v", seed, a.totals, report.Violations, report.Routes)
	}
	if !a.valid() {
		return false
	}
	cost := a.rank().cost
	if p.Fewest && !a.capacityOnly {
		cost -= float64(a.routes << costBits)
	}
	slack := 1e-3 * float64(report.Cost)
	if p.AnyVehicle(func(v *vrp.Vehicle) bool { return v.PerTravelTime.Parts > 0 }) {
		slack += float64(len(p.Stops)+report.RouteCount) / 2 // The checker rounds each leg.
	}
	if excess := cost/a.scale - float64(report.Cost); a.routes != report.RouteCount || excess < -slack && exact || excess > slack && exact {
		t.Fatalf("seed %d: the search has %+v at %g, and the checker %+v for %v", seed, a.totals, cost/a.scale, report.Costs, report.Routes)
	}
	return true
}

func TestTheSearchAndTheCheckerAgreeOnLargeProblems(t *testing.T) {
	valid := 0
	for seed := range uint64(96) {
		p := vrptest.Random(seed, 20, 90)
		if seed%8 == 0 {
			p = vrptest.Random(seed, 20, 50, vrptest.Twists()...)
		}
		a := wholeAnnealer(p, seed)
		for range 50 {
			if a.step(a.anySeed(), a.typicalLeg*a.rng.exponential()); agree(t, seed, a) {
				valid++
			}
		}
	}
	if valid < 1250 {
		t.Fatalf("only %d solutions were valid", valid)
	}
}

// Whatever was kept or undone, the running totals must equal those of the same tours loaded afresh.
func TestASolutionStaysInStepWithItsTours(t *testing.T) {
	for seed := range uint64(120) {
		a := wholeAnnealer(vrptest.Random(seed, 2, 40), seed)
		for range 3 {
			a.batch(a.typicalLeg, always)
			checkPositions(t, seed, a)
			fresh, tours := annealer{}, a.expand(a.write(nil))
			fresh.load(a.part, a.members, tours, a.spareOf(tours), limits{mostRoutes: vrp.NoLimit})
			want := fresh.totals
			if math.Abs(want.cost-a.cost) < 1e-6*max(a.cost, 1) {
				want.cost = a.cost
			}
			if want != a.totals || !slices.Equal(slices.Sorted(slices.Values(a.absent)), slices.Sorted(slices.Values(fresh.absent))) {
				t.Fatalf("seed %d: totals %+v without %v, want %+v without %v", seed, a.totals, a.absent, want, fresh.absent)
			}
		}
	}
}

func TestTheShortWayMeasuresToursAsTheGeneralWayDoes(t *testing.T) {
	problems := []*vrp.Problem{backhauls(120, 25), vrptest.WindowedTown(1, 120, 4)}
	for seed := range uint64(60) {
		p := vrptest.Random(seed, 10, 40, "windows", []string{"sizes", "limits", "shifts", "duty"}[seed%4])
		for i := range p.Vehicles {
			p.Vehicles[i].MaxRoutes = 1
		}
		problems = append(problems, p)
	}
	simple := 0
	for i, p := range problems {
		a := wholeAnnealer(p, uint64(i))
		simple += bit(a.simple)
		for step := 0; step < 200 && a.simple; step++ {
			a.step(a.anySeed(), 3*a.typicalLeg)
			checkPositions(t, uint64(i), a)
			for _, own := range a.tours {
				want := &tour{class: own.class, visits: slices.Clone(own.visits)}
				if a.measure(want); own.price != want.price || own.busy != want.busy || p.CollectLast && own.trips[0] != want.trips[0] || !slices.Equal(own.loads, want.loads) {
					t.Fatalf("problem %d, step %d: a tour is %+v, want %+v", i, step, own, want)
				}
			}
		}
	}
	if simple < 20 {
		t.Fatalf("only %d problems were simple", simple)
	}
}

func TestAPliantAnnealerLeavesStopsOutOnlyForAWhile(t *testing.T) {
	a := wholeAnnealer(vrptest.WindowedTown(1, 30, 4), 1)
	a.setStrict()
	a.setPliant()
	lacking := 0
	for range 200 {
		a.batch(a.typicalLeg/2, always)
		lacking += bit(a.lack > 0)
	}
	if lacking < 100 || lacking > 190 || a.bestRank.lack > 0 {
		t.Fatalf("%d of 200 batches ended with stops left out, and the best solution lacks %d", lacking, a.bestRank.lack)
	}
}

func checkPositions(t *testing.T, seed uint64, a *annealer) {
	t.Helper()
	for r, own := range a.tours {
		for position, v := range own.visits {
			if a.isStop(v.node) && (int(a.tourOf[v.node]) != r || a.positionOf(v.node) != position) {
				t.Fatalf("seed %d: node %d is at %d of tour %d, but is noted elsewhere", seed, v.node, position, r)
			}
		}
	}
}

// Where the segments are not mere estimates, an offer must add what it said.
func TestAnInsertionIsPricedExactly(t *testing.T) {
	twists := []string{"dimensions", "sizes", "collections", "pairs", "depots", "ends", "windows", "releases", "starts", "shifts", "limits", "tariffs", "moves", "tables"}
	compared := 0
	for seed := range uint64(300) {
		extra := [][]string{{"duty"}, {"several windows", "breaks"}, {"lateness"}}[seed%3]
		own := slices.DeleteFunc(slices.Clone(twists), func(name string) bool { return (seed*7+uint64(len(name)))%3 == 0 || name == "limits" && seed%3 > 0 })
		a := wholeAnnealer(vrptest.Random(seed, 6, 14, append(own, extra...)...), seed)
		a.setPenalties(penalties{1e3, 1e3})
		for _, node := range a.members {
			r := a.tourOf[node]
			if r == none {
				continue
			}
			a.mark(node)
			a.sweep(r)
			a.blinkIn = 0
			if before, best := a.change(), a.bestOffer(a.orderOf(node), math.MaxFloat64); best.tour != none && a.sound() {
				if a.accept(a.orderOf(node), best); a.sound() && a.triangular {
					if compared++; math.Abs(a.change()-before-best.added) > 1e-6*max(best.added, 1) {
						t.Fatalf("seed %d, node %d: added %g, offered %+v", seed, node, a.change()-before, best)
					}
				}
			}
			a.undo()
		}
	}
	if compared < 50 {
		t.Fatalf("only %d insertions were compared", compared)
	}
}

// An annealing follows the clock, so each test of regions has a clock of its own, which only it moves.
func TestRegionsFitATightFleetAndCutLongRoutes(t *testing.T) { synctest.Test(t, fitTightFleets) }

func fitTightFleets(t *testing.T) {
	for _, perRoute := range []int{10, 400} {
		p := vrptest.Town(5, 700, perRoute, 0.2)
		var load int64
		for _, s := range p.Stops {
			load += s.Demand[0]
		}
		p.MaxRoutes = int((load-1)/p.Vehicles[0].Capacity[0]) + 1
		k := &keeper{problem: p}
		s := k.search(1)
		work := s.Worker(always)
		for turn := 0; !k.known || float64(k.best.Cost) >= s.savingsCost; turn++ {
			time.Sleep(10 * time.Millisecond)
			if work(); turn == 5000 {
				t.Fatalf("%d a route: no valid solution below the savings tours' %.0f; best %d", perRoute, s.savingsCost, k.best.Cost)
			}
		}
	}
}

// counted is a proceed that lasts for so many calls, so that a slow machine does as much.
func counted(calls int) func() bool {
	return func() bool {
		calls--
		return calls > 0
	}
}

// backhauls is a town in which every other stop collects, after the deliveries.
func backhauls(stops, perRoute int) *vrp.Problem {
	p := vrptest.Town(1, stops, perRoute, 0.2)
	p.CollectLast, p.Fewest = true, false
	for stop := 0; stop < stops; stop += 2 {
		s := &p.Stops[stop]
		s.Demand, s.Collect = s.Collect, s.Demand
	}
	return p
}

func TestOpeningTheRoutesFirstBeatsGreedAlone(t *testing.T) {
	s, a := (&keeper{problem: backhauls(400, 20)}).search(1), &annealer{rng: 1}
	a.loadWhole(s.model, nil, s.task.Aim(0))
	a.setStrict()
	a.construct(true, always)
	greedy := a.cost
	if a.respread(always); !agree(t, 1, a) || a.cost > 0.9*greedy {
		t.Fatalf("the cost went from %g to %g, with %+v", greedy, a.cost, a.totals)
	}
}

func TestRegionsAreCutOutOnceTheirToursAreCompact(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		k := &keeper{problem: backhauls(400, 20)}
		a, strategy := &annealer{rng: 1}, &regions{Search: k.search(1)}
		if strategy.work(a, always); !k.known || !a.isWhole {
			t.Fatal("the first solution was not built on the whole part")
		}
		first := k.best.Cost
		for range 3 {
			time.Sleep(time.Millisecond)
			strategy.work(a, counted(200))
		}
		if a.isWhole || k.best.Cost >= first {
			t.Fatalf("on %d nodes, the cost went from %d to %d", len(a.nodes), first, k.best.Cost)
		}
	})
}

func TestRegionsServeEveryRule(t *testing.T) { synctest.Test(t, serveEveryRule) }

func serveEveryRule(t *testing.T) {
	twists, found := vrptest.Twists(), 0
	for i, twist := range twists {
		seed := uint64(i)
		p := vrptest.Random(seed, 330, 360, twist, twists[(i+7)%len(twists)])
		p.AllowUnassigned, p.MinRoutes = true, 0
		k := &keeper{problem: p}
		s := k.search(seed)
		offer := s.task.Offer
		s.task.Offer = func(routes []vrp.Route) (vrp.Rank, bool) {
			if report := p.Check(routes); !report.Valid() {
				t.Fatalf("%s: an offer breaks %v", twist, report.Violations)
			}
			return offer(routes)
		}
		a, strategy := &annealer{rng: random(seed), solution: solution{part: &part{}}}, &regions{Search: s} // It skips the prelude.
		for range 3 {
			time.Sleep(time.Millisecond)
			strategy.work(a, counted(500))
		}
		if k.known && k.best.Unassigned < len(p.Stops)*3/4 {
			found++
		}
	}
	if found < len(twists)*2/3 {
		t.Fatalf("only %d problems got a fair solution", found)
	}
}

func BenchmarkStep(b *testing.B) {
	for name, p := range map[string]*vrp.Problem{"capacity": vrptest.Town(1, 150, 10, 0.2), "windows": vrptest.WindowedTown(1, 150, 12)} {
		b.Run(name, func(b *testing.B) {
			p.Fewest = false
			a := wholeAnnealer(p, 1)
			for b.Loop() {
				a.batch(a.typicalLeg/10, always)
			}
			b.ReportMetric(float64(b.N*batchSize)/b.Elapsed().Seconds(), "steps/s")
		})
	}
}

// BenchmarkRegionStep shows how the time of a step grows with the problem. It includes making the regions.
func BenchmarkRegionStep(b *testing.B) {
	for _, stops := range []int{500, 5000} {
		b.Run(strconv.Itoa(stops), func(b *testing.B) {
			s := (&keeper{problem: vrptest.WindowedTown(1, stops, stops/25)}).search(1)
			a, strategy, steps := &annealer{rng: 1}, &regions{Search: s}, 0
			for !s.Warm() {
				strategy.work(a, always)
			}
			for b.Loop() {
				strategy.work(a, func() bool {
					steps += stepsBetweenAsking
					return true
				})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
		})
	}
}
