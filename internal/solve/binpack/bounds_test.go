package binpack

import (
	"math"
	"math/rand/v2"
	"testing"
)

func unlimited() *meter { return &meter{proceed: func() bool { return true }} }

func (it items) problem() Problem { return Problem{it.sizes, it.capacity} }

// forSmallItems is forSmallProblems for the methods that work on items.
func forSmallItems(count int, check func(it items, optimum int)) {
	forSmallProblems(count, func(p Problem, optimum int) {
		if it := newCatalog(p).items; len(it.sizes) > 0 {
			check(it, optimum)
		}
	})
}

func TestEachBoundIsTrueAndCanBeatVolume(t *testing.T) {
	bounds := map[string]func(items) int{
		"threshold":   items.thresholdBound,
		"count":       items.countBound,
		"two steps":   func(it items) int { return it.staircaseBound(2) },
		"three steps": func(it items) int { return it.staircaseBound(3) },
		"all":         func(it items) int { return it.lowerBound(math.MaxInt) },
		"pattern LP": func(it items) int {
			s := it.stock()
			volume := s.volumePrices().bound(s)
			return newMaster(len(s.sizes), 1<<12, unlimited()).solve(s, volume).bound(s)
		},
	}
	wins := map[string]int{}
	forSmallItems(1500, func(it items, optimum int) {
		for name, bound := range bounds {
			got := bound(it)
			if got > optimum {
				t.Fatalf("%v: %s gives %d, above the optimum %d", it, name, got, optimum)
			}
			if got > binsFor(it.volume(), it.capacity) {
				wins[name]++
			}
		}
	})
	if len(wins) < len(bounds) {
		t.Errorf("only these beat the volume bound: %v", wins)
	}
}

func TestReductionKeepsTheOptimum(t *testing.T) {
	forSmallItems(1501, func(it items, optimum int) {
		r := it.reduce(unlimited())
		checkBins(t, it.problem(), r.complete(r.rest.bestFit()))
		if got := len(r.fixed) + fewestBins(r.rest.problem()); got != optimum {
			t.Fatalf("%v: fixing %v needs %d bins, want %d", it, r.fixed, got, optimum)
		}
	})
}

func TestReductionLeavesRoomThatThreeItemsFill(t *testing.T) {
	it := items{[]int64{14, 8, 8, 7, 3, 3, 3}, 23}
	if r := it.reduce(unlimited()); len(r.fixed) > 0 {
		t.Errorf("fixed %v, but two bins need 14+3+3+3", r.fixed)
	}
}

func TestCoarseSizesEncloseTheRealOnes(t *testing.T) {
	it := newCatalog(uniform(1, 103, 1e9, 0.1, 0.9)).items
	for _, groups := range []int{1, 7, 50, 103, 200} {
		down, up := it.coarsen(groups)
		if kinds := max(len(down.stock().sizes), len(up.stock().sizes)); kinds > groups {
			t.Errorf("%d kinds, want at most %d", kinds, groups)
		}
		for i, size := range it.sizes {
			if down.sizes[i] > size || up.sizes[i] < size {
				t.Fatalf("%d groups: %d became %d and %d", groups, size, down.sizes[i], up.sizes[i])
			}
		}
	}
}

func TestCoarseTreesGiveTruePackingsAndBounds(t *testing.T) {
	improved := 0
	for seed := range uint64(6) {
		p := triplets(seed, 30, 1e9)
		s := solver{best: Quick(p), catalog: newCatalog(p), rng: rand.New(rand.NewPCG(seed, 0))}
		s.reduced = s.catalog.reduce(unlimited())
		s.offerPacking(s.reduced.rest.bestFit())
		s.restartRepacker()
		before := len(s.best.Bins)
		down, up := s.reduced.rest.coarsen(8)
		s.packBy(up)
		s.boundBy(down)
		checkBins(t, p, s.best.Bins)
		if s.best.LowerBound != 30 {
			t.Fatalf("%v: bound %d, want 30", p, s.best.LowerBound)
		}
		improved += before - len(s.best.Bins)
	}
	if improved == 0 {
		t.Error("no packing got better")
	}
}

// mostValue is the knapsack by brute force.
func mostValue(s stock, values []int64, kind int, room int64) int64 {
	if kind == len(s.sizes) {
		return 0
	}
	var most int64
	for copies := int64(0); copies <= int64(s.counts[kind]) && copies*s.sizes[kind] <= room; copies++ {
		most = max(most, copies*values[kind]+mostValue(s, values, kind+1, room-copies*s.sizes[kind]))
	}
	return most
}

func TestKnapsackIsExactWithAnyTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	forSmallItems(500, func(it items, _ int) {
		s := it.stock()
		values := make([]int64, len(s.sizes))
		for kind, size := range s.sizes {
			values[kind] = roundPrice(float64(size)/float64(s.capacity) + rng.NormFloat64()/8)
		}
		want := mostValue(s, values, 0, s.capacity)
		for _, bytes := range []int64{0, 1 << 9, 1 << 15} {
			k := knapsack{pace: unlimited()}
			k.tabulate(s, values, bytes)
			if _, got := k.bestByLead(0); got != want {
				t.Fatalf("%v at %v in %d bytes: %d, want %d", s, values, bytes, got, want)
			}
		}
	})
}

// perturb makes an LP's multipliers wrong: slightly, grossly or absurdly.
func perturb(m *master, rng *rand.Rand) {
	spread := []float64{1e-9, 1e-3, 0.1, 10}[rng.IntN(4)]
	absurd := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300, -1}
	m.dual = func(kind int) float64 {
		if rng.IntN(30) == 0 {
			return absurd[rng.IntN(len(absurd))]
		}
		return m.lp.Dual(kind) + spread*rng.NormFloat64()
	}
}

func TestBoundStaysTrueUnderWrongMultipliers(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	tight := 0
	forSmallItems(400, func(it items, optimum int) {
		s := it.stock()
		m := newMaster(len(s.sizes), 1<<12, unlimited())
		m.solve(s, optimum-1)
		for range 10 {
			perturb(m, rng)
			p, _ := m.price(s)
			if bound := p.bound(s); bound > optimum {
				t.Fatalf("%v: %v give %d, above the optimum %d", it, p, bound, optimum)
			} else if bound == optimum {
				tight++
			}
		}
	})
	if tight < 1000 {
		t.Errorf("only %d bounds were tight, so few could have gone wrong", tight)
	}
}
