package search

import (
	"math"
	"math/bits"
)

// Finding the best place for an order, under any rules but capacity alone, and putting it there.

// offer is the best insertion of an order that has been found so far.
type offer struct {
	added float64
	tour  int32 // none to leave the order out
	// The order's nodes follow these positions, as they are before the insertion.
	first, second int
	// depot, unless none, is where the order loads for a trip of its own.
	depot int32
}

// insert places a removed order, or leaves it out. It looks for no place that adds more than a budget.
func (a *annealer) insert(o order, budget float64) {
	if a.capacityOnly {
		a.insertByCapacity(o.first, budget)
		return
	}
	best := a.bestOffer(o, budget)
	if best.tour == none {
		a.leaveOut(o)
		return
	}
	before := a.tours[best.tour].price
	a.accept(o, best)
	// An offer is at times an estimate.
	if t := a.tours[best.tour]; a.strict && (t.warp > before.warp || t.overload > before.overload) {
		a.evict(best.tour, o)
	}
}

func (a *annealer) accept(o order, best offer) {
	r := best.tour
	if a.simple {
		a.spliceMeasured(r, best.first, o.first)
		return
	}
	measured := a.isTouched[r] && !a.tours[r].idle() && best.depot == none
	t := a.touch(r)
	switch {
	case best.depot == none:
	case best.first == none: // A new first trip: the old one now reloads at home.
		a.spliceInTime(r, 0, best.depot)
		best.first, best.second = 0, 0
	default:
		a.spliceInTime(r, best.first, best.depot)
		best.first, best.second = best.first+1, best.first+1
	}
	if o.second != none {
		a.spliceInTime(r, best.second, o.second)
	}
	if a.spliceInTime(r, best.first, o.first); !measured {
		a.refresh(r)
		return
	}
	a.add(&t.price, -1)
	a.measureInsertion(t, t.tripAt(best.first), o, gaps{best.first + 1, best.second + 1 + o.size()})
	a.add(&t.price, 1)
	a.room[r] = t.class.stock - t.load
	a.number(t, best.first+1)
}

// leaveCost is the most that inserting an order may add.
func (a *annealer) leaveCost(o order) float64 {
	n := &a.nodes[o.first]
	switch {
	case n.lack == 0 && o.second != none:
		return a.boldness * (n.skipCost + a.nodes[o.second].skipCost)
	case n.lack == 0:
		return a.boldness * n.skipCost
	case a.strict && n.lack == 1 && !n.required:
		return a.ceiling
	case a.strict:
		return strictLimit
	}
	return math.MaxFloat64
}

// bestOffer looks ever further from the order, while a better place may lie there: next
// to its neighbours if routes are long, then anywhere on their tours, and then on all the others.
func (a *annealer) bestOffer(o order, budget float64) offer {
	best := offer{added: min(a.leaveCost(o), budget), tour: none}
	if a.finishRate > 0 {
		a.lastFinish = a.finish()
	}
	if a.simple {
		a.introduce(o.first)
	}
	if a.routes < a.limits.leastRoutes {
		if a.offerNewRoutes(&best, o); best.tour != none {
			return best
		}
	}
	reach := a.reach[o.first]
	if a.longRoutes && o.second == none {
		if a.offerNeighbours(&best, o); best.beats(neighbourReach * reach) {
			return best
		}
	}
	if o.second != none {
		reach += a.reach[o.second]
	}
	near := a.toursAround(o, nearNeighbours)
	if a.offerTours(&best, o, near); best.beats(tourReach*reach) && a.routes > fewRoutes {
		return best
	}
	around := ^uint64(0)
	if a.used > manyTours {
		around = a.toursAround(o, neighbourCount*2/3)
	}
	a.offerTours(&best, o, around&^near)
	if a.offerNewRoutes(&best, o); best.tour == none && a.nodes[o.first].lack > 0 && budget > urgencyUnit/2 {
		a.offerTours(&best, o, ^around)
	}
	return best
}

// Up to fewRoutes, all tours are always tried. Beyond manyTours, those that pass far away are tried only as a last resort.
const fewRoutes, manyTours = 3, 24

