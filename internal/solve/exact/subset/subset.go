// Package subset solves a tiny problem outright, by dynamic programming over
// sets of stops.
//
// The first table holds the cheapest path from the depot through each set that
// fits a vehicle, for each last stop (Held and Karp, 1962), and so the cheapest
// route for the set. The second holds the cheapest way to split each set into k
// routes; the route of its lowest stop is chosen first, so no split is seen twice.
// The second is filled only as far as it is asked for, which is little for few routes.
package subset

import (
	"math/bits"
	"slices"
	"sync"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/vrp"
)

// MaxStops is the size up to which the tables take a few milliseconds at most.
const MaxStops = 12

const none = vrp.NoRoad

// Table gives the best plan for every number of routes. It serves one goroutine.
type Table struct {
	problem *cvrp.Problem
	stops   int
	path    []int64  // by set, then last stop
	load    []int64  // by set
	route   []int64  // by set
	split   []int64  // by set, then number of routes
	known   []uint16 // by set: a bit for each number of routes whose split is filled in
	fewest  []uint8  // by set: no split has fewer routes
}

// released holds tables to use again. For a tiny request, making them anew takes as long as filling them.
var released sync.Pool

// Release ends the use of a table, so that its memory can serve another.
func (t *Table) Release() {
	t.problem = nil
	released.Put(t)
}

// sized gives a list another length, with any contents.
func sized[T any](list []T, length int) []T { return slices.Grow(list[:0], length)[:length] }

// Solve finds the cheapest routes. It ignores the problem's limits on the route count.
func Solve(p *cvrp.Problem) *Table {
	stops := p.Stops()
	sets := 1 << stops
	t, reused := released.Get().(*Table)
	if !reused {
		t = new(Table)
	}
	t.problem, t.stops = p, stops
	t.path, t.load, t.fewest = sized(t.path, sets*stops), sized(t.load, sets), sized(t.fewest, sets)
	t.route, t.split, t.known = sized(t.route, sets), sized(t.split, sets*(stops+1)), sized(t.known, sets)
	clear(t.known)
	load := t.load
	load[0], t.fewest[0], t.route[0] = 0, 0, none
	for set := 1; set < sets; set++ {
		load[set] = load[set&(set-1)] + p.Demand[lowest(set)+1]
		if t.route[set], t.fewest[set] = none, 1; load[set] <= p.Capacity {
			t.fillRoute(set)
		} else {
			t.fewest[set] = uint8(min(p.RoutesFor(load[set]), stops))
		}
	}
	return t
}

func lowest(set int) int { return bits.TrailingZeros(uint(set)) }

func add(a, b int64) int64 {
	if a == none || b == none {
		return none
	}
	return a + b
}

// arrive is the cheapest way through a set and on to a place, with the last stop on that way.
func (t *Table) arrive(set, place int) (cost int64, last int) {
	if set == 0 {
		return t.problem.Cost.At(cvrp.Depot, place), -1
	}
	cost = none
	for rest := set; rest != 0; rest &= rest - 1 {
		stop := lowest(rest)
		if through := add(t.path[set*t.stops+stop], t.problem.Cost.At(stop+1, place)); through < cost {
			cost, last = through, stop
		}
	}
	return cost, last
}

func (t *Table) fillRoute(set int) {
	for rest := set; rest != 0; rest &= rest - 1 {
		last := lowest(rest)
		t.path[set*t.stops+last], _ = t.arrive(set&^(1<<last), last+1)
	}
	t.route[set], _ = t.arrive(set, cvrp.Depot)
}

// firstRoutes yields each drivable subset that holds the set's lowest stop.
func (t *Table) firstRoutes(set int) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		others := set & (set - 1)
		for rest := others; ; rest = (rest - 1) & others {
			if t.route[set^rest] != none && !yield(set^rest) || rest == 0 {
				return
			}
		}
	}
}

// cheapest is the cost of the best split of a set into so many routes.
func (t *Table) cheapest(set, count int) int64 {
	switch {
	case count < int(t.fewest[set]) || count > bits.OnesCount(uint(set)):
		return none
	case count == 0:
		return 0
	case count == 1:
		return t.route[set]
	}
	best := &t.split[set*(t.stops+1)+count]
	if t.known[set]&(1<<count) == 0 {
		*best, t.known[set] = t.findSplit(set, count), t.known[set]|1<<count
	}
	return *best
}

func (t *Table) findSplit(set, count int) int64 {
	best := none
	for first := range t.firstRoutes(set) {
		if route := t.route[first]; int(t.fewest[set^first]) < count {
			best = min(best, add(route, t.cheapest(set^first, count-1)))
		}
	}
	return best
}

// Cost is the cost of the best plan with exactly count routes, or vrp.NoRoad.
func (t *Table) Cost(count int) int64 { return t.cheapest(1<<t.stops-1, count) }

// Routes is the best plan with exactly count routes, which must exist.
func (t *Table) Routes(count int) []cvrp.Route {
	routes := make([]cvrp.Route, 0, count)
	for set := 1<<t.stops - 1; count > 0; count-- {
		for first := range t.firstRoutes(set) {
			if add(t.route[first], t.cheapest(set^first, count-1)) == t.cheapest(set, count) {
				routes = append(routes, t.order(first))
				set ^= first
				break
			}
		}
	}
	return routes
}

func (t *Table) order(set int) cvrp.Route {
	route := make(cvrp.Route, bits.OnesCount(uint(set)))
	for i, next := len(route)-1, cvrp.Depot; i >= 0; i-- {
		_, last := t.arrive(set, next)
		next = last + 1
		route[i] = next
		set &^= 1 << last
	}
	return route
}
