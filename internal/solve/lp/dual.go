package lp

import "math"

// The dual simplex, with steepest-edge pricing (Forrest and Goldfarb, 1992) and
// Harris's two-pass ratio test. Invariant: under the shifted costs, no nonbasic
// variable has a reduced cost of the wrong sign beyond the tolerance.

// solveDual makes the values feasible.
func (lp *LP) solveDual(noise float64, proceed func() bool) Status {
	lp.shiftCosts(noise)
	status := lp.dualSteps(math.MaxInt, proceed)
	for _, v := range lp.variables {
		v.shift = 0
	}
	if !lp.stale {
		lp.computeReducedCosts()
	}
	return status
}

// shiftCosts gives every nonbasic variable a reduced cost of the right sign, and no ties.
func (lp *LP) shiftCosts(noise float64) {
	for _, v := range lp.variables {
		if v.state == basic || v.fixed() {
			continue
		}
		wanted := v.direction() * (max(v.direction()*v.reduced, 0) + noise*lp.jitter())
		v.shift += wanted - v.reduced
		v.reduced = wanted
	}
}

func (lp *LP) dualSteps(limit int, proceed func() bool) Status {
	for step := 0; step < limit && lp.mayPivot(step, proceed); step++ {
		position := lp.worstInfeasibility()
		if position < 0 {
			return Optimal
		}
		if !lp.dualStep(position) {
			return Infeasible
		}
	}
	return Stopped
}

// worstInfeasibility is the position whose variable lies furthest outside its
// limits, measured along the dual edge, or -1.
func (lp *LP) worstInfeasibility() int {
	worst, score := -1, 0.0
	for position, r := range lp.basis {
		v := lp.variable(r)
		excess := v.lower - v.value
		if excess <= primalTolerance {
			excess = v.value - v.upper
		}
		if excess > primalTolerance && excess*excess > score*lp.norms[position] {
			worst, score = position, excess*excess/lp.norms[position]
		}
	}
	return worst
}

// dualStep brings the variable at a position to its limit, or reports that nothing can.
func (lp *LP) dualStep(position int) bool {
	out := lp.variable(lp.basis[position])
	sign, limit, leavingState := 1.0, out.upper, atUpper
	if out.value < out.lower {
		sign, limit, leavingState = -1, out.lower, atLower
	}
	lp.loadRow(position)
	entering := lp.dualRatioTest(sign)
	in := entering.variable
	if in == nil {
		return false
	}
	if in.direction()*in.reduced < 0 {
		in.shift -= in.reduced
		in.reduced = 0
	}
	lp.loadColumn(entering.ref)
	lp.move(in, (out.value-limit)/lp.column[position])
	lp.pivot(position, entering.ref, leavingState)
	return true
}

// dualRatioTest picks, among the variables whose reduced costs reach zero about
// first, the one with the largest pivot.
func (lp *LP) dualRatioTest(sign float64) rowTerm {
	longest := Inf
	for _, term := range lp.row {
		direction := term.variable.direction()
		if size := sign * direction * term.value; size > pivotTolerance {
			if room := direction*term.variable.reduced + dualTolerance; room < longest*size {
				longest = max(room, 0) / size
			}
		}
	}
	var best rowTerm
	largest := pivotTolerance
	for _, term := range lp.row {
		direction := term.variable.direction()
		if size := sign * direction * term.value; size > largest && direction*term.variable.reduced <= longest*size {
			best, largest = term, size
		}
	}
	return best
}
