package solve

import "example.com/milkrun/internal/solve/search"

// What the state asks of each part of the solve, given what it knows so far.
// Nothing here bears on whether a bound is true.

// aim gives the search its aim. While stops are spare, every other attempt tries to
// serve them all, if they are few and that may be possible.
func (s *state) aim(attempt int, packingDecides bool) search.Aim {
	s.mu.Lock()
	defer s.mu.Unlock()
	spare, mayLeaveOut := s.spareOf(s.best.Rank), len(s.priorities) > 0
	aim := search.Aim{Least: s.problem.MinRoutes, Most: s.most, Floor: s.routeBound(spare), Complete: true, Settled: s.known || !packingDecides}
	if mayLeaveOut && (!s.known || spare > 0) {
		hopeful := s.known && s.spareBound == 0 && spare <= 2+len(s.priorities)/25
		aim.Complete, aim.Settled = hopeful && attempt%3 == 1, s.known && !hopeful && attempt > 0
		return aim
	}
	switch {
	case !s.problem.Fewest:
	case packingDecides:
		aim.Most, aim.Settled = s.packingAim(attempt)
	case s.known:
		aim.Most = s.best.RouteCount
	}
	return aim
}

// packingAim is the count of the best packing. While missing roads keep the incumbent
// above it, attempts take turns at fewer routes than the incumbent has and at as many.
func (s *state) packingAim(attempt int) (most int, settled bool) {
	have := s.most
	if s.known {
		have = s.best.RouteCount
	}
	lowest := min(max(s.packed, s.routeBound(0)), have)
	turns := [...]int{lowest, have, max(have-1, lowest), have, (lowest + have) / 2, have, max(have-1, lowest)}
	return max(turns[attempt%len(turns)], 1), s.known && have <= lowest
}

// plainGoals lists what needs a tree on the plain relaxation.
func (s *state) plainGoals() []goal {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.completeGoals()
}

// completeGoals are those about solutions with no spare stop: the incumbent's scope, and
// under Problem.Fewest the lowest count if the loads fit it but no solution is known.
func (s *state) completeGoals() []goal {
	if s.spareBound > 0 {
		return nil
	}
	if !s.problem.Fewest {
		return []goal{{scope: s.scopeFor(0, 0)}}
	}
	var goals []goal
	complete := s.known && s.spareOf(s.best.Rank) == 0
	if complete && s.lowerBound() < s.best.Cost {
		goals = append(goals, goal{scope: s.scopeOf(s.best.Rank)})
	}
	if lowest := s.routeBound(0); s.packed <= lowest && (!complete || s.best.RouteCount > lowest) {
		goals = append(goals, goal{scope: s.scopeFor(lowest, 0)})
	}
	return goals
}

// networkGoals lists what needs a tree on the network. With no spare stops, it has nothing to add to a tight
// relaxation that is small enough for the route LP. Only a small problem's tree can prove that a scope has no solution.
func (s *state) networkGoals(tight, small bool) []goal {
	s.mu.Lock()
	defer s.mu.Unlock()
	spare, own := s.spareOf(s.best.Rank), goal{scope: s.scopeOf(s.best.Rank)}
	switch {
	case s.known && spare > s.spareBound:
		return []goal{{scope: scope{s.least, s.most, len(s.priorities)}, countsSpares: true}, own}
	case s.known && (spare > 0 || !small):
		return []goal{own}
	case !tight && small:
		return s.completeGoals()
	}
	return nil
}

// packingIsSettled reports whether neither fewer bins nor a higher bound on them would matter.
func (s *state) packingIsSettled(enough int) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.packed <= max(s.routeBound(0), enough) && !s.cannotServeAll()
}
