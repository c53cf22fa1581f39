package exact

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/network"
)

// Pricing starts with few rules and short memories, and learns only what the LP's solution
// breaks (Righini and Salani, 2008; Roberti and Mingozzi, 2014). No real route is lost by either.

// canBearMore reports whether labelling is still quick enough for more cuts or memory.
func (w *Worker) canBearMore() bool {
	return !w.master.saturated && w.exactWork <= w.tree.tuning.subsetWork
}

// weighted is a path that a solution uses in part.
type weighted struct {
	*column
	value float64
}

func (m *master) pathsInUse() (paths []weighted) {
	for j, c := range m.columns {
		if value := m.program.Value(j); c.kind == walkColumn && value > tolerance {
			paths = append(paths, weighted{c, value})
		}
	}
	return paths
}

// keeps reports whether a path stands under some rules, at the cost that it has.
func keeps(class *network.Class, rules network.Rules, c *column) bool {
	trip, valid := class.Trace(rules, c.places)
	return valid && trip.Cost <= c.cost
}

// mostBroken is the rule, among some, that the most paths break by their values. It is 0 if they break none.
func mostBroken(graphs []*pricing.Graph, among network.Rules, paths []weighted) (worst network.Rules, weight float64) {
	for rule := range among.Each {
		sum := 0.0
		for _, path := range paths {
			if g := graphs[path.class]; g.Class.Rules&^g.Rules&rule != 0 && !keeps(g.Class, g.Rules|rule, path.column) {
				sum += path.value
			}
		}
		if sum > weight {
			worst, weight = rule, sum
		}
	}
	return worst, weight
}

func following(graphs []*pricing.Graph, rule network.Rules) []*pricing.Graph {
	return changed(graphs, func(_ int, g *pricing.Graph) { g.Rules |= g.Class.Rules & rule })
}

// followBrokenRule has pricing follow the rule that the solution breaks most, and reports whether there is one.
func (w *Worker) followBrokenRule() bool {
	m := w.master
	if !m.labels() || w.network.Plain {
		return false
	}
	paths, open := m.pathsInUse(), ^m.refused
	rule, _ := mostBroken(m.graphs, open, paths)
	if rule == 0 && slices.ContainsFunc(paths, func(path weighted) bool {
		g := m.graphs[path.class]
		return g.Class.Rules&^g.Rules&open != 0 && !keeps(g.Class, g.Class.Rules&open, path.column)
	}) {
		rule = open // Only several together are broken.
	}
	if rule == 0 {
		return false
	}
	m.graphs, m.lastRule = following(m.graphs, rule), rule
	w.retrace()
	return true
}

// withoutTime has an untimed relaxation in place of each graph whose load binds long before its clock does.
func withoutTime(graphs []*pricing.Graph, open arcSet) []*pricing.Graph {
	return keepArcs(changed(graphs, func(_ int, g *pricing.Graph) {
		if g.Class.LoadBound() && g.Rules == network.FirstLane {
			g.Class = g.Class.Untimed()
			g.Arcs, g.Rules = g.Class.Arcs, 0
		}
	}), open.holds)
}

func untimed(g *pricing.Graph) bool { return g.Class.Timed != nil }

// followTime has pricing follow the clock if it does not yet, and reports whether that is new.
func (w *Worker) followTime() bool {
	m := w.master
	if m.refused&network.Time != 0 || !slices.ContainsFunc(m.graphs, untimed) {
		return false
	}
	m.graphs, m.lastRule = keepArcs(changed(m.graphs, func(_ int, g *pricing.Graph) {
		if untimed(g) {
			g.Class = g.Class.Timed
			g.Arcs, g.Rules = g.Class.Arcs, g.Rules&^network.Stateful|g.Class.Likely
		}
	}), arcsOf(m.graphs).holds), network.Time
	m.graphs = w.likely(m.graphs).marked(m.graphs)
	w.retrace()
	return true
}

// retrace prices the paths under the rules that are now followed, and drops those that break them. The best known plan keeps the LP off its relief.
func (w *Worker) retrace() {
	m := w.master
	broken := make([]bool, len(m.columns))
	for j, c := range m.columns {
		if c.kind != walkColumn {
			continue
		}
		g := m.graphs[c.class]
		trip, valid := g.Class.Trace(g.Rules, c.places)
		if broken[j] = !valid; valid && trip.Cost > c.cost {
			dearer := *c
			dearer.cost = trip.Cost
			m.columns[j] = &dearer
			m.program.SetCost(j, m.scale.inLP(trip.Cost))
		}
	}
	m.removeColumns(func(j int) bool { return broken[j] })
	m.addColumns(w.incumbentColumns())
}

