package search

import (
	"sort"

	"example.com/milkrun/internal/vrp"
)

// Narrowing the places that an insertion tries: by the order of stops, by time, and by detour.

// gaps is the positions that a node may follow: from first to before end.
type gaps struct{ first, end int }

func (g gaps) holds(position int) bool { return position >= g.first && position < g.end }

// gapsFor is where in a trip a node may go.
func (a *annealer) gapsFor(t *tour, trip *trip, node int32) gaps {
	g := a.gapsInOrder(trip, node)
	if t.class.turns != nil {
		turn := a.gapsInTurn(t, node)
		g = gaps{max(g.first, turn.first), min(g.end, turn.end)}
	}
	return g
}

// gapsInOrder is where in a trip a node keeps the collections last, if they must be.
func (pt *part) gapsInOrder(trip *trip, node int32) gaps {
	g := gaps{trip.first, trip.end}
	if pt.problem.CollectLast {
		n := &pt.traits[node]
		if n.delivers {
			g.end = trip.collecting
		}
		if n.collects {
			g.first = trip.delivering
		}
	}
	return g
}

// gapsInTurn is where in a tour a node keeps the order of the next stops.
func (a *annealer) gapsInTurn(t *tour, node int32) gaps {
	g, own := gaps{none, len(t.visits) - 1}, t.class.turnOf(node)
	for position, v := range t.visits {
		switch turn := t.class.turnOf(v.node); {
		case !a.isStop(v.node):
		case turn < own:
			g.first = position
		case turn > own:
			return gaps{g.first, position}
		default:
			return g
		}
	}
	return g
}

// Up to fewGaps, it is quicker to try a single node in each than to narrow them by time.
const fewGaps = 16

// gapsInTime narrows gaps to those in which a node's window could be met, but for a warp that an allowance pays for.
func (a *annealer) gapsInTime(t *tour, node int32, g gaps, allowance float64) gaps {
	s, layers, slack := &a.sites[node], t.class.layers(), allowance/a.penalties.warp
	if t.clockWarp > 0 || g.first >= g.end || slack > float64(vrp.MaxTime) {
		return g
	}
	if soonest := s.earliest + s.service - int64(slack); t.tails[(g.first+2)*layers-1].latest < soonest {
		g.first += sort.Search(g.end-g.first, func(i int) bool { return t.tails[(g.first+i+2)*layers-1].latest >= soonest })
	}
	if latest := s.latest + int64(slack); g.first < g.end && t.heads[(g.end-1)*layers].depart > latest {
		g.end = g.first + sort.Search(g.end-g.first, func(i int) bool { return t.heads[(g.first+i)*layers].depart > latest })
	}
	return g
}

// detourAt is what a node adds to the driving, in the metric, if it follows a position.
type detourAt struct{ position, detour int32 }

// shortlist lists the gaps in which a node's detour is less than some most. It has no branch to mispredict.
func (a *annealer) shortlist(t *tour, node int32, g gaps, most int32) []detourAt {
	a.scratch.shortlist = resized(a.scratch.shortlist, g.end-g.first)
	arriving, leaving := t.class.costs(node)
	leaving = leaving[:len(arriving)]
	list, count, arrive := a.scratch.shortlist, 0, arriving[t.visits[g.first].node]
	for i, v := range t.visits[g.first+1 : g.end+1] {
		detour := arrive + leaving[v.node] - v.cost
		list[count], arrive = detourAt{int32(g.first + i), detour}, arriving[v.node]
		count += bit(detour < most)
	}
	return list[:count]
}
