// Package pricing finds the paths of least reduced cost in one class of a network, for the route LP.
//
// It searches ng-routes (Baldacci, Mingozzi and Roberti, 2011): a path remembers
// a stop only while it stays among nodes that count the stop as a neighbour, and
// may not return to a stop that it remembers. Every real route is an ng-route, so
// what holds for all of these holds for all real ones. Paths grow from both ends
// to the middle of the clock and are then joined (Righini and Salani, 2006). Under
// stateful rules they grow forward all the way, and the paths from the other end, which
// ignore those rules, only bound what is to come. Subset-row cuts, the fixing of arcs and
// enumeration follow Pecin, Pessoa, Poggi and Uchoa (2017). All arithmetic is in whole
// numbers, and so exact.
package pricing

import (
	"errors"
	"math/bits"

	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp"
)

const (
	// MaxCuts is the most cuts that may have a price at once.
	MaxCuts = 256 // the bits of a cutSet
	// MaxNeighbours is the most stops that a node may remember, itself included.
	MaxNeighbours = 32

	// unreached stands for an infinite cost, and may still be added to.
	unreached int64 = 1 << 62
)

// The reasons why a search is given up.
var (
	ErrStopped = errors.New("told to stop")
	ErrTooMany = errors.New("too many paths")
)

// Graph is what is left of a class at some point of a proof. It never changes.
type Graph struct {
	Class *network.Class
	// Arcs are some of the class's, in their order, perhaps with narrower windows.
	Arcs []network.Arc
	// Rules are those of the class that are followed.
	Rules network.Rules
	// Neighbours lists for each node the stops that it remembers, after itself.
	Neighbours [][]uint16
}

// Stateful reports whether a path must carry a state.
func (g *Graph) Stateful() bool { return g.Rules&network.Stateful != 0 }

// OneWay reports whether paths grow from their beginning alone, so that the graph cannot be narrowed. Where
// only lateness ends a day, the paths from its end, which know nothing of lateness, would be endless.
func (g *Graph) OneWay() bool {
	return g.Rules&network.Lateness != 0 && len(g.Class.Nodes) > g.Class.Places
}

// Cut charges a route for every second visit to its members. The count starts
// again whenever the route leaves Memory, which includes the members.
type Cut struct {
	Members, Memory []uint16
	Penalty         int64
}

// Scale converts costs to the unit of the prices.
type Scale struct {
	// Cutoff is the most that a cost counts for.
	Cutoff int64
	Shift  int
}

// Fine is a cost times 2^Shift, rounded down.
func (s Scale) Fine(cost int64) int64 {
	if cost = min(cost, s.Cutoff); s.Shift < 0 {
		return cost >> -s.Shift
	}
	return cost << s.Shift
}

// Prices make up the reduced cost of a path. For a symmetric class they must be the same in both directions.
type Prices struct {
	Scale
	// Enter and Leave are by place, and Between, which may have no cells, by two places.
	Enter, Leave []int64
	Between      vrp.Matrix
	// Inside, which may be nil, has for each place a bit for each large set that holds it. A link within a set pays its toll too.
	Inside []uint64
	Tolls  []int64
	// Path is added once, and Work for each unit of work.
	Path, Work int64
	Cuts       []Cut
}

// Link is the price of going from one place to another, beside the cost.
func (p *Prices) Link(from, to int) int64 {
	price := p.Leave[from] + p.Enter[to]
	if p.Between.Cells != nil {
		price += p.Between.At(from, to)
	}
	if p.Inside != nil {
		for sets := p.Inside[from] & p.Inside[to]; sets != 0; sets &= sets - 1 {
			price += p.Tolls[bits.TrailingZeros64(sets)]
		}
	}
	return price
}

// Of is the reduced cost of an arc. Those at the two ends of a path each bear half of its price.
func (p *Prices) Of(c *network.Class, arc *network.Arc) int64 {
	price := p.Fine(arc.Cost) + p.Link(int(c.Place(arc.From)), int(c.Place(arc.To))) + p.Work*int64(arc.Work)
	if arc.From == 0 || arc.To == 0 {
		price += p.Path >> 1
	}
	return price
}

// Route is a path's places, with the depot at both ends and at each reload.
type Route struct {
	Places  []uint16
	Reduced int64
}

// Completion bounds what is to come, by the clock or the first lane. The zero value knows nothing.
type Completion struct {
	Lane int
	// Least is a cost below which no path can finish from a node, if it has so much of the resource
	// left. A path that grows forward finishes at the end, and any other at the beginning.
	Least func(forward bool, node int, left int32) int64
}

func (c *Completion) knows(lane int) bool { return c.Least != nil && c.Lane == lane }

// Labeller holds the memory that the pricing of one class reuses. It serves one goroutine at a time.
type Labeller struct {
	// Proceed is asked often whether to go on.
	Proceed func() bool
	// Together, if set, runs two jobs, perhaps side by side. It gives each the Proceed of its goroutine.
	Together func(first, second func(proceed func() bool))
	// Completion may be set after Load. It may be by the first lane only if the graph follows that.
	Completion Completion
	// Memory limits the bytes of the labels, and MaxWork, unless it is 0, the Work of one sweep.
	Memory, MaxWork int64
	meter

	graph   *Graph
	class   *network.Class
	prices  *Prices
	nodes   []node
	slot    []uint8 // by node, then stop: the stop's bit in the node's memory
	penalty [MaxCuts / 64][64]int64
	// waitRate is the price of a tick of waiting, and mostCharge the most that one move is charged.
	waitRate, mostCharge int64
	shift                int // a clock's bucket is clock >> shift
	buckets              int
	middle               float64 // where the two sides meet, as a share of the horizon
	level                levels

	forward, backward, spare side
	inward, outward          direction
}

// meter counts the labels that are compared, as a measure of time.
type meter struct {
	// Work is the count so far.
	Work  int64
	asked int64 // Work when proceed was last asked
}

// tired counts work, and reports whether to stop.
func (m *meter) tired(work int, proceed func() bool) bool {
	m.Work += int64(work)
	if m.Work-m.asked < 30_000 {
		return false
	}
	m.asked = m.Work
	return !proceed()
}
