package search

import "slices"

// Relinking makes the changes that are too long for ruin and recreate: two routes
// swap their tails, a stretch of one is driven the other way, or whole routes change
// their vehicle or their depot. Such a change seldom pays or fits by itself, so one
// that comes close is followed by a ruin and recreate, and the two are judged as one step.

const (
	relinkReach  = 8    // the nearest neighbours that a node may be led to
	relinkExcess = 0.25 // the share of the capacity by which it may overload a route
	// A change may add so many typical legs. More are allowed if collections come last, since a route cannot then be turned round.
	relinkMargin, relinkMarginInOrder = 1.5, 4
	// Under rules, a change may bring the overload of so many stops and the warp of so many, for the ruin to take away.
	mendedStops, mendedDelay = 5, 3
	// mostStrays limits the stops that a change may leave to the recreate, since their new vehicle may not serve them.
	mostStrays = 5
	// regroupChance is how often whole routes are moved, where that can matter.
	regroupChance = 0.15
)

// stretch is the positions of a tour from first to before end.
type stretch struct {
	r          int32
	first, end int
}

// relink tries a change at a node that adds less than an allowance to the cost, and reports whether it made one.
func (a *annealer) relink(node int32, allowance float64) bool {
	if a.tourOf[node] == none {
		return false
	}
	var fits bool
	if (a.reloads || a.mixed || a.problem.CollectLast) && a.rng.fraction() < regroupChance {
		fits = a.regroup(node, allowance)
	} else {
		fits = a.leadToNeighbour(node, allowance)
	}
	if len(a.touched) == 0 {
		return false
	}
	if a.interchangeable {
		a.refitTouched()
	}
	if !fits || len(a.removed) > mostStrays || !a.withinLimits() || (a.mixed || !a.capacityOnly) && a.changeIfMended() >= allowance+a.tolerance() {
		a.undo()
		return false
	}
	return true
}

// margin is the cost that a change may add, in the hope that the ruin takes it back.
func (a *annealer) margin() float64 {
	if a.problem.CollectLast {
		return relinkMarginInOrder * a.typicalLeg
	}
	return relinkMargin * a.typicalLeg
}

// tolerance is the penalty that a change may bring, in the hope that the ruin mends it.
func (a *annealer) tolerance() float64 { return 2 * a.typicalLeg }

// changeIfMended is change without the overload and the warp that a ruin is likely to take away.
func (a *annealer) changeIfMended() float64 {
	if a.capacityOnly {
		return a.change()
	}
	return a.changeAt(unmended(a.overload-a.before.overload, a.mendable.overload), unmended(a.warp-a.before.warp, a.mendable.warp))
}

// unmended is what is left of an added fault.
func unmended(added, mendable int64) int64 { return min(added, max(added-mendable, 0)) }

func (a *annealer) withinLimits() bool {
	return a.routes >= min(a.limits.leastRoutes, a.before.routes) && a.routes <= a.limits.mostRoutes && a.used <= a.limits.mostUsed
}

// leadToNeighbour has a node followed by one of its neighbours. Like the changes
// below, it reports whether the tours that it touched keep their invariant.
func (a *annealer) leadToNeighbour(node int32, allowance float64) bool {
	near := a.near[node]
	other := near[a.rng.below(min(len(near), relinkReach))]
	r, s := a.tourOf[node], a.tourOf[other]
	if s == none {
		return false
	}
	after, before := a.positionOf(node)+1, a.positionOf(other)
	first, end := a.bounds(a.tours[r], after-1)
	_, otherEnd := a.bounds(a.tours[s], before)
	switch {
	case r != s && a.reloads && a.rng.below(2) == 0:
		return a.swapTails(stretch{r, after, len(a.tours[r].visits) - 1}, stretch{s, before, len(a.tours[s].visits) - 1}, allowance)
	case r != s || end != otherEnd:
		return a.swapTails(stretch{r, after, end}, stretch{s, before, otherEnd}, allowance)
	case node == other:
		return a.turn(stretch{r, first + 1, end}, allowance)
	case before > after:
		return a.turn(stretch{r, after, before + 1}, allowance)
	}
	return before < after-2 && a.turn(stretch{r, before, after - 1}, allowance)
}

// swapTails exchanges two stretches that end routes, if the new links are cheap enough.
func (a *annealer) swapTails(x, y stretch, allowance float64) bool {
	first, second := a.tours[x.r], a.tours[y.r]
	there, back := first.class.visit(first.visits[x.first-1].node, second.visits[y.first].node), second.class.visit(second.visits[y.first-1].node, first.visits[x.first].node)
	added := first.class.factor*float64(there.cost-first.visits[x.first].cost) + second.class.factor*float64(back.cost-second.visits[y.first].cost)
	if added >= allowance || !a.reloads && (a.mixesCollections(x, y) || !a.interchangeable && a.dimensions > 0 && a.overloadsMuch(x, y)) {
		return false
	}
	if !a.reloads && first.class.clocked && second.class.clocked {
		warp := first.lateFor(second, x.first-1, y.first, there.drive) + second.lateFor(first, y.first-1, x.first, back.drive)
		if added+a.penalties.warp*float64(unmended(warp-first.clockWarp-second.clockWarp, a.mendable.warp)) >= allowance+a.tolerance() {
			return false
		}
	}
	return a.exchange(x, y)
}

