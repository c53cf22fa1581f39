package exact

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/lp"
	"example.com/milkrun/internal/solve/network"
)

// master is the LP of the node in hand. Invariant: rows and columns match the
// LP's one for one, and every column keeps to the graphs' arcs.
type master struct {
	state
	program *lp.LP
	scale   scale
	places  int
	index   *incidence // of all rows; nil after they change
	fresh   bool       // the family has just changed, and nothing is priced yet
	// lastRule is the rule that pricing has just begun to follow, if any.
	lastRule network.Rules
}

// loadMaster makes a state the one in hand.
func (w *Worker) loadMaster(s *state) {
	w.program.Reset()
	m := &master{state: *s, program: &w.program, scale: w.tree.scale, places: w.network.Cost.Size}
	w.master, m.rows, m.columns = m, nil, nil
	if len(s.columns) == 0 {
		m.addRows(s.rows)
		m.addColumns(w.tree.sides)
		return
	}
	m.appendRows(s.rows)
	m.addColumns(s.columns)
	m.program.SetBasis(s.basis)
}

func (m *master) save() *state {
	saved := m.state
	saved.rows, saved.columns, saved.basis = slices.Clone(m.rows), slices.Clone(m.columns), m.program.Basis()
	return &saved
}

func (m *master) addColumns(columns []*column) {
	if m.index == nil {
		m.index = newIncidence(m.rows, m.places)
	}
	for _, c := range columns {
		cost, upper := m.scale.inLP(c.cost), lp.Inf
		switch {
		case c.kind == wallColumn:
			cost = c.wall.cost()
		case c.kind == reliefColumn:
			cost = m.relief
		case c.kind != walkColumn:
			cost, upper = m.scale.inLP(min(c.cost, m.scale.Cutoff)), float64(c.most)
		case c.places[0] != cvrp.Depot && len(c.places) == 3:
			upper = 0.5 // An edge between stops is driven at most once, so half each way.
		}
		m.program.AddColumn(cost, upper, m.index.of(c))
	}
	m.columns = append(m.columns, columns...)
}

// addRows adds rows, with relief for those that have a lower limit.
func (m *master) addRows(rows []*row) {
	m.appendRows(rows)
	var reliefs []*column
	for _, r := range rows {
		if r.lower > 0 {
			reliefs = append(reliefs, &column{kind: reliefColumn, relieves: r})
		}
	}
	if len(reliefs) > 0 {
		m.addColumns(reliefs)
	}
}

func (m *master) appendRows(rows []*row) {
	index, entries := newIncidence(rows, m.places), make([][]lp.Entry, len(rows))
	for j, c := range m.columns {
		for _, e := range index.of(c) {
			entries[e.Index] = append(entries[e.Index], lp.Entry{Index: int32(j), Value: e.Value})
		}
	}
	for i, r := range rows {
		lower, upper := r.limits()
		m.program.AddRow(lower, upper, entries[i])
	}
	m.rows, m.index = append(m.rows, rows...), nil
}

func (m *master) removeRows(unwanted func(i int) bool) {
	if drop := marked(len(m.rows), unwanted); drop != nil {
		m.program.RemoveRows(drop)
		m.rows, m.index = lp.Without(m.rows, drop), nil
	}
}

func (m *master) removeColumns(unwanted func(j int) bool) {
	if drop := marked(len(m.columns), unwanted); drop != nil {
		m.program.RemoveColumns(drop)
		m.columns = lp.Without(m.columns, drop)
	}
}

// marked says for each index whether it is chosen, or is nil if none is.
func marked(count int, chosen func(int) bool) []bool {
	marks := make([]bool, count)
	for i := range marks {
		marks[i] = chosen(i)
	}
	if !slices.Contains(marks, true) {
		return nil
	}
	return marks
}

// removeSlackCuts drops the cuts that do not bind.
func (m *master) removeSlackCuts() {
	m.removeRows(func(i int) bool { return m.rows[i].kind >= capacityRow && m.program.RowIsBasic(i) })
}

// trimColumns drops the unused columns of highest reduced cost, down to about keep.
func (m *master) trimColumns(keep int) {
	var idle []int
	for j, c := range m.columns {
		if c.kind == walkColumn && !m.program.ColumnIsBasic(j) && m.program.Value(j) == 0 {
			idle = append(idle, j)
		}
	}
	if len(idle) <= keep {
		return
	}
	slices.SortFunc(idle, func(a, b int) int { return cmp.Compare(m.program.ReducedCost(a), m.program.ReducedCost(b)) })
	drop := make([]bool, len(m.columns))
	for _, j := range idle[keep:] {
		drop[j] = true
	}
	m.removeColumns(func(j int) bool { return drop[j] })
}

// setGraphs moves to graphs with fewer arcs.
func (m *master) setGraphs(graphs []*pricing.Graph) {
	m.graphs = graphs
	open := arcsOf(graphs)
	m.removeColumns(func(j int) bool { return !open.allows(m.columns[j]) })
}

func (m *master) duals() []float64 {
	duals := make([]float64, len(m.rows))
	for i := range duals {
		duals[i] = m.program.Dual(i)
	}
	return duals
}

// raiseRelief makes relief dearer if the solution uses any, and reports whether it did.
func (m *master) raiseRelief() bool {
	used := false
	for j, c := range m.columns {
		used = used || c.relieves != nil && m.program.Value(j) > tolerance
	}
	if !used || m.relief > 200*float64(m.places) {
		return false
	}
	m.relief *= 4
	for j, c := range m.columns {
		if c.relieves != nil {
			m.program.SetCost(j, m.relief)
		}
	}
	return true
}
