package search

import (
	"cmp"
	"math"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// How an annealer is set up: it loads what it can of any tours, keeps an idle
// vehicle of each class at hand, and takes its scales from what it has.

// load starts from tours of some members, and may add as many of each class as are spare. It leaves
// out the stops that the tours lack, and those that break their invariant or the limits.
func (a *annealer) load(pt *part, members []int32, tours []sequence, spare []int, limits limits) {
	a.reset(pt, members)
	a.seeds = members
	a.limits, a.spare, a.found, a.boldness, a.blinkIn = limits, append(a.spare[:0], spare...), false, 1, 0
	a.ceiling, a.urgencyRate = strictLimit, urgencyUnit
	a.finishRate = pt.scale * pt.problem.FinishRate.Float()
	for _, s := range tours {
		a.loadTour(a.addTour(s.class), s)
	}
	for a.routes > limits.mostRoutes && a.dropSmallest(false) {
		continue
	}
	a.addIdleTours()
	a.mixed = slices.ContainsFunc(a.tours, func(t *tour) bool { return t.class != a.tours[0].class })
	a.interchangeable = a.mixed && a.areInterchangeable()
	a.measureScales()
}

// loadWhole is load for all of a model's stops and vehicles.
func (a *annealer) loadWhole(m *model, tours []sequence, aim Aim) {
	tours = m.withOpenings(slices.Clip(tours))
	pt := m.wholePart(a.part, tours)
	a.load(pt, pt.stopNodes, tours, m.spareOf(tours), limits{aim.Least, aim.Most, vrp.NoLimit, m.problem.DayStart()})
}

// restore goes back to a snapshot, with the same vehicles.
func (a *annealer) restore(nodes snapshot) {
	tours, spare, found := a.expand(nodes), slices.Clone(a.spare), a.found
	for _, t := range a.tours {
		spare[t.class.index]++
	}
	for _, s := range tours {
		spare[s.class]--
	}
	seeds := a.seeds
	a.load(a.part, a.members, tours, spare, a.limits)
	a.seeds, a.found, a.blinkIn = seeds, found, blinkEvery
}

// addIdleTours sees to it that each class with vehicles to spare has one that is idle, and lists one of each.
func (a *annealer) addIdleTours() {
	a.scratch.round, a.idle = a.scratch.round+1, a.idle[:0]
	for r, t := range a.tours {
		if t.used == 0 && t.class.triedIn != a.scratch.round {
			t.class.triedIn, a.idle = a.scratch.round, append(a.idle, int32(r))
		}
	}
	for class, c := range a.tourClasses {
		if c != nil && a.spare[class] > 0 && c.triedIn != a.scratch.round && (a.routes < a.limits.mostRoutes || len(a.classes) > 1) {
			a.spare[class]--
			a.idle = append(a.idle, a.addTour(class))
		}
	}
}

// commit keeps a step, and replaces an idle tour that it may have taken.
func (a *annealer) commit() {
	changed := a.used != a.before.used || a.mixed && slices.ContainsFunc(a.touched, func(r int32) bool { return a.saved[r].used == 0 })
	if a.keep(); changed {
		a.addIdleTours()
	}
}

func (a *annealer) loadTour(r int32, s sequence) {
	nodes, admits := a.scratch.nodes[:0], a.tours[r].class.admits
	for _, visit := range s.visits {
		switch {
		case visit < 0 && a.depotNode[^visit] != none:
			nodes = append(nodes, a.depotNode[^visit])
		case visit >= 0 && a.nodeOf[visit] != none && (a.capacityOnly || admits[a.nodeOf[visit]] != 0):
			nodes = append(nodes, a.nodeOf[visit])
		}
	}
	if a.pairs {
		whole := slices.Clone(nodes)
		nodes = slices.DeleteFunc(nodes, func(node int32) bool {
			return a.nodes[node].partner != none && !slices.Contains(whole, a.nodes[node].partner)
		})
	}
	for _, node := range nodes {
		if a.isStop(node) {
			a.recall(order{node, none})
		}
	}
	if a.scratch.nodes = nodes; a.rewrite(r, nodes) {
		a.keep()
	} else {
		a.undo()
	}
}

// dropSmallest leaves out the stops of the route, or the whole tour, that carries least. It reports whether there was one.
func (a *annealer) dropSmallest(whole bool) bool {
	smallest, least := stretch{r: none}, 0.0
	for r, t := range a.tours {
		var end int
		for first := 0; first < len(t.visits)-1 && t.stops > 0; first = end {
			if _, end = a.bounds(t, first); whole {
				end = len(t.visits) - 1
			}
			size := a.rng.fraction()
			for _, v := range t.visits[first+1 : end] {
				size += 1 + 100*a.nodes[v.node].weight
			}
			if stays := first == 0 && t.class.Start != nil && (t.class.underWay || end < len(t.visits)-1); !stays && (smallest.r == none || size < least) {
				smallest, least = stretch{int32(r), first + 1, end}, size
			}
		}
	}
	if smallest.r != none {
		a.drop(smallest)
	}
	return smallest.r != none
}

// drop leaves out the stops of a stretch, as a step of its own.
func (a *annealer) drop(x stretch) {
	a.markAll(x)
	a.sweep(x.r)
	for _, node := range a.removed {
		a.leaveOut(order{node, none})
	}
	a.keep()
}

// setStrict forbids overload and warp.
func (a *annealer) setStrict() { a.strict, a.penalties = true, penalties{strictPenalty, strictPenalty} }

// setPliant lets a strict annealer leave out one stop more for a while, at a penalty. Where each
// vehicle has tight limits of its own, there is often no other way to deal the stops out anew.
func (a *annealer) setPliant() { a.urgencyRate = 2 * a.typicalLeg }

// setPenalties allows overload and warp, at penalties in true cost. One that is 0 is guessed.
func (a *annealer) setPenalties(p penalties) {
	p, guess := p.times(a.scale), a.firstPenalties()
	a.strict, a.penalties = false, penalties{cmp.Or(p.load, guess.load), cmp.Or(p.warp, guess.warp)}
}

// firstPenalties are twice what a route costs for each unit that it can carry, and a typical leg for its time.
func (a *annealer) firstPenalties() penalties {
	return penalties{load: 2 * a.typicalLeg * a.legsPerRoute / fullLoad, warp: a.typicalLeg / a.typicalDrive}
}

// measureScales takes the typical leg from the solution as it stands.
func (a *annealer) measureScales() {
	cost, drive, busy, legs := 1.0, 1.0, 0.0, 0.0
	for _, t := range a.tours {
		if t.idle() {
			continue
		}
		for _, v := range t.visits[1:] {
			if v.cost != missingRoad {
				cost, drive, legs = cost+t.class.factor*float64(v.cost)+t.class.dutyRate*float64(v.drive), drive+float64(v.drive), legs+1
			}
		}
		if busy += float64(t.busy); t.class.segments {
			cost += t.prefixes[len(t.visits)-1].late / 4
		}
	}
	legs = max(legs, 1)
	a.typicalLeg, a.typicalDrive, a.legsPerRoute = cost/legs, drive/legs, max(legs/float64(max(a.routes, 1)), 1)
	if a.mendable.overload = relinkExcess * fullLoad; !a.capacityOnly {
		a.mendable.overload, a.mendable.warp = min(a.mendable.overload, int64(mendedStops/a.legsPerRoute*fullLoad)), int64(mendedDelay*busy/legs)
	}
	a.longRoutes = a.legsPerRoute > longRoute
	if a.heat = 1; !a.capacityOnly { // Rules wall the solutions in, the more so on long routes.
		a.heat = math.Sqrt(a.legsPerRoute)
	}
	a.typicalLeg += a.finishRate * a.typicalDrive / float64(max(a.used, 1))
}
