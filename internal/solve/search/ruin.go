package search

// Ruin removes a string of stops from each of a few routes near one stop. That
// frees room in several vehicles at once, just where it can be traded.

var (
	meanRemoved   = Knob("removed", 11)
	longestString = Knob("string", 10)
	splitChance   = Knob("split", 0.5)
	splitEnd      = Knob("splitend", 0.1)
)

func (a *annealer) ruin() {
	longest := min(longestString, float64(a.size-1)/float64(a.used))
	strings := 1 + int(a.rng.fraction()*(4*meanRemoved/(1+longest)-1))
	for _, node := range a.neighbours[1+a.rng.below(a.size-1)] {
		if r := a.routeOf[node]; !a.isSaved[r] {
			a.removeString(r, node, longest)
			if strings--; strings == 0 {
				return
			}
		}
	}
}

// removeString removes a string around a node. Sometimes the string is longer
// and its middle stays, so that the stops at both ends can change sides.
func (a *annealer) removeString(r, node int32, longest float64) {
	route := a.routes[r]
	stops, position := len(route)-1, 0
	for route[position].node != node {
		position++
	}
	length, spared := 1+int(a.rng.fraction()*min(float64(stops), longest)), 0
	if length > 1 && length < stops && a.rng.fraction() < splitChance {
		spared = min(1+int(a.rng.exponential()/splitEnd), stops-length)
	}
	span := length + spared
	earliest, latest := max(position-span+1, 0), min(position, stops-span)
	first := earliest + a.rng.below(latest-earliest+1)
	if spared == 0 {
		a.remove(r, first, first+span)
		return
	}
	gap := first + 1 + a.rng.below(length-1)
	a.remove(r, gap+spared, first+span)
	a.remove(r, first, gap)
}
