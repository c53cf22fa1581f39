package search

import "math"

// The short way through a step, for a simple part: one in which each tour is one route
// from a depot, with one measure of load and one window a stop. It looks at the same places
// as the general way, but a gap is priced in a few operations, and a tour that changes
// is measured only as far as the change reaches. Invariant: a touched tour is always measured.

func (pt *part) isSimple() bool {
	for _, c := range pt.tourClasses {
		if c != nil && (c.layered || c.Start != nil || c.turns != nil || c.moveCosts != nil) {
			return false
		}
	}
	return !pt.capacityOnly && !pt.reloads && !pt.pairs && !pt.peaks && !pt.kinds && !pt.releases && pt.dimensions <= 1 && len(pt.metrics) == 1
}

// entrant is what the inner loops need of the stop that is being inserted.
type entrant struct {
	site
	node               int32
	arriving, leaving  []int32
	timeIn, timeOut    []int64
	demand, collection int64
	// excessRate is the penalty for each unit of load beyond the capacity.
	excessRate float64
}

func (a *annealer) introduce(node int32) {
	e, m := &a.scratch.entrant, a.metrics[0]
	e.node, e.site = node, a.sites[node]
	e.arriving, e.leaving = m.costs(node)
	e.timeIn, e.timeOut = m.timeIn[node], m.timeOut[node]
	if e.demand, e.collection, e.excessRate = 0, 0, 0; a.dimensions > 0 {
		e.demand, e.collection, e.excessRate = a.demand[node], a.demand[node]+a.net[node], a.penalties.load*a.loadWeights[0]
	}
}

// byLoad is the penalty for what the entrant would add to a tour's overload.
func (e *entrant) byLoad(t *tour) float64 {
	return e.excessRate * float64(max(max(t.load+e.demand, t.collected+e.collection)-max(t.load, t.collected, t.class.stock), 0))
}

// offerBeside tries the entrant before and after each of its nearest neighbours.
func (a *annealer) offerBeside(best *offer) {
	var memory [nearNeighbours]int32
	e := &a.scratch.entrant
	arriving, leaving := e.arriving, e.leaving[:len(e.arriving)]
	for _, other := range a.placedNeighbours(e.node, &memory) {
		r, position := a.tourOf[other], int(a.positions[other])
		t := a.tours[r]
		visits, base, factor := t.visits[position-1:position+2], e.byLoad(t), t.class.factor
		before, after := arriving[visits[0].node]+leaving[other]-visits[1].cost, arriving[other]+leaving[visits[2].node]-visits[2].cost
		if base+factor*float64(min(before, after)) >= best.added || !t.takes(e.node) {
			continue
		}
		g := a.gapsInOrder(&t.trips[0], e.node)
		if added := base + factor*float64(before); added < best.added && g.holds(position-1) {
			a.offerGap(best, r, detourAt{int32(position - 1), before}, added)
		}
		if added := base + factor*float64(after); added < best.added && g.holds(position) {
			a.offerGap(best, r, detourAt{int32(position), after}, added)
		}
	}
}

// takes reports whether a tour of a simple part may have a node as one more stop.
func (t *tour) takes(node int32) bool { return t.class.admits[node] != 0 && t.stops < t.class.MaxStops }

// offerTour tries the entrant in each gap of a tour.
func (a *annealer) offerTour(best *offer, r int32) {
	e, t := &a.scratch.entrant, a.tours[r]
	c, base := t.class, e.byLoad(t)
	if t.used == 0 {
		base += c.fixed + c.perRoute
	}
	if base >= best.added && t.roadless == 0 || !t.takes(e.node) {
		return
	}
	g := a.gapsInOrder(&t.trips[0], e.node)
	if c.clocked && g.end-g.first > fewGaps {
		g = a.gapsInTime(t, e.node, g, best.added-base)
	}
	if g.first >= g.end {
		return
	}
	for _, gap := range a.shortlist(t, e.node, g, int32(max(min((best.added-base)*c.inverse+1, math.MaxInt32), math.MinInt32))) {
		added := base + c.factor*float64(gap.detour)
		if c.clocked && added+a.penalties.warp*float64(e.addedWarp(t, int(gap.position))) >= best.added {
			continue
		}
		a.offerGap(best, r, gap, added)
	}
}

// addedWarp is what the entrant adds to the warp of a tour, if it follows a position.
func (e *entrant) addedWarp(t *tour, position int) int64 {
	h, rest := &t.heads[position], &t.tails[position+1]
	arrival := max(h.depart+e.timeIn[t.visits[position].node], e.earliest)
	return h.warp + max(arrival-e.latest, 0) + max(min(arrival, e.latest)+e.service+e.timeOut[t.visits[position+1].node]-rest.latest, 0) + rest.warp - t.clockWarp
}

