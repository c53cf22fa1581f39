// Package walks is a quick relaxation of pricing: a dense table of the cheapest walks, by node and level of one resource.
//
// The resource is a class's clock or one of its lanes, rounded down to a few hundred levels, and all other
// rules are left out. A walk remembers the few nearest neighbours of its node, as an ng-route does, and a cell of the table has
// a cost for each set of them (Baldacci, Mingozzi and Roberti, 2011). So a pass takes the same short time at any prices.
// It is shorter still if only a few arcs are in use. Such a table proves nothing until Complete has been called.
//
// Invariant: each beginning of a real route over the arcs in use costs at least the cell for its node, its level and any
// set that holds its memory, less the Excess of its stops. The same holds for its ends, from the other side.
package walks

import (
	"math/bits"
	"slices"

	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/network"
)

const (
	// MostLevels limits a table's levels.
	MostLevels = 2047
	// CellBytes is the memory that a node takes at each level.
	CellBytes = 2*4*states + 4*4

	memoryBits = 4
	states     = 1 << memoryBits
	anyMemory  = states - 1

	// No walk gains more than mostGain, so a cost above twice that is as good as unreached.
	mostGain  = 1 << 27
	unreached = 4 * mostGain
)

// Table holds the walks of one class. It serves one goroutine at a time, but for Fill.
type Table struct {
	// Loads is nil if the resource is time. Else it has the part of a full load that each place takes, and a little more.
	Loads []float64

	graph       *pricing.Graph
	nodes, lane int
	// levels is the highest level, and unit how much of the resource makes one.
	levels, unit int32
	mirrored     bool
	// arcs are the graph's, and used is a copy of those in use. Their originals are copied too, so that a pricing reads them in order.
	arcs, used []arc
	originals  []network.Arc
	// shift takes a price to the unit of the cells.
	shift   int
	fine    []int64 // the memory of the prices before they are shifted
	excess  []int64 // by place
	forward side
	back    side
	meeting meeting
	// checked has the best walks at the last check for arcs that would lower a cell, and scratch is room for more costs. Both are by node and level.
	checked, scratch []int32
}

// arc is one of the graph's in the units of the table. It takes step levels, and ends at a level from open to last.
type arc struct {
	from, to         uint16
	step, open, last int16
	used             bool
	cost             int32
}

// free reports whether an arc takes no level, and so could make a cycle.
func (a *arc) free() bool { return a.step == 0 && a.from != 0 && a.to != 0 }

// Load sets the graph, and a resource with at most so many levels. A lane must be one that no reload empties. Use comes next.
func (t *Table) Load(g *pricing.Graph, lane, levels int) {
	c := g.Class
	t.graph, t.nodes, t.lane, t.mirrored = g, len(c.Nodes), lane, c.Symmetric
	limit := c.Limit(lane)
	t.unit = limit/int32(min(levels, MostLevels)+1) + 1
	t.levels = limit / t.unit
	t.arcs = slices.Grow(t.arcs[:0], len(g.Arcs))
	for i := range g.Arcs {
		a := &g.Arcs[i]
		step, open, last := a.Takes(lane), int32(0), limit
		if lane == network.Clock && !c.Symmetric {
			open, last = a.Open, min(a.Room+a.Step, limit)
		}
		t.arcs = append(t.arcs, arc{from: a.From, to: a.To, step: t.level(step), open: t.level(max(open, step)), last: t.level(last)})
	}
	t.weigh(lane)
}

// Cells counts those of one side.
func (t *Table) Cells() int { return int(t.levels+1) * t.nodes }

func (t *Table) level(amount int32) int16 { return int16(min(amount/t.unit, t.levels+1)) }

// weigh finds the Loads from the least that an arc to each place takes.
func (t *Table) weigh(lane int) {
	c := t.graph.Class
	if t.Loads = nil; lane == network.Clock && c.TellsTime {
		return
	}
	least := slices.Repeat([]int32{c.Limit(lane) + 1}, c.Places)
	for i := range t.graph.Arcs {
		a := &t.graph.Arcs[i]
		least[c.Place(a.To)] = min(least[c.Place(a.To)], a.Takes(lane))
	}
	var sum float64
	t.Loads = make([]float64, c.Places)
	for place := 1; place < c.Places; place++ {
		t.Loads[place] = float64(least[place]) / float64(c.Limit(lane)+1)
		sum += t.Loads[place]
	}
	for place := 1; place < c.Places; place++ {
		t.Loads[place] += (sum + 1) / float64(c.Places) / 20
	}
}

// Use chooses the arcs in use by the places that they join. Those at a depot always are.
func (t *Table) Use(wanted func(from, to int) bool) {
	for i := range t.arcs {
		a := &t.arcs[i]
		from, to := int(t.graph.Class.Place(a.from)), int(t.graph.Class.Place(a.to))
		a.used = from == 0 || to == 0 || wanted(from, to)
	}
	t.copyUsed()
}

func (t *Table) copyUsed() {
	t.used, t.originals, t.forward.laid, t.back.laid = t.used[:0], t.originals[:0], false, false
	for i := range t.arcs {
		if t.arcs[i].used {
			t.use(i)
		}
	}
}

func (t *Table) use(index int) {
	t.arcs[index].used = true
	t.used, t.originals = append(t.used, t.arcs[index]), append(t.originals, t.graph.Arcs[index])
	t.forward.laid, t.back.laid = false, false
}

// Price sets the prices of the arcs in use, without their cuts.
func (t *Table) Price(prices *pricing.Prices) { t.price(prices, t.used, t.originals) }

// price sets the costs of some arcs. A free arc counts as a little more than 0 at least, and what it
// is below that goes to the Excess of its stop.
func (t *Table) price(prices *pricing.Prices, arcs []arc, originals []network.Arc) {
	c := t.graph.Class
	lowest, anyFree := min(-prices.Fine(prices.Cutoff)/int64(c.Places), -1), false
	t.excess, t.fine = make([]int64, c.Places), slices.Grow(t.fine[:0], len(arcs))[:len(arcs)]
	atReloads := make([]int64, c.Places)
	for i := range t.fine {
		a, price := &arcs[i], prices.Of(c, &originals[i])
		if t.fine[i], lowest = price, min(lowest, price); !a.free() {
			continue
		}
		if anyFree = true; int(max(a.from, a.to)) < c.Places {
			t.excess[a.to] = max(t.excess[a.to], -price)
		} else {
			atReloads[min(a.from, a.to)] = max(atReloads[min(a.from, a.to)], -price)
		}
	}
	// A walk has at most two arcs more than its levels that are not free.
	t.shift = max(bits.Len64(uint64(-lowest))+bits.Len32(uint32(t.levels+2))-bits.Len(mostGain-1), 0)
	for i, price := range t.fine {
		a := &arcs[i]
		if a.cost = int32(min(price>>t.shift, mostGain)); a.free() {
			a.cost = max(a.cost, 1)
		}
	}
	for place := 1; place < c.Places && anyFree; place++ {
		// A stop may have a reload on each side, and the arcs in and out may each count 1 too much.
		t.excess[place] += 2*atReloads[place] + 2<<t.shift
	}
}

// Excess has an amount for each place. A route costs at least what the table says, less the amounts of all its stops.
func (t *Table) Excess() []int64 { return t.excess }
