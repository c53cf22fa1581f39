package pricing

import (
	"math/bits"

	"example.com/milkrun/internal/solve/network"
)

// Ceilings dismiss most paths before they are made. A label that remembers nothing but its own
// stop, with all its penalties paid, dominates any later path that is dearer and uses no less.
// So each node has a ceiling on the cost for each of a few levels of one lane.

const levelBits = 5

// levels divides the first lane that is followed.
type levels struct {
	count  int
	shift  int           // from the lanes to the level
	others network.Lanes // the other lanes
	// below is the bits of the lane that are too fine for a level.
	below network.Lanes
}

func newLevels(g *Graph) levels {
	for lane := 1; lane < 4; lane++ {
		if g.Rules&(network.FirstLane<<(lane-1)) != 0 {
			fine, first := max(bits.Len(uint(g.Class.Limits.At(lane)))-levelBits, 0), lane*network.LaneBits
			return levels{count: 1 << levelBits, shift: first + fine, others: ^((1<<network.LaneBits - 1) << first), below: (1<<fine - 1) << first}
		}
	}
	return levels{count: 1, others: ^network.Lanes(0)}
}

// of is the level of some use that is within the limits.
func (v *levels) of(use network.Lanes) int { return int(use>>(v.shift&63)) & (v.count - 1) }

// setCeilings starts from what the completion bound allows below the limit.
func (w *sweep) setCeilings() {
	w.side.ceilings = w.side.ceilings[:0]
	for at := range w.nodes {
		for level := range w.level.count {
			ceiling := unreached
			if w.Completion.knows(1) {
				left := w.class.Limits.At(1) - (network.Lanes(level) << w.level.shift).At(1)
				ceiling = w.limit - w.Completion.Least(w.isForward, at, int32(max(left, 0)))
			}
			w.side.ceilings = append(w.side.ceilings, ceiling)
		}
	}
}

// lowerCeilings takes in the labels of a finished bucket. A hasty search lets every label count.
func (w *sweep) lowerCeilings(bucket int) {
	if w.side.follows(w.graph, network.Stateful&^network.Lateness) && (w.effort > Hasty || w.graph.Rules&network.Pairs != 0) {
		return
	}
	for at := 1; at < len(w.nodes); at++ {
		ceilings := w.side.ceilings[at*w.level.count:][:w.level.count]
		for _, path := range w.side.shelves[at*w.buckets+bucket] {
			cost, level := path.cost, w.level.of(path.use)
			if w.effort > Hasty {
				if path.remembered != w.nodes[at].self || path.use&w.level.others != 0 {
					continue
				}
				if cost = w.charge(cost, path.odd, unreached); path.use&w.level.below != 0 {
					level++
				}
			}
			for ; level < len(ceilings) && ceilings[level] > cost; level++ {
				ceilings[level] = cost
			}
		}
	}
}

// follows reports whether the side's labels follow any of some rules.
func (s *side) follows(g *Graph, rules network.Rules) bool {
	return len(s.states) > 0 && g.Rules&rules != 0
}
