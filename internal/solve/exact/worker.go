package exact

import (
	"errors"
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/lp"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp"
)

// tolerance is how far from a whole number an LP value may be and still count as one.
const tolerance = 1e-6

var (
	errPruned  = errors.New("the node holds no plan below the cutoff")
	errGivenUp = errors.New("the node's bound cannot be raised")
)

// Worker solves the nodes of a tree, one at a time.
type Worker struct {
	tree      *Tree
	network   *network.Network
	proceed   func() bool
	labellers []pricing.Labeller // by class
	tolls     tolls
	guides    []guide // by class
	flow      flow
	program   lp.LP

	node   *node
	master *master
	// saved is the state that master still equals, if any.
	saved *state
	// labelled is the multipliers of the exact pricing whose labels the labellers hold, if they do.
	labelled *multipliers
	// exactWork is what the last exact pricing took, and maxWork, unless it is 0, the most that one sweep may take.
	exactWork, maxWork int64
	// laborious says that exact pricing has taken so much work that a guide over the clock will pay.
	laborious bool
}

// NewWorker returns a worker for one goroutine. It asks proceed often whether to go on.
func (t *Tree) NewWorker(proceed func() bool) *Worker {
	w := &Worker{tree: t, network: t.task.Network, proceed: proceed}
	w.labellers, w.guides = make([]pricing.Labeller, len(w.network.Classes)), make([]guide, len(w.network.Classes))
	return w
}

// labelBytes is the memory for the labels of one class. The root has no other nodes or workers beside it.
func (w *Worker) labelBytes() int64 {
	task := &w.tree.task
	bytes := task.Memory / int64(len(w.network.Classes))
	if w.node.depth > 0 {
		bytes /= 2 * int64(max(task.Workers, 1))
	}
	return bytes
}

// Step solves one node. It reports false if there was none to take, or it was told to stop.
func (w *Worker) Step() bool {
	cutoff := w.tree.refreshCutoff()
	n := w.tree.take()
	if n == nil {
		return false
	}
	if n.bound >= cutoff {
		w.tree.finish(n)
		return true
	}
	w.tree.solved.Add(1)
	w.load(n)
	children, err := w.solve()
	if errors.Is(err, pricing.ErrStopped) {
		w.tree.finish(n, n)
		return false
	}
	if errors.Is(err, errGivenUp) {
		w.tree.lowerCutoff(n.bound)
	}
	w.tree.finish(n, children...)
	return true
}

// load makes a node the one in hand. A branch that forbids arcs takes them out of the graph, and needs no row.
func (w *Worker) load(n *node) {
	if w.saved != n.state {
		w.loadMaster(n.state)
	}
	w.node, w.saved = n, nil
	switch branch := n.branch; {
	case branch == nil:
	case branch.upper == 0 && branch.heads != nil:
		w.master.setGraphs(keepArcs(w.master.graphs, func(_, from, to int) bool {
			return !slices.Contains(branch.tails, uint16(from)) || !slices.Contains(branch.heads, uint16(to))
		}))
	default:
		w.master.addRows([]*row{branch})
	}
}

// solve bounds the node and splits it. Only ErrStopped leaves it unfinished.
func (w *Worker) solve() ([]*node, error) {
	var err error
	root := w.node.depth == 0
	if root && w.master.labels() {
		err = w.ascend(nil)
	}
	if err == nil {
		err = w.strengthen()
	}
	if err == nil && root && w.routesWouldPay() {
		err = w.tryRoutes()
	}
	if errors.Is(err, pricing.ErrTooMany) && w.master.labels() && w.master.narrowedAt == vrp.NoRoad {
		return nil, errGivenUp
	}
	if err != nil && !errors.Is(err, pricing.ErrTooMany) {
		return nil, err
	}
	return w.split()
}
