package search

import (
	"cmp"
	"math"
)

// annealer takes steps of ruin and recreate, and keeps each that is not much worse
// than the solution before. Overload and time warp are allowed at penalties, which
// are steered so that a set share of the solutions passed through are free of each:
// with a nearly full fleet there is often no way from one valid solution to the
// next but through invalid ones. A strict annealer leaves stops out instead.
type annealer struct {
	solution
	// seeds are the members around which steps are taken.
	seeds     []int32
	rng       random
	blinkIn   int // calls until the next blink, or 0 for none
	limits    limits
	spare     []int   // by class: the vehicles that may still be given a tour
	idle      []int32 // a tour of each class that had an idle one when the step began
	strict    bool
	penalties penalties
	// urgencyRate is the cost of a unit of urgency: urgencyUnit, unless the annealer is pliant.
	urgencyRate float64
	// typicalLeg is the cost of a leg at the start, and so the measure of temperature.
	typicalLeg float64
	// typicalDrive is the time of such a leg, and legsPerRoute how many a route has.
	typicalDrive, legsPerRoute float64
	// mendable is the overload and the warp that a ruin often takes away.
	mendable struct{ overload, warp int64 }
	// heat multiplies the temperature at which a cooling starts.
	heat float64
	// boldness multiplies what an optional stop may add, for one step.
	boldness float64
	// ceiling is the most that a strict insertion may add, for a stop that may stay out and has no priority.
	ceiling float64
	// lenient lets a strict step use missing roads until its end.
	lenient bool
	// mixed says that the tours are of several classes, and interchangeable that these differ only in capacity and cost.
	mixed, interchangeable bool
	// longRoutes says that it pays to look next to a node's neighbours first.
	longRoutes bool
	// finishRate is in the part's cost. The finishes are the last of any tour: now, and when the step began.
	finishRate              float64
	lastFinish, firstFinish int64

	best     snapshot // the best valid solution since the start, if found says there is one
	bestRank rank
	found    bool

	scratch struct {
		keys                []int64
		nodes, trips, tours []int32
		roomy               []uint64
		shortlist           []detourAt
		deliveries          []deliveryGap
		cursors             [2]cursor
		entrant             entrant
		trial               tour
		timing              timing
		round               int
	}
}

// limits are what the rest of the problem leaves to a part.
type limits struct {
	leastRoutes, mostRoutes int
	// mostUsed limits the tours that drive.
	mostUsed int
	// finishFloor is a time before which finishing saves nothing.
	finishFloor int64
}

// penalties are for each unit of overload and of warp.
type penalties struct{ load, warp float64 }

func (p penalties) times(factor float64) penalties {
	return penalties{p.load * factor, p.warp * factor}
}

// rank orders valid solutions as the problem does, but by the part's costs.
type rank struct {
	lack   int64
	routes int // 0 unless the fewest are asked for
	cost   float64
}

func (r rank) better(other rank) bool {
	return cmp.Or(cmp.Compare(r.lack, other.lack), cmp.Compare(r.routes, other.routes), cmp.Compare(r.cost, other.cost)) < 0
}

const (
	batchSize          = 100
	cachedNodes        = 250
	stepsBetweenAsking = 4
	// validShare is the share of steps that should end without overload, and likewise without warp.
	validShare, timedValidShare = 0.4, 0.6
	// usualBoldness is how far beyond its skip cost an optional stop may go, on average, in every other step.
	usualBoldness = 2
	// refitChance is how often ruined tours move to smaller vehicles before the recreate.
	refitChance = 0.5
	// longRoute is the number of legs from which it pays to look beside neighbours first.
	longRoute = 20

	// No cost outweighs a unit of urgency, and under strictness no urgency outweighs a violation.
	urgencyUnit   = 1e20
	strictLimit   = 1e35
	strictPenalty = 1e40
	maxPenalty    = 1e12
)

// change is what the step under way has added to the objective.
func (a *annealer) change() float64 {
	return a.changeAt(a.overload-a.before.overload, a.warp-a.before.warp)
}

// changeAt is change if the step had added so much overload and warp.
func (a *annealer) changeAt(overload, warp int64) float64 {
	change := a.cost - a.before.cost + a.penalties.load*float64(overload) + a.penalties.warp*float64(warp) + a.urgencyRate*float64(a.pressure-a.before.pressure)
	if a.strict {
		change += strictPenalty * float64(a.roadless-a.before.roadless)
	}
	if a.finishRate > 0 {
		change += a.finishRate * float64(a.finish()-a.firstFinish)
	}
	return change
}

