package solve

import (
	"math"
	"sync"
	"time"

	"example.com/milkrun/internal/solve/exact"
)

// How the cores are shared. Each search worker has a share of 1. The proof's workers
// get more while it may finish in time, and more again once the search has
// stopped finding anything. A proof that cannot finish keeps a small share, which
// is enough to tighten the gap.

const (
	searchShare     = 1
	packingShare    = 2
	clashShare      = 0.5
	dayProgramShare = 4 // for a small problem, whose proof gives the solution too

	leadingProofShare  = 8    // it may finish, and the search is idle
	hopefulProofShare  = 2    // it may finish
	evenProofShare     = 1    // there is no telling yet, or the search is idle
	hopelessProofShare = 0.4  // it only tightens the gap
	looseProofShare    = 0.15 // it does that beside the other prover, which knows the rules
	routeLPShare       = 0.55 // the least for the route LP under rules, whose first bound takes a while
	ascentShare        = 0.36 // for the ascent that takes its place
	beatenProofShare   = 0.03 // the other prover has a better bound, or its ascent is likely to
)

func fixedShare(share float64) func() float64 { return func() float64 { return share } }

// trend follows a prover's bound on the incumbent's scope over time.
type trend struct {
	mu           sync.Mutex
	scope        scope
	best         int64
	older, newer sample // the newer is at least twice as far into the solve
}

type sample struct {
	at    time.Duration
	bound int64
}

func (t *trend) note(scope scope, bound int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if scope != t.scope || bound > t.best {
		t.scope, t.best = scope, bound
	}
}

func (t *trend) bound() int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.best
}

// timeToClose is how long the gap would take to close at its recent pace, in seconds.
func (t *trend) timeToClose(now sample, cost int64) float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	if now.at >= 2*t.newer.at {
		t.older, t.newer = t.newer, now
	}
	if now.bound <= t.older.bound || t.older.bound == 0 {
		return math.Inf(1)
	}
	return (now.at - t.older.at).Seconds() * float64(cost-now.bound) / float64(now.bound-t.older.bound)
}

// usualProofTime is a rough guess, in seconds, at the proof of a problem of this size.
func usualProofTime(stops int) float64 { return math.Exp2(float64(stops-70) / 12) }

// usualAscentTime is a rough guess at the seconds of one core that a solve must have, for the ascent to beat the plain bound in its share of them.
func usualAscentTime(places int) float64 { return 8 * math.Pow(float64(places)/1000, 2) }

// prospects reports whether a prover may finish in time, and whether the search is idle.
func (d *driver) prospects(p *prover, status status) (hopeful, idle bool) {
	elapsed, left := time.Since(d.began), math.Inf(1)
	if !d.deadline.IsZero() {
		left = time.Until(d.deadline).Seconds()
	}
	usual := usualProofTime(d.relaxation.Stops())
	closing := p.started.Load() && p.trend.timeToClose(sample{elapsed, p.trend.bound()}, status.cost) < left
	near := status.gapTo(p.trend.bound()) <= 0.005
	// A large day's bound leaps as the LP gains rules and cuts, and that pace does not last.
	leaping := usual > max(left, time.Minute.Seconds()) && !near
	// A small day's bound creeps while the tree is young, and then closes the last of the gap quickly.
	hopeful = elapsed.Seconds() < usual && usual < 2*left || near && usual < elapsed.Seconds()+left || closing && !leaping
	return hopeful, d.search.Load().Idle(time.Since(status.improved))
}

func shareFor(hopeful, idle bool) float64 {
	switch {
	case hopeful && idle:
		return leadingProofShare
	case hopeful:
		return hopefulProofShare
	case idle:
		return evenProofShare
	}
	return hopelessProofShare
}

// plainShare is the share of each of the plain prover's workers just now.
func (d *driver) plainShare() float64 {
	status := d.state.status()
	if !status.known {
		return evenProofShare
	}
	hopeful, idle := d.prospects(&d.plain, status)
	switch own := d.plain.trend.bound(); {
	case d.relaxation.Tight && (hopeful || !d.ascending()):
		return shareFor(hopeful, idle || !hopeful && time.Since(d.began) < time.Second/2)
	case own > 0 && (d.ruled.trend.bound() > own || d.ruled.trend.bound() == 0 && d.ascending()):
		return beatenProofShare
	case hopeful && status.gapTo(own) < 0.03: // Else other rules bind, and no plain bound can reach the cost.
		return shareFor(hopeful, idle)
	case !d.ruled.planned.Load():
		return hopelessProofShare
	}
	return looseProofShare
}

// networkShare is that of each of the other prover's workers.
func (d *driver) networkShare() float64 {
	status := d.state.status()
	if !status.known {
		return hopelessProofShare
	}
	if d.relaxation.Stops() > exact.MaxRouteStops {
		return ascentShare
	}
	return max(shareFor(d.prospects(&d.ruled, status)), routeLPShare)
}

// ascending reports whether the other prover is bounding a large problem by its ascent, or is about to.
func (d *driver) ascending() bool {
	return d.relaxation.Stops() > exact.MaxRouteStops && d.ruled.planned.Load() && !d.ruled.finished()
}
