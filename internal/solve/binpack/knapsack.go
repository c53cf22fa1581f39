package binpack

// The exact search over patterns, in integers. It serves to price the pattern
// LP and to list the branches of the tree.
//
// A depth-first walk picks items by falling size. It is cut off by a table,
// made by dynamic programming, of the most value that the smaller kinds can add.
// The table measures room in cells and rounds each size down to whole cells, so
// it never promises too little, whatever the capacity. When a cell is one unit
// it is exact, and the walk goes straight to the best pattern.

import "slices"

const (
	// maxCells is the most columns that the table has.
	maxCells = 2048
	// leastTableBytes is what a table of one column takes for each kind.
	leastTableBytes = 40
)

type knapsack struct {
	stock
	values []int64 // by kind, none negative
	pace   *meter

	cellBits uint      // a cell is 1<<cellBits units
	ceilings [][]int64 // by first kind and cells of room
	store    []int64

	need  int64 // the least value of a pattern that is visited
	visit func(p pattern, value int64) bool
	taken pattern
}

// tabulate prepares for walks over a stock, in a table of about the given bytes
// at most. The walks follow the stock's counts, which may fall but not rise.
func (k *knapsack) tabulate(s stock, values []int64, bytes int64) {
	k.stock, k.values = s, values
	kinds, rows := len(s.sizes), 1
	for kind, count := range s.counts {
		if count > 0 && values[kind] > 0 {
			rows++
		}
	}
	cells := min(max(bytes/int64(8*rows), 1), maxCells)
	for k.cellBits = 0; s.capacity>>k.cellBits >= cells; {
		k.cellBits++
	}
	width := int(s.capacity>>k.cellBits) + 1
	if len(k.store) < rows*width {
		k.store = make([]int64, rows*width)
	}
	k.ceilings = slices.Grow(k.ceilings[:0], kinds+1)[:kinds+1]
	row, free := k.store[:width], k.store[width:]
	k.ceilings[kinds] = row
	clear(row)
	for kind := kinds - 1; kind >= 0; kind-- {
		if s.counts[kind] > 0 && values[kind] > 0 {
			copy(free, row)
			row, free = free[:width], free[width:]
			k.addKind(row, kind)
		}
		k.ceilings[kind] = row
	}
}

func (k *knapsack) bytes() int64 { return int64(8*len(k.store) + leastTableBytes*len(k.sizes)) }

// fork returns a knapsack that shares the table, for a walk within a walk.
func (k *knapsack) fork(need int64) *knapsack {
	other := *k
	other.need, other.taken = need, nil
	return &other
}

// addKind lets a row of the table use a kind, in lots of 1, 2, 4, … items.
func (k *knapsack) addKind(row []int64, kind int) {
	left := min(int64(k.counts[kind]), k.capacity/k.sizes[kind])
	for lot := int64(1); left > 0; lot = min(2*lot, left) {
		cells, value := int(lot*k.sizes[kind]>>k.cellBits), lot*k.values[kind]
		with := row[cells:]
		without := row[:len(with)]
		for c := len(with) - 1; c >= 0; c-- {
			with[c] = max(with[c], without[c]+value)
		}
		left -= lot
		k.pace.spend(len(row))
	}
}

// ceiling is at least the value that the kinds from first on can put in room.
func (k *knapsack) ceiling(first int, room int64) int64 {
	return k.ceilings[first][room>>k.cellBits]
}

// each visits the patterns that have lead as their largest kind and are worth
// at least k.need, which visit may raise. It reports false if visit or the meter
// ended the walk. The pattern is valid during the visit only.
func (k *knapsack) each(lead int, visit func(p pattern, value int64) bool) bool {
	k.visit, k.taken = visit, k.taken[:0]
	return k.take(lead, k.capacity, 0)
}

// take walks the patterns that go on with one or more items of a kind.
func (k *knapsack) take(kind int, room, value int64) bool {
	size, before := k.sizes[kind], len(k.taken)
	for len(k.taken)-before < k.counts[kind] && size <= room {
		k.taken = append(k.taken, kind)
		room, value = room-size, value+k.values[kind]
	}
	for len(k.taken) > before {
		if value+k.ceiling(kind+1, room) >= k.need && !k.extend(kind+1, room, value) {
			return false
		}
		k.taken = k.taken[:len(k.taken)-1]
		room, value = room+size, value-k.values[kind]
	}
	return k.pace.spend(15)
}

// extend walks the patterns that go on with kinds from first on, or end here.
func (k *knapsack) extend(first int, room, value int64) bool {
	kind := first + firstAtMost(k.sizes[first:], room)
	for ; kind < len(k.sizes) && value+k.ceiling(kind, room) >= k.need; kind++ {
		if !k.take(kind, room, value) {
			return false
		}
	}
	return k.pace.spend(30) && (value < k.need || k.visit(k.taken, value))
}

// bestByLead returns, for each kind, the most valuable pattern that it leads if
// that is worth more than floor, and a value that no pattern exceeds. That
// value holds only if the meter has not stopped.
func (k *knapsack) bestByLead(floor int64) (patterns []pattern, most int64) {
	most = floor
	var best pattern
	keep := func(p pattern, value int64) bool {
		best, most, k.need = append(best[:0], p...), max(most, value), value+1
		return true
	}
	for lead, value := range k.values {
		best, k.need = nil, floor+1
		if value > 0 && k.each(lead, keep) && best != nil {
			patterns = append(patterns, best)
		}
	}
	return patterns, most
}
