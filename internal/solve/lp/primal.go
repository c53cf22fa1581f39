package lp

import "math"

// The primal simplex, with devex pricing and a two-pass ratio test (Harris,
// 1973). Invariant: every variable lies within its widened limits, up to the tolerance.

// solvePrimal makes feasible values optimal.
func (lp *LP) solvePrimal(noise float64, proceed func() bool) Status {
	for _, v := range lp.variables {
		v.weight = 1
		if v.state == basic && !v.fixed() {
			v.slack = noise * lp.jitter()
		}
	}
	status := lp.primalSteps(noise, proceed)
	for _, v := range lp.variables {
		v.slack = 0
	}
	if !lp.stale {
		lp.computeValues()
		lp.computeReducedCosts()
	}
	return status
}

func (lp *LP) primalSteps(noise float64, proceed func() bool) Status {
	for step := 0; lp.mayPivot(step, proceed); step++ {
		entering, improvable := lp.bestEntering()
		if !improvable {
			return Optimal
		}
		if !lp.primalStep(entering, noise) {
			return Unbounded
		}
	}
	return Stopped
}

// bestEntering finds the nonbasic variable that lowers the cost most steeply.
func (lp *LP) bestEntering() (best ref, found bool) {
	score := 0.0
	for r, v := range lp.variables {
		if gain := -v.direction() * v.reduced; gain > dualTolerance && gain*gain > score*v.weight && !v.fixed() {
			best, score, found = r, gain*gain/max(v.weight, 1), true
		}
	}
	return best, found
}

// primalStep moves the entering variable as far as it can go, or reports that nothing stops it.
func (lp *LP) primalStep(entering ref, noise float64) bool {
	in := lp.variable(entering)
	direction := in.direction()
	lp.loadColumn(entering)
	position, distance := lp.primalRatioTest(direction)
	if span := in.upper - in.lower + 2*in.slack; span <= distance {
		if math.IsInf(span, 1) {
			return false
		}
		lp.move(in, direction*span)
		in.state = atUpper - in.state
		return true
	}
	lp.move(in, direction*distance)
	in.slack += noise * lp.jitter()
	leavingState := atUpper
	if direction*lp.column[position] > 0 {
		leavingState = atLower
	}
	lp.loadRow(position)
	lp.updateWeights(position, in.weight)
	lp.pivot(position, entering, leavingState)
	return true
}

// primalRatioTest picks, among the basic variables that reach a limit about
// first, the one with the largest pivot.
func (lp *LP) primalRatioTest(direction float64) (position int, distance float64) {
	longest := Inf
	for p, factor := range lp.column {
		if size := math.Abs(factor); size > pivotTolerance {
			if room := lp.room(p, direction) + primalTolerance; room < longest*size {
				longest = room / size
			}
		}
	}
	position, distance = -1, Inf
	largest := pivotTolerance
	for p, factor := range lp.column {
		if size := math.Abs(factor); size > largest {
			if room := lp.room(p, direction); room < longest*size {
				position, distance, largest = p, room/size, size
			}
		}
	}
	return position, distance
}

// room is how far the variable at a position can go as the entering one moves.
func (lp *LP) room(position int, direction float64) float64 {
	v := lp.variable(lp.basis[position])
	room := v.upper - v.value + v.slack
	if direction*lp.column[position] > 0 {
		room = v.value - v.lower + v.slack
	}
	if room < 0 {
		return 0
	}
	return room
}

func (lp *LP) updateWeights(position int, enteringWeight float64) {
	scale := enteringWeight / (lp.column[position] * lp.column[position])
	for _, term := range lp.row {
		if weight := term.value * term.value * scale; weight > term.variable.weight {
			term.variable.weight = weight
		}
	}
	lp.variable(lp.basis[position]).weight = max(scale, 1)
}
