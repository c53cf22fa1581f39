package exact

import (
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/pricing"
)

// The few arcs that are likely to be of use. The ascent's steps and a hasty pricing look at no others.

// likely has the arcs that are likely to be of use, as far as their costs and the best known plan tell.
func (w *Worker) likely(graphs []*pricing.Graph) arcSet {
	const perStop = 6
	likely := cheapArcs(graphs, perStop)
	for _, c := range w.incumbentColumns() {
		likely.add(c, w.tree.symmetric)
	}
	return likely
}

// shortlist has for each stop the few arcs out of it and into it that have the lowest keys.
type shortlist struct {
	count             int
	leaving, entering []ranked
}

func newShortlist(places, count int) shortlist {
	return shortlist{count, make([]ranked, places), make([]ranked, places)}
}

func (s shortlist) offer(from, to int, key float64) {
	s.leaving[from].offer(to, key, s.count)
	s.entering[to].offer(from, key, s.count)
}

func (s shortlist) addTo(set arcSet, class int, symmetric bool) {
	for stop := range s.leaving {
		for _, to := range s.leaving[stop].items {
			set.join(class, stop, to, symmetric)
		}
		for _, from := range s.entering[stop].items {
			set.join(class, from, stop, symmetric)
		}
	}
}

// cheapArcs has the arcs at a depot, and those that are among the count cheapest at either of their ends.
func cheapArcs(graphs []*pricing.Graph, count int) arcSet {
	cheap := newArcSet(graphs)
	for class, g := range graphs {
		best := newShortlist(cheap.size, count)
		for i := range g.Arcs {
			if from, to := int(g.Class.Place(g.Arcs[i].From)), int(g.Class.Place(g.Arcs[i].To)); from == cvrp.Depot || to == cvrp.Depot {
				cheap.join(class, from, to, false)
			} else {
				best.offer(from, to, float64(g.Arcs[i].Cost))
			}
		}
		best.addTo(cheap, class, false)
	}
	return cheap
}

// marked is a copy of some graphs in which only the arcs of a set are likely.
func (s arcSet) marked(graphs []*pricing.Graph) []*pricing.Graph {
	return changed(graphs, func(class int, g *pricing.Graph) {
		g.Arcs = slices.Clone(g.Arcs)
		for i, arc := range g.Arcs {
			g.Arcs[i].Unlikely = !s.holds(class, int(g.Class.Place(arc.From)), int(g.Class.Place(arc.To)))
		}
	})
}

// stepsPerReview keeps the reviews, which look at every arc, to a small part of the ascent's time.
func (a *ascent) stepsPerReview() int { return 10 + len(a.master.graphs[0].Arcs)/50_000 }

// reviewArcs makes those arcs likely that lie on the cheapest walks in and out of each stop, that recent walks
// have taken, or that the best known plan has. It follows a survey at the multipliers.
func (a *ascent) reviewArcs(m *multipliers) {
	const perStop = 8
	clear(a.likely.has)
	a.together(len(a.tables), func(class int, _ func() bool) {
		best := newShortlist(a.master.places, perStop)
		a.tables[class].EachArc(m.pricesFor(a.network.Classes[class]), func(from, to int, cost int32) { best.offer(from, to, float64(cost)) })
		best.addTo(a.likely, class, a.tree.symmetric)
		for stop, edges := range a.recent.around {
			for _, edge := range edges {
				if edge.Amount > slight {
					a.likely.join(class, stop, edge.Other, false)
				}
			}
		}
	})
	for _, c := range a.incumbentColumns() {
		a.likely.add(c, a.tree.symmetric)
	}
	a.useLikely()
}

func (a *ascent) useLikely() {
	for class := range a.tables {
		a.tables[class].Use(func(from, to int) bool { return a.likely.holds(class, from, to) })
	}
}
