package search

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// The annealer's step on a day: the same relinking, ruin and recreate, with the
// timetable kept in step, and now and then an exchange of whole trips.

const (
	dayBatchSize = batchSize / 2
	tradeChance  = 0.1
	// punctualShare is the share of steps that should end without warp.
	punctualShare = 0.5
)

// startDay begins at a plan whose routes have vehicles, and inserts the stops
// that it lacks. If strict, it does so at any cost rather than break a rule. It
// reports false if told to stop.
func (a *annealer) startDay(pt *part, day *vrp.Day, plan vrp.Plan, aim Aim, strict bool, proceed func() bool) bool {
	slots := min(aim.Most, day.Stops())
	a.load(pt, layoutOf(plan.Routes), slots)
	t := newTimetable(day, pt.scale, slots)
	a.day, a.leastRoutes, a.bestCost = t, day.MinRoutes, noPlan
	for r, vehicle := range plan.Vehicles {
		s := t.edit(int32(vehicle))
		s.trips = append(s.trips, int32(r))
	}
	for vehicle := range t.shifts {
		t.retime(int32(vehicle), a.routes)
	}
	if strict {
		a.penalty, t.warpPenalty = maxPenalty, maxPenalty
	} else {
		a.penalty, t.warpPenalty = a.steered.load, a.steered.warp
	}
	missing := a.constructionOrder(plan.Routes)
	for index, stop := range missing {
		if len(missing)-index == aim.Spare-len(t.absent) {
			t.setSpare(aim.Spare) // Only the last, and heaviest, are left out for nothing.
		}
		if !proceed() {
			return false
		}
		a.insertInDay(int32(stop))
		a.keepDay()
	}
	t.setSpare(aim.Spare)
	a.keepDay()
	a.measure()
	a.typicalLeg += t.late / float64(4*a.size)
	a.penalty, t.warpPenalty = cmp.Or(a.steered.load, a.penalty), cmp.Or(a.steered.warp, pt.scale)
	a.noteIfBestDay()
	return true
}

// constructionOrder lists the missing stops: the lightest first if some may be left out, else the most urgent.
func (a *annealer) constructionOrder(routes []vrp.Route) []int {
	t := a.day
	return sortedBy(missingStops(&t.day.Problem, routes), func(stop int) float64 {
		if !t.pinned[stop] {
			return float64(forever) * (2 + float64(a.demand[stop])/float64(a.capacity))
		}
		return float64(t.windows[stop].latest)
	})
}

func (a *annealer) dayObjective() float64 {
	return a.objective() + a.day.late + a.day.missing + a.day.warpPenalty*float64(a.day.warp)
}

func (a *annealer) keepDay() {
	a.keep()
	a.day.keep()
}

func (a *annealer) dayBatch(temperature float64, proceed func() bool) {
	t, fitting, punctual := a.day, 0, 0
	for range dayBatchSize {
		if a.size > smallStops && !proceed() {
			return
		}
		if a.dayStep(a.dayObjective() + temperature*a.rng.exponential()) {
			a.keepDay()
			a.noteIfBestDay()
		} else {
			a.undo()
			t.undo()
		}
		if a.overload == 0 {
			fitting++
		}
		if t.warp == 0 {
			punctual++
		}
	}
	a.penalty = max(steer(a.penalty, punctualShare-float64(fitting)/dayBatchSize), 1/float64(a.capacity))
	t.warpPenalty = max(steer(t.warpPenalty, punctualShare-float64(punctual)/dayBatchSize), a.scale/100)
	a.steered = penalties{a.penalty, t.warpPenalty}
}

func (a *annealer) dayStep(limit float64) bool {
	if a.rng.fraction() < tradeChance {
		return a.tradeTrips() && a.dayObjective() < limit
	}
	seed, changed := a.relink(limit - a.dayObjective() + relinkMargin*a.typicalLeg)
	if changed && !a.retimeTouched() {
		return false
	}
	if changed && a.dayObjective() < limit {
		return true
	}
	a.ruin(seed)
	a.restoreStarts()
	a.retimeTouched()
	a.recallAbsent(seed)
	for _, key := range a.insertionOrder() {
		if node := nodeOf(key); !a.day.isStart(node) {
			if a.insertInDay(node); a.metric && a.cost < missingRoad && a.dayObjective() >= limit {
				return false
			}
		}
	}
	return a.dayObjective() < limit
}

