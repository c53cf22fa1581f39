package exact

import (
	"math"
	"math/bits"

	"example.com/milkrun/internal/solve/lp"
	"example.com/milkrun/internal/vrp"
)

// Rows and columns. A column is a walk over places, and a row counts something
// about walks, so every row applies to every kind of column.

type rowKind int8

const (
	degreeRow   rowKind = iota // how often a place is entered or left
	branchRow                  // a decision
	capacityRow                // at most |S| − routes(S) arcs lie inside a set S
	subsetRow                  // pairs of visits to an odd set S number at most |S|/2
)

const (
	noLower = math.MinInt
	noUpper = math.MaxInt
)

// row limits the number of arcs from tails to heads. A subset row instead counts
// every second visit to heads, starting again on leaving memory. Rows never change.
type row struct {
	kind         rowKind
	tails, heads []uint16
	memory       []uint16
	lower, upper int
}

func (r *row) limits() (lower, upper float64) {
	lower, upper = float64(r.lower), float64(r.upper)
	if r.lower == noLower {
		lower = -lp.Inf
	}
	if r.upper == noUpper {
		upper = lp.Inf
	}
	return lower, upper
}

// column is a walk with its true cost: an arc, an edge as its two arcs, or a
// route from depot to depot. A column with relieves set is no walk, but meets
// that row's lower limit at a steep price, so the LP always has a solution.
// Columns never change.
type column struct {
	places   []uint16
	cost     int64
	relieves *row
}

// newColumn adds up a walk's cost. A long ng-route's may be cut off, which only the LP sees.
func newColumn(p *vrp.Problem, places ...uint16) *column {
	c := &column{places: places}
	for from, to := range c.arcs {
		c.cost += min(p.Cost.At(from, to), math.MaxInt64-c.cost)
	}
	return c
}

func routeColumn(p *vrp.Problem, route vrp.Route) *column {
	places := make([]uint16, len(route)+2)
	for i, stop := range route {
		places[i+1] = uint16(stop)
	}
	return newColumn(p, places...)
}

func (c *column) arcs(yield func(from, to int) bool) {
	for i := 1; i < len(c.places); i++ {
		if !yield(int(c.places[i-1]), int(c.places[i])) {
			return
		}
	}
}

// incidence works out a column's coefficients in a list of rows, 64 rows at a time.
type incidence struct {
	rows    []*row
	masks   [][]placeMasks // by block of rows, then place
	counts  [64]float32
	entries []lp.Entry
}

// placeMasks says which rows have a place in each of their sets.
type placeMasks struct{ tail, head, member, memory uint64 }

func newIncidence(rows []*row, places int) *incidence {
	in := &incidence{rows: rows, masks: make([][]placeMasks, (len(rows)+63)/64)}
	for block := range in.masks {
		in.masks[block] = make([]placeMasks, places)
	}
	for i, r := range rows {
		masks, bit := in.masks[i/64], uint64(1)<<(i%64)
		for _, place := range r.tails {
			masks[place].tail |= bit
		}
		for _, place := range r.memory {
			masks[place].memory |= bit
		}
		for _, place := range r.heads {
			if r.kind == subsetRow {
				masks[place].member |= bit
			} else {
				masks[place].head |= bit
			}
		}
	}
	return in
}

// of returns a column's nonzeros, which last until the next call.
func (in *incidence) of(c *column) []lp.Entry {
	in.entries = in.entries[:0]
	if c.relieves != nil {
		for i, r := range in.rows {
			if r == c.relieves {
				in.entries = append(in.entries, lp.Entry{Index: int32(i), Value: 1})
			}
		}
		return in.entries
	}
	for block, masks := range in.masks {
		var odd, touched uint64
		for i := 1; i < len(c.places); i++ {
			at := &masks[c.places[i]]
			hits := masks[c.places[i-1]].tail&at.head | odd&at.member
			odd = odd&at.memory ^ at.member
			for touched |= hits; hits != 0; hits &= hits - 1 {
				in.counts[bits.TrailingZeros64(hits)&63]++
			}
		}
		for ; touched != 0; touched &= touched - 1 {
			bit := bits.TrailingZeros64(touched) & 63
			in.entries = append(in.entries, lp.Entry{Index: int32(64*block + bit), Value: in.counts[bit]})
			in.counts[bit] = 0
		}
	}
	return in.entries
}

func everyPlace(size int) []uint16 {
	places := make([]uint16, size)
	for i := range places {
		places[i] = uint16(i)
	}
	return places
}
