package exact

import (
	"errors"
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/vrp"
)

// Column generation. Pricing makes more effort as the LP nears its optimum, and ends exactly.

// optimise generates columns, and capacity cuts between them, until exact pricing finds no more. Unless it is to
// work thoroughly, it ends once those that are left hardly matter. It returns the last multipliers with their bound.
func (w *Worker) optimise(thoroughly bool) (*multipliers, int64, error) {
	m := w.master
	first := m.family.firstEffort()
	for effort, cutRounds := first, w.capacityRounds(); ; {
		p, err := w.priceOnce(effort)
		if err != nil {
			return nil, 0, err
		}
		more := p.added && (!m.labels() || !w.tailsOff(effort, p, thoroughly))
		if effort == pricing.Exact && p.added && w.boundLags(p) {
			if err := w.certify(p.duals); err != nil && !errors.Is(err, pricing.ErrTooMany) {
				return nil, 0, err
			}
			more = true // Narrowing needs the labels of the last pricing, and they are gone.
		}
		switch {
		case more:
			effort = max(first, min(effort, pricing.Careful))
		case m.pressure() > bearablePressure[effort]:
			m.followDuals()
			effort = min(effort, pricing.Careful)
		// Where rules bind, the first exact bound is worth more than any cut.
		case effort == max(first, pricing.Careful) && cutRounds > 0 && (w.network.Plain || m.narrowedAt != vrp.NoRoad) && w.addCapacityCuts():
			effort = first
			cutRounds--
		case effort < pricing.Exact:
			effort++
		case !m.raiseRelief():
			if m.labels() {
				w.setBox(m.duals())
			}
			return p.multipliers, p.bound, nil
		}
	}
}

// These are by effort. One is given up once the LP is within a tailShare of the gap
// of its optimum, and presses on its box no harder than is bearable.
var (
	tailShare        = [...]float64{pricing.Hasty: 1.2, pricing.Careful: 0.4, pricing.Exact: 0.1}
	bearablePressure = [...]float64{pricing.Hasty: 0.1, pricing.Careful: 0.1, pricing.Exact: 0}
)

// tailsOff reports whether more pricing with an effort is not worth its time, since the LP is near its optimum.
func (w *Worker) tailsOff(effort pricing.Effort, p priced, thoroughly bool) bool {
	value, cutoff := w.master.program.Objective(), w.cutoffInLP()
	gap := max(cutoff-value, cutoff/500)
	if effort == pricing.Exact {
		return !thoroughly && value < cutoff && value-float64(p.bound)/w.tree.scale.unit < tailShare[effort]*gap
	}
	return p.lag < tailShare[effort]*gap
}

// openGap is how far the node's bound is from the cutoff, in the LP's unit.
func (w *Worker) openGap() float64 { return w.cutoffInLP() - w.tree.scale.inLP(w.node.bound) }

// boundLags reports whether the root's bound is so far below what some duals are worth that certify would close much of its gap.
func (w *Worker) boundLags(p priced) bool {
	worth, cutoff := w.master.program.Objective()-p.lag/2, w.cutoffInLP()
	return w.master.labels() && w.node.depth == 0 && !slices.ContainsFunc(w.master.graphs, (*pricing.Graph).Stateful) &&
		w.openGap() > 1.4*max(cutoff-worth, cutoff/200)
}

// priced is the outcome of a pricing.
type priced struct {
	*multipliers
	duals []float64
	bound int64
	// added says that the LP gained columns that it can use.
	added bool
	// lag is about how far the LP's value may yet fall with this effort.
	lag float64
}

// priceOnce solves the LP and prices.
func (w *Worker) priceOnce(effort pricing.Effort) (p priced, err error) {
	if err := w.solveLP(); err != nil {
		return p, err
	}
	p.duals, p.bound = w.master.duals(), noBound
	p.multipliers = w.fold(w.master.rows, w.roundDuals(w.master.rows, p.duals))
	found, saving, err := w.master.family.price(w, p.multipliers, effort)
	if err != nil {
		return p, err
	}
	if effort == pricing.Exact {
		p.bound = p.multipliers.bound(saving)
	}
	if err := w.raise(p.bound); err != nil {
		return p, err
	}
	// A plan seldom has as many routes as it may.
	routes := min(max(w.flow.routes(), float64(w.tree.task.MinRoutes))/float64(max(w.tree.task.MaxRoutes, 1)), 1)
	worth := (float64(p.base) - routes*float64(saving)) / w.tree.scale.unit
	p.added, err = w.addColumns(found)
	p.lag = w.master.program.Objective() - worth
	return p, err
}

// addColumns reports whether the LP can use any of them.
func (w *Worker) addColumns(found []*column) (used bool, err error) {
	if len(found) == 0 {
		return false, nil
	}
	if keep := w.idleColumns(); len(w.master.columns) > 2*len(w.master.rows)+2*keep {
		w.master.trimColumns(keep)
	}
	pivots := w.master.program.Pivots()
	w.master.addColumns(found)
	err = w.solveLP()
	return w.master.program.Pivots() > pivots, err
}

// idleColumns is how many unused columns are worth keeping in the LP.
func (w *Worker) idleColumns() int { return 5*w.master.places + 50 }