func (t *timetable) isStart(node int32) bool { return int(node) > t.lastStop }

// restoreStarts puts back at once the starts that a ruin took.
func (a *annealer) restoreStarts() {
	for i, node := range a.removed {
		if a.day.isStart(node) {
			a.insert(node, a.origins[i], 0)
		}
	}
}

// retimeTouched retimes the vehicles of the changed routes. It reports false if a start has moved.
func (a *annealer) retimeTouched() bool {
	t, vehicles := a.day, make([]int32, 0, 16)
	for _, r := range a.touched {
		if vehicle := t.vehicleOf[r]; vehicle != unassigned && !slices.Contains(vehicles, vehicle) {
			if start := t.day.Vehicles[vehicle].Start; start != vrp.Depot && int(a.routes[t.shifts[vehicle].trips[0]][0].node) != start {
				return false
			}
			vehicles = append(vehicles, vehicle)
		}
	}
	for _, vehicle := range vehicles {
		t.retime(vehicle, a.routes)
	}
	return true
}

// recallAbsent adds to the removed nodes a few that were left out: the nearest to the ruin, and any one.
func (a *annealer) recallAbsent(seed int32) {
	t := a.day
	recall := func(index int) {
		a.removed, a.origins = append(a.removed, t.recall(index)), append(a.origins, unassigned)
	}
	// If no fewer can be left out, an exchange is all that is to be had.
	if len(t.absent) == 0 || t.missing == 0 && a.rng.below(4) > 0 {
		return
	}
	wanted := 1 + a.rng.below(3)
	for _, node := range a.neighbours[seed] {
		if wanted > 0 && a.routeOf[node] == unassigned && slices.Contains(t.absent, node) {
			recall(slices.Index(t.absent, node))
			wanted--
		}
	}
	if len(t.absent) > 0 && (wanted > 0 || t.missing > 0) {
		recall(a.rng.below(len(t.absent)))
	}
}

// tradeTrips swaps a run of trips of one vehicle for a run of another, either of
// which may be empty, or moves a trip within a vehicle's day.
func (a *annealer) tradeTrips() bool {
	t := a.day
	v, w := int32(a.rng.below(len(t.shifts))), int32(a.rng.below(len(t.shifts)))
	run := func(vehicle int32) (from, to int) {
		trips, first := len(t.shifts[vehicle].trips), t.opening(vehicle)
		from = first + a.rng.below(trips-first+1)
		return from, min(from+[4]int{0, 1, 1, trips}[a.rng.below(4)], trips)
	}
	i, iEnd := run(v)
	j, jEnd := run(w)
	if i == iEnd {
		return false
	}
	giver, taker := t.edit(v), t.edit(w)
	given := append(make([]int32, 0, 16), giver.trips[i:iEnd]...)
	if v == w {
		giver.trips = slices.Delete(giver.trips, i, iEnd)
		giver.trips = slices.Insert(giver.trips, min(j, len(giver.trips)), given...)
	} else {
		giver.trips = slices.Replace(giver.trips, i, iEnd, taker.trips[j:jEnd]...)
		taker.trips = slices.Replace(taker.trips, j, jEnd, given...)
		t.retime(w, a.routes)
	}
	t.retime(v, a.routes)
	return t.day.Vehicles[v].MayDrive(len(giver.trips)) && t.day.Vehicles[w].MayDrive(len(taker.trips))
}

// noteIfBestDay ranks valid plans as the problem does, but by the part's costs.
func (a *annealer) noteIfBestDay() {
	t := a.day
	if t.warp > 0 || a.overload > 0 || a.used < a.leastRoutes || t.absentPinned > 0 {
		return
	}
	rank := [3]int64{int64(len(t.absent)), 0, a.cost + int64(t.late)}
	if t.day.Fewest {
		rank[1] = int64(a.used)
	}
	if a.bestCost != noPlan && slices.Compare(rank[:], t.bestRank[:]) >= 0 || !a.drivable() {
		return
	}
	a.best, t.bestVehicles, t.bestRank, a.bestCost = a.best[:0], t.bestVehicles[:0], rank, rank[2]
	for vehicle, s := range t.shifts {
		for _, r := range s.trips {
			for _, v := range a.routes[r] {
				a.best = append(a.best, v.node)
			}
			t.bestVehicles = append(t.bestVehicles, vehicle)
		}
	}
}
