package exact

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/capacitycut"
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/lp"
	"example.com/milkrun/internal/solve/network"
)

// Branching. A node splits on a count of arcs or vehicles: at most k in one child, at least
// k+1 in the other. That loses no plan whatever the count is, so the choice may
// rest on estimates: trial solves of the LP for a few candidates (strong
// branching), chosen by how they did before and by how fractional they are.

// candidate is a count that the LP solution makes fractional.
type candidate struct {
	tails, heads []uint16
	tally
	value    float64
	cluster  *cluster // nil unless it counts the arcs inside one
	priority float64  // for the shortlist
	down, up float64  // the children's estimated LP values
}

// key names the candidate in the history. A clash only misleads the shortlist.
func (c *candidate) key() uint64 {
	key := uint64(c.fleet)
	for _, place := range c.tails {
		key += 3 * capacitycut.Hash(place)
	}
	for _, place := range c.heads {
		key += capacitycut.Hash(place)
	}
	return key
}

// balance is 0 for a whole value, and most for a half.
func (c *candidate) balance() float64 {
	_, part := math.Modf(c.value)
	return part * (1 - part)
}

func (c *candidate) within(lower, upper int) *row {
	return &row{kind: branchRow, tails: c.tails, heads: c.heads, tally: c.tally, lower: lower, upper: upper}
}

func (c *candidate) isCountedBy(r *row) bool {
	return r.kind == branchRow && r.tally == c.tally && slices.Equal(r.tails, c.tails) && slices.Equal(r.heads, c.heads)
}

func (c *candidate) counts(arc network.Arc) bool {
	return slices.Contains(c.tails, arc.From) && slices.Contains(c.heads, arc.To)
}

// history has each candidate's latest score, for a balance of 1.
type history map[uint64]float64

// split returns the node's children; none if it holds a single plan.
func (w *Worker) split() ([]*node, error) {
	if err := w.solveLP(); err != nil {
		return nil, err
	}
	if w.master.labels() && len(w.candidates()) == 0 { // Only the last few columns can tell whether this solution is the best.
		if _, _, err := w.optimise(true); err != nil && !errors.Is(err, pricing.ErrTooMany) {
			return nil, err
		}
	}
	w.master.removeSlackCuts()
	w.master.trimColumns(w.idleColumns())
	chosen, err := w.choose()
	if chosen == nil {
		return nil, err
	}
	w.saved = w.master.save()
	child := func(branch *row, guess float64) *node {
		return &node{state: w.saved, branch: branch, bound: w.node.bound, guess: guess, depth: w.node.depth + 1}
	}
	return []*node{child(chosen.within(noLower, int(chosen.value)), chosen.down), child(chosen.within(int(chosen.value)+1, noUpper), chosen.up)}, nil
}

// choose returns the count to branch on, or nil if the node needs no children.
func (w *Worker) choose() (*candidate, error) {
	if chosen, told := w.settleDoors(); told {
		return chosen, nil
	}
	candidates := w.candidates()
	switch {
	case len(candidates) > 0:
		if chosen := w.strongest(w.shortlist(candidates)); chosen != nil {
			return chosen, nil
		}
		return nil, pricing.ErrStopped
	case w.network.Plain:
		return w.undecided(), nil
	}
	return nil, errGivenUp // The solution is whole. If it is no plan, it breaks a rule that the network lacks.
}

// candidates lists the fractional counts that no row has settled: the routes, each fleet's vehicles, and then
// those of doors. Only if all of those are whole, it takes the clusters, the stops that may be skipped, the
// edges and, in a problem with directions, the arcs.
func (w *Worker) candidates() []*candidate {
	list := w.costlyVehicles()
	if len(list) > 0 {
		return list
	}
	offer := func(c *candidate) {
		if c.balance() > 10*tolerance && !w.settled(c) {
			list = append(list, c)
		}
	}
	add := func(tails, heads []uint16, value float64) {
		offer(&candidate{tails: tails, heads: heads, value: value})
	}
	all := everyPlace(w.master.places)
	add(all, all[:1], w.flow.routes())
	for j, c := range w.master.columns {
		if c.kind == vehicleColumn && (c.cost > 0 || len(w.network.Fleets) > 1 && w.network.Fleets[c.fleet].Paths == 1) {
			offer(&candidate{tally: tally{fleet: c.fleet, vehicles: 1}, value: w.master.program.Value(j)})
		}
	}
	counts := len(list)
	if w.eachDoorCount(add); len(list) > counts {
		return list
	}
	for _, c := range w.tree.clusters() {
		offer(&candidate{tails: c.stops, heads: c.stops, value: w.flow.inside(c.stops), cluster: &c})
	}
	for _, skip := range w.network.Skips {
		add(all, all[skip.Place:skip.Place+1], w.flow.into(skip.Place))
	}
	for _, arc := range w.flow.arcs {
		if w.flow.standsForEdge(arc) {
			pair := []uint16{uint16(min(arc.from, arc.to)), uint16(max(arc.from, arc.to))}
			add(pair, pair, w.flow.between(arc.from, arc.to))
		}
		if !w.tree.symmetric && w.flow.on(arc.to, arc.from) > 0 {
			add(all[arc.from:arc.from+1], all[arc.to:arc.to+1], arc.amount)
		}
	}
	return list
}

