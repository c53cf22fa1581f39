package lp

// journal is what a probe has changed, so that it can be undone. A row of the
// inverse is copied only when it is first written.
type journal struct {
	open              bool
	columns, logicals []variable
	basis             []ref
	norms             []float64
	updates           int
	lines             [][]float64 // by position; empty if unchanged
}

// Probe estimates the optimum if a row had other limits, by at most steps
// dual pivots from the current optimum, and then undoes them. It gives Inf if
// the limits cannot be met. It is the trial solve of strong branching.
func (lp *LP) Probe(row int, lower, upper float64, steps int) float64 {
	if lp.stale {
		return lp.Objective()
	}
	lp.openJournal()
	defer lp.rollBack()
	lp.updates = 0
	lp.SetRowLimits(row, lower, upper)
	if !lp.RowIsBasic(row) {
		lp.computeValues()
	}
	lp.shiftCosts(perturbation)
	if lp.dualSteps(min(steps, rebuildAfter), func() bool { return true }) == Infeasible {
		return Inf
	}
	return lp.Objective()
}

func (lp *LP) openJournal() {
	j := &lp.journal
	j.columns, j.logicals = append(j.columns[:0], lp.columns...), append(j.logicals[:0], lp.logicals...)
	j.basis, j.norms = append(j.basis[:0], lp.basis...), append(j.norms[:0], lp.norms...)
	j.open, j.updates = true, lp.updates
	for len(j.lines) < len(lp.inverse) {
		j.lines = append(j.lines, nil)
	}
}

// writable returns a row of the inverse that is about to change.
func (lp *LP) writable(position int) []float64 {
	if j := &lp.journal; j.open && len(j.lines[position]) == 0 {
		j.lines[position] = append(j.lines[position], lp.inverse[position]...)
	}
	return lp.inverse[position]
}

func (lp *LP) rollBack() {
	j := &lp.journal
	copy(lp.columns, j.columns)
	copy(lp.logicals, j.logicals)
	copy(lp.basis, j.basis)
	copy(lp.norms, j.norms)
	for position, line := range lp.inverse {
		if len(j.lines[position]) > 0 {
			lp.inverse[position], j.lines[position] = j.lines[position], line[:0]
		}
	}
	j.open, lp.updates = false, j.updates
}