// lateFor is about how late a tour would be, driving from one of its positions to one of another's.
func (t *tour) lateFor(other *tour, from, to int, drive int64) int64 {
	return max(t.heads[from*t.class.layers()].depart+drive-other.tails[(to+1)*other.class.layers()-1].latest, 0)
}

// mixesCollections reports whether a swap of tails would put a delivery after a collection that must come last.
func (a *annealer) mixesCollections(x, y stretch) bool {
	if !a.problem.CollectLast || a.capacityOnly {
		return false
	}
	first, second := &a.tours[x.r].trips[0], &a.tours[y.r].trips[0]
	return first.collecting < x.first && second.delivering >= y.first || second.collecting < y.first && first.delivering >= x.first
}

func (a *annealer) overloadsMuch(x, y stretch) bool {
	var moved int64
	for _, v := range a.tours[y.r].visits[y.first:] {
		moved += a.demand[int(v.node)*a.dimensions]
	}
	for _, v := range a.tours[x.r].visits[x.first:] {
		moved -= a.demand[int(v.node)*a.dimensions]
	}
	excess := max(moved-a.room[x.r], -moved-a.room[y.r])
	return excess > 0 && (a.strict && a.capacityOnly || float64(excess)*a.loadWeights[0] > float64(a.mendable.overload))
}

func appendNodes(nodes []int32, visits []visit) []int32 {
	for _, v := range visits {
		nodes = append(nodes, v.node)
	}
	return nodes
}

// inner is the visits of a tour from a position to before its end.
func (t *tour) inner(first int) []visit { return t.visits[first : len(t.visits)-1] }

// exchange swaps two stretches that do not overlap.
func (a *annealer) exchange(x, y stretch) bool {
	if x.r == y.r && x.first > y.first {
		x, y = y, x
	}
	first, second := a.tours[x.r], a.tours[y.r]
	nodes := appendNodes(appendNodes(a.scratch.nodes[:0], first.visits[1:x.first]), second.visits[y.first:y.end])
	if x.r == y.r {
		nodes = appendNodes(appendNodes(nodes, first.visits[x.end:y.first]), first.visits[x.first:x.end])
		a.scratch.nodes = appendNodes(nodes, first.inner(y.end))
		return a.rewrite(x.r, a.scratch.nodes)
	}
	nodes = appendNodes(nodes, first.inner(x.end))
	split := len(nodes)
	nodes = appendNodes(appendNodes(nodes, second.visits[1:y.first]), first.visits[x.first:x.end])
	a.scratch.nodes = appendNodes(nodes, second.inner(y.end))
	return a.rewriteBoth(x.r, a.scratch.nodes[:split], y.r, a.scratch.nodes[split:])
}

// rewriteBoth is rewrite for two tours that trade stops.
func (a *annealer) rewriteBoth(r int32, first []int32, s int32, second []int32) bool {
	a.touch(s) // Even if the first fails, undoing must give the second's stops back to it.
	return a.rewrite(r, first) && a.rewrite(s, second)
}

// turn reverses a stretch, if that is cheap enough.
func (a *annealer) turn(x stretch, allowance float64) bool {
	t := a.tours[x.r]
	visits, c := t.visits, t.class
	if !a.capacityOnly && !a.mayTurn(t, x, allowance) {
		return false
	}
	added := int64(c.cost(visits[x.first-1].node, visits[x.end-1].node)) - int64(visits[x.first].cost) +
		int64(c.cost(visits[x.first].node, visits[x.end].node)) - int64(visits[x.end].cost)
	for i := x.first + 1; i < x.end && !c.symmetric; i++ {
		added += int64(c.cost(visits[i].node, visits[i-1].node)) - int64(visits[i].cost)
	}
	if c.factor*float64(added) >= allowance || x.end-x.first < 2 {
		return false
	}
	if a.capacityOnly {
		a.reverse(x, added)
		return true
	}
	a.scratch.nodes = appendNodes(a.scratch.nodes[:0], t.inner(1))
	slices.Reverse(a.scratch.nodes[x.first-1 : x.end-1])
	return a.rewrite(x.r, a.scratch.nodes)
}

// mayTurn is false if the windows or the order of collections clearly forbid a stretch to be reversed.
func (a *annealer) mayTurn(t *tour, x stretch, allowance float64) bool {
	if trip := &t.trips[t.tripAt(x.first)]; a.problem.CollectLast && x.first <= trip.delivering && x.end > trip.collecting {
		return false
	}
	if !t.class.clocked {
		return true
	}
	clock, warp := t.heads[(x.first-1)*t.class.layers()].depart, -t.clockWarp
	for i := x.end - 1; i >= x.first; i-- {
		s := &a.sites[t.visits[i].node]
		start := min(max(clock, s.earliest), s.latest)
		clock, warp = start+s.service, warp+max(clock-start, 0)
		if t.class.symmetric && i > x.first {
			clock += t.visits[i].drive
		}
	}
	return a.penalties.warp*float64(unmended(warp, a.mendable.warp)) < allowance+a.tolerance()
}
