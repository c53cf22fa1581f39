package vrp

import "slices"

// Route is the stops of one load in driving order, without the depot.
type Route []int

// Plan is a set of routes with their total cost.
type Plan struct {
	Routes []Route
	// Vehicles has the vehicle of each route in a plan for a Day.
	Vehicles []int
	Cost     int64
	// LeftOut counts the stops that are on no route.
	LeftOut int
}

// Clone returns a copy that shares no memory with the plan.
func (plan Plan) Clone() Plan {
	routes := make([]Route, len(plan.Routes))
	for i, route := range plan.Routes {
		routes[i] = slices.Clone(route)
	}
	plan.Routes, plan.Vehicles = routes, slices.Clone(plan.Vehicles)
	return plan
}

// Better reports whether plan a is strictly better than plan b.
func (p *Problem) Better(a, b Plan) bool {
	if a.LeftOut != b.LeftOut {
		return a.LeftOut < b.LeftOut
	}
	if p.Fewest && len(a.Routes) != len(b.Routes) {
		return len(a.Routes) < len(b.Routes)
	}
	return a.Cost < b.Cost
}

// RouteCost is the cost of driving a route from the depot and back, or NoRoad.
func (p *Problem) RouteCost(route Route) int64 {
	var total int64
	for from, to := range route.Legs {
		cost := p.Cost.At(from, to)
		if cost == NoRoad {
			return NoRoad
		}
		total += cost
	}
	return total
}

// Legs yields the route's arcs in driving order, those at the depot included.
func (route Route) Legs(yield func(from, to int) bool) {
	from := Depot
	for _, to := range route {
		if !yield(from, to) {
			return
		}
		from = to
	}
	yield(from, Depot)
}
