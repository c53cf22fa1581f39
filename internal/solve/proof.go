package solve

import (
	"math"
	"slices"
	"sync"
	"time"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/solve/relax"
	"example.com/milkrun/internal/solve/timeshare"
	"example.com/milkrun/internal/vrp"
)

// The proof's workers. Two provers run side by side. One bounds the plain relaxation: by package relax
// alone if that is too large for a tree or has optional stops, and otherwise by trees. The other has trees on the
// network, which knows the rules. It runs where rules or spare stops make a difference, and where the route LP would be too slow.

// claims has the scopes that have been bounded without a tree.
type claims struct {
	mu     sync.Mutex
	scopes []scope
}

// claim reports whether a scope is yet to be bounded without a tree.
func (c *claims) claim(scope scope) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	fresh := !slices.Contains(c.scopes, scope)
	if fresh {
		c.scopes = append(c.scopes, scope)
	}
	return fresh
}

// release gives up a claim whose scope has not been bounded to the end.
func (c *claims) release(abandoned scope) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.scopes = slices.DeleteFunc(c.scopes, func(s scope) bool { return s == abandoned })
}

func (d *driver) startProof() {
	d.group.Go(d.plainShare, func(worker *timeshare.Worker) {
		r := d.relaxation
		if !d.priced.Load() {
			for !d.search.Load().Warm() && time.Since(d.began) < time.Second/4 && worker.Rest() {
				continue
			}
			if d.priced.Store(r.Price(worker.Proceed)); !d.priced.Load() {
				return
			}
		}
		if d.wantsNetwork() {
			d.ruled.planned.Store(true)
			d.group.Go(d.networkShare, d.proveOnNetwork)
		}
		if r.Stops() > exact.MaxStops || r.SkipCosts != nil {
			keepAt(worker, func() bool { return d.relaxOnce(worker) })
			return
		}
		if d.awaitWarmth(worker); r.Stops() >= relaxFirst {
			d.relaxOnce(worker)
		}
		d.plain.goals, d.plain.task = d.state.plainGoals, d.plainTask
		d.plain.besides = func(worker *timeshare.Worker) bool { return d.state.status().spare > 0 && d.relaxOnce(worker) }
		d.prove(&d.plain, worker, d.plainShare)
	})
}

// wantsNetwork reports whether the network could tighten the bound, and there is the memory and the time for it.
func (d *driver) wantsNetwork() bool {
	const longestWalk = 150 // On longer routes, the plain bound's forests do better than any walks.
	r, size := d.relaxation, d.relaxation.Cost.Size
	switch {
	case size > network.MaxPlaces || size*size > d.mostArcs():
		return false
	case r.Stops() <= exact.MaxRouteStops:
		return !r.Tight || d.problem.AllowUnassigned
	case r.Tight && r.Stops() > longestWalk*r.RoutesFor(r.TotalLoad()):
		return false
	}
	return d.deadline.IsZero() || time.Until(d.deadline).Seconds()*float64(d.options.maxCores()) > usualAscentTime(size)
}

// awaitWarmth lets the search find a fair solution first.
func (d *driver) awaitWarmth(worker *timeshare.Worker) {
	for !d.search.Load().Warm() && worker.Rest() {
		continue
	}
}

// proveOnNetwork derives the network once there is a use for it. Where vehicles reload, its paths are single
// routes, or else whole days, which are tighter and slower. A day of middling size gets the second once the first has no more to give.
func (d *driver) proveOnNetwork(worker *timeshare.Worker) {
	const smallDay, middlingDay = 28, 64
	r := d.relaxation
	goals := func() []goal { return d.state.networkGoals(r.Tight, r.Stops() <= exact.MaxRouteStops) }
	for d.awaitWarmth(worker); len(goals()) == 0; {
		if !worker.Rest() {
			return
		}
	}
	late := d.problem.AnyStop(func(s *vrp.Stop) bool { return !s.LateRate.IsZero() }) // Lateness depends on the routes before.
	first := d.deriveNetwork(r.Stops() <= smallDay || late && r.Stops() <= exact.MaxRouteStops, worker.Proceed)
	if first != nil && r.Stops() > exact.MaxRouteStops {
		first = d.skeletonIfBetter(first, worker.Proceed)
	}
	if first == nil {
		return
	}
	d.ruled.goals, d.ruled.task = goals, func(g goal) exact.Task { return d.networkTask(first, g) }
	if r.Stops() <= middlingDay && first.HasTrips() {
		second := sync.OnceValue(func() *network.Network { return d.deriveNetwork(true, always) })
		d.ruled.sequel = func(g goal) exact.Task { return d.networkTask(second(), g) }
	}
	d.prove(&d.ruled, worker, d.networkShare)
}

func (d *driver) deriveNetwork(wholeDays bool, proceed func() bool) *network.Network {
	best, _ := d.state.incumbent()
	return network.Derive(d.relaxation, network.Options{WholeDays: wholeDays, Routes: best.RouteCount, MostArcs: d.mostArcs(), Proceed: proceed})
}

// skeletonIfBetter is the skeleton of a large network, if its routes are long and shaped by the appointments of
// some stops, while others are free. Otherwise it is the network. It is nil if told to stop.
func (d *driver) skeletonIfBetter(n *network.Network, proceed func() bool) *network.Network {
	const shortRoute, mostFree = 20, 0.8
	best, _ := d.state.incumbent()
	length := n.Stops() / max(best.RouteCount, 1)
	free := n.Free(length)
	if length <= shortRoute || free.Share() <= network.FewFree || free.Share() > mostFree || d.relaxation.SkipCosts != nil {
		return n
	}
	return n.Skeleton(free, proceed)
}

// mostArcs is how many the network may have in its third of the memory.
func (d *driver) mostArcs() int { return int(d.options.memory() / 3 / network.ArcBytes) }

