package solve

import (
	"sync"
	"time"

	"example.com/milkrun/internal/solve/search"
	"example.com/milkrun/internal/vrp"
)

// board is where the parts of a solve meet. Invariant: its plan has passed the
// checker and only gets better, and its bounds are proven and only rise.
type board struct {
	problem  *vrp.Problem
	allowed  span // the counts that are asked for and that the total load allows
	gapLimit float64
	finish   func() // called once there is no more to do

	mu       sync.Mutex
	best     vrp.Plan
	hasPlan  bool
	improved time.Time
	// packed is the fewest bins that the loads are known to fit, and binBound the fewest that they could.
	packed, binBound int
	// routeBound is binBound, raised past each count that is proven to have no plan.
	routeBound int
	// bounds has the lowest possible cost for each span, or vrp.NoRoad if it has no plan.
	bounds map[span]int64
}

// span is a range of route counts that is proven as one: a single count under
// Problem.Fewest, and otherwise all that are allowed.
type span struct{ least, most int }

func (b *board) spanOf(count int) span {
	if b.problem.Fewest {
		return span{count, count}
	}
	return b.allowed
}

// update makes a change, and ends the solve if that settles it.
func (b *board) update(change func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	change()
	for b.problem.Fewest && b.bounds[b.spanOf(b.routeBound)] == vrp.NoRoad {
		b.routeBound++
	}
	if b.infeasible() || b.hasPlan && b.ending() != Interrupted {
		b.finish()
	}
}

// offer keeps routes if they are a valid plan and the best so far.
func (b *board) offer(routes []vrp.Route) {
	plan, violations := b.problem.Check(routes)
	if len(violations) > 0 {
		return
	}
	b.update(func() {
		if !b.hasPlan || b.problem.Better(plan, b.best) {
			b.best, b.hasPlan, b.improved = plan.Clone(), true, time.Now()
			b.packed = min(b.packed, len(routes))
		}
	})
}

func (b *board) raise(counts span, bound int64) {
	b.update(func() { b.bounds[counts] = max(b.bounds[counts], bound) })
}

func (b *board) notePacking(bins, bound int) {
	b.update(func() {
		b.packed, b.binBound, b.routeBound = min(b.packed, bins), max(b.binBound, bound), max(b.routeBound, bound)
	})
}

func (b *board) plan() (vrp.Plan, bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.best, b.hasPlan
}

// status is the board at one moment.
type status struct {
	hasPlan     bool
	cost, bound int64
	improved    time.Time
}

func (b *board) status() status {
	b.mu.Lock()
	defer b.mu.Unlock()
	return status{hasPlan: b.hasPlan, cost: b.best.Cost, bound: b.lowerBound(), improved: b.improved}
}

func (b *board) planWithin(counts span) (vrp.Plan, bool) {
	plan, ok := b.plan()
	return plan, ok && b.spanOf(len(plan.Routes)) == counts
}

func (b *board) infeasible() bool {
	return b.routeBound > b.problem.MaxRoutes || !b.problem.Fewest && b.bounds[b.allowed] == vrp.NoRoad
}

func (b *board) lowerBound() int64 { return b.bounds[b.spanOf(len(b.best.Routes))] }

func (b *board) ending() Ending {
	switch open := b.best.Cost - b.lowerBound(); {
	case b.problem.Fewest && len(b.best.Routes) > b.routeBound:
		return Interrupted
	case open <= 0:
		return Proven
	case float64(open) <= b.gapLimit*float64(b.best.Cost):
		return GapReached
	}
	return Interrupted
}

// aim gives the search its route counts. Under Problem.Fewest that is the count
// of the best packing. While missing roads keep the plan above it, attempts take
// turns at that count, one below the plan's, and the plan's own.
func (b *board) aim(attempt int) search.Aim {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.problem.Fewest {
		return search.Aim{Least: max(b.problem.MinRoutes, 1), Most: b.problem.MaxRoutes, Settled: b.hasPlan}
	}
	lowest, have := min(max(b.packed, b.routeBound), b.problem.MaxRoutes), b.problem.MaxRoutes
	if b.hasPlan {
		have = len(b.best.Routes)
	}
	most := [4]int{lowest, have, max(have-1, lowest), have}[attempt%4]
	return search.Aim{Least: 1, Most: most, Settled: b.hasPlan && have <= lowest}
}

// toProve lists the spans that need a proof: the plan's own, and under
// Problem.Fewest the lowest count if the loads fit it but no plan is known.
func (b *board) toProve() []span {
	b.mu.Lock()
	defer b.mu.Unlock()
	var spans []span
	if b.hasPlan && b.lowerBound() < b.best.Cost || !b.problem.Fewest {
		spans = append(spans, b.spanOf(len(b.best.Routes)))
	}
	if b.problem.Fewest && b.packed <= b.routeBound && (!b.hasPlan || len(b.best.Routes) > b.routeBound) && !b.infeasible() {
		spans = append(spans, b.spanOf(b.routeBound))
	}
	return spans
}
