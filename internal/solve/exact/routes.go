package exact

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/vrp"
)

// routeFamily is the route LP: a column for each ng-route of each class, found by labelling.
// It knows what a vehicle can do, so it is far tighter than the arc LP when routes
// are short or rules bind.
type routeFamily struct {
	// enumerateBelow is the slack under which enumeration is next tried.
	enumerateBelow float64
}

func newRouteFamily() routeFamily { return routeFamily{enumerateBelow: math.Inf(1)} }

func (routeFamily) firstEffort() pricing.Effort { return pricing.Hasty }
func (routeFamily) bytes() int64                { return 0 }

func (routeFamily) subsetRule(w *Worker) subsetRule {
	if !w.canBearMore() {
		return subsetRule{limited: true}
	}
	return subsetRule{limited: true, perRound: 40}
}

func (routeFamily) price(w *Worker, m *multipliers, effort pricing.Effort) ([]*column, int64, error) {
	return w.priceGraphs(w.master.graphs, m, effort)
}

func (w *Worker) priceGraphs(graphs []*pricing.Graph, m *multipliers, effort pricing.Effort) ([]*column, int64, error) {
	found, least, before := make([][]*column, len(graphs)), make([]int64, len(graphs)), w.labellingWork()
	count := max(2*w.master.places/len(graphs), 20)
	var clockBytes int64
	if effort == pricing.Exact && w.laborious {
		clockBytes = w.labelBytes() / 8
	}
	err := w.eachClass(func(class int, l *pricing.Labeller) error {
		graph := graphs[class]
		prices := m.pricesFor(graph.Class)
		if l.Load(graph, prices); effort > pricing.Hasty {
			l.Completion = w.guides[class].completion(graph, prices, clockBytes, l.Proceed)
		}
		routes, err := l.Price(effort, count)
		for _, route := range routes {
			if least[class] = min(least[class], route.Reduced); route.Reduced >= w.worthAdding() {
				break
			}
			if trip, valid := graph.Class.Trace(graph.Rules, route.Places); valid {
				found[class] = append(found[class], pathColumn(w.network, class, route.Places, trip))
			}
		}
		return err
	})
	if w.labelled = nil; effort == pricing.Exact {
		w.exactWork, w.labelled = w.labellingWork()-before, m
		w.laborious = w.laborious || w.exactWork > w.tree.tuning.guideWork*int64(len(graphs))
	}
	return slices.Concat(found...), w.pathSaving(least), err
}

func (w *Worker) labellingWork() (work int64) {
	for class := range w.labellers {
		work += w.labellers[class].Work
	}
	return work
}

// narrowed has the arcs that lie on a route below a limit. It follows an exact pricing of the graphs with the multipliers.
func (w *Worker) narrowed(graphs []*pricing.Graph, m *multipliers, limit int64) ([]*pricing.Graph, error) {
	if w.labelled != m {
		panic("the labels are not those of an exact pricing with these multipliers")
	}
	w.labelled = nil
	graphs = changed(graphs, func(int, *pricing.Graph) {})
	return graphs, w.eachClass(func(class int, l *pricing.Labeller) (err error) {
		graphs[class].Arcs, err = l.Narrow(limit)
		return err
	})
}

// narrow drops the arcs that lie only on dear routes, and lists the routes that are left if they are few.
func (f routeFamily) narrow(w *Worker, m *multipliers, bound int64) error {
	if slices.ContainsFunc(w.master.graphs, (*pricing.Graph).OneWay) {
		return nil
	}
	slack := w.slack(bound)
	graphs, err := w.narrowed(w.master.graphs, m, slack)
	if err != nil {
		return err
	}
	w.master.setGraphs(graphs)
	mark, ok := branchMarks(w.master.rows)
	if !ok || float64(slack) >= f.enumerateBelow || slices.ContainsFunc(graphs, unlistable) {
		return nil
	}
	routes, err := w.enumerate(m, pricing.Census{Limit: slack, Mark: mark})
	if err != nil {
		w.master.family = routeFamily{enumerateBelow: w.tree.tuning.retry * float64(slack)}
		return err
	}
	w.enterPool(routes)
	return nil
}

