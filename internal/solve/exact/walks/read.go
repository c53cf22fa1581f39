package walks

import (
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/network"
)

// What a filled table says of costs.

func (t *Table) homeward() *side {
	if t.mirrored {
		return &t.forward
	}
	return &t.back
}

// toFine converts the cost of a cell back to a price. It stops at a size that no sum of real prices reaches.
func (t *Table) toFine(cost int32) int64 {
	most := int64(1) << max(61-t.shift, 0)
	return min(max(int64(cost), -most), most) << t.shift
}

// CheapestByLastStop has for each place a cost below which no route lies that ends there, or else 0, before the Excess is taken off.
// It needs the walks from the beginning only.
func (t *Table) CheapestByLastStop() []int64 {
	lasts := make([]int64, t.graph.Class.Places)
	for _, a := range t.used {
		if a.to == 0 && a.open <= a.last {
			lasts[a.from] = min(lasts[a.from], t.toFine(t.row(&t.forward, int32(a.last-a.step))[a.from][anyMemory]+a.cost))
		}
	}
	return lasts
}

// Completion is a cost below which no path can finish from a node, if it has so much of the resource left.
// A path that grows forward finishes at the end, and any other at the beginning.
func (t *Table) Completion() pricing.Completion {
	var excess int64
	for _, amount := range t.excess {
		excess += amount
	}
	there, home, height := t.bestOf(&t.forward), t.bestOf(t.homeward()), int(t.levels+1)
	var spare int32
	if t.lane == network.Clock && !t.mirrored { // Windows were rounded from the beginning, so the levels that are left are those that are not used.
		spare = t.unit - 1 - t.graph.Class.Horizon%t.unit
	}
	return pricing.Completion{Lane: t.lane, Least: func(forward bool, node int, left int32) int64 {
		best := there
		if forward {
			best, left = home, left+spare
		}
		return t.toFine(min(best[node*height+int(left/t.unit)], mostGain)) - excess
	}}
}

func (t *Table) bestOf(s *side) []int32 {
	if len(s.best) == 0 {
		s.best = t.gather(s.best, s, anyMemory)
	}
	return s.best
}

// EachArc visits each arc between stops with about the cost of the cheapest walk over it. It needs both sides, and the prices that they were filled at.
func (t *Table) EachArc(prices *pricing.Prices, visit func(from, to int, cost int32)) {
	there, height, places := t.bestOf(&t.forward), int(t.levels+1), t.graph.Class.Places
	t.scratch = append(t.scratch[:0], t.bestOf(t.homeward())...)
	for node := range t.nodes {
		slices.Reverse(t.scratch[node*height:][:height])
	}
	for i := range t.arcs {
		a := &t.arcs[i]
		if from, to := int(a.from), int(a.to); from != 0 && to != 0 && max(from, to) < places && a.open <= a.last {
			cost := int32(min(max(prices.Of(t.graph.Class, &t.graph.Arcs[i])>>t.shift, -mostGain), mostGain))
			visit(from, to, cost+leastSum(there[from*height+int(a.open-a.step):][:a.last-a.open+1], t.scratch[to*height+int(a.open):]))
		}
	}
}
