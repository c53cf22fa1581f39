package exact

import (
	"slices"

	"example.com/milkrun/internal/vrp"
)

// tolls are the prices between places. Few pairs of places have any, so it keeps the rows that have set them.
type tolls struct {
	between vrp.Matrix
	rows    []*row
}

// add charges a price on the arcs that a row counts, and returns all the prices.
func (t *tolls) add(r *row, price int64, places int) vrp.Matrix {
	if t.between.Cells == nil {
		t.between = vrp.NewMatrix(places)
	}
	for _, from := range r.tails {
		prices := t.between.Row(int(from))
		for _, to := range r.heads {
			prices[to] += price
		}
	}
	t.rows = append(t.rows, r)
	return t.between
}

func (t *tolls) clear() {
	for _, r := range t.rows {
		for _, from := range r.tails {
			prices := t.between.Row(int(from))
			for _, to := range r.heads {
				prices[to] = 0
			}
		}
	}
	t.rows = t.rows[:0]
}

// evenOut gives both directions their mean price, rounded down. Those of a row that counts the arcs within a set have it already.
func (t *tolls) evenOut() {
	for _, r := range t.rows {
		if slices.Equal(r.tails, r.heads) {
			continue
		}
		for _, from := range r.tails {
			for _, to := range r.heads {
				there, back := &t.between.Row(int(from))[to], &t.between.Row(int(to))[from]
				*there = (*there + *back) >> 1
				*back = *there
			}
		}
		t.rows = append(t.rows, &row{tails: r.heads, heads: r.tails})
	}
}
