package search

import (
	"cmp"
	"math"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// Plans to start from. They serve every stop once on an allowed number of
// routes, but may be overloaded or use missing roads: annealing mends that.

// FromPacking orders bins of stops into routes, always driving to the nearest
// stop next, and splits routes until there are enough. Opening routes keep their
// first stop. It is the plan that is there at once, and is valid unless it meets
// a missing road or the clock.
func FromPacking(p *vrp.Problem, openings, others []vrp.Route) []vrp.Route {
	for _, route := range openings {
		orderNearestFirst(p, route[0], route[1:])
	}
	for _, route := range others {
		orderNearestFirst(p, vrp.Depot, route)
	}
	return splitUpTo(slices.Concat(others, openings), p.MinRoutes)
}

func orderNearestFirst(p *vrp.Problem, at int, stops vrp.Route) {
	for i := range stops {
		costs, nearest := p.Cost.Row(at), i
		for k := i + 1; k < len(stops); k++ {
			if costs[stops[k]] < costs[stops[nearest]] {
				nearest = k
			}
		}
		stops[i], stops[nearest] = stops[nearest], stops[i]
		at = stops[i]
	}
}

func splitUpTo(routes []vrp.Route, count int) []vrp.Route {
	for i := 0; len(routes) < count && i < len(routes); {
		if last := len(routes[i]) - 1; last > 0 {
			routes = append(routes, vrp.Route{routes[i][last]})
			routes[i] = routes[i][:last]
		} else {
			i++
		}
	}
	return routes
}

// savings links neighbours in the order of what that saves over driving to each
// from the depot (Clarke and Wright, 1964).
func savings(p *vrp.Problem, neighbours [][]int32, symmetric bool) []vrp.Route {
	const tried = 24
	type link struct {
		from, to int32
		saving   float64
	}
	var links []link
	for from := 1; from <= p.Stops(); from++ {
		for _, to := range neighbours[from][:min(tried, len(neighbours[from]))] {
			if cost := p.Cost.At(from, int(to)); cost != vrp.NoRoad {
				saving := float64(p.Cost.At(from, vrp.Depot)) + float64(p.Cost.At(vrp.Depot, int(to))) - float64(cost)
				links = append(links, link{int32(from), to, saving})
			}
		}
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(b.saving, a.saving) })
	chains := vrp.NewChains(p, symmetric)
	for _, l := range links {
		chains.Link(int(l.from), int(l.to))
	}
	return chains.Routes()
}

// fit turns any lists of stops into a start with from least to most routes. It
// drops repeats, joins routes that fit together, breaks up the lightest while
// there are still too many, and inserts the stops that are then missing. It
// returns nil if told to stop.
func fit(p *vrp.Problem, lists []vrp.Route, least, most int, proceed func() bool) []vrp.Route {
	routes := distinctStops(p, lists)
	for len(routes) > most && proceed() {
		slices.SortFunc(routes, func(a, b vrp.Route) int { return cmp.Compare(p.Load(b), p.Load(a)) })
		routes = absorbLast(p, routes)
	}
	if len(routes) == 0 {
		routes = append(routes, nil)
	}
	missing, loads := missingStops(p, routes), make([]int64, len(routes))
	for i, route := range routes {
		loads[i] = p.Load(route)
	}
	for _, stop := range missing {
		if !proceed() {
			return nil
		}
		index, at := roomiestInsertion(p, routes, loads, stop)
		if loads[index] > p.Capacity-p.Demand[stop] && len(routes) < most {
			routes, loads, index, at = append(routes, nil), append(loads, 0), len(routes), 0
		}
		routes[index] = slices.Insert(routes[index], at, stop)
		loads[index] += p.Demand[stop]
	}
	if len(routes) > most {
		return nil
	}
	return splitUpTo(routes, least)
}

func distinctStops(p *vrp.Problem, lists []vrp.Route) []vrp.Route {
	seen := make([]bool, p.Cost.Size)
	var routes []vrp.Route
	for _, list := range lists {
		var route vrp.Route
		for _, stop := range list {
			if stop >= 1 && stop <= p.Stops() && !seen[stop] {
				route, seen[stop] = append(route, stop), true
			}
		}
		if len(route) > 0 {
			routes = append(routes, route)
		}
	}
	return routes
}

// missingStops lists the stops that are on no route, the heaviest first.
func missingStops(p *vrp.Problem, routes []vrp.Route) []int {
	served := make([]bool, p.Cost.Size)
	for _, route := range routes {
		for _, stop := range route {
			served[stop] = true
		}
	}
	var missing []int
	for stop := 1; stop <= p.Stops(); stop++ {
		if !served[stop] {
			missing = append(missing, stop)
		}
	}
	slices.SortStableFunc(missing, func(a, b int) int { return cmp.Compare(p.Demand[b], p.Demand[a]) })
	return missing
}

func detour(p *vrp.Problem, from, first, last, to int) float64 {
	return float64(p.Cost.At(from, first)) + float64(p.Cost.At(last, to)) - float64(p.Cost.At(from, to))
}

// cheapestGap finds where in a route a chain of stops adds least.
func cheapestGap(p *vrp.Problem, route, chain vrp.Route) (at int, added float64) {
	position := 0
	added = math.Inf(1)
	for from, to := range route.Legs {
		if cost := detour(p, from, chain[0], chain[len(chain)-1], to); cost < added {
			at, added = position, cost
		}
		position++
	}
	return at, added
}

// absorbLast removes the last route, and puts it whole into another if one has room.
func absorbLast(p *vrp.Problem, routes []vrp.Route) []vrp.Route {
	last := routes[len(routes)-1]
	routes = routes[:len(routes)-1]
	room, host, hostAt, least := p.Capacity-p.Load(last), -1, 0, math.Inf(1)
	for i, route := range routes {
		if p.Load(route) > room {
			continue
		}
		if at, added := cheapestGap(p, route, last); added < least {
			host, hostAt, least = i, at, added
		}
	}
	if host >= 0 {
		routes[host] = slices.Insert(routes[host], hostAt, last...)
	}
	return routes
}

// roomiestInsertion finds the cheapest place for a stop on a route with room for
// it. If there is none, it takes the cheapest on a route that is not yet overloaded.
func roomiestInsertion(p *vrp.Problem, routes []vrp.Route, loads []int64, stop int) (index, at int) {
	least := math.Inf(1)
	for _, limit := range []int64{p.Capacity - p.Demand[stop], p.Capacity, math.MaxInt64} {
		for i, route := range routes {
			if loads[i] > limit {
				continue
			}
			if position, added := cheapestGap(p, route, vrp.Route{stop}); added < least {
				index, at, least = i, position, added
			}
		}
		if !math.IsInf(least, 1) {
			break
		}
	}
	return index, at
}

// seemsSymmetric compares the ways to and from the depot and each stop's nearest neighbour.
func seemsSymmetric(p *vrp.Problem, neighbours [][]int32) bool {
	for stop := 1; stop <= p.Stops(); stop++ {
		for _, other := range append([]int32{vrp.Depot}, neighbours[stop][:min(len(neighbours[stop]), 2)]...) {
			if p.Cost.At(stop, int(other)) != p.Cost.At(int(other), stop) {
				return false
			}
		}
	}
	return true
}
