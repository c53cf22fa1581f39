package solve

import (
	"slices"
	"sync"
	"time"

	"example.com/milkrun/internal/solve/days"
	"example.com/milkrun/internal/solve/deal"
	"example.com/milkrun/internal/solve/exact"
	"example.com/milkrun/internal/solve/search"
	"example.com/milkrun/internal/vrp"
)

// board is where the parts of a solve meet. Invariant: its plan has passed the
// checker and only gets better, and its bounds are proven and only rise.
type board struct {
	day      *vrp.Day
	cargo    *cargo
	timed    bool
	volume   int   // the routes that the total load needs
	grain    int64 // divides the cost of every plan
	gapLimit float64
	finish   func() // called once there is no more to do

	mu       sync.Mutex
	best     vrp.Plan
	hasPlan  bool
	improved time.Time
	// packed is the fewest bins that the loads are known to fit, and binBound the fewest that they could.
	packed, binBound int
	// routeBounds has the fewest possible routes, by the number of stops left out.
	routeBounds  map[int]int
	leftOutBound int
	// bounds has the lowest possible cost for each span, or vrp.NoRoad if it has no plan.
	bounds     map[span]int64
	impossible bool
}

// span is the plans that are bounded as one: those that leave out spare stops and
// have a single route count under Problem.Fewest, or otherwise any that is allowed.
type span struct{ least, most, spare int }

func newBoard(day *vrp.Day, c *cargo, gapLimit float64, finish func()) *board {
	return &board{
		day: day, cargo: c, timed: day.Timed(), volume: day.RoutesFor(day.TotalLoad()), grain: grainOf(day), gapLimit: gapLimit, finish: finish,
		packed: day.Stops(), routeBounds: map[int]int{}, bounds: map[span]int64{},
	}
}

// grainOf is the greatest common divisor of the costs, where a tree could use
// it. It is above 1 when the times are measured more finely than the roads.
func grainOf(day *vrp.Day) int64 {
	if day.Stops() > exact.MaxStops || slices.ContainsFunc(day.Timings, func(t vrp.Timing) bool { return t.LateRate > 0 }) {
		return 1
	}
	var grain int64
	for _, cost := range day.Cost.Cells {
		if cost != vrp.NoRoad && grain != 1 {
			grain = vrp.GCD(grain, cost)
		}
	}
	return max(grain, 1)
}

func (b *board) spanOf(plan vrp.Plan) span { return b.spanFor(len(plan.Routes), plan.LeftOut) }

func (b *board) spanFor(count, spare int) span {
	switch {
	case b.day.Fewest:
		return span{count, count, spare}
	case spare > 0:
		return span{max(b.day.MinRoutes, min(b.day.Stops()-spare, 1)), b.day.MaxRoutes, spare}
	}
	return span{max(b.day.MinRoutes, b.volume), b.day.MaxRoutes, 0}
}

func (b *board) routeBound(spare int) int {
	if _, known := b.routeBounds[spare]; !known {
		b.routeBounds[spare] = b.cargo.routeBound(spare)
	}
	return b.routeBounds[spare]
}

// update makes a change, draws what follows from it, and ends the solve if that settles it.
func (b *board) update(change func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	change()
	for b.day.Fewest && b.bounds[b.spanFor(b.routeBound(0), 0)] == vrp.NoRoad {
		b.routeBounds[0]++
	}
	if b.day.Optional && b.cannotServeAll() {
		b.leftOutBound = max(b.leftOutBound, 1)
	}
	if b.infeasible() || b.hasPlan && b.ending() != Interrupted {
		b.finish()
	}
}

// offer keeps a plan if it is valid and the best so far. One without vehicles is
// dealt now if the clock could make that fail or cost, and otherwise at the end.
func (b *board) offer(offered vrp.Plan) {
	plan, valid := b.check(offered)
	if !valid {
		return
	}
	b.update(func() {
		if !b.hasPlan || b.day.Better(plan, b.best) {
			b.best, b.hasPlan, b.improved = plan.Clone(), true, time.Now()
		}
		if plan.LeftOut == 0 {
			b.packed = min(b.packed, len(plan.Routes))
		}
	})
}

func (b *board) check(offered vrp.Plan) (plan vrp.Plan, valid bool) {
	if offered.Vehicles == nil {
		plan, violations := b.day.Problem.Check(offered.Routes)
		if len(violations) == 0 && !b.timed {
			return plan, true
		}
		best, known := b.plan()
		if len(violations) > 0 && !b.day.Optional || len(violations) == 0 && known && !b.day.Better(plan, best) {
			return plan, false // Dealing would not help.
		}
		offered = deal.Afresh(b.day, offered.Routes, dealEffort/8)
	}
	plan, violations := b.day.Check(offered.Routes, offered.Vehicles)
	return plan, len(violations) == 0
}

