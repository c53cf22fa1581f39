package exact

import (
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/vrp"
)

// tolls are the prices between places, apart from those of large sets. Few pairs of places have any, so it keeps the rows that have set them.
type tolls struct {
	between vrp.Matrix
	rows    []*row
}

// largeSet is the size from which a capacity cut has too many arcs to write a price on each.
const largeSet = 100

// add charges a price on the arcs that a row counts.
func (t *tolls) add(to *pricing.Prices, r *row, price int64) {
	if r.kind == capacityRow && len(r.heads) > largeSet && len(to.Tolls) < 64 {
		addLargeSet(to, r.heads, price)
		return
	}
	if t.between.Cells == nil {
		t.between = vrp.NewMatrix(len(to.Enter))
	}
	for _, from := range r.tails {
		prices := t.between.Row(int(from))
		for _, head := range r.heads {
			prices[head] += price
		}
	}
	t.rows, to.Between = append(t.rows, r), t.between
}

func addLargeSet(to *pricing.Prices, stops []uint16, toll int64) {
	if to.Inside == nil {
		to.Inside = make([]uint64, len(to.Enter))
	}
	for _, stop := range stops {
		to.Inside[stop] |= 1 << len(to.Tolls)
	}
	to.Tolls = append(to.Tolls, toll)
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
