package exact

import (
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/cvrp/cvrptest"
	"example.com/milkrun/internal/solve/exact/subset"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp"
)

// trial is one tree on a problem whose optimum is known.
type trial struct {
	t       *testing.T
	seed    uint64
	problem *cvrp.Problem
	optimum int64
	mu      sync.Mutex
	best    *cvrp.Plan
	bound   int64
}

// newTrial fixes the route count of an odd problem in one of three ways. Every
// other trial pretends to know a plan that is only just worse than the optimum,
// which is when fixing and enumeration cut closest.
func newTrial(t *testing.T, seed uint64, least, most int) *trial {
	t.Helper()
	return trialOf(t, seed, cvrptest.Odd(seed, least, most))
}

func trialOf(t *testing.T, seed uint64, p *cvrp.Problem) *trial {
	t.Helper()
	table, rng := subset.Solve(p), rand.New(rand.NewPCG(seed, 7))
	p.MinRoutes = 1
	switch rng.IntN(3) {
	case 0:
		for p.MinRoutes < p.Stops() && table.Cost(p.MinRoutes) == vrp.NoRoad {
			p.MinRoutes++
		}
		p.MaxRoutes = p.MinRoutes
	case 1:
		p.MinRoutes += rng.IntN(p.Stops())
		p.MaxRoutes = p.MinRoutes
	}
	tr := &trial{t: t, seed: seed, problem: p, optimum: vrp.NoRoad}
	for count := p.MinRoutes; count <= p.MaxRoutes; count++ {
		tr.optimum = min(tr.optimum, table.Cost(count))
	}
	if seed%2 == 0 && tr.optimum != vrp.NoRoad {
		tr.best = &cvrp.Plan{Cost: tr.optimum + 1 + int64(rng.IntN(2))*tr.optimum/20}
	}
	return tr
}

func (tr *trial) task() Task {
	return Task{
		Network: network.Plain(tr.problem), MinRoutes: tr.problem.MinRoutes, MaxRoutes: tr.problem.MaxRoutes,
		Memory: 256 << 20, Workers: 2,
		Best: func() (cvrp.Plan, bool) {
			tr.mu.Lock()
			defer tr.mu.Unlock()
			if tr.best == nil {
				return cvrp.Plan{}, false
			}
			return *tr.best, true
		},
		Offer: func(routes []cvrp.Route) {
			tr.mu.Lock()
			defer tr.mu.Unlock()
			if plan, valid := tr.problem.Check(routes); valid && (tr.best == nil || plan.Cost < tr.best.Cost) {
				tr.best = &plan
			}
		},
		Raise: func(bound int64) {
			tr.mu.Lock()
			defer tr.mu.Unlock()
			if tr.bound = max(tr.bound, bound); bound > tr.optimum {
				tr.t.Errorf("seed %d: false bound %d, above the optimum %d", tr.seed, bound, tr.optimum)
			}
		},
	}
}

func (tr *trial) checkProven(tree *Tree) {
	tr.t.Helper()
	if !tree.Done() || tr.bound != tr.optimum || tr.optimum != vrp.NoRoad && tr.best.Cost != tr.optimum {
		tr.t.Fatalf("seed %d: done %t after %d nodes with bound %d and plan %v, want %d",
			tr.seed, tree.Done(), tree.Nodes(), tr.bound, tr.best, tr.optimum)
	}
}

func always() bool { return true }

func work(tree *Tree, nodes int64) {
	for worker := tree.NewWorker(always); tree.Nodes() < nodes && worker.Step(); {
		continue
	}
}

// forced has a tuning for each way of bounding. Short memories make ng-routes
// cycle, and few cuts make the tree branch.
func forced() map[string]tuning {
	arcs, routes := defaultTuning, defaultTuning
	arcs.routeLength = 0
	routes.routeGap, routes.routeLength, routes.neighbours, routes.rootRounds = -1, math.Inf(1), 2, 0
	routes.guideWork = 0
	pool := routes
	routes.maxPaths = 0
	branching := routes
	branching.stalls = 0
	latePool := branching
	latePool.maxPaths, latePool.maxRoutes, latePool.retry = 1000, 12, 100
	return map[string]tuning{
		"default": defaultTuning, "arcs": arcs, "routes": routes, "routes without cuts": branching,
		"pool": pool, "pool below the root": latePool,
	}
}