func (b *board) raise(counts span, bound int64) {
	if bound > 0 && bound != vrp.NoRoad {
		bound += (b.grain - bound%b.grain) % b.grain
	}
	b.update(func() { b.bounds[counts] = max(b.bounds[counts], bound) })
}

// notePacking takes in a packing of all but the spare heaviest stops.
func (b *board) notePacking(spare, bins, bound int) {
	b.update(func() {
		if b.routeBounds[spare] = max(b.routeBound(spare), bound); spare == 0 {
			b.packed, b.binBound = min(b.packed, bins), max(b.binBound, bound)
		}
		if b.day.Optional && bound > b.day.MaxRoutes {
			b.leftOutBound = max(b.leftOutBound, spare+1)
		}
	})
}

func (b *board) packingIsSettled(enough int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.packed <= max(b.routeBound(0), enough) && !b.cannotServeAll()
}

// settle takes in a day that was solved outright.
func (b *board) settle(answer days.Answer) {
	if !answer.Exists {
		b.update(func() { b.impossible = true })
		return
	}
	plan := answer.Plan
	b.offer(plan)
	b.update(func() {
		b.leftOutBound, b.bounds[b.spanOf(plan)] = plan.LeftOut, plan.Cost
		b.routeBounds[plan.LeftOut] = max(b.routeBound(plan.LeftOut), answer.FewestRoutes)
	})
}

func (b *board) plan() (vrp.Plan, bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.best, b.hasPlan
}

func (b *board) planWithin(counts span) (vrp.Plan, bool) {
	plan, ok := b.plan()
	return plan, ok && b.spanOf(plan) == counts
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

func (b *board) cannotServeAll() bool {
	return b.routeBound(0) > b.day.MaxRoutes || !b.day.Fewest && b.bounds[b.spanFor(0, 0)] == vrp.NoRoad
}

func (b *board) infeasible() bool {
	if !b.day.Optional {
		return b.impossible || b.cannotServeAll()
	}
	return b.impossible || b.leftOutBound > len(b.cargo.items)-b.cargo.openings
}

func (b *board) lowerBound() int64 { return b.bounds[b.spanOf(b.best)] }

func (b *board) ending() Ending {
	switch open := b.best.Cost - b.lowerBound(); {
	case b.best.LeftOut > b.leftOutBound, b.day.Fewest && len(b.best.Routes) > b.routeBound(b.best.LeftOut):
		return Interrupted
	case open <= 0:
		return Proven
	case float64(open) <= b.gapLimit*float64(b.best.Cost):
		return GapReached
	}
	return Interrupted
}

// aim gives the search its route counts. Under Problem.Fewest that is the count
// of the best packing. While roads or the clock keep the plan above it, attempts
// take turns at fewer routes than the plan has and at as many; and at all that
// are allowed, while more stops might be served.
func (b *board) aim(attempt int) search.Aim {
	b.mu.Lock()
	defer b.mu.Unlock()
	allowed := b.day.MaxRoutes
	if !b.day.Fewest {
		return search.Aim{Least: max(b.day.MinRoutes, 1), Most: allowed, Spare: b.leftOutBound, Settled: b.hasPlan}
	}
	lowest, have := max(b.packed, b.routeBound(0)), allowed
	if b.hasPlan {
		have = len(b.best.Routes)
	}
	if b.best.LeftOut > 0 {
		lowest = b.routeBound(b.best.LeftOut)
	}
	lowest = min(lowest, have)
	turns := []int{lowest, have, max(have-1, lowest), have, (lowest + have) / 2, have, max(have-1, lowest)}
	if b.timed {
		turns[0], turns[1] = have, lowest // The clock seldom allows the tightest packing.
	}
	open := b.best.LeftOut > b.leftOutBound
	if open && attempt%2 == 0 {
		return search.Aim{Least: 1, Most: allowed, Spare: b.leftOutBound}
	}
	return search.Aim{Least: 1, Most: min(max(turns[attempt%len(turns)], 1), allowed), Spare: b.leftOutBound, Settled: b.hasPlan && have <= lowest && !open}
}

// toProve lists the spans that need a tree, which knows only plans that serve
// every stop: the plan's own, and under Problem.Fewest the lowest count if the
// loads fit it but no plan is known.
func (b *board) toProve() []span {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.cannotServeAll() || b.leftOutBound > 0 {
		return nil
	}
	if !b.day.Fewest {
		return []span{b.spanFor(0, 0)}
	}
	var spans []span
	complete := b.hasPlan && b.best.LeftOut == 0
	if complete && b.lowerBound() < b.best.Cost {
		spans = append(spans, b.spanOf(b.best))
	}
	if lowest := b.routeBound(0); b.packed <= lowest && (!complete || len(b.best.Routes) > lowest) {
		spans = append(spans, b.spanFor(lowest, 0))
	}
	return spans
}