// relaxFirst is the size from which a tree is slow to give its first bound.
const relaxFirst = 60

// projector returns a function for the incumbent as a plan of the relaxation, if it is
// of a scope. The plan's cost is the least that would be no better than the incumbent.
func (d *driver) projector(scope scope, units *cvrp.Units, restate func([]vrp.Route) []cvrp.Route) func() (cvrp.Plan, bool) {
	var mu sync.Mutex
	var rank vrp.Rank
	var plan cvrp.Plan
	return func() (cvrp.Plan, bool) {
		best, known := d.state.incumbent()
		mu.Lock()
		defer mu.Unlock()
		if known && best.Rank == rank && plan.Routes != nil {
			return plan, true
		}
		if !known || d.state.scopeOf(best.Rank) != scope {
			return cvrp.Plan{}, false
		}
		rank, plan = best.Rank, cvrp.Plan{Routes: restate(best.Routes), Cost: units.Cutoff(best.Cost, scope.spare)}
		return plan, true
	}
}

// relaxOnce bounds the scope of the incumbent, unless that has been done. It reports whether it did.
func (d *driver) relaxOnce(worker *timeshare.Worker) bool {
	r := d.relaxation
	best, _ := d.state.incumbent()
	scope := d.state.scopeOf(best.Rank)
	project := d.projector(scope, &r.Units, r.Project)
	plan, known := project()
	servesAll := scope.spare == 0 && r.SkipCosts == nil
	unripe := !servesAll && !d.search.Load().Warm() // The first such solution may serve next to nothing.
	if !known || unripe || len(plan.Routes) == 0 || r.Stops() < 2 || !d.relaxed.claim(scope) {
		return false
	}
	steps := math.MaxInt
	if stops := r.Stops(); stops <= exact.MaxStops && servesAll {
		steps = stops * stops / 100 // A tree takes over.
	}
	stillWanted := func() bool {
		latest, within := project()
		if within {
			plan = latest
		}
		return within
	}
	least, most := d.countsOf(scope)
	relax.Run(relax.Task{
		Problem:   &r.Problem,
		MinRoutes: least,
		MaxRoutes: most,
		Spare:     scope.spare,
		SkipCosts: r.SkipCosts,
		Best:      func() cvrp.Plan { return plan },
		Raise:     func(bound int64) { d.raise(&d.plain, scope, r.TrueCost(bound, scope.spare)) },
		Proceed:   func() bool { return worker.Proceed() && stillWanted() },
		Steps:     steps,
		Memory:    d.options.memory() / 8,
	})
	if !stillWanted() {
		d.relaxed.release(scope)
	}
	return true
}

// countsOf is the route counts of a scope in the relaxation.
func (d *driver) countsOf(scope scope) (least, most int) {
	least, most = d.relaxation.Counts(scope.least, scope.most)
	return max(least, d.state.items.VolumeBound(scope.spare)), most
}

// recombine looks for a better solution among routes that the search has seen.
func (d *driver) recombine(seen [][]int, proceed func() bool) {
	best, known := d.state.incumbent()
	if !known || !d.priced.Load() || d.state.spareOf(best.Rank) > 0 {
		return
	}
	routes := make([]cvrp.Route, len(seen))
	for i, stops := range seen {
		routes[i] = d.relaxation.RouteOf(stops)
	}
	task := d.plainTask(goal{scope: d.state.scopeOf(best.Rank)})
	task.Memory, task.Workers = d.options.memory()/8, 1
	exact.Recombine(task, routes, proceed)
}

// plainTask is that of a tree on the plain relaxation.
func (d *driver) plainTask(g goal) exact.Task {
	return d.treeTask(&d.plain, d.plainNetwork(), &d.relaxation.Units, g.scope)
}

// networkTask is that of a tree on the network.
func (d *driver) networkTask(n *network.Network, g goal) exact.Task {
	task := d.treeTask(&d.ruled, n, &n.Units, g.scope)
	if n.IsSkeleton() {
		task.MinRoutes, task.Offer = 0, func([]cvrp.Route) {}
	}
	if g.countsSpares {
		task.Network, task.Raise = n.Counting(), d.state.raiseSpares
		task.Best = func() (cvrp.Plan, bool) {
			best, known := d.state.incumbent()
			return cvrp.Plan{Routes: n.Paths(d.relaxation, best.Routes), Cost: int64(d.state.spareOf(best.Rank))}, known
		}
	}
	return task
}

// treeTask ties a tree for a scope to the state and the search.
func (d *driver) treeTask(p *prover, n *network.Network, units *cvrp.Units, scope scope) exact.Task {
	r, memory := d.relaxation, d.options.memory()/4*3
	switch {
	case r.Stops() > exact.MaxStops:
		memory -= memory / 3 // The network takes the rest.
	case !r.Tight || d.ruled.planned.Load():
		memory /= 3 // Both provers may have trees, and the network takes some too.
	case d.problem.Fewest && slices.Contains(r.Cost.Cells, vrp.NoRoad):
		memory /= 2 // Two counts may need a tree at once.
	}
	least, most := d.countsOf(scope)
	return exact.Task{
		Network:   n,
		MinRoutes: least,
		MaxRoutes: most,
		Spare:     scope.spare,
		Best:      d.projector(scope, units, func(routes []vrp.Route) []cvrp.Route { return n.Paths(r, routes) }),
		Offer:     func(routes []cvrp.Route) { d.search.Load().Hint(d.offerLoose(r.Lift(routes))) },
		Raise:     func(bound int64) { d.raise(p, scope, units.TrueCost(bound, scope.spare)) },
		Deadline:  d.deadline,
		Memory:    memory,
		Workers:   d.options.maxCores(),
	}
}
