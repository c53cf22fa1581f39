package network

import (
	"math/bits"
	"slices"
)

// The shortest ways between the places of a skeleton, through the places that it leaves out (Dijkstra, 1959).

// ways has a length for each two places, of which the first few are kept. Lengths are rounded down to fit 30 bits, so that the table fits the cache.
type ways struct {
	lengths    []int32
	size, kept int
	shift      int
}

// noWay is the length where there is no way, and the most that any way counts for.
const noWay = 1<<30 - 1

// newWays takes a length of at least 0 for each arc of a class.
func newWays(c *Class, kept, others []int, length func(*Arc) int64) ways {
	index, longest := make([]int, c.Places), int64(0)
	for i, place := range slices.Concat(kept, others) {
		index[place] = i
	}
	for i := range c.Arcs {
		longest = max(longest, length(&c.Arcs[i]))
	}
	w := ways{lengths: slices.Repeat([]int32{noWay}, c.Places*c.Places), size: c.Places, kept: len(kept), shift: max(bits.Len64(uint64(longest))-bits.Len(noWay), 0)}
	for i := range c.Arcs {
		arc := &c.Arcs[i]
		cell := &w.row(index[arc.From])[index[arc.To]]
		*cell = min(*cell, int32(length(arc)>>w.shift))
	}
	return w
}

func (w ways) row(from int) []int32 { return w.lengths[from*w.size:][:w.size] }

// shortest has a length for each place that is kept. No way to it from another such place is shorter, unless it passes a third.
func (w ways) shortest(from int) []int64 {
	lengths, open := slices.Clone(w.row(from)), make([]int, 0, w.size)
	for place := w.kept; place < w.size; place++ {
		open = append(open, place)
	}
	for len(open) > 0 {
		nearest, passed := 0, int32(noWay)
		for i, place := range open {
			if lengths[place] < passed {
				nearest, passed = i, lengths[place]
			}
		}
		for to, length := range w.row(open[nearest])[:len(lengths)] {
			if passed+length < lengths[to] {
				lengths[to] = passed + length
			}
		}
		open[nearest], open = open[len(open)-1], open[:len(open)-1]
	}
	shortest := make([]int64, w.kept)
	for to := range shortest {
		shortest[to] = int64(lengths[to]) << w.shift
	}
	return shortest
}
