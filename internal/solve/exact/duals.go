package exact

import (
	"math"
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
)

// The multipliers of the ascent: where they start, the duals that they stand for, and the subgradient that moves them.

// limit is one side of a row. Its dual is sign × (floor + multiplier).
type limit struct {
	row         int
	sign, floor float64
	// value is the limit in the LP, with all of a fleet's vehicles in use. The floor makes that cost nothing.
	value float64
}

func (w *Worker) findLimits() (limits []limit) {
	for i, r := range w.master.rows {
		place, enters := r.entered()
		lower, upper := r.limits()
		switch {
		case enters && place != cvrp.Depot:
		case r.kind == tallyRow && r.vehicles != 0:
			fleet, perVehicle := w.network.Fleets[r.fleet], -float64(r.vehicles)*r.inLP()
			if fleet.Hours == (r.work != 0) {
				limits = append(limits, limit{row: i, sign: -1, floor: w.tree.scale.inLP(fleet.Fixed) / perVehicle, value: perVehicle * float64(fleet.Count)})
			}
		default:
			if r.lower > 0 {
				limits = append(limits, limit{row: i, sign: 1, value: lower})
			}
			if r.upper < w.master.places-1 {
				limits = append(limits, limit{row: i, sign: -1, value: upper})
			}
		}
	}
	return limits
}

// surroundings has for each stop the mean cost of its few cheapest arcs from other stops, and that of its cheapest arc from the depot, in the LP's unit.
type surroundings struct{ near, far []float64 }

func (w *Worker) surroundings() surroundings {
	const few = 3
	size := w.master.places
	s, nearest := surroundings{make([]float64, size), slices.Repeat([]float64{math.Inf(1)}, size)}, make([]ranked, size)
	for _, g := range w.master.graphs {
		for i := range g.Arcs {
			from, to, cost := g.Class.Place(g.Arcs[i].From), g.Class.Place(g.Arcs[i].To), float64(g.Arcs[i].Cost)
			if from == cvrp.Depot {
				s.far[to] = min(s.far[to], cost)
			} else if to != cvrp.Depot {
				nearest[to].offer(int(from), cost, few*len(w.master.graphs))
			}
		}
	}
	unit := w.tree.scale.inLP(1)
	for stop := range size {
		if s.far[stop] *= unit; stop == cvrp.Depot || math.IsInf(s.far[stop], 1) {
			s.far[stop] = 0
		}
		for _, cost := range nearest[stop].keys {
			s.near[stop] += cost * unit / float64(len(nearest[stop].keys))
		}
	}
	return s
}

// scales has a size for the steps of each stop's multiplier: between the way from its neighbours and the LP's unit, which is what a stop costs in all.
func (s surroundings) scales() []float64 {
	scales := make([]float64, len(s.near))
	for stop, near := range s.near {
		scales[stop] = math.Sqrt(min(near, 4) + 0.02)
	}
	return scales
}

// firstDuals shares most of the cost of the best known plan among the stops: half by the way to each from the depot, and half by the way from its neighbours.
func (a *ascent) firstDuals(s surroundings) []float64 {
	far, allFar, allNear := slices.Clone(s.far), 1e-9, 1e-9
	for stop := range far {
		if loads := a.tables[0].Loads; loads != nil {
			far[stop] *= loads[stop]
		}
		allFar, allNear = allFar+far[stop], allNear+s.near[stop]
	}
	duals := make([]float64, len(far))
	for stop := range duals {
		duals[stop] = 0.4 * a.cutoffInLP() * (far[stop]/allFar + s.near[stop]/allNear)
	}
	return duals
}

// duals spreads multipliers over the rows, the first of which are those of the places. A cut's multiplier is
// a prize for entering its set: the arcs inside pay it as a toll, and each stop's dual gains it.
func (a *ascent) duals(multipliers []float64) []float64 {
	duals, places := make([]float64, len(a.rows)), a.master.places
	copy(duals[1:places], multipliers[1:])
	for i, l := range a.limits {
		duals[l.row] += l.sign * (l.floor + multipliers[places+i])
	}
	for i, prize := range multipliers[a.firstCut():] {
		row := len(a.master.rows) + i
		duals[row] = -prize
		for _, stop := range a.rows[row].heads {
			duals[stop] += prize
		}
	}
	return duals
}

// evaluation is what some multipliers are worth.
type evaluation struct {
	*multipliers
	// duals are theirs, with what each stop bears added. Their value is about the bound that they give.
	duals []float64
	value float64
}

// evaluate surveys the walks at some multipliers, which it lowers by their excess. A stop that is better skipped is left with no path.
func (a *ascent) evaluate(point []float64) (evaluation, error) {
	e, size := evaluation{multipliers: a.fold(a.rows, a.roundDuals(a.rows, a.duals(point)))}, a.master.places
	if err := a.survey(e.multipliers); err != nil {
		return e, err
	}
	for place, amount := range a.excess() {
		point[place] -= float64(amount) / a.tree.scale.unit
	}
	e.duals = a.duals(point)
	for place := 1; place < size; place++ {
		switch skip := a.skips[place]; {
		case skip != nil && a.skipPrice(skip, e.spare) < e.duals[place]+a.borne[place]:
			e.duals[place], a.paths[place] = a.skipPrice(skip, e.spare), weighted{}
		case a.paths[place].column != nil:
			e.duals[place] += a.borne[place]
		}
		e.value += e.duals[place]
	}
	for i, l := range a.limits {
		e.value += l.sign * point[size+i] * l.value
	}
	for i, cut := range a.cuts() {
		e.value -= point[a.firstCut()+i] * float64(cut.upper)
	}
	return e, nil
}

// fillGradient works out the subgradient from the paths of the last evaluation, and takes them into the mean flow.
func (a *ascent) fillGradient() {
	size, gradient := a.master.places, a.Gradient
	clear(gradient)
	count := func(c *column, value float64) {
		for i, l := range a.limits {
			gradient[size+i] -= l.sign * value * a.master.rows[l.row].coefficient(c)
		}
	}
	var paths []weighted
	for place := 1; place < size; place++ {
		path := a.paths[place]
		if path.column == nil && a.skips[place] != nil {
			count(a.skips[place], 1)
		} else if gradient[place]++; path.column != nil {
			paths = append(paths, path)
			count(a.withWork(path.column), path.value)
		}
	}
	a.flow.load(size, paths)
	a.recent.blend(&a.flow)
	for _, arc := range a.flow.arcs {
		gradient[arc.to] -= arc.amount
	}
	gradient[cvrp.Depot] = 0
	for i, l := range a.limits {
		gradient[size+i] += l.sign * l.value
	}
	a.fillCutGradient()
	for place, amount := range a.excess() {
		if float64(amount) > 1e-3*a.tree.scale.unit { // Its multiplier can rise no further.
			gradient[place] = min(gradient[place], 0)
		}
	}
}

func (a *ascent) skipPrice(skip *column, spare int64) float64 {
	if skip.skip.Spare {
		return a.tree.scale.inLP(skip.cost) + float64(spare)/a.tree.scale.unit
	}
	return a.tree.scale.inLP(skip.cost)
}

// withWork fills in a path's work, if a limit counts it.
func (a *ascent) withWork(c *column) *column {
	if g := a.master.graphs[c.class]; c.fleet >= 0 && a.network.Fleets[c.fleet].Hours {
		trip, _ := g.Class.Trace(0, c.places)
		c.work = trip.Work
	}
	return c
}
