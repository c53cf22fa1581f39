package search

import (
	"slices"

	"example.com/milkrun/internal/vrp"
)

// tour is one vehicle's day within a part. Its visits begin with its class's origin,
// end with its end, and have a depot wherever it reloads. Everything else follows
// from them, and measure works it out. Invariant: it keeps the rules of who may
// serve what, in which company and order; it may break those of load, time and roads.
type tour struct {
	class  *tourClass
	visits []visit
	price
	travel int64 // in the metric's cost
	busy   int64 // the time of its driving and its work, without setups that may be saved
	stops  int
	load   int64 // the demand of its first route in the first dimension
	// collected is what that route brings back in the same dimension.
	collected int64
	finish    int64

	trips  []trip
	loads  []tripLoad // by trip, then dimension
	levels []level    // by position, then dimension; only with peaks
	timing
}

// price is what a tour, or a whole solution, adds to the objective.
type price struct {
	cost           float64
	overload, warp int64
	routes, used   int
	roadless       int // tours with a missing road
}

func (p *price) add(other *price, sign int64) {
	p.cost += float64(sign) * other.cost
	p.overload, p.warp = p.overload+sign*other.overload, p.warp+sign*other.warp
	p.routes, p.used, p.roadless = p.routes+int(sign)*other.routes, p.used+int(sign)*other.used, p.roadless+int(sign)*other.roadless
}

// sound reports whether no rule of load, time or roads is broken.
func (p *price) sound() bool { return p.overload == 0 && p.warp == 0 && p.roadless == 0 }

// trip is one route of a tour: the positions from its depot or start to before the next depot or the end.
type trip struct {
	first, end int
	// A delivery may follow no position from collecting on, and a collection for
	// the route's end none before delivering.
	delivering, collecting int
	ready                  int64
	kinds                  vrp.Kinds
	overload               int64
}

// opens reports whether a trip of the tour is an opening route.
func (t *tour) opens(trip int) bool { return trip == 0 && t.class.Start != nil }

// idle reports whether the vehicle stays where it is.
func (t *tour) idle() bool { return t.stops == 0 && !t.class.underWay }

// tripAt is the index of the trip that holds a position.
func (t *tour) tripAt(position int) int {
	index := 0
	for index+1 < len(t.trips) && t.trips[index].end <= position {
		index++
	}
	return index
}

// bounds are the first position of the trip that holds one, and the position after its last.
func (pt *part) bounds(t *tour, position int) (first, end int) {
	if !pt.reloads {
		return 0, len(t.visits) - 1
	}
	trip := &t.trips[t.tripAt(position)]
	return trip.first, trip.end
}

// measure works out all that follows from a tour's visits.
func (pt *part) measure(t *tour) {
	if len(t.visits) == 2 && !t.class.underWay {
		t.visits[1] = visit{node: t.class.end} // A vehicle that stays drives nowhere.
	}
	if pt.capacityOnly {
		t.travel, t.load, t.stops = 0, 0, len(t.visits)-2
		for _, v := range t.visits {
			t.travel, t.load = t.travel+int64(v.cost), t.load+pt.demand[v.node]
		}
		pt.priceByCapacity(t)
		return
	}
	pt.findTrips(t)
	t.late = 0
	pt.weigh(t)
	pt.resizeTiming(t)
	pt.finishMeasuring(t, t.whole())
}

// measureInsertion is measure for a tour that was measured before an order joined
// one of its trips, and changed some positions. Its travel and busy time are already up to date.
func (pt *part) measureInsertion(t *tour, index int, o order, changed gaps) {
	added := o.size()
	t.stops += added
	for later := index + 1; later < len(t.trips); later++ {
		trip := &t.trips[later]
		trip.first, trip.end, trip.delivering, trip.collecting = trip.first+added, trip.end+added, trip.delivering+added, trip.collecting+added
	}
	trip, ready := &t.trips[index], t.trips[index].ready
	if pt.join(trip, o.first, changed.first); o.second != none {
		pt.join(trip, o.second, changed.end-1)
	}
	if pt.peaks {
		pt.weigh(t)
	} else {
		pt.addDemand(t, index, o)
	}
	if layers := t.class.layers(); t.class.clocked {
		pt.resizeTiming(t)
		copy(t.heads[changed.end*layers:], t.heads[(changed.end-added)*layers:])
		copy(t.tails[changed.end*layers:], t.tails[(changed.end-added)*layers:])
	}
	if trip.ready != ready {
		changed.first = trip.first
	}
	pt.finishMeasuring(t, changed)
}

