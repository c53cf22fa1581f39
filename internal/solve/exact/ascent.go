package exact

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/solve/exact/capacitycut"
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/exact/subgradient"
	"example.com/milkrun/internal/solve/exact/walks"
	"example.com/milkrun/internal/solve/network"
)

// The ascent bounds a network without a simplex. It gives the first bound and starts the route
// LP off, and it takes the LP's place where that would be too slow.
//
// A route's reduced cost can be shared among its stops, so each stop bears about its share of the cheapest walk through
// it (Christofides, Mingozzi and Toth, 1981). A subgradient method climbs on the sum of those shares, over a
// few likely arcs. That proves nothing: the bound comes from a table of every arc, at duals that leave next to no walk below 0.

// ascent has a multiplier for each place, in the LP's unit, then one for each limit, and then one for each cut. The depot's is not used.
type ascent struct {
	*Worker
	*subgradient.Climb
	*shares
	// rows are the master's, and then the cuts.
	rows   []*row
	limits []limit
	skips  []*column // by place
	scales []float64 // by place: about the size of a step of its multiplier
	// lane is the resource that the walks carry, where a class has it, and perStop their levels for each stop.
	lane    int
	perStop float64
	tables  []walks.Table // by class
	likely  arcSet
	// usual is how many stops a path of the best known plan has.
	usual  float64
	recent meanFlow
	steps  int
	// columns are for the LP, and seen has the hashes of the walks that were looked at for that.
	columns []*column
	seen    map[uint64]bool
}

func (w *Worker) newAscent(lane int, likely arcSet, around surroundings) *ascent {
	places := w.master.places
	a := &ascent{
		Worker: w, shares: w.newShares(), rows: w.master.rows, limits: w.findLimits(), skips: make([]*column, places), scales: around.scales(),
		lane: lane, perStop: firstPerStop, tables: make([]walks.Table, len(w.master.graphs)), likely: likely, recent: newMeanFlow(places), seen: map[uint64]bool{},
	}
	for _, c := range w.tree.sides {
		if c.kind == skipColumn {
			a.skips[c.skip.Place] = c
		}
	}
	a.usual = w.usualLength()
	a.loadTables(firstCells)
	a.Climb = subgradient.New(a.firstDuals(around), a.scales)
	for range a.limits {
		a.Extend(1)
	}
	return a
}

// usualLength is how many stops a path of the best known plan has.
func (w *Worker) usualLength() float64 {
	best, _ := w.tree.task.Best()
	return float64(w.master.places) / float64(max(len(best.Routes), 1))
}

const (
	// shareRate is the part of its share that a stop's multiplier takes on at each long step. So the cheapest
	// walks stay near 0, where they are also those that cost least for each stop.
	shareRate = 0.2
	// Steps below shortLength are near the top, and their walks are of use to the LP.
	shortLength = 0.1
	// Cuts are sought from the step firstCuts on, every cutsEvery steps.
	firstCuts, cutsEvery = 10, 6
)

// advance evaluates the trial point, which gets a weight in the mean, and moves on by a length. Now and then it revises the cuts and the likely arcs.
func (a *ascent) advance(length, weight float64) error {
	if a.steps++; a.steps >= firstCuts && a.steps%cutsEvery == 0 {
		a.reviseCuts()
	}
	trial, err := a.evaluate(a.Trial)
	if err != nil {
		return err
	}
	if a.fillGradient(); length < shortLength && !a.alone() {
		a.keepWalks()
	}
	for place, path := range a.paths {
		if path.column != nil {
			a.Trial[place] += shareRate * min(length/shortLength, 1) * min(a.borne[place], 2)
		}
	}
	if a.Climb.Step(length, weight); a.steps%a.stepsPerReview() == 0 {
		a.reviewArcs(trial.multipliers)
	}
	return nil
}

// keepWalks makes columns of the walks in hand that are new, and that pricing would allow.
func (a *ascent) keepWalks() {
	memory := newMemories(a.master.graphs)
	for _, path := range a.paths {
		if path.column == nil {
			continue
		}
		hash := uint64(path.class) // A clash only costs a column.
		for from, to := range path.arcs {
			hash += capacitycut.Hash(uint16(from)) * capacitycut.Hash(uint16(to))
		}
		if a.seen[hash] {
			continue
		}
		a.seen[hash] = true
		g := a.master.graphs[path.class]
		if trip, valid := g.Class.Trace(g.Rules, path.places); valid && !memory.forbids(path.column) {
			a.columns = append(a.columns, pathColumn(a.network, path.class, slices.Clone(path.places), trip))
		}
	}
}

// alone reports whether the network is too large for the simplex.
func (w *Worker) alone() bool { return w.network.Stops() > w.tree.tuning.simplexStops }

// ascend gives the route LP's root its first bound, starting with some capacity cuts. Unless it is too large for the simplex, it leaves the master ready for that.
func (w *Worker) ascend(cuts []*row) error {
	const columnsPerPlace = 10
	m := w.master
	m.graphs = withNeighbours(m.graphs, w.network.Problem, w.tree.tuning.neighbours)
	likely := w.likely(m.graphs)
	if slices.ContainsFunc(m.graphs, (*pricing.Graph).OneWay) { // Only lateness ends such a day, and walks would not end at all.
		m.graphs = likely.marked(m.graphs)
		m.addColumns(w.incumbentColumns())
		return nil
	}
	if !w.proceed() {
		return pricing.ErrStopped
	}
	a, err := w.startAscent(likely.clone())
	if err != nil {
		return err
	}
	for _, cut := range cuts {
		a.addCut(cut)
	}
	if w.alone() {
		return cmp.Or(a.climbAlone(), errGivenUp)
	}
	center, err := a.climb(a.courseBeforeLP())
	if err != nil {
		return err
	}
	if a.lane != network.Clock {
		m.graphs = withoutTime(m.graphs, arcsOf(m.graphs))
	}
	likely.addAll(a.likely)
	m.graphs = likely.marked(m.graphs)
	m.addRows(a.cuts())
	m.addColumns(append(w.incumbentColumns(), a.columns[max(len(a.columns)-columnsPerPlace*m.places, 0):]...))
	w.setBox(center)
	return nil
}
