package search

import (
	"cmp"
	"math"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// The first solution: absent orders go in greedily, one at a time.

// construct inserts the absent orders greedily, and reports false if told to stop.
// Those that may stay out go in by rounds, each of which lets them add twice as much.
// If bold, it serves optional stops at a loss: annealing drops a route far more easily than it opens one.
func (a *annealer) construct(bold bool, proceed func() bool) bool {
	const rounds = 10
	if a.blinkIn, a.lenient, a.boldness = 0, false, 1; bold {
		a.boldness = ventureBoldness
	}
	orders := sortedBy(a.absent, a.constructionRank)
	for round := 0; len(orders) > 0; round++ {
		if a.ceiling = math.Ldexp(a.meanReach(), round-3); round == rounds || !a.strict || !a.problem.AllowUnassigned {
			a.ceiling = strictLimit
		}
		for i, node := range orders {
			if a.isDue(i) && !proceed() {
				a.noteIfBest()
				return false
			}
			o := a.orderOf(node)
			a.recall(o)
			a.insert(o, math.MaxFloat64)
			a.commit()
		}
		if a.ceiling == strictLimit {
			break
		}
		orders = slices.DeleteFunc(orders, func(node int32) bool { return a.tourOf[node] != none })
	}
	a.addRoutes()
	a.ceiling, a.blinkIn = strictLimit, 1+a.rng.below(2*blinkEvery)
	a.measureScales()
	a.noteIfBest()
	return true
}

// meanReach is the cost of the way from a stop to a neighbour, on average over a few.
func (a *annealer) meanReach() float64 {
	sum, count := 1.0, 0.0
	for i := 0; i < len(a.seeds); i += 1 + len(a.seeds)/32 {
		near := a.near[a.seeds[i]]
		sum, count = sum+float64(min(a.metrics[0].cost(near[0], near[min(len(near)-1, 4)]), 1<<costBits)), count+1
	}
	return sum / count
}

// addRoutes gives stops routes of their own until there are enough.
func (a *annealer) addRoutes() {
	for _, node := range a.members {
		if r := a.tourOf[node]; a.routes < a.limits.leastRoutes && r != none {
			a.mark(node)
			a.sweep(r)
			if a.insert(a.orderOf(node), math.MaxFloat64); a.routes > a.before.routes {
				a.commit()
			} else {
				a.undo()
			}
		}
	}
}

// constructionRank puts first the stops that have no choice of vehicle, then
// those that must be served, the hardest first, and then the others, the easiest first.
func (a *annealer) constructionRank(node int32) float64 {
	n := &a.nodes[node]
	squeezed := func(x float64) float64 { return x / (1 + max(x, -x)) } // keeps the order, between -1 and 1
	size := n.weight*a.legsPerRoute + (float64(n.service)+n.remoteness/a.legsPerRoute)/a.typicalDrive/1e3
	switch pin := a.pins[n.stops[0]]; {
	case pin != vrp.None:
		return -8 + squeezed(float64(uint16(slices.Index(a.problem.Vehicles[pin].NextStops, n.stops[0]))))
	case n.required && !a.capacityOnly:
		return -4 + squeezed(-n.remoteness*(1+a.rng.fraction()))
	case n.required:
		return -4 + squeezed(-size)
	}
	return squeezed(size) - 2*squeezed(float64(n.lack))
}

// respread builds a greedy solution anew with its routes opened first, each in an area of its own. Greed alone
// opens a route only when the others are full, so they wander far, and annealing seldom unwinds a long one.
// It keeps the better of the two, and reports false if told to stop.
func (a *annealer) respread(proceed func() bool) bool {
	if !a.valid() || a.lack > 0 || a.reloads || a.optional || a.used < 2 {
		return true
	}
	centres := a.centres(a.used)
	for r, t := range a.tours {
		a.drop(stretch{int32(r), 1, len(t.visits) - 1})
	}
	for _, node := range centres {
		o, best := a.orderOf(node), offer{added: strictLimit, tour: none}
		if a.simple {
			a.introduce(node)
		}
		if a.offerNewRoutes(&best, o); best.tour != none && a.tourOf[node] == none {
			a.recall(o)
			a.accept(o, best)
			a.commit()
		}
	}
	built := a.construct(false, proceed)
	a.restore(a.best)
	return built
}

// centres picks so many members: again and again the most remote that is left, which then takes its share of the nearest with it.
func (a *annealer) centres(count int) (centres []int32) {
	var left []neighbour
	for _, node := range a.members {
		left = append(left, neighbour{index: node})
	}
	for ; count > 0 && len(left) > 0; count-- {
		centre := slices.MaxFunc(left, func(x, y neighbour) int { return cmp.Compare(a.nodes[x.index].remoteness, a.nodes[y.index].remoteness) }).index
		_, leaving := a.metrics[0].costs(centre)
		for i := range left {
			left[i].distance = float64(leaving[left[i].index])
		}
		centres, left = append(centres, centre), left[len(keepNearest(left, max(len(left)/count, 1))):]
	}
	return centres
}