// cycle is the places that a path passes between two visits to a stop.
type cycle struct {
	stop    uint16
	between []uint16
	value   float64
}

// cycles yields the cycles of a path.
func (c *column) cycles(yield func(stop uint16, between []uint16) bool) {
	for i, stop := range c.places {
		if next := slices.Index(c.places[i+1:], stop); stop != cvrp.Depot && next >= 0 && !yield(stop, c.places[i+1:i+1+next]) {
			return
		}
	}
}

// rememberCycles lengthens memories so that the shortest cycles of the solution cannot recur, and reports whether it did.
func (w *Worker) rememberCycles() bool {
	m := w.master
	if !m.labels() || !w.canBearMore() {
		return false
	}
	var cycles []cycle
	for _, path := range m.pathsInUse() {
		for stop, between := range path.cycles {
			cycles = append(cycles, cycle{stop, between, path.value})
		}
	}
	slices.SortFunc(cycles, func(a, b cycle) int {
		return cmp.Compare(b.value/float64(len(b.between)), a.value/float64(len(a.between)))
	})
	memory, learnt := newMemories(m.graphs), 0
	for i := 0; i < len(cycles) && learnt < w.tree.tuning.cyclesPerRound; i++ {
		if memory.learn(cycles[i], w.tree.tuning.mostNeighbours) {
			learnt++
		}
	}
	if learnt == 0 {
		return false
	}
	m.graphs = memory.givenTo(m.graphs)
	m.addColumns(w.shortcuts(m.pathsInUse(), memory.forbids))
	m.removeColumns(func(j int) bool { return memory.forbids(m.columns[j]) })
	return true
}

// shortcuts has those of some paths that are to go, without their repeated visits. They spare the LP a fresh start.
func (w *Worker) shortcuts(paths []weighted, goes func(*column) bool) (columns []*column) {
	open := arcsOf(w.master.graphs)
	for _, path := range paths {
		if !goes(path.column) {
			continue
		}
		var places []uint16
		for _, place := range path.places {
			if place == cvrp.Depot || !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
		g := w.master.graphs[path.class]
		if trip, valid := g.Class.Trace(g.Rules, places); valid && open.allows(&column{places: places, class: path.class}) {
			columns = append(columns, pathColumn(w.network, path.class, places, trip))
		}
	}
	return columns
}

// memories has the stops that each place remembers. The depot's are those of every reload.
type memories [][]uint16

func newMemories(graphs []*pricing.Graph) memories {
	own := memories(slices.Clone(graphs[0].Neighbours[:graphs[0].Class.Places]))
	for _, g := range graphs {
		if len(g.Neighbours) > len(own) {
			own[cvrp.Depot] = g.Neighbours[len(own)][1:]
		}
	}
	return own
}

// learn reports whether it has ruled out a cycle that was not before. No place may come to remember more than most stops.
func (m memories) learn(c cycle, most int) (learnt bool) {
	forgets := func(place uint16) bool { return !slices.Contains(m[place], c.stop) }
	if slices.ContainsFunc(c.between, func(place uint16) bool {
		return forgets(place) && (len(m[place]) >= pricing.MaxNeighbours-1 || place != cvrp.Depot && len(m[place]) >= most)
	}) {
		return false
	}
	for _, place := range c.between {
		if forgets(place) {
			m[place], learnt = append(slices.Clip(m[place]), c.stop), true
		}
	}
	return learnt
}

func (m memories) forbids(c *column) bool {
	for stop, between := range c.cycles {
		if !slices.ContainsFunc(between, func(place uint16) bool { return !slices.Contains(m[place], stop) }) {
			return true
		}
	}
	return false
}

func (m memories) givenTo(graphs []*pricing.Graph) []*pricing.Graph {
	return changed(graphs, func(_ int, g *pricing.Graph) {
		g.Neighbours = append([][]uint16{nil}, m[1:]...)
		for reload := len(m); reload < len(g.Class.Nodes); reload++ {
			g.Neighbours = append(g.Neighbours, append([]uint16{uint16(reload)}, m[cvrp.Depot]...))
		}
	})
}
