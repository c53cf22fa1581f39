package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// unservable looks for stops that no plan can serve, all for the same reason. It lists them in order, or gives nil.
func unservable(ctx context.Context, day *vrp.Day) (Obstacle, []int) {
	p := &day.Problem
	if stops := stopsWhere(p, func(stop int) bool { return p.Demand[stop] > p.Capacity }); stops != nil {
		return TooLarge, stops
	}
	out := lightestWay(p, p.Cost.At)
	if stops := stopsWhere(p, func(stop int) bool { return out[stop] == noWay }); stops != nil {
		return Unreachable, stops
	}
	back := lightestWay(p, func(to, from int) int64 { return p.Cost.At(from, to) })
	if stops := stopsWhere(p, func(stop int) bool { return back[stop] == noWay }); stops != nil {
		return NoWayBack, stops
	}
	// The ways out and back share no stop but this one.
	if stops := stopsWhere(p, func(stop int) bool { return out[stop]-p.Demand[stop] > p.Capacity-back[stop] }); stops != nil {
		return Unroutable, stops
	}
	if day.Timed() {
		if stops := tooLate(ctx, day); len(stops) > 0 {
			return TooLate, stops
		}
	}
	return NoRoom, nil
}

// noPlanExists words a proof that no plan exists, given how many routes the loads alone need.
func noPlanExists(p *vrp.Problem, routesNeeded int, otherwise Obstacle) error {
	if routesNeeded > p.MaxRoutes {
		return &InfeasibleError{Obstacle: TooFewRoutes, RoutesNeeded: routesNeeded}
	}
	return &InfeasibleError{Obstacle: otherwise}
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
		from := slices.MinFunc(open, func(a, b int) int { return cmp.Compare(load[a], load[b]) })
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
