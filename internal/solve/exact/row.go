package exact

import (
	"math"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/lp"
	"example.com/milkrun/internal/solve/network"
)

// Rows and columns. Most columns are walks over places, and most rows count something
// about walks, so every row applies to every family of columns.

type rowKind int8

const (
	degreeRow   rowKind = iota // how often a place is entered or left, or a stop is skipped
	tallyRow                   // what a fleet does, or how many stops are spare
	branchRow                  // a decision
	capacityRow                // at most |S| − routes(S) arcs lie inside a set S
	subsetRow                  // pairs of visits to an odd set S number at most |S|/2
)

const (
	noLower = math.MinInt
	noUpper = math.MaxInt
)

// row limits the number of arcs from tails to heads, or a tally. A subset row instead counts
// every second visit to heads, starting again on leaving memory. Rows never change.
type row struct {
	kind         rowKind
	tails, heads []uint16
	memory       []uint16
	tally
	lower, upper int
}

// tally has the weights of a fleet's paths, their work and its vehicles, and of the spare stops.
type tally struct {
	fleet                         int
	paths, work, vehicles, spares int
}

// of is a column's coefficient.
func (t *tally) of(c *column) int {
	switch {
	case c.kind == skipColumn && c.skip.Spare:
		return t.spares
	case c.fleet != t.fleet:
		return 0
	case c.kind == vehicleColumn:
		return t.vehicles
	case c.kind == walkColumn:
		return t.paths + t.work*int(c.work)
	}
	return 0
}

// inLP is what a coefficient of 1 is in the LP, which counts work in days.
func (r *row) inLP() float64 {
	if r.work != 0 {
		return 1.0 / network.FullDay
	}
	return 1
}

func (r *row) limits() (lower, upper float64) {
	lower, upper = float64(r.lower)*r.inLP(), float64(r.upper)*r.inLP()
	if r.lower == noLower {
		lower = -lp.Inf
	}
	if r.upper == noUpper {
		upper = lp.Inf
	}
	return lower, upper
}

// entered is the place whose visits a degree row counts, if it does.
func (r *row) entered() (place int, enters bool) {
	if r.kind != degreeRow || len(r.heads) > 1 {
		return 0, false
	}
	return int(r.heads[0]), true
}

type columnKind int8

const (
	walkColumn    columnKind = iota // an arc, an edge as its two arcs, or a path from depot to depot
	vehicleColumn                   // the vehicles that a fleet uses
	skipColumn                      // a stop that is left out
	wallColumn                      // holds a dual in its box
	reliefColumn                    // meets a row's lower limit at a steep price, so the LP always has a solution
)

// column is a part of a plan, with its cost. Columns never change.
type column struct {
	kind   columnKind
	work   int32
	cost   int64
	places []uint16
	// class is that of a path, and fleet that of a path or of vehicles.
	class, fleet int
	// most is the highest value of vehicles or a skip.
	most     int
	skip     network.Skip
	relieves *row
	wall     *wall
}

// plainColumn adds up the cost of a walk in a plain problem.
func plainColumn(p *cvrp.Problem, places ...uint16) *column {
	c := &column{places: places}
	for from, to := range c.arcs {
		c.cost += min(p.Cost.At(from, to), math.MaxInt64-c.cost)
	}
	return c
}

func pathColumn(n *network.Network, class int, places []uint16, trip network.Trip) *column {
	return &column{places: places, class: class, fleet: n.Classes[class].Fleet, cost: trip.Cost, work: trip.Work}
}

func placesOf(route cvrp.Route) []uint16 {
	places := make([]uint16, len(route)+2)
	for i, stop := range route {
		places[i+1] = uint16(stop)
	}
	return places
}

func (c *column) arcs(yield func(from, to int) bool) {
	for i := 1; i < len(c.places); i++ {
		if !yield(int(c.places[i-1]), int(c.places[i])) {
			return
		}
	}
}

func everyPlace(size int) []uint16 {
	places := make([]uint16, size)
	for i := range places {
		places[i] = uint16(i)
	}
	return places
}