// offerGap completes an offer that has all that the entrant adds but for the clock, and keeps it if it is the best.
func (a *annealer) offerGap(best *offer, r int32, gap detourAt, added float64) {
	e, t, position := &a.scratch.entrant, a.tours[r], int(gap.position)
	byClock := 0.0
	if t.class.clocked {
		byClock = a.penalties.warp * float64(e.addedWarp(t, position))
	}
	if added+byClock >= best.added || gap.detour >= missingRoad/2 && a.strict && !a.lenient {
		return
	}
	if t.class.segments {
		byClock = a.addedByClock(&candidate{order: order{e.node, none}, tour: t, timing: &t.timing}, position, best.added-added)
	}
	if added += byClock; added < best.added && !a.blinks() {
		*best = offer{added, r, position, position, none}
	}
}

// touchMeasured is touch for a tour that is to be changed by cutMeasured or spliceMeasured.
func (a *annealer) touchMeasured(r int32) *tour {
	if a.isTouched[r] {
		return a.tours[r]
	}
	old := a.tours[r]
	t := a.touch(r)
	t.busy, t.collected, t.finish, t.clockWarp, t.late = old.busy, old.collected, old.finish, old.clockWarp, old.late
	t.trips, t.loads = append(t.trips[:0], old.trips[0]), append(t.loads[:0], old.loads...)
	if t.class.clocked {
		t.heads, t.tails = append(t.heads[:0], old.heads...), append(t.tails[:0], old.tails...)
	}
	if t.class.segments {
		t.prefixes = append(t.prefixes[:0], old.prefixes...)
	}
	return t
}

// spliceMeasured puts a node after a position of a tour.
func (a *annealer) spliceMeasured(r int32, position int, node int32) {
	t := a.touchMeasured(r)
	a.spliceInTime(r, position, node)
	a.join(&t.trips[0], node, position+1)
	a.carry(t, node, 1)
	a.remeasure(r, gaps{position + 1, position + 2}, 1)
}

// cutMeasured removes a stretch of stops.
func (a *annealer) cutMeasured(x stretch) {
	t := a.touchMeasured(x.r)
	for _, v := range t.visits[x.first:x.end] {
		a.loose[v.node], a.removed, a.origins = true, append(a.removed, v.node), append(a.origins, x.r)
		t.travel, t.busy = t.travel-int64(v.cost), t.busy-v.drive-a.sites[v.node].service
		a.carry(t, v.node, -1)
	}
	old := t.visits[x.end]
	link := t.class.visit(t.visits[x.first-1].node, old.node)
	t.travel, t.busy, t.visits[x.end] = t.travel+int64(link.cost-old.cost), t.busy+link.drive-old.drive, link
	if t.visits = t.visits[:x.first+copy(t.visits[x.first:], t.visits[x.end:])]; t.stops == 0 {
		a.refresh(x.r)
		return
	}
	a.shorten(t, x)
	a.remeasure(x.r, gaps{x.first, x.first}, x.first-x.end)
}

// shorten is describe for the trip of a tour that has lost a stretch.
func (pt *part) shorten(t *tour, x stretch) {
	trip, lost := &t.trips[0], x.end-x.first
	if trip.end -= lost; !pt.problem.CollectLast {
		trip.collecting = trip.end
		return
	}
	if trip.delivering >= x.first {
		trip.delivering = max(trip.delivering-lost, x.first-1)
	}
	if trip.collecting >= x.first {
		trip.collecting = max(trip.collecting-lost, x.first)
	}
	for trip.delivering > 0 && !pt.traits[t.visits[trip.delivering].node].delivers {
		trip.delivering--
	}
	for trip.collecting < trip.end && !pt.traits[t.visits[trip.collecting].node].collects {
		trip.collecting++
	}
}

// carry counts a stop and its goods for a tour, or with a sign of -1 no longer.
func (pt *part) carry(t *tour, node int32, sign int64) {
	if t.stops += int(sign); pt.dimensions > 0 {
		t.load, t.collected = t.load+sign*pt.demand[node], t.collected+sign*(pt.demand[node]+pt.net[node])
	}
}

// remeasure times and prices a tour that has grown by so many visits, of which some are new.
func (a *annealer) remeasure(r int32, changed gaps, grown int) {
	t := a.tours[r]
	c, overload := t.class, int64(0)
	if a.room[r] = c.stock - t.load; a.dimensions > 0 {
		t.loads[0] = tripLoad{t.load, t.collected - t.load}
		if excess := max(t.load, t.collected) - c.stock; excess > 0 {
			overload = weighed(excess, a.loadWeights[0])
		}
	}
	a.add(&t.price, -1)
	t.trips[0].overload = overload
	t.cost, t.overload, t.routes, t.used, t.roadless = c.fixed+c.perRoute+c.factor*float64(t.travel), overload, 1, 1, t.countRoadless()
	if c.clocked {
		t.heads, t.tails = shifted(t.heads, changed.end, grown), shifted(t.tails, changed.end, grown)
		a.time(t, changed)
	}
	a.add(&t.price, 1)
	a.number(t, changed.first)
}

// shifted makes a list grow or shrink just before what is then a position.
func shifted[T any](items []T, position, grown int) []T {
	rest := items[position-grown:]
	items = resized(items, len(items)+grown)
	copy(items[position:], rest)
	return items
}
