package search

import (
	"slices"

	"example.com/milkrun/internal/vrp"
)

// Insertion on a new route: that of an idle vehicle, or one more trip of a vehicle that reloads.

// mayOpen reports whether the limits allow an idle vehicle to drive so many routes.
func (a *annealer) mayOpen(routes int) bool {
	return a.routes+routes <= a.limits.mostRoutes && a.used < a.limits.mostUsed
}

// offerNewRoutes tries an order on one idle vehicle of each class, and on a trip of its own in each tour.
func (a *annealer) offerNewRoutes(best *offer, o order) {
	if a.routes >= a.limits.mostRoutes {
		return
	}
	if a.simple {
		a.offerIdleTours(best, o)
		return
	}
	a.scratch.round++
	// Starting anywhere spreads new trips over tours that would do equally well.
	for i, first := 0, a.rng.below(len(a.tours)); i < len(a.tours); i++ {
		r := int32(first + i)
		if int(r) >= len(a.tours) {
			r -= int32(len(a.tours))
		}
		t := a.tours[r]
		if t.idle() {
			if t.class.triedIn == a.scratch.round || !a.mayOpen(1) {
				continue
			}
			t.class.triedIn = a.scratch.round
			if a.offerTrips(best, r, o, t.whole()); t.class.Start == nil || !a.mayOpen(2) {
				continue
			}
		}
		if len(t.trips) < t.class.MaxRoutes {
			a.offerNewTrip(best, r, o)
		}
	}
}

// offerIdleTours is offerNewRoutes for a simple part.
func (a *annealer) offerIdleTours(best *offer, o order) {
	if !a.mayOpen(1) {
		return
	}
	for _, tours := range [][]int32{a.idle, a.touched} {
		for _, r := range tours {
			if a.tours[r].used == 0 {
				a.offerWhole(best, r, o)
			}
		}
	}
}

// offerNewTrip tries an order on a trip of its own after each trip of a tour, and before the first.
func (a *annealer) offerNewTrip(best *offer, r int32, o order) {
	t, c := a.tours[r], a.tours[r].class
	admits, base := a.terms(t, o)
	if base += c.perRoute; admits&onLoaded == 0 || base >= best.added && t.roadless == 0 {
		return
	}
	g := gaps{none, len(t.visits)}
	if o.second != none {
		if base += a.penalties.load * float64(a.overloadAlone(c, o)); !a.mayFollow(c, o) {
			return
		}
	}
	for node := range o.nodes {
		if c.turns != nil {
			turn := a.gapsInTurn(t, node)
			g = gaps{max(g.first, turn.first), min(g.end, turn.end)}
		}
	}
	if c.Start == nil && g.first == none && slices.Contains(c.reloads, c.origin) {
		a.offerTripAt(best, offer{base, r, none, none, c.origin}, o)
	}
	for _, trip := range t.trips {
		for _, depot := range c.reloads {
			if position := trip.end - 1; position >= g.first && position < g.end {
				a.offerTripAt(best, offer{base, r, position, position, depot}, o)
			}
		}
	}
}

// offerTripAt completes an offer of a new trip, which has what the order adds anywhere, and keeps it if it is the best.
func (a *annealer) offerTripAt(best *offer, own offer, o order) {
	t, c := a.tours[own.tour], a.tours[own.tour].class
	next, last := t.visits[own.first+1], o.first
	if o.second != none {
		last = o.second
	}
	arriving, _ := c.costs(o.first)
	_, leaving := c.costs(last)
	detour := int64(arriving[own.depot]) + int64(leaving[next.node]) - int64(next.cost)
	reload, between := visit{node: own.depot}, visit{}
	if own.first != none {
		reload = c.visit(t.visits[own.first].node, own.depot)
	}
	if o.second != none {
		between = c.visit(o.first, o.second)
	}
	detour += int64(reload.cost) + int64(between.cost)
	if own.added += c.factor * float64(detour); own.added >= best.added || a.strict && !a.lenient && detour >= missingRoad/2 {
		return
	}
	if c.clocked {
		k := &a.scratch.cursors[0]
		a.place(k, t, &t.timing, own.first)
		a.advance(k, c, reload, max(a.nodes[o.first].ready, a.nodes[last].ready))
		if a.advance(k, c, c.visit(own.depot, o.first), -vrp.Forever); o.second != none {
			a.advance(k, c, between, -vrp.Forever)
		}
		own.added += a.rejoin(k, t, own.first+1, c.timeOut[last][next.node], best.added-own.added)
	}
	if own.added < best.added {
		*best = own
	}
}
