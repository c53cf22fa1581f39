package exact

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/daydp"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp"
	"example.com/milkrun/internal/vrp/vrptest"
)

var rounds = flag.Uint64("rounds", 1, "multiplies the number of problems with rules")

// day is a problem with rules, and its best solution.
type day struct {
	seed       uint64
	problem    *vrp.Problem
	relaxation *cvrp.Relaxation
	best       vrp.Solution
	spare      int
	// mostArcs is so low for some that their fleets are merged.
	mostArcs int
	// omitsStops asks for the bound of a skeleton.
	omitsStops bool
}

// newDay gives every other problem twice the vehicles, each with one route, which is when a network knows most. It reports false if there is no solution.
func newDay(t *testing.T, seed uint64, twists ...string) (day, bool) {
	t.Helper()
	p := vrptest.Random(seed, 3, 7, twists...)
	if seed%2 == 0 {
		for i, v := range p.Vehicles {
			p.Vehicles[i].MaxRoutes, v.MaxRoutes = 1, 1
			if v.Start == nil && v.NextStops == nil {
				p.Vehicles = append(p.Vehicles, v)
			}
		}
	}
	stops := make([]int, len(p.Stops))
	for stop := range stops {
		if stops[stop] = stop; !p.AnyVehicle(func(v *vrp.Vehicle) bool { return v.Holds(&p.Stops[stop]) }) {
			return day{}, false
		}
	}
	answer, err := daydp.Solve(p, stops, 256<<20, always)
	if err != nil {
		t.Fatal(err)
	}
	d := day{seed: seed, problem: p, relaxation: cvrp.Derive(p, nil), best: answer.Solution, spare: answer.Solution.Unassigned}
	d.mostArcs = [...]int{1e6, 1e6, 1e6, 150, 0}[seed%5]
	d.relaxation.Price(always)
	return d, answer.Exists
}

// bound runs a tree that pretends to know a plan which is only just worse than the best, or knows none.
func (d day) bound(tune tuning, counting bool) int64 {
	p, r, rng := d.problem, d.relaxation, rand.New(rand.NewPCG(d.seed, 11))
	n := network.Derive(r, network.Options{WholeDays: rng.IntN(3) > 0, Routes: rng.IntN(3), MostArcs: d.mostArcs, Proceed: always})
	if !n.WholeDays && d.omitsStops {
		omitted := make(network.Places, n.Cost.Size)
		for place, kept := 1, 1+rng.IntN(n.Stops()); place < len(omitted); place++ {
			omitted[place] = place != kept && rng.IntN(2) == 0
		}
		n = n.Skeleton(omitted, always)
	}
	task, optimum, bound := Task{Network: n, Spare: d.spare, Offer: func([]cvrp.Route) {}, Memory: 256 << 20}, d.best.Cost, int64(0)
	if task.MinRoutes, task.MaxRoutes = r.Counts(p.MinRoutes, p.MaxRoutes); counting {
		task.Network, task.Spare, optimum = n.Counting(), len(p.Stops), int64(d.spare)
	} else if p.Fewest {
		task.MinRoutes, task.MaxRoutes = r.Counts(d.best.RouteCount, d.best.RouteCount)
	}
	if n.IsSkeleton() {
		task.MinRoutes = 0
	}
	units, known := task.Network.Units, rng.IntN(4) > 0
	plan := cvrp.Plan{Routes: n.Paths(r, d.best.Routes), Cost: units.Cutoff(optimum+1+int64(rng.IntN(2))*optimum/8, task.Spare)}
	task.Best = func() (cvrp.Plan, bool) { return plan, known }
	task.Raise = func(raised int64) { bound = max(bound, units.TrueCost(raised, task.Spare)) }
	work(newTree(task, tune), 40)
	return bound
}

