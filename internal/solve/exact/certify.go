package exact

import (
	"math"

	"example.com/milkrun/internal/solve/exact/pricing"
)

// Duals that are nearly right can give a poor bound: it charges the cheapest route as often as a plan
// may have routes. It is far better to lower the duals of the stops that cheap routes pass, until none is left.

// shares has the cheap routes through each place, and what the place bears of them.
type shares struct {
	routes [][]pricing.Route // by class, then place
	// paths and borne are by place: the path that it bears a share of, if any, and that share of its reduced cost in the LP's unit.
	paths []weighted
	borne []float64
}

func (w *Worker) newShares() *shares {
	size := w.master.places
	s := &shares{paths: make([]weighted, size), borne: make([]float64, size)}
	for range w.network.Classes {
		s.routes = append(s.routes, make([]pricing.Route, size))
	}
	return s
}

// share gives each place the route through it of which it bears least.
func (s *shares) share(w *Worker, part func(class, place int, route pricing.Route) float64) {
	for place := 1; place < len(s.paths); place++ {
		s.paths[place], s.borne[place] = weighted{}, math.Inf(1)
		for class, routes := range s.routes {
			route := routes[place]
			if len(route.Places) == 0 {
				continue
			}
			value := part(class, place, route)
			if share := value * float64(route.Reduced) / w.tree.scale.unit; share < s.borne[place] {
				s.paths[place], s.borne[place] = weighted{&column{places: route.Places, class: class, fleet: w.network.Classes[class].Fleet}, value}, share
			}
		}
	}
}

// equalPart gives all the stops of a route the same part of it.
func equalPart(_, _ int, route pricing.Route) float64 { return 1 / float64(len(route.Places)-2) }

// lower takes from each stop's dual its share of a route of negative reduced cost, and its excess if it has any.
func (s *shares) lower(w *Worker, duals, excess []int64) {
	lowest := -int64(4 * w.tree.scale.unit) // This keeps the duals within their budget.
	for place := 1; place < len(s.borne); place++ {
		lower := duals[place]
		if s.borne[place] < 0 {
			lower += int64(s.borne[place]*w.tree.scale.unit) - 1
		}
		if excess != nil {
			lower -= excess[place]
		}
		duals[place] = max(lower, min(duals[place], lowest))
	}
}

// certify raises the node's bound from some duals of the route LP. No route gets cheaper as they are
// lowered, so each round need only look at the arcs of the routes that the last one found below 0.
func (w *Worker) certify(from []float64) error {
	const rounds = 6
	duals, s := w.roundDuals(w.master.rows, from), w.newShares()
	graphs := w.master.graphs
	for round := 1; ; round++ {
		m := w.fold(w.master.rows, duals)
		_, saving, err := w.priceGraphs(graphs, m, pricing.Exact)
		if err != nil {
			return err
		}
		if err := w.raise(m.bound(saving)); err != nil || round == rounds || float64(saving) < 1e-3*float64(m.base) {
			return err
		}
		if graphs, err = w.narrowed(graphs, m, 0); err != nil {
			return err
		}
		for class := range w.labellers {
			w.labellers[class].Meet(0, s.routes[class])
		}
		s.share(w, equalPart)
		s.lower(w, duals, nil)
	}
}
