package relax

import (
	"example.com/milkrun/internal/solve/exact/capacitycut"
	"example.com/milkrun/internal/solve/lp"
)

// cutPool is the capacity cuts that have a multiplier. A cut pays for each entry
// into its set: as a prize for each of its stops, less a toll on each arc inside.
type cutPool struct {
	cuts []cut
	of   [][]int32 // by stop: its cuts, in order
	// indexed is how many of the graph's arcs the cuts' lists cover.
	indexed int
}

type cut struct {
	capacitycut.Cut
	toll   int64
	inside []int32 // arcs
}

const (
	cutSize      = 30
	cutViolation = 0.2
	cutsAStop    = 2 // new ones, at a time
)

// reviseCuts drops the cuts that are idle, and adds some that the average solution breaks.
func (w *walks) reviseCuts() {
	pool, a := &w.cuts, w.ascent
	drop, held := make([]bool, len(a.Center)), map[uint64]bool{}
	for i, c := range pool.cuts {
		drop[w.size+i] = a.Center[w.size+i] == 0 && a.Direction[w.size+i] <= 0
		held[c.Hash] = true
	}
	pool.cuts = lp.Without(pool.cuts, drop[w.size:])
	a.Remove(drop)
	query := capacitycut.Query{Problem: w.Problem, Around: w.graph.meanFlow(), MaxSize: cutSize, MinViolation: cutViolation, Proceed: w.Proceed}
	for _, found := range capacitycut.FindNew(query, held, cutsAStop) {
		pool.cuts = append(pool.cuts, cut{Cut: found})
		a.Extend()
	}
	pool.reindex()
}

func (pool *cutPool) reindex() {
	for stop := range pool.of {
		pool.of[stop] = pool.of[stop][:0]
	}
	for i := range pool.cuts {
		pool.cuts[i].inside = pool.cuts[i].inside[:0]
		for _, stop := range pool.cuts[i].Stops {
			pool.of[stop] = append(pool.of[stop], int32(i))
		}
	}
	pool.indexed = 0
}

// shared yields the cuts that hold two stops.
func (pool *cutPool) shared(a, b int) func(yield func(*cut) bool) {
	return func(yield func(*cut) bool) {
		for left, right := pool.of[a], pool.of[b]; len(left) > 0 && len(right) > 0; {
			switch {
			case left[0] < right[0]:
				left = left[1:]
			case left[0] > right[0]:
				right = right[1:]
			case !yield(&pool.cuts[left[0]]):
				return
			default:
				left, right = left[1:], right[1:]
			}
		}
	}
}

// toll is the toll on an arc. Charging less than the cuts ask only lowers the bound.
func (pool *cutPool) toll(a, b int) int64 {
	var sum int64
	for c := range pool.shared(a, b) {
		sum += c.toll
	}
	return min(sum, maxPrize)
}

func (pool *cutPool) indexNewArcs(g *graph) {
	for ; pool.indexed < len(g.arcs); pool.indexed++ {
		for c := range pool.shared(int(g.arcs[pool.indexed].from), int(g.arcs[pool.indexed].to)) {
			c.inside = append(c.inside, int32(pool.indexed))
		}
	}
}

// setTolls adds the multipliers to the prizes and the arcs, and returns what
// the tolls may take from a plan, as a negative number.
func (pool *cutPool) setTolls(g *graph, multipliers []float64, prize []int64) (value int64) {
	pool.indexNewArcs(g)
	for i := range g.arcs {
		g.arcs[i].toll = 0
	}
	for i := range pool.cuts {
		c := &pool.cuts[i]
		if c.toll = max(rounded(multipliers[i]), 0); c.toll == 0 {
			continue
		}
		value -= c.toll * int64(len(c.Stops)-c.Routes)
		for _, stop := range c.Stops {
			prize[stop] += c.toll
		}
		for _, index := range c.inside {
			g.arcs[index].toll += c.toll
		}
	}
	for _, d := range []*direction{&g.inward, &g.outward} {
		for _, links := range d.links {
			for i, l := range links {
				links[i].key = pack(g.arcs[l.arc].cost+min(g.arcs[l.arc].toll, maxPrize), placeOf(l.key))
			}
		}
	}
	return value
}

// fillGradient gives each cut its routes less its entries. Visits come as negative numbers.
func (pool *cutPool) fillGradient(g *graph, visits, gradient []float64) {
	pool.indexNewArcs(g)
	for i, c := range pool.cuts {
		gradient[i] = float64(c.Routes)
		for _, stop := range c.Stops {
			gradient[i] += visits[stop]
		}
		for _, index := range c.inside {
			gradient[i] += g.arcs[index].flow
		}
	}
}
