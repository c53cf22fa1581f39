package binpack

import (
	"math/rand/v2"
	"testing"
)

// treeSetups weaken the tree's guide, so that its branching has to do the work.
var treeSetups = map[string]func(*tree){
	"with the LP":    func(*tree) {},
	"without the LP": func(t *tree) { t.master = nil },
	"without memory": func(t *tree) { t.spare = 0 },
	"wrong multipliers": func(t *tree) {
		perturb(t.master, t.rng)
	},
	"no multipliers": func(t *tree) {
		t.master.dual = func(int) float64 { return 0 }
	},
}

func testTree(it items, setup func(*tree), pace *meter) *tree {
	t := newTree(it.stock(), 1<<21, rand.New(rand.NewPCG(6, uint64(it.volume()))), pace)
	setup(t)
	return t
}

// checkTree runs the tree alone, with no packing to start from.
func checkTree(t *testing.T, it items, optimum int) {
	t.Helper()
	for name, setup := range treeSetups {
		search := testTree(it, setup, unlimited())
		if packing, bound := search.decide(optimum - 1); packing != nil || bound != optimum {
			t.Fatalf("%v %s: packing %v and bound %d, want a bound of %d", it, name, packing, bound, optimum)
		}
		packing, _ := search.decide(optimum)
		if len(packing) != optimum {
			t.Fatalf("%v %s: packing %v, want %d bins", it, name, packing, optimum)
		}
		checkBins(t, it.problem(), search.left.deal(it, packing))
	}
}

func TestTreeMatchesBruteForce(t *testing.T) {
	forSmallItems(300, func(it items, optimum int) { checkTree(t, it, optimum) })
}

// Bins that are cut into pieces have few packings, so a wrong cut-off shows.
func TestTreeFindsPlantedPackings(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 150 {
		p, bins := Problem{Capacity: 30 + rng.Int64N(100)}, 4+rng.IntN(3)
		for range bins {
			room := p.Capacity - rng.Int64N(2)
			for room > p.Capacity/2 {
				size := p.Capacity/6 + rng.Int64N(p.Capacity/4)
				p.Sizes, room = append(p.Sizes, size), room-size
			}
			p.Sizes = append(p.Sizes, room)
		}
		checkTree(t, newCatalog(p).items, bins)
	}
}

// The pattern LP of these items needs exactly three bins, and they need four.
func TestTreeProvesMoreThanTheLP(t *testing.T) {
	p := petersen()
	it := newCatalog(p).items
	if optimum := fewestBins(p); optimum != 4 {
		t.Fatalf("the optimum is %d", optimum)
	}
	if bound := testTree(it, func(*tree) {}, unlimited()).bound(3); bound != 3 {
		t.Fatalf("the root's bound is %d", bound)
	}
	checkTree(t, it, 4)
	checkProven(t, p, Improve(p, Quick(p), Options{}), 4)
}

// petersen has an item for each edge of the Petersen graph, such that the full
// bins are its perfect matchings. Six of those cover each edge twice, but no
// three cover each once.
func petersen() Problem {
	digit := func(vertex int) int64 { return 1 << (2 * vertex) }
	var p Problem
	for v := range 5 {
		p.Sizes = append(p.Sizes, digit(v)+digit((v+1)%5), digit(v)+digit(v+5), digit(v+5)+digit((v+2)%5+5))
		p.Capacity += digit(v) + digit(v+5)
	}
	return p
}

func TestStoppedTreeRefutesNothing(t *testing.T) {
	it := newCatalog(triplets(2, 6, 1000)).items
	for name, setup := range treeSetups {
		for work := 0; work < workPerCall; work += workPerCall / 50 {
			pace := unlimited()
			search := testTree(it, setup, pace)
			pace.pending, pace.proceed = work, turns(work%3)
			if _, bound := search.decide(6); bound != 0 {
				t.Fatalf("%s, stopped after %d: bound %d for items that fit 6 bins", name, work, bound)
			}
		}
	}
}

func TestImpatientTreeRefutesNothing(t *testing.T) {
	gaveUp := 0
	for seed := range uint64(20) {
		it := newCatalog(triplets(seed, 12, 300)).items
		for patience := 1; patience <= 3; patience++ {
			packing, bound := testTree(it, treeSetups["without the LP"], unlimited()).attempt(12, patience)
			if bound != 0 {
				t.Fatalf("%v: bound %d for items that fit 12 bins", it, bound)
			}
			if packing == nil {
				gaveUp++
			}
		}
	}
	if gaveUp == 0 {
		t.Error("no search ran out of patience")
	}
}
