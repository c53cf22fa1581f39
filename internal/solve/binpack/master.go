package binpack

// The pattern LP (Gilmore and Gomory, 1961): cover the stock with the fewest
// patterns, each used any fraction of times. A row stands for a kind and a
// column for a pattern, and columns are generated as the knapsack finds them.
//
// It only advises. Its duals become a bound through prices, and its values
// tell the tree which branch to try first.

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/solve/lp"
)

const (
	// maxRows is the most kinds for which the LP is worth its time.
	maxRows = 1000
	// columnsPerRow limits the columns that are kept.
	columnsPerRow = 10
	// seedTurns limits the work of seed, in calls of a meter.
	seedTurns = 200
	// tolerance is the least that counts in the LP's values.
	tolerance = 1e-6
	// worthAdding is the price above which a pattern improves the LP.
	worthAdding = fullPrice + fullPrice>>24
)

type master struct {
	lp      lp.LP
	columns []pattern // nil for those that newMaster adds
	pricer  knapsack
	pace    *meter
	// tableBytes is the memory for pricing.
	tableBytes int64
	// dual reads the multiplier of a kind.
	dual func(kind int) float64
}

// masterBytes estimates the memory of an LP, apart from pricing.
func masterBytes(s stock) int64 {
	rows := int64(len(s.sizes))
	itemsPerBin := int64(len(s.items().sizes) / max(s.volumePrices().bound(s), 1))
	return rows * (12*rows + 2*columnsPerRow*(200+50*itemsPerBin))
}

// newMaster starts with columns that keep the LP feasible at every node: a bin
// for each single item. Free columns let an item take the place of a larger
// one, which steadies the duals (Valério de Carvalho, 2005).
func newMaster(kinds int, tableBytes int64, pace *meter) *master {
	m := &master{pace: pace, pricer: knapsack{pace: pace}, tableBytes: tableBytes}
	m.dual = m.lp.Dual
	for range kinds {
		m.lp.AddRow(0, lp.Inf, nil)
	}
	for kind := range int32(kinds) {
		m.lp.AddColumn(1, lp.Inf, []lp.Entry{{Index: kind, Value: 1}})
		if kind > 0 {
			m.lp.AddColumn(0, lp.Inf, []lp.Entry{{Index: kind - 1, Value: -1}, {Index: kind, Value: 1}})
		}
	}
	m.columns = make([]pattern, m.lp.Columns())
	return m
}

func (m *master) add(p pattern) {
	var entries []lp.Entry
	for i, kind := range p {
		if i == 0 || kind != p[i-1] {
			entries = append(entries, lp.Entry{Index: int32(kind)})
		}
		entries[len(entries)-1].Value++
	}
	m.lp.AddColumn(1, lp.Inf, entries)
	m.columns = append(m.columns, p)
	m.pace.spend(100 * len(p))
}

// solve generates columns until the stock seems to fit in so many bins, or
// prices prove that it does not, or none is left to add. It returns the last
// prices, which are true for this stock unless the meter has stopped.
func (m *master) solve(s stock, bins int) prices {
	m.restrict(s)
	for {
		status := m.optimise()
		if m.pace.stopped || status == lp.Optimal && m.lp.Objective() <= float64(bins)+tolerance {
			return s.volumePrices()
		}
		p, patterns := m.price(s)
		if status != lp.Optimal || len(patterns) == 0 || p.bound(s) > bins {
			return p
		}
		m.dropIdleColumns()
		for _, pattern := range patterns {
			m.add(pattern)
		}
	}
}

// restrict sets the LP to cover a stock, with only the patterns that it has.
func (m *master) restrict(s stock) {
	for kind, count := range s.counts {
		m.lp.SetRowLimits(kind, float64(count), lp.Inf)
	}
	for column, p := range m.columns {
		if s.has(p) {
			m.lp.SetColumnLimits(column, 0, lp.Inf)
		} else {
			m.lp.SetColumnLimits(column, 0, 0)
		}
	}
}

func (m *master) optimise() lp.Status {
	rows := m.lp.Rows()
	work := 2*rows*rows + 100*len(m.columns) // of the few pivots between two calls
	m.pace.spend(work)
	return m.lp.Solve(func() bool { return m.pace.spend(work) })
}

// price rounds the duals to prices, and finds the patterns that improve the LP.
func (m *master) price(s stock) (prices, []pattern) {
	values := make([]int64, len(s.sizes))
	for kind := range values {
		values[kind] = roundPrice(m.dual(kind))
	}
	m.pricer.tabulate(s, values, m.tableBytes)
	patterns, most := m.pricer.bestByLead(worthAdding)
	return prices{values, most}, patterns
}

// dropIdleColumns halves the columns once there are too many, dearest first.
func (m *master) dropIdleColumns() {
	if len(m.columns) < columnsPerRow*m.lp.Rows() {
		return
	}
	var idle []int
	for column, p := range m.columns {
		if p != nil && !m.lp.ColumnIsBasic(column) {
			idle = append(idle, column)
		}
	}
	slices.SortFunc(idle, func(a, b int) int { return cmp.Compare(m.lp.ReducedCost(a), m.lp.ReducedCost(b)) })
	drop := make([]bool, len(m.columns))
	for _, column := range idle[len(idle)/2:] {
		drop[column] = true
	}
	m.lp.RemoveColumns(drop)
	m.columns = lp.Without(m.columns, drop)
}

// favourite returns the pattern in stock that the LP uses most, or nil. The
// noise is added to each use, to vary the choice.
func (m *master) favourite(s stock, allowed func(pattern) bool, noise func() float64) pattern {
	var best pattern
	most := 0.0
	for column, p := range m.columns {
		if use := m.lp.Value(column); p != nil && use > tolerance {
			if use += noise(); use > most && s.has(p) && allowed(p) {
				best, most = p, use
			}
		}
	}
	return best
}

// seed adds every pattern that a walk finds, if they are few. Given those that
// are full enough for a tight packing, the LP needs no others to find it.
func (m *master) seed(k *knapsack) {
	turns := seedTurns
	k.pace = &meter{proceed: func() bool {
		turns--
		return m.pace.spend(workPerCall) && turns > 0
	}}
	var full []pattern
	keep := func(p pattern, _ int64) bool {
		full = append(full, slices.Clone(p))
		return len(full) < columnsPerRow*len(k.sizes)
	}
	for lead := range k.sizes {
		if !k.each(lead, keep) {
			return
		}
	}
	for _, p := range full {
		m.add(p)
	}
}
