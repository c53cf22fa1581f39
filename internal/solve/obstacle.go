package solve

import (
	"math"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// obviousObstacle looks for a reason why no plan exists that names its stops or count.
func obviousObstacle(p *vrp.Problem) error {
	if stops := stopsWhere(p, func(stop int) bool { return p.Demand[stop] > p.Capacity }); stops != nil {
		return &InfeasibleError{Obstacle: TooLarge, Stops: stops}
	}
	if p.MinRoutes > min(p.Stops(), p.MaxRoutes) {
		return &InfeasibleError{Obstacle: TooManyRoutes}
	}
	out := lightestWay(p, p.Cost.At)
	if stops := stopsWhere(p, func(stop int) bool { return out[stop] == noWay }); stops != nil {
		return &InfeasibleError{Obstacle: Unreachable, Stops: stops}
	}
	back := lightestWay(p, func(to, from int) int64 { return p.Cost.At(from, to) })
	if stops := stopsWhere(p, func(stop int) bool { return back[stop] == noWay }); stops != nil {
		return &InfeasibleError{Obstacle: NoWayBack, Stops: stops}
	}
	// The ways out and back share no stop but this one.
	if stops := stopsWhere(p, func(stop int) bool { return out[stop]-p.Demand[stop] > p.Capacity-back[stop] }); stops != nil {
		return &InfeasibleError{Obstacle: Unroutable, Stops: stops}
	}
	return nil
}

// noPlanExists words a proof that no plan exists, given how many routes the loads alone need.
func noPlanExists(p *vrp.Problem, routesNeeded int) error {
	if routesNeeded > p.MaxRoutes {
		return &InfeasibleError{Obstacle: TooFewRoutes, RoutesNeeded: routesNeeded}
	}
	return &InfeasibleError{Obstacle: Unroutable}
}

func stopsWhere(p *vrp.Problem, holds func(stop int) bool) []int {
	var stops []int
	for stop := 1; stop <= p.Stops(); stop++ {
		if holds(stop) {
			stops = append(stops, stop)
		}
	}
	return stops
}

const noWay = math.MaxInt64

// lightestWay is for each stop the least load on a path from the depot up to and
// including it, by Dijkstra's method. As the weight lies on the stops, the first
// way found to each is its lightest.
func lightestWay(p *vrp.Problem, cost func(from, to int) int64) []int64 {
	load := slices.Repeat([]int64{noWay}, p.Cost.Size)
	load[vrp.Depot] = 0
	unseen, open := stopsWhere(p, func(int) bool { return true }), []int{vrp.Depot}
	for len(open) > 0 && len(unseen) > 0 {
		from := slices.MinFunc(open, func(a, b int) int { return int(min(max(load[a]-load[b], -1), 1)) })
		open = slices.DeleteFunc(open, func(place int) bool { return place == from })
		unseen = slices.DeleteFunc(unseen, func(to int) bool {
			if cost(from, to) == vrp.NoRoad {
				return false
			}
			load[to], open = load[from]+p.Demand[to], append(open, to)
			return true
		})
	}
	return load
}
