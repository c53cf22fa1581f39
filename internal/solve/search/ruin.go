package search

import "slices"

// Ruin removes a string of stops from each of a few routes near one stop. That
// frees room in several vehicles at once, just where it can be traded. Absent
// stops nearby are recalled, to compete for that room.

const (
	longestString = 10
	splitChance   = 0.5
	// A split string spares so many stops in its middle: most often all of the route but its two ends.
	// If collections come last, those ends have nothing to trade, and it spares few.
	meanSpared, meanSparedInOrder = 50, 2

	// Now and then many optional stops are recalled and put in whatever they add.
	ventureChance   = 0.01
	ventureBoldness = 100
)

func (a *annealer) ruin(seed int32) {
	longest := min(longestString, float64(len(a.members)-len(a.absent)+1)/float64(max(a.routes, 1)))
	meanRemoved := 4 + 0.7*longest
	strings := 1 + int(a.rng.fraction()*(4*meanRemoved/(1+longest)-1))
	if a.capacityOnly || a.simple {
		a.cutStrings(seed, strings, longest)
	} else {
		a.sweepStrings(seed, strings, longest)
	}
	if len(a.absent) > 0 {
		a.recallNear(seed)
	}
}

// cutStrings is sweepStrings for capacity alone or a simple part, where a string takes no other stops with it.
func (a *annealer) cutStrings(seed int32, strings int, longest float64) {
	tours := a.scratch.tours[:0]
	for _, node := range a.near[seed] {
		r := a.tourOf[node]
		if r == none || slices.Contains(tours, r) || a.loose[node] {
			continue
		}
		a.cutString(a.pickString(stretch{r, 1, len(a.tours[r].visits) - 1}, a.positionOf(node), longest))
		if tours = append(tours, r); len(tours) == strings {
			break
		}
	}
	a.scratch.tours = tours
}

func (a *annealer) cutString(front, back stretch) {
	if a.simple {
		if back.first < back.end {
			a.cutMeasured(back)
		}
		a.cutMeasured(front)
		return
	}
	if a.touch(front.r); back.first < back.end {
		a.cutOut(back)
	}
	a.cutOut(front)
	a.reprice(front.r)
}

// sweepStrings removes a string from each of so many routes, the nearest to a node.
func (a *annealer) sweepStrings(seed int32, strings int, longest float64) {
	trips, tours := a.scratch.trips[:0], a.scratch.tours[:0]
	for _, node := range a.near[seed] {
		r := a.tourOf[node]
		if r == none || !a.reloads && slices.Contains(tours, r) || a.loose[node] && !a.gone[node] {
			continue
		}
		t := a.tours[r]
		position := a.positionOf(node)
		first, end := a.bounds(t, position)
		if slices.Contains(trips, t.visits[first+1].node) {
			continue
		}
		if trips = append(trips, t.visits[first+1].node); !slices.Contains(tours, r) {
			tours = append(tours, r)
		}
		front, back := a.pickString(stretch{r, first + 1, end}, position, longest)
		a.markAll(front)
		if a.markAll(back); len(trips) == strings {
			break
		}
	}
	for _, r := range tours {
		a.sweep(r)
	}
	a.scratch.trips, a.scratch.tours = trips, tours
}

// markAll marks the stops of a stretch.
func (a *annealer) markAll(x stretch) {
	for _, v := range a.tours[x.r].visits[x.first:x.end] {
		if a.isStop(v.node) {
			a.mark(v.node)
		}
	}
}

// pickString picks a string around a position of a route. Sometimes the string is longer and its
// middle stays, so that the stops at both ends can change sides. Otherwise its back is empty.
func (a *annealer) pickString(route stretch, position int, longest float64) (front, back stretch) {
	stops := route.end - route.first
	length, spared := min(1+int(a.rng.fraction()*min(float64(stops), longest)), stops), 0
	if length > 1 && length < stops && a.rng.fraction() < splitChance {
		mean := float64(meanSpared)
		if a.problem.CollectLast {
			mean = meanSparedInOrder
		}
		spared = min(1+int(mean*a.rng.exponential()), stops-length)
	}
	span := length + spared
	earliest, latest := max(position-span+1, route.first), min(position, route.end-span)
	first := earliest + a.rng.below(latest-earliest+1)
	gap := first + length
	if spared > 0 {
		gap = first + 1 + a.rng.below(length-1)
	}
	return stretch{route.r, first, gap}, stretch{route.r, gap + spared, first + span}
}

// recallNear recalls the absent orders nearest to a node, and while any is wanted, one from anywhere.
func (a *annealer) recallNear(seed int32) {
	const mostRecalled = 10
	first := len(a.removed)
	recall := func(node int32) {
		if a.tourOf[node] == none && !a.loose[node] && !slices.Contains(a.removed[first:], node) {
			a.recall(a.orderOf(node))
		}
	}
	wanted := first + 1 + a.rng.below(mostRecalled)
	if a.optional && a.rng.fraction() < ventureChance { // Enough for a new route, which its first stops would not pay for.
		wanted, a.boldness = first+1+a.rng.below(neighbourCount), ventureBoldness
	}
	for _, node := range a.near[seed] {
		if recall(node); len(a.removed) >= wanted {
			break
		}
	}
	if a.before.lack > 0 {
		recall(a.absent[a.rng.below(len(a.absent))])
	}
}
