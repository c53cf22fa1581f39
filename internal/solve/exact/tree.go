// Package exact proves plans optimal by branch, cut and price.
//
// One tree, best bound first, serves three linear programs that share their rows
// and differ in their columns: single arcs, ng-routes, or a list of every route
// that could still matter. The routes are the paths of a network, which knows the rules
// of the day. The simplex, or an ascent in its place, only suggests multipliers. Each bound is
// worked out again from them in whole numbers, with exact pricing, so a
// numerical slip costs time and never truth.
//
// Invariant: for every plan with an allowed route count that costs less than the
// cutoff, some unfinished node holds a plan that costs no more. A node whose bound
// cannot be raised any further lowers the cutoff to that bound.
//
// Sources: Lysgaard, Letchford and Eglese (2004) for the arc LP; Pecin, Pessoa,
// Poggi and Uchoa (2017) and Sadykov, Uchoa and Pessoa (2021) for the route LP.
package exact

import (
	"container/heap"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp"
)

// The dense simplex is too slow to be of use beyond MaxStops in the arc LP, and beyond MaxRouteStops in the route LP.
const (
	MaxStops      = 400
	MaxRouteStops = 255
)

// Task is what a tree is to prove.
type Task struct {
	Network *network.Network
	// MinRoutes, at least 1 if the network is plain, and MaxRoutes replace those of its problem.
	MinRoutes, MaxRoutes int
	// Spare is the most spare stops that a plan may leave out.
	Spare int
	// Best returns the cheapest known plan with an allowed count, if there is one. Its routes are the network's paths.
	Best func() (cvrp.Plan, bool)
	// Offer is given routes rounded from each LP solution. They may break any rule.
	Offer func([]cvrp.Route)
	// Raise is given costs below which no plan lies, and vrp.NoRoad if none exists.
	Raise func(bound int64)
	// Deadline, unless it is zero, is when the workers will be told to stop.
	Deadline time.Time
	// Memory caps the bytes held by the tree and up to Workers workers.
	Memory  int64
	Workers int
}

// Tree is the shared state of one proof.
type Tree struct {
	task    Task
	tuning  tuning
	scale   scale
	ceiling int64        // no plan costs this much
	cutoff  atomic.Int64 // only cheaper plans are of interest
	solved  atomic.Int64
	// sides are the columns that are no walks, and doors the groups of places that are one and the same.
	sides     []*column
	doors     [][]uint16
	symmetric bool
	clusters  func() []cluster
	posted    atomic.Pointer[batch] // jobs for idle workers

	mu      sync.Mutex
	open    openNodes
	active  []*node
	bytes   int64
	history history
}

// node is a part of the plans: those of a state that obey one more row.
type node struct {
	state  *state
	branch *row // nil at the root
	bound  int64
	guess  float64 // the expected LP value, which breaks ties
	depth  int
}

type openNodes []*node

func (o openNodes) Len() int      { return len(o) }
func (o openNodes) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o openNodes) Less(i, j int) bool {
	if o[i].bound != o[j].bound {
		return o[i].bound < o[j].bound
	}
	if o[i].depth != o[j].depth {
		return o[i].depth > o[j].depth
	}
	return o[i].guess < o[j].guess
}

func (o *openNodes) Push(n any) { *o = append(*o, n.(*node)) } //nolint:forcetypeassert // Only nodes are pushed.
func (o *openNodes) Pop() any {
	last := (*o)[len(*o)-1]
	*o = slices.Delete(*o, len(*o)-1, len(*o))
	return last
}

// NewTree returns a tree with its root open. The network has at least one stop, and at most MaxStops if it is plain.
func NewTree(task Task) *Tree { return newTree(task, defaultTuning) }

func newTree(task Task, tune tuning) *Tree {
	t := &Tree{task: task, tuning: tune, ceiling: task.Network.Ceiling, history: history{}, sides: sideColumns(task)}
	t.symmetric, t.doors = len(task.Network.Classes) > 0 && task.Network.Classes[0].Symmetric, doorsOf(task.Network.Problem)
	t.cutoff.Store(t.ceiling)
	cutoff := t.refreshCutoff()
	t.scale = newScale(cutoff, task.Network.Cost.Size)
	t.clusters = sync.OnceValue(func() []cluster { return clustersOf(task.Network.Cost, cutoff) })
	t.push(&node{state: rootState(task, cutoff)})
	return t
}

// Nodes counts the nodes that were taken up.
func (t *Tree) Nodes() int64 { return t.solved.Load() }

// Done reports whether the tree has no more to do.
func (t *Tree) Done() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.open)+len(t.active) == 0
}

// Outdated reports whether plans have become so much cheaper that the tree's
// scale is too coarse for them, and a new tree would do better.
func (t *Tree) Outdated() bool {
	best, known := t.task.Best()
	return known && best.Cost < t.scale.Cutoff/64
}

func (t *Tree) refreshCutoff() int64 {
	if best, ok := t.task.Best(); ok {
		t.lowerCutoff(best.Cost)
	}
	return t.cutoff.Load()
}

func (t *Tree) lowerCutoff(cost int64) {
	for old := t.cutoff.Load(); cost < old && !t.cutoff.CompareAndSwap(old, cost); {
		old = t.cutoff.Load()
	}
}

// offer passes on routes, and lowers the cutoff if they are a plan of a plain network.
func (t *Tree) offer(routes []cvrp.Route) {
	own := *t.task.Network.Problem
	own.MinRoutes, own.MaxRoutes = t.task.MinRoutes, t.task.MaxRoutes
	plan, valid := own.Check(routes)
	if t.task.Offer(routes); valid && t.task.Network.Plain {
		t.lowerCutoff(plan.Cost)
	}
}

func (t *Tree) push(n *node) {
	t.bytes += n.state.bytes()
	heap.Push(&t.open, n)
}

// take returns the next node, or nil. Near the memory cap it goes depth first,
// which soon frees nodes; at the cap the tree grows no more.
func (t *Tree) take() *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	budget := t.task.Memory / 2 // The other half is for the workers' labels.
	if len(t.open) == 0 || t.bytes > budget && t.open[0].bound < t.cutoff.Load() {
		return nil
	}
	next := 0
	if t.bytes > budget/2 && t.bytes <= budget {
		for i, n := range t.open {
			if n.depth > t.open[next].depth {
				next = i
			}
		}
	}
	n := t.open[next]
	heap.Remove(&t.open, next)
	t.bytes -= n.state.bytes()
	t.active = append(t.active, n)
	return n
}

// finish replaces an active node by what is left of it.
func (t *Tree) finish(n *node, rest ...*node) {
	t.mu.Lock()
	t.active = slices.DeleteFunc(t.active, func(other *node) bool { return other == n })
	for _, part := range rest {
		t.push(part)
	}
	bound := t.bound()
	t.mu.Unlock()
	t.task.Raise(bound)
}

// raise records a bound on an active node.
func (t *Tree) raise(n *node, bound int64) {
	if bound <= n.bound {
		return
	}
	t.mu.Lock()
	n.bound = bound
	overall := t.bound()
	t.mu.Unlock()
	t.task.Raise(overall)
}

// bound is a cost below which no plan lies, or vrp.NoRoad if there is none. The caller holds the mutex.
func (t *Tree) bound() int64 {
	bound := t.cutoff.Load()
	if len(t.open) > 0 {
		bound = min(bound, t.open[0].bound)
	}
	for _, n := range t.active {
		bound = min(bound, n.bound)
	}
	if bound == t.ceiling {
		return vrp.NoRoad
	}
	return bound
}
