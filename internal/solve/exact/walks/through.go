package walks

import (
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
)

// The cheapest walk through each place. These walks only guide the ascent, and no bound rests on them.

// meeting has for each place and set the cheapest walk through them so far, and the level at which its two halves meet.
type meeting struct{ costs, levels []cell }

// halves are those of a walk through a place: their levels, and the set that the first remembers.
type halves struct {
	cost, before, after int32
	set                 uint8
}

// meet finds for each place the cheapest walk through it of at most so many levels.
func (t *Table) meet(levels int32) []halves {
	places, m := t.graph.Class.Places, &t.meeting
	m.costs, m.levels = m.costs[:0], slices.Grow(m.levels[:0], places)[:places]
	for range places {
		m.costs = append(m.costs, empty)
	}
	last := levels
	if t.mirrored {
		last = levels / 2
	}
	for level := range last + 1 {
		join(m.costs, m.levels, t.row(&t.forward, level), t.row(t.homeward(), levels-level), level)
	}
	found := make([]halves, places)
	for place := range found {
		costs := m.costs[place][:]
		set := slices.Index(costs, slices.Min(costs))
		found[place] = halves{costs[set], m.levels[place][set], levels - m.levels[place][set], uint8(set)}
	}
	return found
}

// Through finds for each place the cheapest walk through it. If the resource is a load, a lighter walk
// is preferred that gains more for its load. A place that has none gets no Places. It reuses the routes' memory.
func (t *Table) Through(routes []pricing.Route) {
	best := t.meet(t.levels)
	for levels := t.levels * 2 / 3; t.Loads != nil && levels > t.levels/8; levels /= 2 {
		for place, lighter := range t.meet(levels) {
			if h := best[place]; lighter.cost < 0 && int64(lighter.cost)*int64(h.before+h.after) < int64(h.cost)*int64(levels) {
				best[place] = lighter
			}
		}
	}
	for place := 1; place < len(best); place++ {
		h, route := best[place], &routes[place]
		if route.Places, route.Reduced = route.Places[:0], t.toFine(h.cost); h.cost < mostGain {
			there, home := &t.forward, t.homeward()
			route.Places = there.appendPlaces(route.Places, t.trace(there, h.before, int32(place), h.set))
			slices.Reverse(route.Places)
			route.Places = home.appendPlaces(route.Places[:len(route.Places)-1], t.trace(home, h.after, int32(place), anyMemory&^h.set))
		}
	}
}

// trie has the walks of a side that have been traced. Most of them share their beginnings.
type trie struct {
	steps []step
	// known has a step for some hashes of a node and a cost. A walk stands for any other that agrees in both, at its level or above.
	known []int32
}

// step is the last node of a walk, and the index of the step before it. A walk begins at none.
type step struct {
	cost, level, before int32
	node, place         uint16
}

const none = -1

// appendPlaces appends those of a walk, from its last step back to the depot.
func (tr *trie) appendPlaces(places []uint16, last int32) []uint16 {
	for at := last; at != none; at = tr.steps[at].before {
		places = append(places, tr.steps[at].place)
	}
	return append(places, 0)
}

// trace returns the last step of a cell's walk.
func (t *Table) trace(s *side, level, node int32, set uint8) int32 {
	const slotsPerNode = 32
	if node == 0 {
		return none
	}
	if len(s.known) < slotsPerNode*t.nodes {
		s.known = make([]int32, slotsPerNode*t.nodes)
	}
	cost := t.row(s, level)[node][set]
	slot := &s.known[node*slotsPerNode+int32(uint32(cost)*0x9e3779b1>>16%slotsPerNode)]
	if at := int(*slot); at < len(s.steps) && s.steps[at].cost == cost && int32(s.steps[at].node) == node && s.steps[at].level <= level {
		return *slot
	}
	earlierLevel, earlier, set := t.before(s, level, node, set)
	last := step{cost, level, t.trace(s, earlierLevel, earlier, set), uint16(node), t.graph.Class.Place(uint16(node))}
	*slot, s.steps = int32(len(s.steps)), append(s.steps, last)
	return *slot
}

// before is the cell from which a cell has its walk.
func (t *Table) before(s *side, level, node int32, set uint8) (int32, int32, uint8) {
	cost, nodes := t.row(s, level)[node][set], int32(t.nodes)
	for _, in := range [2]arrival{s.into[node], s.freeInto[node]} {
		for i := in.first; i < in.end; i++ {
			l := &s.links[i]
			at, earlier := (min(level, int32(l.open+l.span))+1)*nodes+l.offset, l.sets[set]
			if int32(l.open) <= level && earlier != barred && s.cells[at][earlier]+l.cost == cost {
				return at/nodes - 1, at % nodes, earlier
			}
		}
	}
	return 0, 0, 0
}
