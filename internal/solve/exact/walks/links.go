package walks

import "slices"

// The arcs in use, laid out so that a pass over a level reads them in order.

// link leads from a cell of one node to a cell of another, at the levels from open to open + span.
type link struct {
	// sets has for each set that a walk may remember at its end the set that it may remember at its beginning, or barred.
	sets [states]uint8
	// offset counts the cells from the first of the level in hand to the one where the link begins.
	offset, cost int32
	open, span   uint16
	arc          int32
}

// barred stands for a set at which no walk over a link arrives.
const barred = states

// arrival is some of the links into a node. None is of use outside the levels from open to open + span.
type arrival struct {
	node, first, end int32
	open, span       uint16
}

// lay lists the links into each node, with the free ones apart.
func (t *Table) lay(s *side, forward bool) {
	directed := func(a arc) (_ arc, list int, usable bool) {
		if !forward {
			top := int16(t.levels)
			a.from, a.to, a.open, a.last = a.to, a.from, top-a.last+a.step, top-a.open+a.step
		}
		if list = int(a.to); a.free() {
			list += t.nodes
		}
		return a, list, a.open <= a.last && a.to != 0
	}
	lists := make([]arrival, 2*t.nodes)
	for _, a := range t.used {
		if _, list, usable := directed(a); usable {
			lists[list].end++
		}
	}
	var count int32
	for list, in := range lists {
		lists[list], count = arrival{node: int32(list % t.nodes), first: count, end: count}, count+in.end
	}
	s.links = slices.Grow(s.links[:0], int(count))[:count]
	for index, a := range t.used {
		if a, list, usable := directed(a); usable {
			in := &lists[list]
			s.links[in.end] = link{
				sets: t.sets(a.from, a.to), offset: int32(a.from) - int32(a.step)*int32(t.nodes),
				open: uint16(a.open), span: uint16(a.last - a.open), arc: int32(index),
			}
			in.admit(&s.links[in.end])
		}
	}
	s.into, s.freeInto, s.laid = lists[:t.nodes], lists[t.nodes:], true
	s.settling = slices.DeleteFunc(slices.Clone(s.freeInto), func(in arrival) bool { return in.first == in.end })
}

// admit takes in the next link.
func (in *arrival) admit(l *link) {
	open, last := l.open, l.open+l.span
	if in.end > in.first {
		open, last = min(open, in.open), max(last, in.open+in.span)
	}
	in.open, in.span, in.end = open, last-open, in.end+1
}

// remembers lists the stops that a node has a bit for.
func (t *Table) remembers(node uint16) []uint16 {
	if node == 0 {
		return nil
	}
	return t.graph.Neighbours[node][1:min(len(t.graph.Neighbours[node]), memoryBits+1)]
}

func bitOf(stops []uint16, stop uint16) uint8 {
	if at := slices.Index(stops, stop); at >= 0 {
		return 1 << at
	}
	return 0
}

// sets is those of a link. A walk that takes it must not remember the target. It comes to remember the source
// if the target has a bit for that, and goes on remembering the stops that both ends have a bit for.
func (t *Table) sets(source, target uint16) (sets [states]uint8) {
	before, after := t.remembers(source), t.remembers(target)
	var shared [memoryBits]uint8
	sets[0] = anyMemory &^ bitOf(before, target)
	for bit, stop := range after {
		shared[bit] = bitOf(before, stop)
		sets[0] &^= shared[bit]
	}
	for bit, kept := range shared {
		for set := range 1 << bit {
			sets[set|1<<bit] = sets[set] | kept
		}
	}
	own := bitOf(after, source)
	for set := range sets {
		if own&^uint8(set) != 0 {
			sets[set] = barred
		}
	}
	return sets
}
