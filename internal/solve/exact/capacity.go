package exact

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// Rounded capacity cuts (Laporte and Nobert, 1983). A set S of stops needs
// routes(S) routes, each of which enters it, so at most |S| − routes(S) arcs lie
// inside. That holds for any set, so the search for them is free to guess: it
// grows a set from each stop along the flow, and tries its near misses too.

const minViolation = 0.02

// growth is a set of stops as it grows.
type growth struct {
	problem  *vrp.Problem
	flow     *flow
	members  []uint16
	frontier []uint16
	pull     []float64 // by stop: its flow to and from the members
	inside   float64
	load     int64
	hash     uint64
}

type foundSet struct {
	stops     []uint16
	violation float64
}

func stopHash(stop uint16) uint64 {
	x := (uint64(stop) + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
	return x ^ x>>29
}

func (w *worker) newGrowth() *growth {
	return &growth{problem: w.problem, flow: &w.flow, pull: make([]float64, w.problem.Cost.Size)}
}

// sizes yields each time the set that starts at seed has gained a stop. Heavy stops are favoured by weight.
func (g *growth) sizes(seed int, weight float64) func(yield func() bool) {
	return func(yield func() bool) {
		clear(g.pull)
		g.members, g.frontier, g.inside, g.load, g.hash = g.members[:0], append(g.frontier[:0], uint16(seed)), 0, 0, 0
		g.pull[seed] = 1e-12
		perLoad := weight / float64(g.problem.Capacity)
		for len(g.frontier) > 0 {
			best, score := 0, -1.0
			for i, stop := range g.frontier {
				if s := g.pull[stop] + perLoad*float64(g.problem.Demand[stop]); s > score {
					best, score = i, s
				}
			}
			if g.admit(best); !yield() {
				return
			}
		}
	}
}

func (g *growth) admit(index int) {
	stop, last := g.frontier[index], len(g.frontier)-1
	g.frontier[index], g.frontier = g.frontier[last], g.frontier[:last]
	g.members = append(g.members, stop)
	g.inside += g.pull[stop]
	g.load += g.problem.Demand[stop]
	g.hash ^= stopHash(stop)
	for _, edge := range g.flow.around[stop] {
		if g.pull[edge.other] == 0 {
			g.frontier = append(g.frontier, uint16(edge.other))
		}
		g.pull[edge.other] += edge.amount
	}
}

// bestVariant returns the largest violation of the set, or of the set with one
// stop more or less, and that stop, or the depot for the set itself.
func (g *growth) bestVariant() (violation float64, toggled uint16) {
	routes := g.problem.RoutesFor(g.load)
	own := g.inside - float64(len(g.members)-routes)
	violation = own
	if own < -1 {
		return violation, vrp.Depot
	}
	spare := g.load - int64(routes-1)*g.problem.Capacity // the load on the last route
	for _, stop := range g.frontier {
		if v := own + g.pull[stop]; v > violation+tolerance && g.problem.Demand[stop] > g.problem.Capacity-spare {
			violation, toggled = v, stop
		}
	}
	for _, stop := range g.members {
		if v := own + 1 - g.pull[stop]; v > violation+tolerance && g.problem.Demand[stop] < spare {
			violation, toggled = v, stop
		}
	}
	return violation, toggled
}

func (g *growth) variant(toggled uint16) []uint16 {
	stops := slices.Clone(g.members)
	if at := slices.Index(stops, toggled); at >= 0 {
		return slices.Delete(stops, at, at+1)
	} else if toggled != vrp.Depot {
		return append(stops, toggled)
	}
	return stops
}

// capacityCuts returns the most violated cuts that it finds.
func (w *worker) capacityCuts() []*row {
	g, seen := w.newGrowth(), map[uint64]bool{}
	var found []foundSet
	for _, weight := range []float64{0.01, 1} {
		grown := map[uint64]bool{}
		for seed := 1; seed <= w.problem.Stops() && w.proceed(); seed++ {
			found = g.collect(seed, weight, grown, seen, found)
		}
	}
	score := func(set foundSet) float64 { return set.violation / float64(len(set.stops)+10) }
	slices.SortFunc(found, func(a, b foundSet) int { return cmp.Compare(score(b), score(a)) })
	cuts := make([]*row, min(len(found), 10+w.problem.Stops()/3))
	for i := range cuts {
		stops := found[i].stops
		var load int64
		for _, stop := range stops {
			load += w.problem.Demand[stop]
		}
		cuts[i] = &row{kind: capacityRow, tails: stops, heads: stops, lower: noLower, upper: len(stops) - w.problem.RoutesFor(load)}
	}
	return cuts
}

// collect grows one set, until it becomes one that was grown before, and adds
// each peak of violation on the way to found.
func (g *growth) collect(seed int, weight float64, grown, seen map[uint64]bool, found []foundSet) []foundSet {
	peak := 0.0
	for range g.sizes(seed, weight) {
		if len(g.members)%4 == 0 {
			if grown[g.hash] {
				break
			}
			grown[g.hash] = true
		}
		violation, toggled := g.bestVariant()
		if violation < minViolation {
			peak = 0
			continue
		}
		hash := g.hash
		if toggled != vrp.Depot {
			hash ^= stopHash(toggled)
		}
		if violation <= peak+tolerance || seen[hash] {
			peak = max(peak, violation)
			continue
		}
		seen[hash], peak = true, violation
		found = append(found, foundSet{g.variant(toggled), violation})
	}
	return found
}