func (pt *part) resizeTiming(t *tour) {
	if size := len(t.visits) * t.class.layers(); t.class.clocked {
		t.heads, t.tails = resized(t.heads, size), resized(t.tails, size)
	}
}

// finishMeasuring prices a tour whose trips and loads are known.
func (pt *part) finishMeasuring(t *tour, changed gaps) {
	c := t.class
	if pt.dimensions > 0 {
		t.load, t.collected = t.loads[0].delivered, t.loads[0].delivered+t.loads[0].net
	}
	t.price = price{cost: c.fixed + c.perRoute*float64(len(t.trips)) + c.factor*float64(t.travel), routes: len(t.trips), used: 1, roadless: t.countRoadless()}
	for i := range t.trips {
		t.overload += t.trips[i].overload
	}
	if c.moveCosts != nil {
		for _, v := range t.visits {
			t.cost += c.moveCosts[v.node]
		}
	}
	if c.clocked {
		pt.time(t, changed)
	}
	if t.idle() {
		t.price, t.finish, t.clockWarp, t.extra = price{}, -vrp.Forever, 0, extra{}
	}
}

// priceByCapacity is the rest of measure for a problem with capacity alone.
func (pt *part) priceByCapacity(t *tour) {
	if t.price = (price{}); t.idle() {
		return
	}
	c := t.class
	t.cost, t.routes, t.used, t.roadless = c.fixed+c.perRoute+c.factor*float64(t.travel), 1, 1, t.countRoadless()
	if t.load > c.stock {
		t.overload = weighed(t.load-c.stock, pt.loadWeights[0])
	}
}

func (t *tour) countRoadless() int {
	if t.travel >= missingRoad && slices.ContainsFunc(t.visits, func(v visit) bool { return v.cost == missingRoad }) {
		return 1
	}
	return 0
}

func (pt *part) findTrips(t *tour) {
	last := len(t.visits) - 1
	t.trips, t.travel = t.trips[:0], int64(t.visits[last].cost)
	for first, end := 0, 1; first < last; first, end = end, end+1 {
		travel := int64(t.visits[first].cost)
		for ; t.visits[end].node >= pt.firstStop; end++ {
			travel += int64(t.visits[end].cost)
		}
		t.trips, t.travel = append(t.trips, trip{}), t.travel+travel
		pt.describe(t, &t.trips[len(t.trips)-1], first, end)
	}
	if t.stops, t.busy = last-len(t.trips), 0; t.class.clocked {
		for _, v := range t.visits {
			t.busy += v.drive + pt.sites[v.node].service
		}
	}
}

// describe notes where a trip is, and what its stops ask of others that would join it.
func (pt *part) describe(t *tour, trip *trip, first, end int) {
	trip.first, trip.end, trip.delivering, trip.collecting, trip.ready = first, end, first, end, -vrp.Forever
	if !pt.releases && !pt.kinds && !pt.problem.CollectLast {
		return
	}
	for position := trip.first + 1; position < trip.end; position++ {
		trip.note(&pt.traits[t.visits[position].node], position)
	}
}

// join is describe for a trip that has been given a node at a position.
func (pt *part) join(trip *trip, node int32, position int) {
	if trip.end++; trip.delivering >= position {
		trip.delivering++
	}
	if trip.collecting >= position {
		trip.collecting++
	}
	trip.note(&pt.traits[node], position)
}

func (trip *trip) note(n *traits, position int) {
	trip.ready, trip.kinds = max(trip.ready, n.ready), trip.kinds|n.Kind
	if n.delivers {
		trip.delivering = max(trip.delivering, position)
	}
	if n.collects {
		trip.collecting = min(trip.collecting, position)
	}
}
