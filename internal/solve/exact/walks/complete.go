package walks

import (
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
)

// Most arcs lower no cell, and it is far quicker to check that than to extend walks over them.
// A table in which no arc that is out of use would lower a cell is the table of all arcs, apart from costs that are as good as unreached.

// Complete prices every arc, and fills the side of the beginning as if all were in use. The arcs that
// this takes stay in use. It reports false if told to stop.
func (t *Table) Complete(prices *pricing.Prices, proceed func() bool) bool {
	t.price(prices, t.arcs, t.graph.Arcs)
	t.copyUsed()
	for t.checked = t.checked[:0]; t.Fill(true, proceed); {
		count := len(t.used)
		if count == len(t.arcs) {
			return true
		}
		if !t.useLoweringArcs(proceed) {
			return false
		}
		if len(t.used) == count {
			return true
		}
	}
	return false
}

// useLoweringArcs takes the arcs into use over which the best walk to one node would beat the walk
// with no memory to the next, which is the dearest of its cell. It reports false if told to stop.
func (t *Table) useLoweringArcs(proceed func() bool) bool {
	best, height := t.bestOf(&t.forward), int(t.levels+1)
	t.scratch = t.gather(t.scratch, &t.forward, 0)
	for i, cost := range t.scratch {
		t.scratch[i] = -min(cost, 2*mostGain)
	}
	changed := t.lowered(best)
	for i := range t.arcs {
		if i%8192 == 0 && !proceed() {
			return false
		}
		a := &t.arcs[i]
		first, last := max(a.open-a.step, changed[a.from].first), min(a.last-a.step, changed[a.from].last)
		if !a.used && first <= last && a.cost+leastSum(best[int(a.from)*height+int(first):][:last-first+1], t.scratch[int(a.to)*height+int(first+a.step):]) < 0 {
			t.use(i)
		}
	}
	t.checked = append(t.checked[:0], best...)
	return true
}

// levelRange is some of the levels of a node. There are none if the first is above the last.
type levelRange struct{ first, last int16 }

// lowered has for each node the levels at which its best walk is not the one that was checked
// last. The others need no second check, since cells only get cheaper as arcs come into use.
func (t *Table) lowered(best []int32) []levelRange {
	changed, height := slices.Repeat([]levelRange{{0, int16(t.levels)}}, t.nodes), int(t.levels+1)
	for node := 0; node < t.nodes && len(t.checked) > 0; node++ {
		now, before, own := best[node*height:], t.checked[node*height:], &changed[node]
		for own.first <= own.last && now[own.first] == before[own.first] {
			own.first++
		}
		for own.first <= own.last && now[own.last] == before[own.last] {
			own.last--
		}
	}
	return changed
}
