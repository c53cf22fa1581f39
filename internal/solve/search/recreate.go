package search

import (
	"math"
	"math/bits"

	"example.com/milkrun/internal/vrp"
)

// Recreate puts the removed nodes back one by one, each where it adds least to
// cost and penalty. Now and then it overlooks the best place on a route (a
// blink), so that the same ruin can end in different ways.

const (
	blinkEvery     = 100
	nearNeighbours = 12
)

// recreate reports whether the draft came out below a limit. It gives up as soon as it cannot.
func (a *annealer) recreate(limit float64) bool {
	for _, key := range a.insertionOrder() {
		node := nodeOf(key)
		r, position := a.bestPlace(node)
		a.insert(node, r, position)
		if a.metric && a.cost < missingRoad && a.objective() >= limit {
			return false
		}
	}
	return a.objective() < limit
}

// insertionOrder sorts the removed nodes at random, heaviest first, furthest
// first or nearest first. Each key has its node in the low 16 bits.
func (a *annealer) insertionOrder() []int64 {
	keys, rule := a.keys[:0], a.rng.below(11)
	for _, node := range a.removed {
		var key int64
		switch {
		case rule < 4:
			key = int64(a.rng.next() >> 32)
		case rule < 8:
			key = -(a.demand[node] >> a.demandShift)
		case rule < 10:
			key = -int64(a.out[node]) - int64(a.in[node])
		default:
			key = int64(a.out[node]) + int64(a.in[node])
		}
		key = key<<24 | int64(a.rng.next()>>56)<<16 | int64(node)
		at := len(keys)
		for keys = append(keys, key); at > 0 && keys[at-1] > key; at-- {
			keys[at] = keys[at-1]
		}
		keys[at] = key
	}
	a.keys = keys
	return keys
}

func nodeOf(key int64) int32 { return int32(key & math.MaxUint16) }

// spot packs what an insertion adds, the route and the position, so that the lowest is the best.
type spot int64

const (
	positionBits      = 12
	routeBits         = 12
	spotCost          = positionBits + routeBits
	nowhere      spot = 1 << 60
	maxPenalty        = 1 << 34
)

// bestPlace tries every route with room for a node, and then, at a penalty, those of its neighbours.
func (a *annealer) bestPlace(node int32) (r int32, position int) {
	if a.used < a.leastRoutes {
		return a.emptyRoute(), 0
	}
	arriving, leaving := a.in[int(node)*a.size:][:a.size], a.out[int(node)*a.size:][:a.size]
	demand := a.demand[node]
	near := a.nearRoutes(node)
	best := nowhere
	for first := 0; first < len(a.loads); first += 64 {
		roomy := withRoom(a.loads[first:min(first+64, len(a.loads))], a.capacity-demand)
		for rest := roomy; rest != 0; rest &= rest - 1 {
			best = min(best, a.bestOnRoute(first+bits.TrailingZeros64(rest), arriving, leaving))
		}
		for rest := near &^ roomy; rest != 0; rest &= rest - 1 {
			index := first + bits.TrailingZeros64(rest)
			if index >= len(a.loads) {
				break
			}
			excess := min(a.loads[index]+demand-a.capacity, demand)
			if penalty := spot(min(int64(a.penalty*float64(excess)), maxPenalty)) << spotCost; penalty < best {
				best = min(best, penalty+a.bestOnRoute(index, arriving, leaving))
			}
		}
	}
	return int32(best >> positionBits & (1<<routeBits - 1)), int(best & (1<<positionBits - 1))
}

// nearRoutes has bit r mod 64 for each route r that one of a node's neighbours is on.
func (a *annealer) nearRoutes(node int32) uint64 {
	var near uint64
	for _, other := range a.neighbours[node][:min(nearNeighbours, len(a.neighbours[node]))] {
		near |= 1 << (a.routeOf[other] & 63)
	}
	return near
}

// withRoom has a bit for each load that is at most limit.
func withRoom(loads []int64, limit int64) uint64 {
	var mask uint64
	for i := len(loads) - 1; i >= 0; i-- {
		mask = mask<<1 | uint64(loads[i]-limit-1)>>63
	}
	return mask
}

// blinks is true about once in blinkEvery calls. Counting down is cheaper than a draw each time.
func (a *annealer) blinks() bool {
	if a.blinkIn--; a.blinkIn > 0 {
		return false
	}
	a.blinkIn = 1 + a.rng.below(2*blinkEvery)
	return true
}

func (a *annealer) bestOnRoute(r int, arriving, leaving []int32) spot {
	route := a.routes[r]
	best := cheapestSpot(route, arriving, leaving, -1)
	if a.blinks() && len(route) > 1 {
		best = cheapestSpot(route, arriving, leaving, int(best&(1<<positionBits-1)))
	}
	return best | spot(r)<<positionBits
}

// cheapestSpot is the search's inner loop. It has no branch to mispredict.
func cheapestSpot(route []visit, arriving, leaving []int32, overlooked int) spot {
	best, arrive := nowhere, arriving[vrp.Depot]
	leaving = leaving[:len(arriving)]
	for position, v := range route {
		if position != overlooked {
			best = min(best, spot(arrive+leaving[v.node]-v.leg)<<spotCost|spot(position))
		}
		arrive = arriving[v.node]
	}
	return best
}

func (a *annealer) emptyRoute() int32 {
	r := int32(0)
	for len(a.routes[r]) > 1 {
		r++
	}
	return r
}
