package solve

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"example.com/milkrun/internal/solve/exact"
	"example.com/milkrun/internal/solve/timeshare"
)

// goal is what one tree is to bound: the cost of a scope, or else the number of its spare stops.
type goal struct {
	scope
	countsSpares bool
}

// prover keeps a tree for each goal that the state wants proven, and has a worker for each core.
type prover struct {
	goals func() []goal
	task  func(goal) exact.Task
	// sequel, if set, is the task of a second tree for a goal, once the first is done.
	sequel func(goal) exact.Task
	// besides, if set, is other work for a worker between nodes. It reports whether there was any.
	besides func(*timeshare.Worker) bool

	planned atomic.Bool // it is going to have trees
	started atomic.Bool // the trees have begun
	trend   trend

	mu      sync.Mutex
	current []*proof
	retired int64 // the nodes of trees that were dropped
}

type proof struct {
	goal    goal
	tree    *exact.Tree
	last    bool // it has no sequel
	dropped atomic.Bool
}

func (p *prover) nodes() int64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	nodes := p.retired
	for _, proof := range p.current {
		nodes += proof.tree.Nodes()
	}
	return nodes
}

// finished reports whether it has trees, and all are done.
func (p *prover) finished() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.current) > 0 && !slices.ContainsFunc(p.current, func(own *proof) bool { return !own.tree.Done() })
}

// proofs drops the trees that are no longer needed, and starts those that are.
func (p *prover) proofs() []*proof {
	p.mu.Lock()
	defer p.mu.Unlock()
	wanted := p.goals()
	p.current = slices.DeleteFunc(p.current, func(old *proof) bool {
		if slices.Contains(wanted, old.goal) && !old.tree.Outdated() {
			return false
		}
		old.dropped.Store(true)
		p.retired += old.tree.Nodes()
		return true
	})
	for _, goal := range wanted {
		if !slices.ContainsFunc(p.current, func(old *proof) bool { return old.goal == goal }) {
			p.current = append(p.current, &proof{goal: goal, tree: exact.NewTree(p.task(goal)), last: p.sequel == nil})
		}
	}
	for i, old := range p.current {
		if !old.last && old.tree.Done() {
			p.retired += old.tree.Nodes()
			p.current[i] = &proof{goal: old.goal, tree: exact.NewTree(p.sequel(old.goal)), last: true}
		}
	}
	return slices.Clone(p.current)
}

// prove starts a prover's other workers, and becomes the first.
func (d *driver) prove(p *prover, first *timeshare.Worker, share func() float64) {
	work := func(worker *timeshare.Worker) {
		// Waiting for jobs keeps a core busy, which pays only if the search has no better use for it.
		p.work(worker, func() bool { return share() >= leadingProofShare })
	}
	p.started.Store(true)
	for range d.options.maxCores() - 1 {
		d.group.Go(share, work)
	}
	work(first)
}

// work takes nodes from each tree in turn. If there are none, it may help other workers with theirs.
func (p *prover) work(worker *timeshare.Worker, mayHelp func() bool) {
	workers := map[*proof]*exact.Worker{}
	keepAt(worker, func() bool {
		busy := p.besides != nil && p.besides(worker)
		for _, proof := range p.proofs() {
			if proof.tree.Done() {
				continue
			}
			if workers[proof] == nil {
				workers[proof] = proof.tree.NewWorker(func() bool { return worker.Proceed() && !proof.dropped.Load() })
			}
			busy = workers[proof].Step() || busy
		}
		maps.DeleteFunc(workers, func(proof *proof, _ *exact.Worker) bool { return proof.dropped.Load() || proof.tree.Done() })
		for _, helper := range workers {
			busy = busy || mayHelp() && helper.Help()
		}
		return busy
	})
}
