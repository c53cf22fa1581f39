package exact

import (
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/network"
)

// Graphs never change, since states share them: narrowing makes a copy.

// changed is a copy of some graphs, each with a change.
func changed(graphs []*pricing.Graph, change func(class int, graph *pricing.Graph)) []*pricing.Graph {
	copies := make([]*pricing.Graph, len(graphs))
	for class, graph := range graphs {
		own := *graph
		change(class, &own)
		copies[class] = &own
	}
	return copies
}

// keepArcs is a copy of some graphs with only the arcs between some places.
func keepArcs(graphs []*pricing.Graph, keep func(class, from, to int) bool) []*pricing.Graph {
	return changed(graphs, func(class int, g *pricing.Graph) {
		var arcs []network.Arc
		for _, arc := range g.Arcs {
			if keep(class, int(g.Class.Place(arc.From)), int(g.Class.Place(arc.To))) {
				arcs = append(arcs, arc)
			}
		}
		g.Arcs = arcs
	})
}

// arcSet has for each class the pairs of places that some arcs join.
type arcSet struct {
	size int
	has  []bool
}

func newArcSet(graphs []*pricing.Graph) arcSet {
	size := graphs[0].Class.Places
	return arcSet{size, make([]bool, len(graphs)*size*size)}
}

func (s arcSet) at(class, from, to int) *bool { return &s.has[(class*s.size+from)*s.size+to] }

func arcsOf(graphs []*pricing.Graph) arcSet {
	s := newArcSet(graphs)
	for class, g := range graphs {
		for _, arc := range g.Arcs {
			*s.at(class, int(g.Class.Place(arc.From)), int(g.Class.Place(arc.To))) = true
		}
	}
	return s
}

// join takes in an arc, and the one the other way if that is the same.
func (s arcSet) join(class, from, to int, symmetric bool) {
	if *s.at(class, from, to) = true; symmetric {
		*s.at(class, to, from) = true
	}
}

// add takes in a walk's arcs.
func (s arcSet) add(c *column, symmetric bool) {
	for from, to := range c.arcs {
		s.join(c.class, from, to, symmetric)
	}
}

func (s arcSet) addAll(other arcSet) {
	for i, has := range other.has {
		s.has[i] = s.has[i] || has
	}
}

func (s arcSet) clone() arcSet { return arcSet{s.size, slices.Clone(s.has)} }

func (s arcSet) holds(class, from, to int) bool { return *s.at(class, from, to) }

// allows reports whether a column keeps to the arcs.
func (s arcSet) allows(c *column) bool {
	for from, to := range c.arcs {
		if !s.holds(c.class, from, to) {
			return false
		}
	}
	return true
}

// ranked keeps the few items with the lowest keys, in order.
type ranked struct {
	keys  []float64
	items []int
}

func (r *ranked) offer(item int, key float64, count int) {
	if len(r.keys) < count || count > 0 && key < r.keys[count-1] {
		r.insert(item, key, count)
	}
}

func (r *ranked) insert(item int, key float64, count int) {
	if len(r.keys) < count {
		r.keys, r.items = append(r.keys, key), append(r.items, item)
	}
	at := len(r.keys) - 1
	for ; at > 0 && r.keys[at-1] > key; at-- {
		r.keys[at], r.items[at] = r.keys[at-1], r.items[at-1]
	}
	r.keys[at], r.items[at] = key, item
}

// withNeighbours has each stop remember itself and the nearest others, there and back. A reload remembers nothing at first.
func withNeighbours(graphs []*pricing.Graph, p *cvrp.Problem, count int) []*pricing.Graph {
	lists := make([][]uint16, p.Cost.Size)
	for stop := 1; stop < len(lists); stop++ {
		var nearest ranked
		for other := 1; other < len(lists); other++ {
			if other != stop {
				nearest.offer(other, float64(p.Cost.At(stop, other))+float64(p.Cost.At(other, stop)), count-1)
			}
		}
		lists[stop] = []uint16{uint16(stop)}
		for _, other := range nearest.items {
			lists[stop] = append(lists[stop], uint16(other))
		}
	}
	return changed(graphs, func(_ int, g *pricing.Graph) {
		for g.Neighbours = slices.Clip(lists); len(g.Neighbours) < len(g.Class.Nodes); {
			g.Neighbours = append(g.Neighbours, []uint16{uint16(len(g.Neighbours))})
		}
	})
}
