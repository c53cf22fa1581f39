package exact

import (
	"math"
	"math/bits"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp"
)

// From the LP's duals to a proof. For any multipliers y of the right signs, a
// plan that obeys the rows costs at least
//
//	Σ y·limit  +  the reduced costs of its columns,
//
// whether or not y is optimal. So y is rounded to whole numbers in a fine unit,
// and from there on all arithmetic is exact.

// noBound is a bound that says nothing. Sums of reduced costs stop at it.
const noBound int64 = -1 << 62

// scale converts between true costs, the fine unit, and the LP's unit.
type scale struct {
	pricing.Scale
	unit float64 // fine units in the LP's unit, which is about an arc's cost
	// budget limits the multipliers' total size, so that no sum over as many arcs as there are places overflows.
	budget float64
}

func newScale(cutoff int64, places int) scale {
	const fineBits = 49
	s := scale{Scale: pricing.Scale{Cutoff: cutoff, Shift: fineBits - bits.Len(uint(places)) - bits.Len64(uint64(cutoff))}}
	s.unit = max(float64(s.Fine(cutoff))/float64(places), 1)
	s.budget = (1 << 60) / float64(places)
	return s
}

// whole converts a bound back, rounding up since true costs are whole numbers.
func (s scale) whole(bound int64) int64 {
	switch {
	case bound <= 0:
		return 0
	case bound > s.Fine(s.Cutoff):
		return s.Cutoff
	case s.Shift < 0:
		return bound << -s.Shift
	}
	return (bound-1)>>s.Shift + 1
}

// inLP converts a true cost for the LP.
func (s scale) inLP(cost int64) float64 { return math.Ldexp(float64(cost), s.Shift) / s.unit }

// multipliers are rounded duals, folded into prices on places, arcs, cuts and fleets.
type multipliers struct {
	// base is Σ y·limit, less the most that vehicles and skips could save.
	base   int64
	prices pricing.Prices
	fleets []fleetPrices
	spare  int64
}

type fleetPrices struct{ path, work, vehicle int64 }

// pricesFor is the prices of one class.
func (m *multipliers) pricesFor(class *network.Class) *pricing.Prices {
	if class.Fleet == vrp.None {
		return &m.prices
	}
	own := m.prices
	own.Path, own.Work = m.fleets[class.Fleet].path, m.fleets[class.Fleet].work
	return &own
}

// roundDuals rounds multipliers given in the LP's unit. One that is not a
// number or has the wrong sign becomes 0, and all shrink if they are too large.
func (w *Worker) roundDuals(rows []*row, duals []float64) []int64 {
	fine, total, subsets := make([]float64, len(duals)), 0.0, 0
	for i, r := range rows {
		y := duals[i] * w.tree.scale.unit * r.inLP()
		if tamper := w.tree.tuning.tamper; tamper != nil {
			y = tamper(y)
		}
		usable := y >= 1 && r.lower != noLower || y <= -1 && r.upper != noUpper
		if usable && r.kind == subsetRow {
			subsets++
			usable = subsets <= pricing.MaxCuts || !w.master.family.subsetRule(w).limited
		}
		if usable && math.Abs(y) < 1e30 {
			fine[i] = y
			total += math.Abs(y) * float64(max(-r.vehicles, 1))
		}
	}
	if !w.master.onArcs() {
		total *= network.LegsPerPlace
	}
	shrink := min(w.tree.scale.budget/total, 1)
	rounded := make([]int64, len(duals))
	for i, y := range fine {
		rounded[i] = int64(math.Round(y * shrink))
	}
	return rounded
}

// fold turns rounded duals into prices. They last until the next call.
func (w *Worker) fold(rows []*row, duals []int64) *multipliers {
	size := w.master.places
	m := &multipliers{
		prices: pricing.Prices{Scale: w.tree.scale.Scale, Enter: make([]int64, size), Leave: make([]int64, size)},
		fleets: make([]fleetPrices, len(w.network.Fleets)),
	}
	w.tolls.clear()
	for i, y := range duals {
		if y != 0 {
			w.foldRow(m, rows[i], y)
		}
	}
	for _, c := range w.tree.sides {
		m.base += min(m.reducedSide(c), 0) * int64(c.most)
	}
	if w.tree.symmetric {
		evenOut(&m.prices)
		w.tolls.evenOut()
	}
	return m
}

func (w *Worker) foldRow(m *multipliers, r *row, y int64) {
	if y > 0 {
		m.base += y * int64(r.lower)
	} else {
		m.base += y * int64(r.upper)
	}
	switch place, enters := r.entered(); {
	case enters:
		m.prices.Enter[place] -= y
	case r.kind == degreeRow:
		m.prices.Leave[r.tails[0]] -= y
	case r.kind == subsetRow:
		m.prices.Cuts = append(m.prices.Cuts, pricing.Cut{Members: r.heads, Memory: r.memory, Penalty: -y})
	case r.spares != 0:
		m.spare -= y * int64(r.spares)
	case r.heads == nil:
		f := &m.fleets[r.fleet]
		f.path, f.work, f.vehicle = f.path-y*int64(r.paths), f.work-y*int64(r.work), f.vehicle-y*int64(r.vehicles)
	default:
		w.tolls.add(&m.prices, r, -y)
	}
}

// reducedSide is the reduced cost of vehicles or a skip, before the prices are evened out.
func (m *multipliers) reducedSide(c *column) int64 {
	cost := m.prices.Fine(c.cost)
	switch {
	case c.kind == vehicleColumn:
		return cost + m.fleets[c.fleet].vehicle
	case c.skip.Spare:
		cost += m.spare
	}
	return cost + m.prices.Enter[c.skip.Place]
}

// evenOut gives both directions their mean price, rounded down. In a symmetric problem
// every row counts a route and its mirror alike, so no route's reduced cost rises.
func evenOut(prices *pricing.Prices) {
	for place := range prices.Enter {
		mean := (prices.Enter[place] + prices.Leave[place]) >> 1
		prices.Enter[place], prices.Leave[place] = mean, mean
	}
}

// pathSaving is the most that the paths of a plan can take off the base, given the least reduced cost in each class.
func (w *Worker) pathSaving(least []int64) int64 {
	var byClass, lowest int64
	for class, cost := range least {
		most := int64(max(w.network.Classes[class].Most, w.tree.task.MaxRoutes, 1))
		if cost < noBound/most/int64(len(least)) {
			return -noBound
		}
		byClass, lowest = byClass-min(cost, 0)*int64(w.network.Classes[class].Most), min(lowest, cost)
	}
	return min(byClass, -lowest*int64(w.tree.task.MaxRoutes))
}

// bound is the base less a saving.
func (m *multipliers) bound(saving int64) int64 {
	if saving >= -noBound {
		return noBound
	}
	return max(m.base-saving, noBound)
}

// slack is how far a bound lies below every plan that is not of interest. Any
// column of a plan that is of interest has a reduced cost below it.
func (w *Worker) slack(bound int64) int64 {
	return w.tree.scale.Fine(w.tree.cutoff.Load()-1) + 1 - bound
}

// worthAdding is the reduced cost below which a column would enter the LP.
func (w *Worker) worthAdding() int64 { return -int64(4e-9*w.tree.scale.unit) - 1 }