// check fails if a bound is false, and reports whether the bound on the cost is the optimum.
func (d day) check(t *testing.T, name string, tune tuning) bool {
	t.Helper()
	bound := d.bound(tune, false)
	if bound > d.best.Cost {
		t.Fatalf("seed %d, %s: false bound %d, above %+v", d.seed, name, bound, d.best)
	}
	if d.problem.AllowUnassigned {
		if spares := d.bound(tune, true); spares > int64(d.spare) {
			t.Fatalf("seed %d, %s: false bound of %d spare stops, above %+v", d.seed, name, spares, d.best)
		}
	}
	return bound == d.best.Cost
}

// forcedOnRoutes has a tuning for each way of bounding a network with rules.
func forcedOnRoutes(seed uint64) (string, tuning) {
	tunings := forced()
	alone := defaultTuning
	alone.simplexStops, alone.loneClimbs, alone.loneSteps, alone.neighbours = 0, 1, 60, 3
	saturated := tunings["routes"]
	saturated.subsetWork = 20
	tunings["ascent alone"], tunings["saturated"] = alone, saturated
	names := [...]string{"default", "routes", "routes without cuts", "pool", "pool below the root", "ascent alone", "saturated"}
	name := names[seed%uint64(len(names))]
	return name, tunings[name]
}

func TestNoSolutionBeatsABoundUnderEachRuleAndEachPair(t *testing.T) {
	twists, seed := vrptest.Twists(), uint64(0)
	for round := range *rounds {
		seed += round
		for i, first := range twists {
			for _, second := range twists[i:] {
				seed++
				if d, solvable := newDay(t, seed, first, second, [...]string{"windows", "sizes", "shifts"}[seed%3]); solvable {
					name, tune := forcedOnRoutes(seed)
					d.check(t, name+" with "+first+" and "+second, tune)
				}
			}
		}
	}
}

func TestNoSolutionBeatsABoundUnderManyRulesAndWrongMultipliers(t *testing.T) {
	for seed := range 200 * *rounds {
		d, solvable := newDay(t, seed)
		if !solvable {
			continue
		}
		name, tune := forcedOnRoutes(seed)
		if noise := [...]float64{0, 0, 1e-3, 0.3}[seed/2%4]; noise > 0 {
			tune.tamper = distort(seed, noise)
		}
		d.check(t, name, tune)
	}
}

func TestNoSolutionBeatsTheBoundOfASkeleton(t *testing.T) {
	for seed := range 150 * *rounds {
		if d, solvable := newDay(t, seed); solvable {
			d.omitsStops = true
			name, tune := forcedOnRoutes(seed)
			d.check(t, name, tune)
		}
	}
}

func distort(seed uint64, noise float64) func(float64) float64 {
	rng := rand.New(rand.NewPCG(seed, 8))
	return func(y float64) float64 {
		if rng.Float64() < noise/10 {
			return []float64{-y, 1e20, -1e20, math.NaN(), math.Inf(1)}[rng.IntN(5)]
		}
		return y * (1 + noise*rng.NormFloat64())
	}
}

func TestTheRulesThatPricingKnowsAreProven(t *testing.T) {
	known := []string{"dimensions", "sizes", "collections", "kinds", "skills", "depots", "ends", "windows", "several windows",
		"lateness", "releases", "shifts", "limits", "duty", "optional", "moves", "counts", "tables", "tolls", "tariffs", "breaks", "pairs"}
	for _, twist := range known {
		solved, proven := 0, 0
		for seed := uint64(0); seed < 40**rounds; seed += 2 {
			d, solvable := newDay(t, seed, twist, "windows")
			if d.mostArcs = 1e6; !solvable {
				continue
			}
			name, tune := forcedOnRoutes(seed / 2 % 5)
			if solved++; d.check(t, name+" with "+twist, tune) {
				proven++
			}
		}
		// Pricing leaves out a second break, and the goods of pairs.
		if spared := map[string]int{"breaks": solved / 3, "pairs": solved / 3}[twist]; solved < 5 || proven < solved-spared {
			t.Errorf("%s: %d of %d were proven", twist, proven, solved)
		}
	}
}
