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
	leastTableBytes = 64
)

type knapsack struct {
	stock
	values []int64 // by kind, none negative
	pace   *meter

	cellBits uint      // a cell is 1<<cellBits units
	ceilings [][]int64 // by first kind and cells of room
	rows     [][]int64 // the memory of the table, kept from one use to the next

	need  int64 // the least value of a pattern that is visited
	visit func(p pattern, value int64) bool
	taken pattern
}

// tabulate prepares for walks over a stock, in a table of about the given bytes
// at most. The walks follow the stock's counts, which may fall but not rise.
// Every call on one knapsack has the same kinds, capacity and bytes.
func (k *knapsack) tabulate(s stock, values []int64, bytes int64) {
	k.stock, k.values = s, values
	width := k.chooseCells(bytes)
	kinds, used := len(s.sizes), 0
	k.ceilings = slices.Grow(k.ceilings[:0], kinds+1)[:kinds+1]
	k.ceilings[kinds] = k.row(used, width)
	clear(k.ceilings[kinds])
	for kind := kinds - 1; kind >= 0; kind-- {
		k.ceilings[kind] = k.ceilings[kind+1]
		if k.adds(kind) {
			used++
			k.ceilings[kind] = k.row(used, width)
			copy(k.ceilings[kind], k.ceilings[kind+1])
			k.addKind(k.ceilings[kind], kind)
		}
	}
}

// adds reports whether a kind can add value, and so needs a row of its own.
func (k *knapsack) adds(kind int) bool { return k.counts[kind] > 0 && k.values[kind] > 0 }

// chooseCells sets the finest cell that so many bytes allow even if each kind
// has a row, and returns the length of a row.
func (k *knapsack) chooseCells(bytes int64) int {
	cells := min(max(bytes/int64(8*(len(k.sizes)+1)), 1), maxCells)
	for k.cellBits = 0; k.capacity>>k.cellBits >= cells; {
		k.cellBits++
	}
	return int(k.capacity>>k.cellBits) + 1
}

// row allocates the table a row at a time, since all at once would be a long pause.
func (k *knapsack) row(index, width int) []int64 {
	if index == len(k.rows) {
		k.rows = append(k.rows, make([]int64, width))
		k.pace.spend(4 * width)
	}
	return k.rows[index]
}

func (k *knapsack) bytes() int64 {
	return int64(8*len(k.rows)*len(k.rows[0]) + leastTableBytes*len(k.sizes))
}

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
