package exact

import (
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/lp"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp"
)

// state is a solved node, from which any worker can take up its children. It never changes.
type state struct {
	family  family
	graphs  []*pricing.Graph // by class
	rows    []*row
	columns []*column
	basis   lp.Basis
	// relief is the price of a relief column, in the LP's unit.
	relief float64
	// narrowedAt is the slack at which the graphs were last narrowed, or vrp.NoRoad if they never were.
	narrowedAt int64
	// saturated says that pricing could not bear the last cuts or memories that were tried, so no more
	// are. Refused are the rules that it could not bear.
	saturated bool
	refused   network.Rules
}

// family is a kind of column.
type family interface {
	// price returns columns of negative reduced cost, and what all such columns could take
	// off the multipliers' base, in the fine unit. Only with an exact effort is that a bound.
	price(w *Worker, m *multipliers, effort pricing.Effort) (found []*column, saving int64, err error)
	// firstEffort is the least effort that is worth making.
	firstEffort() pricing.Effort
	// narrow drops what no plan below the cutoff can use. It follows an exact
	// price that gave this bound, and may move the worker to another family.
	narrow(w *Worker, m *multipliers, bound int64) error
	// subsetRule says how subset-row cuts can be used just now.
	subsetRule(w *Worker) subsetRule
	// bytes is about the memory that the family holds of its own.
	bytes() int64
}

func (s *state) onArcs() bool {
	_, onArcs := s.family.(arcFamily)
	return onArcs
}

func (s *state) labels() bool {
	_, labels := s.family.(routeFamily)
	return labels
}

// bytes is half of a state's memory, for each of its two children. A child that
// outlives its sibling holds twice that.
func (s *state) bytes() int64 {
	const perArc, perRow, perColumn = 40, 100, 50
	bytes := s.family.bytes() + int64(perRow*len(s.rows)+perColumn*len(s.columns))
	for _, graph := range s.graphs {
		bytes += int64(perArc * len(graph.Arcs))
	}
	return bytes / 2
}

// rootState has every arc that a plan below the cutoff could use, and no columns. Only a plain network starts on the arc LP.
func rootState(task Task, cutoff int64) *state {
	n := task.Network
	s := &state{family: newRouteFamily(), relief: max(float64(n.Cost.Size)/float64(max(task.MinRoutes, 1)), 4), narrowedAt: vrp.NoRoad}
	for _, class := range n.Classes {
		graph := &pricing.Graph{Class: class, Arcs: class.Arcs, Rules: class.Likely}
		if dear := func(arc network.Arc) bool { return arc.Cost >= cutoff }; slices.ContainsFunc(class.Arcs, dear) {
			graph.Arcs = slices.DeleteFunc(slices.Clone(class.Arcs), dear)
		}
		s.graphs = append(s.graphs, graph)
	}
	if n.Plain {
		s.family = arcFamily{}
	}
	s.rows = slices.Concat(degreeRows(task, n.Plain && !n.Classes[0].Symmetric), tallyRows(task))
	return s
}

// degreeRows has the depot entered once for each route, and then each stop entered once. Only
// single arcs need the rows for leaving: other columns leave what they enter.
func degreeRows(task Task, leaving bool) []*row {
	all := everyPlace(task.Network.Cost.Size)
	rows := []*row{{kind: degreeRow, tails: all, heads: all[:1], lower: task.MinRoutes, upper: task.MaxRoutes}}
	for stop := 1; stop < len(all); stop++ {
		rows = append(rows, &row{kind: degreeRow, tails: all, heads: all[stop : stop+1], lower: 1, upper: 1})
		if leaving {
			rows = append(rows, &row{kind: degreeRow, tails: all[stop : stop+1], heads: all, lower: 1, upper: 1})
		}
	}
	return rows
}

// tallyRows has each fleet use vehicles enough for its paths and their work, and limits the spare stops.
func tallyRows(task Task) []*row {
	var rows []*row
	for index, fleet := range task.Network.Fleets {
		paths := &row{kind: tallyRow, tally: tally{fleet: index, paths: 1, vehicles: -fleet.Paths}, lower: noLower}
		if fleet.Paths == 1 {
			paths.lower = 0
		}
		if rows = append(rows, paths); fleet.Hours {
			rows = append(rows, &row{kind: tallyRow, tally: tally{fleet: index, work: 1, vehicles: -network.FullDay}, lower: noLower})
		}
	}
	if task.Spare > 0 {
		rows = append(rows, &row{kind: tallyRow, tally: tally{spares: 1}, lower: noLower, upper: task.Spare})
	}
	return rows
}

// sideColumns has a column for the vehicles of each fleet, and one for each stop that may be skipped.
func sideColumns(task Task) []*column {
	var columns []*column
	for index, fleet := range task.Network.Fleets {
		columns = append(columns, &column{kind: vehicleColumn, fleet: index, cost: fleet.Fixed, most: fleet.Count})
	}
	for _, skip := range task.Network.Skips {
		if task.Spare > 0 || !skip.Spare {
			columns = append(columns, &column{kind: skipColumn, skip: skip, cost: skip.Cost, most: 1})
		}
	}
	return columns
}