// costlyVehicles lists the fractional counts of vehicles whose fixed cost is much of the gap. Nothing else gains as much for so little.
func (w *Worker) costlyVehicles() (list []*candidate) {
	gap := w.cutoffInLP() - w.master.program.Objective()
	offer := func(c *candidate, fixed int64) {
		if _, part := math.Modf(c.value); (1-part)*w.tree.scale.inLP(fixed) > gap/3 && c.balance() > 0.01 && !w.settled(c) && fixed > 0 {
			list = append(list, c)
		}
	}
	cheapest := int64(math.MaxInt64)
	for j, c := range w.master.columns {
		if c.kind == vehicleColumn {
			offer(&candidate{tally: tally{fleet: c.fleet, vehicles: 1}, value: w.master.program.Value(j)}, c.cost)
			cheapest = min(cheapest, c.cost)
		}
	}
	if len(w.network.Fleets) > 1 && !w.network.HasTrips() {
		all := everyPlace(w.master.places)
		offer(&candidate{tails: all, heads: all[:1], value: w.flow.routes()}, cheapest)
	}
	return list
}

// settled reports whether a branching row already rules out one of a candidate's
// children. Its value is then fractional only through relief or rounding.
func (w *Worker) settled(c *candidate) bool {
	return slices.ContainsFunc(w.master.rows, func(r *row) bool {
		return c.isCountedBy(r) && (r.lower > int(c.value) || r.upper <= int(c.value))
	})
}

// shortlist takes half of its candidates by history, and the rest from those never tried.
func (w *Worker) shortlist(candidates []*candidate) []*candidate {
	count := w.tree.tuning.probes(w.master.onArcs(), w.node.depth)
	var tried, untried []*candidate
	w.tree.mu.Lock()
	for _, c := range candidates {
		if score, ok := w.tree.history[c.key()]; ok {
			c.priority, tried = score*c.balance(), append(tried, c)
		} else {
			c.priority, untried = w.promise(c), append(untried, c)
		}
	}
	w.tree.mu.Unlock()
	for _, list := range [][]*candidate{tried, untried} {
		slices.SortFunc(list, func(a, b *candidate) int { return cmp.Compare(b.priority, a.priority) })
	}
	untried = untried[:min(len(untried), max(count/2, count-len(tried)))]
	return append(untried, tried[:min(len(tried), count-len(untried))]...)
}

// promise favours clusters and candidates that are near a half, and long arcs and wide moats a little.
func (w *Worker) promise(c *candidate) float64 {
	if c.heads == nil || len(c.tails) == w.master.places && c.heads[0] == cvrp.Depot { // A count of vehicles or routes.
		return 1 + 4*c.balance()
	}
	if c.cluster != nil {
		return 3 * c.balance() * math.Sqrt(0.5+w.tree.scale.inLP(int64(c.cluster.moat)))
	}
	from, to := int(c.tails[0]), int(c.heads[len(c.heads)-1])
	length := min(w.network.Cost.At(from, to), w.network.Cost.At(to, from), w.tree.scale.Cutoff)
	return c.balance() * math.Sqrt(0.5+w.tree.scale.inLP(length))
}

// strongest probes each candidate and returns the one whose children gain most, or nil if told to stop.
func (w *Worker) strongest(candidates []*candidate) *candidate {
	m := w.master
	first, value, cutoff := len(m.rows), m.program.Objective(), w.cutoffInLP()
	gain := func(estimate float64) float64 { return max(min(estimate, cutoff+0.1*(cutoff-value))-value, tolerance) }
	trials := make([]*row, len(candidates))
	for i, c := range candidates {
		trials[i] = c.within(-1, noUpper) // It binds nothing until it is probed.
	}
	m.appendRows(trials)
	defer m.removeRows(func(i int) bool { return i >= first })
	var best *candidate
	bestScore := -1.0
	for i, c := range candidates {
		if !w.proceed() {
			return nil
		}
		c.down = m.program.Probe(first+i, -lp.Inf, math.Floor(c.value), w.tree.tuning.probeSteps)
		c.up = m.program.Probe(first+i, math.Ceil(c.value), lp.Inf, w.tree.tuning.probeSteps)
		score := gain(c.down) * gain(c.up)
		if best == nil || score > bestScore {
			best, bestScore = c, score
		}
		w.tree.mu.Lock()
		w.tree.history[c.key()] = score / c.balance()
		w.tree.mu.Unlock()
	}
	return best
}

// undecided is the way on when the LP shows nothing fractional and yet its bound
// does not prune: the link between stops with most flow that is neither required
// nor ruled out. If there is none, the required links are the node's only plan,
// and it offers that. So the tree ends, and is right, whatever the LP does.
func (w *Worker) undecided() *candidate {
	graph := w.master.graphs[0]
	chains := cvrp.NewChains(w.network.Demand, w.network.Capacity, w.tree.symmetric)
	var best *candidate
	most := -1.0
	for _, arc := range graph.Arcs {
		from, to := int(arc.From), int(arc.To)
		c, amount := &candidate{tails: []uint16{arc.From}, heads: []uint16{arc.To}}, w.flow.on(from, to)
		if w.tree.symmetric {
			c.tails = []uint16{arc.From, arc.To}
			c.heads, amount = c.tails, w.flow.between(from, to)
		}
		switch {
		case from == cvrp.Depot || to == cvrp.Depot || w.tree.symmetric && from > to:
		case w.settled(c):
			chains.Link(from, to)
		case amount > most:
			best, most = c, amount
		}
	}
	if best == nil {
		w.tree.offer(chains.Routes())
	}
	return best
}
