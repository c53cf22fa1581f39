package exact

import (
	"math"
	"slices"

	"example.com/milkrun/internal/solve/exact/capacitycut"
	"example.com/milkrun/internal/solve/lp"
)

// The ascent's capacity cuts. Walks like to go round and round in a cluster of stops, and a cut has
// them enter it often enough. Walks that follow the clock carry too much, and need cuts on whole districts.
// Cuts are sought in the mean of recent walks, which is near a solution of the LP.

const (
	// The latest step has flowWeight in the mean flow. An amount is forgotten once it has faded, and no cut is sought along a slight one.
	flowWeight, faded, slight = 0.07, 0.002, 0.005
	// A cut is broken by cutViolation at least. A stop gets at most cutsPerStop new ones at a time.
	cutViolation, cutsPerStop = 0.25, 3
	// Walks that follow a load need no cut with more than loadedCutSize stops.
	loadedCutSize = 100
	// cutScale is the size of the steps of a cut's multiplier, beside those of its stops.
	cutScale = 0.3
)

// meanFlow is an average over recent steps.
type meanFlow struct {
	visits []float64            // by place
	around [][]capacitycut.Edge // by stop: the amounts to and from other stops
}

func newMeanFlow(places int) meanFlow {
	return meanFlow{make([]float64, places), make([][]capacitycut.Edge, places)}
}

// blend takes in the flow of a step, and forgets the amounts that have all but faded.
func (m meanFlow) blend(f *flow) {
	for stop, edges := range m.around {
		m.visits[stop] *= 1 - flowWeight
		for i := range edges {
			edges[i].Amount *= 1 - flowWeight
		}
		for _, edge := range f.around[stop] {
			at := slices.IndexFunc(edges, func(known capacitycut.Edge) bool { return known.Other == edge.Other })
			if at < 0 {
				at, edges = len(edges), append(edges, capacitycut.Edge{Other: edge.Other})
			}
			edges[at].Amount += flowWeight * edge.Amount
		}
		m.around[stop] = slices.DeleteFunc(edges, func(edge capacitycut.Edge) bool { return edge.Amount < faded })
	}
	for _, arc := range f.arcs {
		m.visits[arc.to] += flowWeight * arc.amount
	}
}

// balanced is the flow between stops with a factor for each, so that each is served about once (Sinkhorn, 1964).
func (m meanFlow) balanced() [][]capacitycut.Edge {
	const rounds = 5
	factors := slices.Repeat([]float64{1}, len(m.around))
	for range rounds {
		for stop, edges := range m.around {
			degree := 2*m.visits[stop] + 0.01
			for _, edge := range edges {
				degree += edge.Amount * (factors[edge.Other] - 1)
			}
			factors[stop] = math.Sqrt(factors[stop] * 2 / max(degree, 0.01))
		}
	}
	around := make([][]capacitycut.Edge, len(m.around))
	for stop, edges := range m.around {
		for _, edge := range edges {
			if edge.Amount *= factors[stop] * factors[edge.Other]; edge.Amount > slight {
				around[stop] = append(around[stop], edge)
			}
		}
	}
	return around
}

func (a *ascent) cuts() []*row { return a.rows[len(a.master.rows):] }

// firstCut is the index of the first cut's multiplier.
func (a *ascent) firstCut() int { return a.master.places + len(a.limits) }

// reviseCuts drops the cuts that are idle, and adds some that the mean flow breaks.
func (a *ascent) reviseCuts() {
	drop, held := make([]bool, len(a.Trial)), map[uint64]bool{}
	for i, cut := range a.cuts() {
		drop[a.firstCut()+i], held[capacitycut.HashOf(cut.heads)] = a.Idle(a.firstCut()+i), true
	}
	a.rows = slices.Concat(a.master.rows, lp.Without(a.cuts(), drop[a.firstCut():]))
	a.Remove(drop)
	size := loadedCutSize
	if a.tables[0].Loads == nil {
		size = a.master.places
	}
	query := capacitycut.Query{Problem: a.network.Problem, Around: a.recent.balanced(), MaxSize: size, MinViolation: cutViolation, Proceed: a.proceed}
	for _, cut := range capacitycut.FindNew(query, held, cutsPerStop) {
		a.addCut(capacityRowOf(cut))
	}
}

func (a *ascent) addCut(cut *row) {
	var scales float64
	for _, stop := range cut.heads {
		scales += a.scales[stop]
	}
	a.rows = append(slices.Clip(a.rows), cut)
	a.Extend(cutScale * scales / float64(len(cut.heads)))
}

// fillCutGradient gives each cut the entries that it lacks. It needs the flow, and the stops' part of the subgradient.
func (a *ascent) fillCutGradient() {
	inCut := make([]*row, a.master.places)
	for i, cut := range a.cuts() {
		lacking := -float64(cut.upper)
		for _, stop := range cut.heads {
			inCut[stop], lacking = cut, lacking+a.Gradient[stop]
			for _, edge := range a.flow.around[stop] {
				if inCut[edge.Other] == cut {
					lacking += edge.Amount
				}
			}
		}
		a.Gradient[a.firstCut()+i] = lacking
	}
}
