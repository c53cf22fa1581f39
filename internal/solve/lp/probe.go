package lp

// snapshot is the state that a probe disturbs.
type snapshot struct {
	columns, logicals []variable
	basis             []ref
	inverse, norms    []float64
	updates           int
}

// Probe estimates the optimum if a row had other limits, by at most steps dual
// pivots from the current optimum, and then undoes them. It gives Inf if the
// limits cannot be met. It is the trial solve of strong branching.
func (lp *LP) Probe(row int, lower, upper float64, steps int) float64 {
	lp.save()
	defer lp.restore()
	lp.updates = 0
	lp.SetRowLimits(row, lower, upper)
	lp.computeValues()
	lp.shiftCosts(perturbation)
	if lp.dualSteps(min(steps, rebuildAfter), func() bool { return true }) == Infeasible {
		return Inf
	}
	return lp.Objective()
}

func (lp *LP) save() {
	s := &lp.snapshot
	s.columns = append(s.columns[:0], lp.columns...)
	s.logicals = append(s.logicals[:0], lp.logicals...)
	s.basis = append(s.basis[:0], lp.basis...)
	s.norms = append(s.norms[:0], lp.norms...)
	s.inverse = s.inverse[:0]
	for _, line := range lp.inverse {
		s.inverse = append(s.inverse, line...)
	}
	s.updates = lp.updates
}

func (lp *LP) restore() {
	s := &lp.snapshot
	copy(lp.columns, s.columns)
	copy(lp.logicals, s.logicals)
	copy(lp.basis, s.basis)
	copy(lp.norms, s.norms)
	for position, line := range lp.inverse {
		copy(line, s.inverse[position*len(line):])
	}
	lp.updates = s.updates
}
