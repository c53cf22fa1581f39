package exact

import (
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/exact/walks"
	"example.com/milkrun/internal/solve/network"
)

// What the ascent reads from its tables of walks: the share that each stop bears, and the bound.

// loadTables gives the tables their levels and the likely arcs. They have about so many cells in all, or fewer if
// that is enough for each stop. They have more if many arcs would otherwise take no level, but beyond 16 levels no more than fit the memory.
func (a *ascent) loadTables(cells int) {
	graphs := a.master.graphs
	nodes := len(graphs) * a.master.places
	most := int(a.tree.task.Memory/2/walks.CellBytes) / nodes
	a.together(len(graphs), func(class int, proceed func() bool) {
		proceed() // This takes a while, so others may have their turn first.
		c, lane := graphs[class].Class, a.lane
		if !c.Spans(lane) {
			lane = network.Clock
		}
		levels := max(min(int(a.perStop*float64(c.Lengths[lane])), cells/nodes), 2*c.Lengths[lane])
		a.tables[class].Load(graphs[class], lane, max(min(levels, most), 16))
	})
	a.useLikely()
}

// eachTable runs some jobs for each class, which report false if they are told to stop.
func (a *ascent) eachTable(jobs int, run func(class, job int, proceed func() bool) bool) error {
	done := make([]bool, jobs*len(a.tables))
	a.together(len(done), func(job int, proceed func() bool) { done[job] = run(job/jobs, job%jobs, proceed) })
	if slices.Contains(done, false) {
		return pricing.ErrStopped
	}
	return nil
}

// survey finds the cheapest walk through each place, over the arcs in use.
func (a *ascent) survey(m *multipliers) error {
	for class := range a.tables {
		a.tables[class].Price(m.pricesFor(a.network.Classes[class]))
	}
	if err := a.eachTable(2, func(class, side int, proceed func() bool) bool { return a.tables[class].Fill(side == 0, proceed) }); err != nil {
		return err
	}
	a.together(len(a.tables), func(class int, _ func() bool) { a.tables[class].Through(a.routes[class]) })
	a.share(a.Worker, a.part)
	return nil
}

// part is what a stop bears of a route, by its load or else by the count of stops. A route
// that loses may hide a fuller one that loses less for each part, so it counts as full.
func (a *ascent) part(class, place int, route pricing.Route) float64 {
	own, whole, full := 1.0, float64(len(route.Places)-2), 1.5*a.usual
	if loads := a.tables[class].Loads; loads != nil {
		own, whole, full = loads[place], 0, 1
		for _, visited := range route.Places {
			whole += loads[visited]
		}
	}
	if route.Reduced > 0 {
		whole = max(whole, full)
	}
	return own / whole
}

// excess has the most that each place has in any class.
func (a *ascent) excess() []int64 {
	most := make([]int64, a.master.places)
	for class := range a.tables {
		for place, excess := range a.tables[class].Excess() {
			most[place] = max(most[place], excess)
		}
	}
	return most
}

// saving is the most that the paths of a plan can take off the base, by the tables. No two paths end at one place.
func (a *ascent) saving() (saving int64) {
	lasts, most := make([]int64, a.master.places), 0
	for class := range a.tables {
		most += a.network.Classes[class].Most
		for place, cost := range a.tables[class].CheapestByLastStop() {
			lasts[place] = min(lasts[place], cost)
		}
	}
	slices.Sort(lasts)
	for _, cost := range lasts[:min(most, a.tree.task.MaxRoutes, len(lasts))] {
		saving = min(saving+min(-cost, -noBound/2), -noBound)
	}
	for _, excess := range a.excess() {
		saving = min(saving+min(excess, -noBound/2), -noBound)
	}
	return saving
}

// settled reports whether a saving is a negligible part of the gap.
func (a *ascent) settled(m *multipliers, saving int64) bool {
	return saving < a.slack(m.base)/100
}

// settle lowers some duals until the walks on the arcs in use have next to nothing to gain.
func (a *ascent) settle(duals []int64) error {
	const rounds = 6
	for range rounds {
		m := a.fold(a.rows, duals)
		if err := a.survey(m); err != nil {
			return err
		}
		if a.lower(a.Worker, duals, a.excess()); a.settled(m, a.saving()/4) {
			break
		}
	}
	return nil
}

// prove raises the node's bound from the mean point, and returns that point's duals.
// Each round settles them, and looks at every arc. It takes the arcs that it has missed into the next.
func (a *ascent) prove(rounds int) ([]float64, error) {
	mean, err := a.evaluate(slices.Clone(a.Mean))
	if err != nil {
		return nil, err
	}
	defer a.useLikely()
	duals := a.roundDuals(a.rows, mean.duals)
	for round := 1; ; round++ {
		if err := a.settle(duals); err != nil {
			return nil, err
		}
		m := a.fold(a.rows, duals)
		if err := a.eachTable(1, func(class, _ int, proceed func() bool) bool {
			return a.tables[class].Complete(m.pricesFor(a.network.Classes[class]), proceed)
		}); err != nil {
			return nil, err
		}
		saving := a.saving()
		if err := a.raise(m.bound(saving)); err != nil || round == rounds || a.settled(m, saving) {
			return mean.duals, err
		}
	}
}
