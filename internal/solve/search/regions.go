package search

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"time"
)

// regions anneals one solution of a large problem. A worker takes the free tours
// and absent stops nearest to a random stop, anneals them for a moment as a part of
// their own, at the annealing's temperature, and puts them back. So cores share the
// work without waiting, each part fits the cache, and a region that was valid comes
// back valid, however tight the fleet. The first solution is built the same way.
type regions struct {
	*Search
	mu       sync.Mutex
	attempts int
	current  *annealing
}

// region is what one worker holds.
type region struct {
	*annealing
	seed int
	// untried says that it has absent stops that no region has had yet.
	untried bool
	// mending says that the annealing has yet to be valid.
	mending bool
	// compact is what isCompact said, and shared says that it is a turn on the whole part.
	compact, shared bool
	held            []*heldTour
	waiting         []int // absent stops
	// These are its own shares, in place of the annealing's.
	spare      []int
	limits     limits
	typicalLeg float64
	penalties  penalties
}

func (r *regions) work(a *annealer, proceed func() bool) bool {
	if a.part == nil && r.startsWhole() {
		r.prelude(a, proceed)
		return true
	}
	reg := r.take(a)
	if reg == nil {
		return false
	}
	tours := make([]sequence, len(reg.held))
	for i, h := range reg.held {
		tours[i] = h.sequence
	}
	r.enter(reg, a, tours)
	r.putBack(reg, a, r.turn(reg, a, proceed), proceed)
	return true
}

// turn works on a region. Like its phases, it returns a valid snapshot, or nil to put the region back as it stands.
func (r *regions) turn(reg *region, a *annealer, proceed func() bool) snapshot {
	wasDone := reg.meetsAim(a) && allSound(reg.held)
	if !reg.build(a, proceed) || reg.untried {
		return nil
	}
	steps := int(reg.turnSteps) * len(a.seeds)
	switch {
	case !reg.meetsAim(a):
		return reg.mend(a, steps, proceed)
	case !wasDone: // The others should see it at once.
		return nil
	case reg.shared:
		steps /= 3
	}
	if reg.aim.Complete && r.shrinkable() && !r.startsWhole() && reg.progress() < shrinkShare && a.rng.below(2) == 0 {
		a.shrink(steps, proceed)
		return a.best
	}
	return reg.anneal(a, steps, proceed)
}

func (reg *region) meetsAim(a *annealer) bool { return a.valid() && (a.lack == 0 || !reg.aim.Complete) }

// build inserts the absent stops that fit, and reports whether to go on.
func (reg *region) build(a *annealer, proceed func() bool) bool {
	if a.setStrict(); !a.construct(reg.untried && reg.attempt == 0, proceed) || len(a.seeds) == 0 {
		return false
	}
	if reg.untried && reg.shared && len(reg.held) == 0 && !a.respread(proceed) {
		return false
	}
	reg.typicalLeg = cmp.Or(reg.typicalLeg, a.typicalLeg/a.scale)
	return true
}

// mend works on a region that breaks a rule, or lacks a stop that is wanted.
func (reg *region) mend(a *annealer, steps int, proceed func() bool) snapshot {
	switch {
	case reg.aim.Complete && (a.capacityOnly || !a.sound() || a.rng.below(4) == 0):
		return reg.repair(a, steps, proceed)
	case a.sound():
		a.squeeze(steps, proceed)
		return nil
	}
	return reg.anneal(a, steps, proceed)
}

// startsWhole reports whether each worker first sheds routes from the whole problem, which regions are less good at.
func (r *regions) startsWhole() bool { return r.shrinkable() && r.maySharePart() }

func (r *regions) prelude(a *annealer, proceed func() bool) {
	aim := r.task.Aim(0)
	a.loadWhole(r.model, r.takeHint(), aim)
	a.setStrict()
	built := a.construct(true, proceed)
	if r.offerBest(a); !built {
		return
	}
	steps := int(shrinkShare * r.seconds() * r.stepsASecond())
	inTime := func() bool { return proceed() && r.timeSpent(r.began) < shrinkShare }
	if a.squeeze(steps, inTime); a.lack == 0 {
		r.thin(a, aim, steps/2, inTime)
	}
	if r.offerBest(a); a.found {
		r.warm.Store(true)
	}
}

// temperatures yields one for each batch of the region's turn.
func (reg *region) temperatures(a *annealer, steps int, proceed func() bool) func(yield func(float64) bool) {
	heat := a.heat
	if a.longRoutes && !a.capacityOnly { // The shapes of long routes freeze long before the order of their stops does.
		heat *= 2
	}
	if a.simple && !a.timed { // Without windows, it takes less heat to leave a local optimum.
		heat = max(0.4*heat, 1)
	}
	return func(yield func(float64) bool) {
		for range steps/batchSize + 1 {
			if !yield(reg.typicalLeg*a.scale*reg.cooling.at(min(reg.progress(), 1), heat)) || !proceed() || reg.progress() >= 1 {
				return
			}
		}
	}
}

