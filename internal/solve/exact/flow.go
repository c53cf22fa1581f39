package exact

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/capacitycut"
	"example.com/milkrun/internal/solve/network"
)

// flow is an LP solution as amounts on arcs.
type flow struct {
	size   int
	amount []float64            // by tail, then head
	arcs   []arcFlow            // those with any
	around [][]capacitycut.Edge // by stop: the amounts to and from other stops, added up
}

type arcFlow struct {
	from, to int
	amount   float64
}

func (f *flow) on(from, to int) float64 { return f.amount[from*f.size+to] }

func (f *flow) between(a, b int) float64 { return f.on(a, b) + f.on(b, a) }

// load adds up some walks over so many places.
func (f *flow) load(size int, walks []weighted) {
	if f.size == 0 {
		*f = flow{size: size, amount: make([]float64, size*size), around: make([][]capacitycut.Edge, size)}
	}
	for _, arc := range f.arcs {
		f.amount[arc.from*f.size+arc.to] = 0
	}
	f.arcs = f.arcs[:0]
	for _, walk := range walks {
		for from, to := range walk.arcs {
			if f.on(from, to) == 0 {
				f.arcs = append(f.arcs, arcFlow{from: from, to: to})
			}
			f.amount[from*f.size+to] += walk.value
		}
	}
	for stop := range f.around {
		f.around[stop] = f.around[stop][:0]
	}
	for i, arc := range f.arcs {
		a, b := arc.from, arc.to
		f.arcs[i].amount = f.on(a, b)
		if a != cvrp.Depot && b != cvrp.Depot && f.standsForEdge(arc) {
			f.around[a] = append(f.around[a], capacitycut.Edge{Other: b, Amount: f.between(a, b)})
			f.around[b] = append(f.around[b], capacitycut.Edge{Other: a, Amount: f.between(a, b)})
		}
	}
}

// standsForEdge is true of just one of the arcs with any flow between two places.
func (f *flow) standsForEdge(arc arcFlow) bool {
	return arc.from < arc.to || f.on(arc.to, arc.from) == 0
}

func (f *flow) into(place int) (amount float64) {
	for from := range f.size {
		amount += f.on(from, place)
	}
	return amount
}

// inside is the flow on the arcs among some places.
func (f *flow) inside(places []uint16) (amount float64) {
	member := make([]bool, f.size)
	for _, place := range places {
		member[place] = true
	}
	for _, arc := range f.arcs {
		if member[arc.from] && member[arc.to] {
			amount += arc.amount
		}
	}
	return amount
}

func (f *flow) routes() float64 { return f.into(cvrp.Depot) }

// round chains stops along the arcs with most flow. If the flow is a plan, it gives that plan.
func (f *flow) round(n *network.Network, symmetric bool) []cvrp.Route {
	arcs := slices.Clone(f.arcs)
	if symmetric {
		for i, arc := range arcs {
			arcs[i].amount = f.between(arc.from, arc.to)
		}
	}
	slices.SortFunc(arcs, func(a, b arcFlow) int { return cmp.Compare(b.amount, a.amount) })
	skipped := make([]bool, f.size)
	for _, skip := range n.Skips {
		skipped[skip.Place] = f.into(skip.Place) < 0.5
	}
	chains := cvrp.NewChains(n.Demand, n.Capacity, symmetric)
	for _, arc := range arcs {
		if !skipped[arc.from] && !skipped[arc.to] {
			chains.Link(arc.from, arc.to)
		}
	}
	return slices.DeleteFunc(chains.Routes(), func(route cvrp.Route) bool { return skipped[route[0]] })
}

// capacityCuts returns the best capacity cuts that the flow breaks.
func (w *Worker) capacityCuts() []*row {
	if w.tree.crowded() {
		if cuts := w.doorCuts(); len(cuts) > 0 || !w.doorsAreWhole() {
			return cuts
		}
	}
	stops := w.network.Stops()
	found := capacitycut.Find(capacitycut.Query{Problem: w.network.Problem, Around: w.flow.around, MaxSize: stops, MinViolation: minViolation, Proceed: w.proceed})
	cuts := make([]*row, min(len(found), 10+stops/3))
	for i, cut := range found[:len(cuts)] {
		cuts[i] = capacityRowOf(cut)
	}
	return cuts
}

func capacityRowOf(cut capacitycut.Cut) *row {
	return &row{kind: capacityRow, tails: cut.Stops, heads: cut.Stops, lower: noLower, upper: len(cut.Stops) - cut.Routes}
}
