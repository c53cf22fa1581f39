package exact

import (
	"errors"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/lp"
)

// The bounding of one node: rounds of pricing, narrowing and cutting. The node's
// bound rises only in raise, on what an exact pricing or a table of walks proves. All other choices
// here rest on the LP's floating point, and decide only how the time is spent.

// strengthen adds rules and cuts and narrows the graphs until that no longer pays. If pricing
// cannot bear what was added last, it goes back to how things were.
func (w *Worker) strengthen() error {
	var bearable *state
	defer func() { w.maxWork = 0 }()
	for stalls, before := 0, 0.0; ; {
		m, bound, err := w.optimise(false)
		if errors.Is(err, pricing.ErrTooMany) && bearable != nil {
			if w.retreat(bearable); w.master.saturated {
				stalls = w.tree.tuning.stalls
			}
			m, bound, err = w.optimise(false)
		}
		if err != nil {
			return err
		}
		w.tree.offer(w.flow.round(w.network, w.tree.symmetric))
		if err := w.narrow(m, bound); err != nil {
			return err
		}
		if w.master.fresh {
			stalls, before, w.master.fresh, bearable = 0, 0, false, nil
			continue
		}
		if w.headedForRoutes() && w.routesWouldPay() {
			return nil
		}
		value := w.master.program.Objective()
		if value-before <= w.tree.tuning.stallGain*max(w.cutoffInLP()-before, 0) {
			stalls++
		}
		if before, w.master.lastRule = value, 0; w.master.labels() {
			bearable, w.maxWork = w.master.save(), unbearable*w.tree.tuning.subsetWork
		}
		switch {
		case w.master.labels() && len(w.costlyVehicles()) > 0:
			return nil
		case w.followBrokenRule(), w.followTime():
			stalls = 0
		case stalls >= w.tree.tuning.stalls || !w.addCuts():
			return nil
		}
	}
}

// unbearable is how many times the work at which cutting ends a sweep may take, before the last cuts or rules are taken back.
const unbearable = 4

// retreat goes back to a state, and sees to it that what came next is not tried again.
func (w *Worker) retreat(bearable *state) {
	rule := w.master.lastRule
	w.loadMaster(bearable)
	w.master.refused, w.master.saturated, w.maxWork = w.master.refused|rule, w.master.saturated || rule == 0, 0
}

// cutoffInLP is the cost of the dearest plan that is still of interest, in the LP's unit.
func (w *Worker) cutoffInLP() float64 { return w.tree.scale.inLP(w.tree.cutoff.Load() - 1) }

// narrow has the family drop what it can, each time the gap has shrunk enough.
func (w *Worker) narrow(m *multipliers, bound int64) error {
	if w.node.bound >= w.tree.refreshCutoff() {
		return errPruned
	}
	const shrunkTo = 0.85
	slack := w.slack(bound)
	if bound == noBound || float64(slack) > shrunkTo*float64(w.master.narrowedAt) {
		return nil
	}
	w.master.narrowedAt = slack
	if err := w.master.family.narrow(w, m, bound); err != nil && !errors.Is(err, pricing.ErrTooMany) {
		return err
	}
	return w.solveLP()
}

func (w *Worker) solveLP() error {
	if status := w.master.program.Solve(w.proceed); status != lp.Optimal && !w.proceed() {
		return pricing.ErrStopped
	}
	w.flow.load(w.master.places, w.master.pathsInUse())
	return nil
}

// capacityRounds limits the rounds of capacity cuts before exact pricing.
func (w *Worker) capacityRounds() int {
	switch {
	case w.tree.crowded():
		return 10
	case w.node.depth > 0:
		return 2
	case w.headedForRoutes():
		return w.tree.tuning.rootRounds / 6
	}
	return w.tree.tuning.rootRounds
}

// headedForRoutes reports whether this is the arc LP's root with routes so short
// that the route LP will most likely take over, and need not be kept waiting.
func (w *Worker) headedForRoutes() bool {
	shortRoute := 0.625 * w.tree.tuning.routeLength
	return w.master.onArcs() && w.node.depth == 0 && !w.tree.crowded() && float64(w.network.Stops()) <= shortRoute*float64(w.tree.task.MinRoutes)
}

// raise takes in a bound on the node in the fine unit.
func (w *Worker) raise(bound int64) error {
	if w.tree.raise(w.node, w.tree.scale.whole(bound)); w.node.bound >= w.tree.refreshCutoff() {
		return errPruned
	}
	if !w.proceed() {
		return pricing.ErrStopped
	}
	return nil
}

// addCuts adds many capacity cuts, or else a few with subset-row cuts and memory. It reports whether it found any.
func (w *Worker) addCuts() bool {
	const many = 10
	var cuts []*row
	if w.master.program.Objective() <= w.cutoffInLP()+tolerance {
		cuts = w.capacityCuts()
	}
	if len(cuts) >= many {
		return w.addRows(cuts)
	}
	cuts = append(cuts, w.subsetCuts(w.master.family.subsetRule(w))...)
	learnt := w.rememberCycles()
	return w.addRows(cuts) || learnt
}

func (w *Worker) addCapacityCuts() bool {
	return w.master.program.Objective() <= w.cutoffInLP()+tolerance && w.addRows(w.capacityCuts())
}

func (w *Worker) addRows(cuts []*row) bool {
	if len(cuts) > 0 {
		w.master.removeSlackCuts()
		w.master.addRows(cuts)
	}
	return len(cuts) > 0
}
