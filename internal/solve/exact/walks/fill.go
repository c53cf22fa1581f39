package walks

import (
	"slices"
	"unsafe"

	"example.com/milkrun/internal/bulk"
)

// The passes that fill the table, a level at a time.

// cell holds for each set the cheapest walk up to its level whose memory is within that set.
type cell [states]int32

var empty = cell(slices.Repeat([]int32{unreached}, states))

// side is the walks from one end.
type side struct {
	// cells are by level and node. They begin with a level -1, at which only the depot is reached.
	cells []cell
	links []link
	// into and freeInto are by node, and settling is those of freeInto that have any links.
	into, freeInto, settling []arrival
	laid                     bool
	// best has the cheapest walk with any memory, by node and level, once it has been gathered.
	best []int32
	trie
}

// Fill works out the walks from the beginning of a path, or else from its end. It reports false if told to stop.
// The two may run side by side.
func (t *Table) Fill(forward bool, proceed func() bool) bool {
	s := &t.forward
	if !forward {
		if s = &t.back; t.mirrored {
			return true
		}
	}
	if !s.laid {
		t.lay(s, forward)
	}
	for i := range s.links {
		s.links[i].cost = t.used[s.links[i].arc].cost
	}
	if !proceed() {
		return false
	}
	t.begin(s)
	passes, askEvery := 0, 1+200_000/(len(s.links)+t.nodes)
	for level := range t.levels + 1 {
		row := int(level+1) * t.nodes
		extend(s.cells, row-t.nodes, row, level, s.into, s.links)
		for settled := false; !settled; passes++ {
			if passes%askEvery == 0 && !proceed() {
				return false
			}
			settled = len(s.settling) == 0 || !extend(s.cells, row, row, level, s.settling, s.links)
		}
	}
	return proceed()
}

// begin makes room for the cells, and fills level -1.
func (t *Table) begin(s *side) {
	size := int(t.levels+2) * t.nodes
	if cap(s.cells) < size {
		s.cells = unsafe.Slice((*cell)(bulk.Make[int32](size*states)), size)
	}
	s.cells, s.best, s.steps = s.cells[:size], s.best[:0], s.steps[:0]
	for node := range t.nodes {
		s.cells[node] = empty
	}
	s.cells[0] = cell{}
}

// row is the cells of a level, by node.
func (t *Table) row(s *side, level int32) []cell { return s.cells[int(level+1)*t.nodes:][:t.nodes] }

// gather copies the costs for one set out of the cells, by node and level.
func (t *Table) gather(costs []int32, s *side, set int) []int32 {
	height := int(t.levels + 1)
	costs = slices.Grow(costs[:0], height*t.nodes)[:height*t.nodes]
	for level := range height {
		row := t.row(s, int32(level))
		for node := range row {
			costs[node*height+level] = row[node][set]
		}
	}
	return costs
}
