package exact

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/solve/lp"
	"example.com/milkrun/internal/solve/pricing"
	"example.com/milkrun/internal/vrp"
)

// state is a solved node, from which any worker can take up its children. It never changes.
type state struct {
	family  family
	graph   *pricing.Graph
	rows    []*row
	columns []*column
	basis   lp.Basis
	// relief is the price of a relief column, in the LP's unit.
	relief float64
	// narrowedAt is the gap at which the graph was last narrowed.
	narrowedAt int64
}

// family is a kind of column.
type family interface {
	// price returns columns of negative reduced cost. With an exact effort it also
	// returns a bound in the fine unit, and otherwise noBound.
	price(w *Worker, m *multipliers, effort pricing.Effort) (found []*column, bound int64, err error)
	// firstEffort is the least effort that is worth making.
	firstEffort() pricing.Effort
	// narrow drops what no plan below the cutoff can use. It follows an exact
	// price that gave this bound, and may move the worker to another family.
	narrow(w *Worker, m *multipliers, bound int64) error
	// subsetCuts says how subset-row cuts can be used just now.
	subsetCuts(w *Worker) subsetRule
	bytes() int64
}

func (s *state) onArcs() bool {
	_, onArcs := s.family.(arcFamily)
	return onArcs
}

// bytes is about the memory that each of a state's two children holds.
func (s *state) bytes() int64 {
	const perArc, perRow, perColumn = 24, 100, 50
	return (s.family.bytes() + int64(perArc*len(s.graph.Arcs)+perRow*len(s.rows)+perColumn*len(s.columns))) / 2
}

// rootState has every arc that a plan below the cutoff could use, and no columns.
func rootState(task Task, cutoff int64) *state {
	p := task.Problem
	graph := &pricing.Graph{Demand: p.Demand, Capacity: p.Capacity, Symmetric: p.Cost.Symmetric()}
	for from := range p.Cost.Size {
		for to, cost := range p.Cost.Row(from) {
			if from != to && cost < cutoff && p.Demand[from] <= p.Capacity-p.Demand[to] {
				graph.Arcs = append(graph.Arcs, pricing.Arc{From: uint16(from), To: uint16(to)})
			}
		}
	}
	return &state{
		family:     arcFamily{},
		graph:      graph,
		rows:       degreeRows(task, !graph.Symmetric),
		relief:     max(float64(p.Cost.Size)/float64(task.MinRoutes), 4),
		narrowedAt: vrp.NoRoad,
	}
}

// degreeRows has each stop entered once and the depot once for each route. Only
// single arcs need the rows for leaving: other columns leave what they enter.
func degreeRows(task Task, leaving bool) []*row {
	all := everyPlace(task.Problem.Cost.Size)
	rows := []*row{{tails: all, heads: all[:1], lower: task.MinRoutes, upper: task.MaxRoutes}}
	for stop := 1; stop < len(all); stop++ {
		rows = append(rows, &row{tails: all, heads: all[stop : stop+1], lower: 1, upper: 1})
		if leaving {
			rows = append(rows, &row{tails: all[stop : stop+1], heads: all, lower: 1, upper: 1})
		}
	}
	return rows
}

// withArcs is a copy of a graph with other arcs.
func withArcs(graph *pricing.Graph, arcs []pricing.Arc) *pricing.Graph {
	changed := *graph
	changed.Arcs = arcs
	return &changed
}

// keepArcs is a copy of a graph with only some of its arcs.
func keepArcs(graph *pricing.Graph, keep func(from, to int) bool) *pricing.Graph {
	var arcs []pricing.Arc
	for _, arc := range graph.Arcs {
		if keep(int(arc.From), int(arc.To)) {
			arcs = append(arcs, arc)
		}
	}
	return withArcs(graph, arcs)
}

// nearestStops lists for each stop itself and then the nearest others, there and back.
func nearestStops(p *vrp.Problem, count int) [][]uint16 {
	lists := make([][]uint16, p.Cost.Size)
	for stop := 1; stop < len(lists); stop++ {
		distance := func(other uint16) float64 {
			return float64(p.Cost.At(stop, int(other))) + float64(p.Cost.At(int(other), stop))
		}
		others := slices.Delete(everyPlace(len(lists)), stop, stop+1)[1:]
		slices.SortStableFunc(others, func(a, b uint16) int { return cmp.Compare(distance(a), distance(b)) })
		lists[stop] = append([]uint16{uint16(stop)}, others[:min(count-1, len(others))]...)
	}
	return lists
}