func (a *annealer) toursAround(o order, neighbours int) uint64 {
	if o.second != none {
		return a.nearTours(o.first, neighbours) | a.nearTours(o.second, neighbours)
	}
	return a.nearTours(o.first, neighbours)
}

// beats reports whether an offer, or leaving its order out, adds less than a cost.
func (o *offer) beats(cost float64) bool { return o.added < cost }

// offerTours tries each tour r that drives, if a mask has bit r mod 64.
func (a *annealer) offerTours(best *offer, o order, mask uint64) {
	for first := 0; first < len(a.tours); first += 64 {
		rest := mask
		if a.strict && !a.reloads && a.dimensions > 0 {
			rest &= withRoom(a.room[first:min(first+64, len(a.room))], a.sum(a.demand, o, 0))
		}
		for ; rest != 0 && first+bits.TrailingZeros64(rest) < len(a.tours); rest &= rest - 1 {
			if r := int32(first + bits.TrailingZeros64(rest)); a.tours[r].used > 0 {
				a.offerWhole(best, r, o)
			}
		}
	}
}

// offerWhole tries an order anywhere on a tour.
func (a *annealer) offerWhole(best *offer, r int32, o order) {
	if a.simple {
		a.offerTour(best, r)
	} else {
		a.offerTrips(best, r, o, a.tours[r].whole())
	}
}

// offerNeighbours tries a single node before and after each of its nearest neighbours, the shortest detour first.
func (a *annealer) offerNeighbours(best *offer, o order) {
	if a.simple {
		a.offerBeside(best)
		return
	}
	var memory [2 * nearNeighbours]spot
	spots := a.spotsBeside(o.first, memory[:0])
	for tried := -nowhere; ; {
		next := uint64(nowhere - tried - 1)
		for _, s := range spots { // The difference wraps round for those that have been tried.
			next = min(next, uint64(s-tried-1))
		}
		if tried += spot(next) + 1; tried == nowhere {
			return
		}
		r, position := tried.place()
		t := a.tours[r]
		added := t.class.factor * float64(tried>>spotCost)
		if added >= best.added {
			return
		}
		if !t.class.clocked || t.class.layered || added+a.penalties.warp*float64(a.addedWarp(t, &t.timing, o.first, position)) < best.added {
			a.offerTrips(best, r, o, gaps{position, position + 1})
		}
	}
}

// spotsBeside adds the spots before and after each of a node's nearest neighbours, with their detours in the metric.
func (a *annealer) spotsBeside(node int32, spots []spot) []spot {
	var memory [nearNeighbours]int32
	var m *metric
	var arriving, leaving []int32
	for _, other := range a.placedNeighbours(node, &memory) {
		r, position := a.tourOf[other], a.positions[other]
		t := a.tours[r]
		if t.class.metric != m {
			m = t.class.metric
			arriving, leaving = m.costs(node)
		}
		visits, at := t.visits[position-1:position+2], spot(r)<<positionBits|spot(position)
		spots = append(spots, spot(arriving[visits[0].node]+leaving[other]-visits[1].cost)<<spotCost|(at-1),
			spot(arriving[other]+leaving[visits[2].node]-visits[2].cost)<<spotCost|at)
	}
	return spots
}

// placedNeighbours lists those of a node's nearest neighbours that are on a tour.
func (a *annealer) placedNeighbours(node int32, memory *[nearNeighbours]int32) []int32 {
	near, count := a.near[node], 0
	for _, other := range near[1:min(nearNeighbours, len(near))] {
		memory[count] = other
		count += bit(a.tourOf[other] != none) &^ bit(a.loose[other])
	}
	return memory[:count]
}

// bit is 1 for true. It compiles to no branch.
func bit(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// nearTours has bit r mod 64 for each tour r that one of so many of a node's neighbours is on.
func (a *annealer) nearTours(node int32, neighbours int) uint64 {
	var near uint64
	tourOf := a.tourOf
	for _, other := range a.near[node][:min(neighbours, len(a.near[node]))] {
		near |= 1 << (tourOf[other] & 63)
	}
	return near
}
