// Package capacitycut finds rounded capacity cuts (Laporte and Nobert, 1983).
//
// A set S of stops needs routes(S) routes, each of which enters it, so at most
// |S| − routes(S) arcs lie inside it. That holds for any set, so the search is
// free to guess: it grows a set from each stop along a fractional flow, and
// tries the sets one stop away from it too.
package capacitycut

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
)

const tie = 1e-6

// Edge is the flow to and from another stop, added up.
type Edge struct {
	Other  int
	Amount float64
}

// Cut is a set of stops with too much flow inside.
type Cut struct {
	Stops     []uint16
	Routes    int
	Violation float64
	// Hash is the same for the same stops.
	Hash uint64
}

// Query says which cuts are wanted.
type Query struct {
	Problem *cvrp.Problem
	// Around has for each stop its edges with any flow, other than to the depot.
	Around       [][]Edge
	MaxSize      int
	MinViolation float64
	Proceed      func() bool
}

// Find returns distinct cuts, first those that are most violated for their size.
func Find(query Query) []Cut {
	g := newGrowth(query, 0.01) // At first a stop's load only breaks ties in its flow.
	g.findPeaks()
	// Then a full load counts as much as a whole arc.
	g.grown, g.perLoad = map[uint64]bool{}, 100*g.perLoad
	g.findPeaks()
	score := func(cut Cut) float64 { return cut.Violation / float64(len(cut.Stops)+10) }
	slices.SortFunc(g.found, func(a, b Cut) int { return cmp.Compare(score(b), score(a)) })
	return g.found
}

// FindNew is Find without the cuts whose hashes are held. It takes the others in order, as long as no stop gets more than so many.
func FindNew(query Query, held map[uint64]bool, perStop int) (cuts []Cut) {
	added := make([]int, len(query.Around))
	for _, cut := range Find(query) {
		if held[cut.Hash] || slices.ContainsFunc(cut.Stops, func(stop uint16) bool { return added[stop] >= perStop }) {
			continue
		}
		for _, stop := range cut.Stops {
			added[stop]++
		}
		cuts = append(cuts, cut)
	}
	return cuts
}

// Hash scatters the bits of a place's number.
func Hash(place uint16) uint64 {
	x := (uint64(place) + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
	return x ^ x>>29
}

// HashOf is the Hash of a cut with some stops.
func HashOf(stops []uint16) (hash uint64) {
	for _, stop := range stops {
		hash ^= Hash(stop)
	}
	return hash
}

// growth is a set of stops as it grows.
type growth struct {
	Query
	perLoad     float64         // how much a heavy stop is favoured
	grown, seen map[uint64]bool // by hash: the sets that were passed through, and those that were recorded
	found       []Cut

	members  []uint16
	frontier []uint16
	pull     []float64 // by stop: its flow to and from the members
	inside   float64   // the flow among the members
	load     int64
	hash     uint64
}

func newGrowth(query Query, weight float64) *growth {
	return &growth{
		Query: query, perLoad: weight / float64(query.Problem.Capacity),
		pull: make([]float64, len(query.Around)), grown: map[uint64]bool{}, seen: map[uint64]bool{},
	}
}

// from yields each time that the set has gained a stop, until it becomes one that was grown before.
func (g *growth) from(seed int) func(yield func() bool) {
	return func(yield func() bool) {
		clear(g.pull)
		g.members, g.frontier, g.inside, g.load, g.hash = g.members[:0], append(g.frontier[:0], uint16(seed)), 0, 0, 0
		g.pull[seed] = 1e-12 // A stop with any pull does not join the frontier again.
		for len(g.frontier) > 0 && len(g.members) < g.MaxSize {
			if g.admit(g.mostPulled()); len(g.members)%4 == 0 {
				if g.grown[g.hash] {
					return
				}
				g.grown[g.hash] = true
			}
			if !yield() {
				return
			}
		}
	}
}

// findPeaks records each new peak of violation as a set grows from each stop.
func (g *growth) findPeaks() {
	for seed := 1; seed < len(g.Around) && g.Proceed(); seed++ {
		peak := 0.0
		for range g.from(seed) {
			switch violation, toggled := g.bestVariant(); {
			case violation < g.MinViolation:
				peak = 0
			case violation > peak+tie:
				peak = violation
				g.record(violation, toggled)
			}
		}
	}
}

func (g *growth) violation() float64 {
	return g.inside - float64(len(g.members)-g.Problem.RoutesFor(g.load))
}

func (g *growth) mostPulled() int {
	best, score := 0, -1.0
	for i, stop := range g.frontier {
		if s := g.pull[stop] + g.perLoad*float64(g.Problem.Demand[stop]); s > score {
			best, score = i, s
		}
	}
	return best
}

func (g *growth) admit(index int) {
	stop, last := g.frontier[index], len(g.frontier)-1
	g.frontier[index], g.frontier = g.frontier[last], g.frontier[:last]
	g.members = append(g.members, stop)
	g.inside += g.pull[stop]
	g.load += g.Problem.Demand[stop]
	g.hash ^= Hash(stop)
	for _, edge := range g.Around[stop] {
		if g.pull[edge.Other] == 0 {
			g.frontier = append(g.frontier, uint16(edge.Other))
		}
		g.pull[edge.Other] += edge.Amount
	}
}

// bestVariant returns the largest violation of the set, or of the set with one
// stop more or less, and that stop, or the depot for the set itself.
func (g *growth) bestVariant() (violation float64, toggled uint16) {
	p := g.Problem
	routes := p.RoutesFor(g.load)
	own := g.violation()
	violation = own
	if own < -1 {
		return violation, cvrp.Depot
	}
	lastLoad := g.load - int64(routes-1)*p.Capacity
	for _, stop := range g.frontier {
		if v := own + g.pull[stop]; v > violation+tie && p.Demand[stop] > p.Capacity-lastLoad {
			violation, toggled = v, stop
		}
	}
	for _, stop := range g.members {
		if v := own + 1 - g.pull[stop]; v > violation+tie && p.Demand[stop] < lastLoad && len(g.members) > 2 {
			violation, toggled = v, stop
		}
	}
	return violation, toggled
}

func (g *growth) record(violation float64, toggled uint16) {
	cut := Cut{Violation: violation, Hash: g.hash}
	if toggled != cvrp.Depot {
		cut.Hash ^= Hash(toggled)
	}
	if g.seen[cut.Hash] {
		return
	}
	g.seen[cut.Hash], cut.Stops = true, slices.Clone(g.members)
	if at := slices.Index(cut.Stops, toggled); at >= 0 {
		cut.Stops = slices.Delete(cut.Stops, at, at+1)
	} else if toggled != cvrp.Depot {
		cut.Stops = append(cut.Stops, toggled)
	}
	var load int64
	for _, stop := range cut.Stops {
		load += g.Problem.Demand[stop]
	}
	cut.Routes = g.Problem.RoutesFor(load)
	g.found = append(g.found, cut)
}
