package solve

import (
	"slices"
	"sync"
	"sync/atomic"

	"example.com/milkrun/internal/solve/crew"
	"example.com/milkrun/internal/solve/exact"
	"example.com/milkrun/internal/vrp"
)

// proofs holds a tree for each span that needs a proof.
type proofs struct {
	mu      sync.Mutex
	current []*proof
	retired int64 // the nodes of trees that were dropped
}

type proof struct {
	counts  span
	tree    *exact.Tree
	dropped atomic.Bool
}

func (ps *proofs) nodes() int64 {
	nodes := ps.retired
	for _, p := range ps.current {
		nodes += p.tree.Nodes()
	}
	return nodes
}

func (d *driver) startProof() {
	if d.problem.Stops() > exact.MaxStops {
		return
	}
	for range d.options.maxCores() {
		d.crew.Go(d.proofShare, d.prove)
	}
}

// prove takes nodes from each tree in turn.
func (d *driver) prove(hand *crew.Hand) {
	workers := map[*proof]*exact.Worker{}
	keepAt(hand, func() bool {
		busy := false
		for _, p := range d.currentProofs() {
			if workers[p] == nil {
				workers[p] = p.tree.NewWorker(func() bool { return hand.Proceed() && !p.dropped.Load() })
			}
			busy = workers[p].Step() || busy
		}
		for p := range workers {
			if p.dropped.Load() {
				delete(workers, p)
			}
		}
		return busy
	})
}

// currentProofs drops the trees that are no longer needed, and starts those that are.
func (d *driver) currentProofs() []*proof {
	if s := d.search.Load(); s == nil || !s.Warm() {
		return nil
	}
	ps := &d.proofs
	ps.mu.Lock()
	defer ps.mu.Unlock()
	wanted := d.board.toProve()
	ps.current = slices.DeleteFunc(ps.current, func(p *proof) bool {
		if slices.Contains(wanted, p.counts) && !p.tree.Outdated() {
			return false
		}
		p.dropped.Store(true)
		ps.retired += p.tree.Nodes()
		return true
	})
	for _, counts := range wanted {
		if !slices.ContainsFunc(ps.current, func(p *proof) bool { return p.counts == counts }) {
			ps.current = append(ps.current, &proof{counts: counts, tree: exact.NewTree(d.treeTask(counts))})
		}
	}
	return slices.Clone(ps.current)
}

func (d *driver) treeTask(counts span) exact.Task {
	memory := d.options.memory() / 8 * 7
	if d.problem.Fewest && slices.Contains(d.problem.Cost.Cells, vrp.NoRoad) {
		memory /= 2 // Two counts may need a tree at once.
	}
	return exact.Task{
		Problem:   d.problem,
		MinRoutes: counts.least,
		MaxRoutes: counts.most,
		Best:      func() (vrp.Plan, bool) { return d.board.planWithin(counts) },
		Offer: func(routes []vrp.Route) {
			d.board.offer(routes)
			d.search.Load().Hint(routes)
		},
		Raise:   func(bound int64) { d.board.raise(counts, bound) },
		Memory:  memory,
		Workers: d.options.maxCores(),
	}
}

// cheapestExits is the bound that is there at once: each stop is left by its
// cheapest road, and the depot by its cheapest few.
func cheapestExits(p *vrp.Problem, routes int) int64 {
	var bound int64
	for _, cost := range slices.Sorted(slices.Values(p.Cost.Row(vrp.Depot)[1:]))[:routes] {
		bound += cost
	}
	for stop := 1; stop <= p.Stops(); stop++ {
		row := p.Cost.Row(stop)
		least := slices.Min(row[:stop])
		for _, cost := range row[stop+1:] {
			least = min(least, cost)
		}
		bound += least
	}
	return bound
}