func TestEachBoundProvesTheOptimum(t *testing.T) {
	for name, tune := range forced() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(trials) {
				tr := newTrial(t, seed, 1+int(seed%8), 11)
				tree := newTree(tr.task(), tune)
				work(tree, 3000)
				tr.checkProven(tree)
			}
		})
	}
}

func TestBoundsStayTrueUnderWrongMultipliers(t *testing.T) {
	for name, tune := range forced() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(trials / 3) {
				tune.tamper = distort(seed, [...]float64{1e-9, 1e-3, 0.3}[seed%3])
				tr := newTrial(t, seed, 3, 7)
				tree := newTree(tr.task(), tune)
				if work(tree, 60); tree.Done() {
					tr.checkProven(tree)
				}
			}
		})
	}
}

func TestTheTreeEndsEvenIfTheLPSaysNothing(t *testing.T) {
	tune := defaultTuning
	tune.tamper = func(float64) float64 { return 0 }
	for seed := range uint64(30) {
		tr := newTrial(t, seed, 1, 3)
		tree := newTree(tr.task(), tune)
		work(tree, 100_000)
		tr.checkProven(tree)
	}
}

func TestWorkersShareATreeAndResumeAfterAStop(t *testing.T) {
	for seed := range uint64(trials / 3) {
		tr := newTrial(t, seed, 10, 12)
		tree := newTree(tr.task(), forced()["routes without cuts"])
		var workers sync.WaitGroup
		for range 2 {
			workers.Go(func() {
				for patience := 20; !tree.Done(); patience *= 2 {
					left := patience
					for worker := tree.NewWorker(func() bool { left--; return left > 0 }); worker.Step(); {
						continue
					}
					patience = min(patience, 1<<20)
				}
			})
		}
		workers.Wait()
		tr.checkProven(tree)
	}
}

func TestTheMemoryCapStopsTheTreeWithATrueBound(t *testing.T) {
	stopped := 0
	for seed := range uint64(trials / 3) {
		tr := newTrial(t, seed, 11, 12)
		task := tr.task()
		task.Memory = 16 << 10
		tree := NewTree(task)
		if work(tree, 1000); tree.Done() {
			tr.checkProven(tree)
			continue
		}
		stopped++
		if tree.bytes > task.Memory {
			t.Fatalf("seed %d: the tree holds %d bytes", seed, tree.bytes)
		}
	}
	if stopped == 0 {
		t.Fatal("no tree reached the cap")
	}
}

const trials = 150

// crowd has the stops of a problem share three doors.
func crowd(p *cvrp.Problem, rng *rand.Rand) {
	doorOf, cost := make([]int, p.Cost.Size), vrp.NewMatrix(p.Cost.Size)
	for stop := 1; stop < len(doorOf); stop++ {
		doorOf[stop] = 1 + rng.IntN(3)
	}
	for cell := range cost.Cells {
		cost.Cells[cell] = p.Cost.At(doorOf[cell/cost.Size], doorOf[cell%cost.Size])
	}
	p.Cost = cost
}

func TestOrdersThatShareDoorsAreProven(t *testing.T) {
	for seed := range trials * *rounds {
		p := cvrptest.Odd(seed, 6, 10)
		crowd(p, rand.New(rand.NewPCG(seed, 13)))
		tr, tune := trialOf(t, seed, p), defaultTuning
		if seed%3 == 0 {
			tune.tamper = distort(seed, 1e-3)
		}
		tree := newTree(tr.task(), tune)
		if work(tree, 300); tree.Done() || tune.tamper == nil && tr.optimum < 1e9 { // No LP tells dearer plans apart.
			tr.checkProven(tree)
		}
	}
}