// anneal returns the last valid solution that it saw, so that the cooling goes on
// from region to region, or at the very end the best.
func (reg *region) anneal(a *annealer, steps int, proceed func() bool) snapshot {
	if reg.aim.Complete && reg.compact && !a.timed { // Elsewhere, broken rules cost more steps than they gain.
		a.setPenalties(reg.penalties)
	}
	last := slices.Clone(a.best)
	for temperature := range reg.temperatures(a, steps, proceed) {
		if a.batch(temperature, proceed); a.valid() {
			last = a.write(last)
		}
	}
	if !a.strict {
		reg.penalties = a.penalties.times(1 / a.scale)
	}
	switch {
	case !a.found:
		return nil
	case reg.progress() > 0.97 || !proceed():
		return a.best
	}
	return last
}

// repair serves every stop at any price, and then raises the penalties fast until it has a valid solution.
func (reg *region) repair(a *annealer, steps int, proceed func() bool) snapshot {
	a.setPenalties(reg.penalties)
	a.found = false
	if !a.construct(false, proceed) {
		return nil
	}
	for temperature := range reg.temperatures(a, steps, proceed) {
		if a.batch(temperature, proceed); a.found {
			return a.best
		}
		a.penalties = a.penalties.times(1.3)
	}
	return nil
}

// putBack replaces a region's tours, and offers the whole solution if it is valid.
func (r *regions) putBack(reg *region, a *annealer, valid snapshot, proceed func() bool) {
	held, an := heldTours(a, valid), reg.annealing
	ending := !proceed() // It may hand the core to another worker, and so must not be called under the lock.
	r.mu.Lock()
	r.account(reg, held)
	an.tours = append(slices.DeleteFunc(an.tours, func(h *heldTour) bool { return slices.Contains(reg.held, h) }), held...)
	if reg.untried && !reg.aim.Complete && len(a.absent) > len(a.seeds)/2 && slices.Max(an.spare) == 0 { // The fleet is full.
		for i := range an.absent {
			an.absent[i].tried = an.absent[i].tried || !an.absent[i].wanted
		}
	}
	if !reg.untried {
		an.typicalLeg += (a.typicalLeg/a.scale - an.typicalLeg) * cmp.Or(min(an.typicalLeg, 0.05), 1)
		an.penalties = penalties{blend(an.penalties.load, reg.penalties.load), blend(an.penalties.warp, reg.penalties.warp)}
	}
	isValid := allSound(an.tours) && !slices.ContainsFunc(an.absent, func(s absentStop) bool { return r.required[s.stop] })
	due := isValid && (time.Now().After(an.offerAt) || an.progress() > 0.97 || ending)
	complete := !slices.ContainsFunc(an.absent, func(s absentStop) bool { return s.wanted || !s.tried })
	tours := an.sequences()
	r.mu.Unlock()
	if !due {
		return
	}
	began := time.Now()
	_, accepted := r.offer(tours)
	r.mu.Lock()
	defer r.mu.Unlock()
	if accepted && complete {
		an.wasValid, an.offerAt = true, time.Now().Add(50*time.Since(began))
		r.warm.Store(true)
	}
}

// blend is the geometric mean of those of two numbers that are not 0.
func blend(a, b float64) float64 { return math.Sqrt(cmp.Or(a, b) * cmp.Or(b, a)) }

// heldTours are those of a valid snapshot, or else those that the annealer has now.
func heldTours(a *annealer, valid snapshot) (held []*heldTour) {
	if valid != nil && a.finishRate == 0 {
		for _, s := range a.expand(valid) {
			held = append(held, &heldTour{sequence: s, sound: true})
		}
		return held
	}
	if valid != nil {
		a.restore(valid)
	}
	for _, t := range a.tours {
		if !t.idle() {
			held = append(held, &heldTour{sequence: a.sequenceOf(t.class.index, appendNodes(nil, t.inner(1))), finish: t.finish, sound: t.sound()})
		}
	}
	return held
}

// account gives back to the annealing the vehicles, routes and stops that a region's new tours do not use.
func (r *regions) account(reg *region, held []*heldTour) {
	an, routes := reg.annealing, 0
	for class, count := range reg.spare {
		an.spare[class] += count
	}
	left := make([]bool, len(r.problem.Stops))
	for _, stop := range reg.waiting {
		left[stop] = true
	}
	an.absent = slices.DeleteFunc(an.absent, func(s absentStop) bool { return left[s.stop] })
	for _, h := range reg.held {
		an.spare[h.class]++
		for stop := range h.stops {
			left[stop] = true
		}
	}
	for _, h := range held {
		an.spare[h.class], routes = an.spare[h.class]-1, routes+r.routeCount(h.sequence)
		for stop := range h.stops {
			left[stop] = false
		}
	}
	for _, stop := range r.stops {
		if left[stop] {
			an.absent = append(an.absent, absentStop{stop: stop, wanted: r.wants(an.aim, stop), tried: true})
		}
	}
	an.canAdd, an.canDrop = an.canAdd+reg.limits.mostRoutes-routes, an.canDrop+routes-reg.limits.leastRoutes
}