// unlistable reports whether a graph's routes cannot be listed, are sure to be too many, or would be listed without their windows.
func unlistable(g *pricing.Graph) bool {
	const mostArcsPerNode = 35
	return !pricing.CanEnumerate(g.Class) || len(g.Arcs) > mostArcsPerNode*len(g.Class.Nodes) || untimed(g)
}

// enumerate lists routes under all the rules.
func (w *Worker) enumerate(m *multipliers, census pricing.Census) ([]listed, error) {
	const pathBytes = 400
	most := int(w.labelBytes() * int64(len(w.labellers)) / pathBytes)
	census.MaxPaths, census.MaxRoutes = min(w.tree.tuning.maxPaths, most), min(w.tree.tuning.maxRoutes, most/4)
	var all []listed
	for class, graph := range changed(w.master.graphs, func(_ int, g *pricing.Graph) { g.Rules = g.Class.Rules }) {
		l := &w.labellers[class]
		l.Load(graph, m.pricesFor(graph.Class))
		routes, err := l.Enumerate(census)
		if err != nil {
			return nil, err
		}
		census.MaxRoutes -= len(routes)
		for _, route := range routes {
			all = append(all, listed{pathColumn(w.network, class, route.Places, route.Trip), route.Reduced})
		}
	}
	return all, nil
}

// branchMarks packs what an arc counts in each branching row into one number, if
// that fits. A route that replaces another with the same sum keeps a plan in its node.
func branchMarks(rows []*row) (mark func(from, to int) uint64, ok bool) {
	var branches []*row
	var shifts []int
	used := 0
	for _, r := range rows {
		if r.kind == branchRow {
			branches, shifts = append(branches, r), append(shifts, used)
			used += bits.Len(uint(min(len(r.tails), len(r.heads)))) // A real route counts no more.
		}
	}
	return func(from, to int) uint64 {
		var sum uint64
		for i, r := range branches {
			if slices.Contains(r.heads, uint16(to)) && slices.Contains(r.tails, uint16(from)) {
				sum += 1 << shifts[i]
			}
		}
		return sum
	}, used <= 64
}

// routesWouldPay judges, after the arc LP's root, whether the route LP will finish sooner.
func (w *Worker) routesWouldPay() bool {
	tune, cutoff := w.tree.tuning, w.tree.cutoff.Load()
	length := float64(w.network.Stops()) / max(w.flow.routes(), 1)
	gap := tune.routeGap * max(length/5-1, 1)
	if length > tune.routeLength { // It will hardly finish either, so it pays only if the arc LP is far off.
		gap *= 2
	}
	return w.master.onArcs() && !w.tree.crowded() && w.network.Stops() <= MaxRouteStops && length <= 1.5*tune.routeLength &&
		float64(cutoff-w.node.bound) > gap*float64(cutoff)
}

// tryRoutes moves the root to the route LP. It goes back if pricing proves too hard.
func (w *Worker) tryRoutes() error {
	w.master.removeSlackCuts()
	onArcs := w.master.save()
	w.loadMaster(&state{family: newRouteFamily(), graphs: onArcs.graphs, rows: degreeRows(w.tree.task, false), relief: onArcs.relief, narrowedAt: vrp.NoRoad})
	err := w.ascend(slices.DeleteFunc(slices.Clone(onArcs.rows), func(r *row) bool { return r.kind != capacityRow }))
	if err == nil {
		err = w.strengthen()
	}
	if errors.Is(err, pricing.ErrTooMany) && w.master.narrowedAt == vrp.NoRoad {
		w.loadMaster(onArcs)
	}
	return err
}

// incumbentColumns has the routes of the best known plan, in each class that can drive them.
func (w *Worker) incumbentColumns() (columns []*column) {
	best, _ := w.tree.task.Best()
	open := arcsOf(w.master.graphs)
	for _, route := range best.Routes {
		for class, graph := range w.master.graphs {
			places := placesOf(route)
			if trip, valid := graph.Class.Trace(graph.Rules, places); valid && open.allows(&column{places: places, class: class}) {
				columns = append(columns, pathColumn(w.network, class, places, trip))
			}
		}
	}
	return columns
}
