package exact

import (
	"math/bits"
	"slices"

	"example.com/milkrun/internal/solve/lp"
)

// incidence works out a column's coefficients in a list of rows, 64 rows at a time.
type incidence struct {
	rows    []*row
	tallies []int          // the rows that have one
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
		if r.heads == nil {
			in.tallies = append(in.tallies, i)
		}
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
	if c.kind != walkColumn {
		for i, r := range in.rows {
			in.add(i, r.coefficient(c))
		}
		return in.entries
	}
	for _, i := range in.tallies {
		in.add(i, in.rows[i].coefficient(c))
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

func (in *incidence) add(row int, value float64) {
	if value != 0 {
		in.entries = append(in.entries, lp.Entry{Index: int32(row), Value: float32(value)})
	}
}

// coefficient is a column's in the LP, for a row that is no subset row. It is slow for a walk, unless the row has a tally or counts visits.
func (r *row) coefficient(c *column) (count float64) {
	place, enters := r.entered()
	switch {
	case c.kind == wallColumn && enters && place == int(c.wall.stop):
		return c.wall.sign
	case c.relieves == r, c.kind == skipColumn && enters && place == c.skip.Place:
		return 1
	case r.heads == nil:
		return float64(r.of(c)) * r.inLP()
	}
	for from, to := range c.arcs {
		if slices.Contains(r.heads, uint16(to)) && (enters || slices.Contains(r.tails, uint16(from))) {
			count++
		}
	}
	return count
}