func (a *annealer) finish() int64 { return max(a.latestFinish(), a.limits.finishFloor) }

func (a *annealer) valid() bool {
	return a.sound() && a.wanting == 0 && a.routes >= a.limits.leastRoutes && a.routes <= a.limits.mostRoutes
}

func (a *annealer) rank() rank {
	r := rank{lack: a.lack, cost: a.cost}
	if a.problem.Fewest {
		r.routes = a.routes
	}
	if a.finishRate > 0 {
		r.cost += a.finishRate * float64(a.finish()-a.limits.finishFloor)
	}
	return r
}

func (a *annealer) noteIfBest() {
	if !a.valid() {
		return
	}
	if rank := a.rank(); !a.found || rank.better(a.bestRank) {
		a.best, a.bestRank, a.found = a.write(a.best), rank, true
	}
}

// step changes the solution near a node, and keeps the change if it adds less than a limit.
func (a *annealer) step(seed int32, limit float64) {
	if a.finishRate > 0 {
		a.firstFinish = a.finish()
	}
	if a.optional {
		a.boldness = 1 + usualBoldness*a.rng.exponential()*float64(a.rng.below(2))
	}
	a.lenient = a.strict && a.metrics[0].sparse && a.rng.below(2) == 0
	if !a.relink(seed, limit+a.margin()) || len(a.removed) > 0 || a.change() >= limit {
		if a.ruin(seed); a.interchangeable && a.rng.fraction() < refitChance {
			a.refitTouched()
		}
		if !a.recreate(limit) {
			a.undo()
			return
		}
	}
	a.commit()
	a.noteIfBest()
}

func (a *annealer) anySeed() int32 { return a.seeds[a.rng.below(len(a.seeds))] }

// neighbourhood is the seeds for one batch. In a large part they lie together, so that their rows stay in the cache.
func (a *annealer) neighbourhood() []int32 {
	if near := a.near[a.anySeed()]; len(a.seeds) > cachedNodes && len(near) > nearNeighbours {
		return near[:min(len(near), neighbourCount/2)]
	}
	return a.seeds
}

// isDue reports whether it is time to ask whether to go on, before a numbered step or insertion. Under rules these can be slow.
func (a *annealer) isDue(step int) bool {
	return step%batchSize == batchSize-1 || !a.capacityOnly && step%stepsBetweenAsking == stepsBetweenAsking-1
}

// batch takes a hundred steps at one temperature, and then steers the penalties.
func (a *annealer) batch(temperature float64, proceed func() bool) {
	fitting, punctual := 0, 0
	around := a.neighbourhood()
	for step := range batchSize {
		if a.isDue(step) && !proceed() {
			return
		}
		if a.step(around[a.rng.below(len(around))], temperature*a.rng.exponential()); a.overload == 0 {
			fitting++
		}
		if a.warp == 0 {
			punctual++
		}
		if a.urgencyRate < urgencyUnit {
			a.steerUrgency()
		}
	}
	if a.recount(); !a.strict {
		least, share := a.firstPenalties().times(1e-3), validShare
		if a.timed {
			share = timedValidShare
		}
		a.penalties = penalties{steer(a.penalties.load, fitting, share, least.load), steer(a.penalties.warp, punctual, share, least.warp)}
	}
}

// steer raises a penalty if too few steps of a batch kept its rule, and lowers it if too many did.
func steer(penalty float64, kept int, share, least float64) float64 {
	return min(max(penalty*(1+0.08*(share-float64(kept)/batchSize)), least), maxPenalty)
}

// steerUrgency has a pliant annealer serve as much as its best solution does in about a quarter of its steps.
func (a *annealer) steerUrgency() {
	if a.lack > a.bestRank.lack {
		a.urgencyRate = min(a.urgencyRate*1.007, urgencyUnit/2)
	} else {
		a.urgencyRate = max(a.urgencyRate/1.02, a.typicalLeg/100)
	}
}

// cooling is a temperature that falls geometrically, in typical legs.
type cooling struct{ hot, cold float64 }

// at is the temperature at some progress, if the start is so many times as hot.
func (c cooling) at(progress, heat float64) float64 {
	return heat * c.hot * math.Pow(c.cold/c.hot/heat, progress)
}
