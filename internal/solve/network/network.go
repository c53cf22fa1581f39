// Package network is a problem as the route LP sees it: for each class of vehicles, a
// graph whose paths are the routes that those vehicles could drive.
//
// A path runs a clock, which is the time of day or, if time does not matter, the load.
// It also uses up a few lanes, which are sums with a limit, such as a second load. The
// rules that are no such sum, as duty time or pairs, are followed in a State. A rule that is
// left out only lets more paths through, so a pricing may choose which of them to follow.
//
// Invariant: each solution of the source gives a path for each of its routes, or for each
// vehicle's day if the graph has reloads. Under all the rules, those paths, their vehicles and
// the skipped stops cost no more than the solution does, less the overhead.
//
// Source: Irnich and Desaulniers, "Shortest path problems with resource constraints" (2005).
package network

import (
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/vrp"
)

// Network has the places of its Problem, whose loads give the capacity cuts.
type Network struct {
	*cvrp.Problem
	Classes []*Class
	// Fleets are empty if any vehicle will do, for nothing.
	Fleets []Fleet
	Skips  []Skip
	// Plain says that this is the Problem and no more, with the same costs.
	Plain bool
	// WholeDays says that a path is all the routes of a vehicle.
	WholeDays bool
	// Ceiling is a cost that no plan reaches.
	Ceiling int64
	cvrp.Units
	// placeOf is nil unless this is a skeleton. It then maps each place of the full network to its own, or to the depot if it is left out.
	placeOf []int
}

// Fleet is vehicles that are bounded as one.
type Fleet struct {
	// Each of Count vehicles costs Fixed if it is used, and drives at most Paths paths.
	Count, Paths int
	Fixed        int64
	// Hours says that the Work of a vehicle's paths adds up to at most FullDay.
	Hours bool
}

// FullDay is the Work that one vehicle can do.
const FullDay = 1 << 14

// Skip is a stop that may be left out. Only so many that are Spare may be.
type Skip struct {
	Place int
	Cost  int64
	Spare bool
}

// Class is the graph of some routes. Node 0 begins and ends every path. The
// nodes up to Places are the places, and any others are depots at which a path reloads.
type Class struct {
	// Fleet is an index, or vrp.None. No plan has more than Most paths of this class.
	Fleet, Most int
	Places      int
	Nodes       []Node
	// Arcs are in the order of the places that they join. Two nodes may have several, one for each window.
	Arcs []Arc
	// The clock begins at 0, and ends by Horizon. It counts a load unless it TellsTime.
	Horizon   int32
	TellsTime bool
	// Limits has the most of each lane. A reload empties the lanes that are not in Kept.
	Limits, Kept Lanes
	// Lengths has about how many stops a path can pass before its clock runs out, and before its first lane is full.
	Lengths [2]int
	// Rules are those that the class has, and Likely those that most paths would break if they could.
	Rules, Likely Rules
	// Timed is set if this is the Untimed relaxation of that class.
	Timed *Class
	// Symmetric promises that a path and its mirror image are as valid and as dear, under no Rules.
	Symmetric bool

	// No path begins after LastBegin. LongestDuty limits the duty time, and WaitRate is the cost of each tick of waiting.
	LastBegin, LongestDuty int32
	WaitRate               int64
	Break                  Break
	// Capacity is for Node.Demand and Node.Collect.
	Capacity [peakDimensions]int32
	// Deadlines has for each pair that is followed, and each node, the latest clock from which the delivery is in reach.
	Deadlines [][]int32
}

// Arc is a drive and the work at its end. A path may take it if its clock is at most Room.
// The clock then moves on by Step, and to Open at least. It never ends above Room + Step.
type Arc struct {
	From, To uint16
	Work     uint16
	// Unlikely arcs are left out of a hasty pricing.
	Unlikely         bool
	Step, Open, Room int32
	Use              Lanes
	Cost             int64
}

// LegsPerPlace limits the length of a path: it has at most this many arcs for each place.
const LegsPerPlace = 2 * (lightShare + 2)

// Place is the place of a node, which for a reload is the depot.
func (c *Class) Place(node uint16) uint16 {
	if int(node) >= c.Places {
		return cvrp.Depot
	}
	return node
}

// Plain returns the network of a capacitated problem.
func Plain(p *cvrp.Problem) *Network {
	size := p.Cost.Size
	c := &Class{Fleet: vrp.None, Most: p.Stops(), Places: size, Nodes: make([]Node, size), Symmetric: p.Cost.Symmetric()}
	c.Arcs = make([]Arc, 0, size*(size-1))
	for from := range size {
		for to, cost := range p.Cost.Row(from) {
			if from != to && cost != vrp.NoRoad && p.Demand[from] <= p.Capacity-p.Demand[to] {
				c.Arcs = append(c.Arcs, Arc{From: uint16(from), To: uint16(to), Cost: cost})
			}
		}
	}
	c.clockByLoad(scaled(p.Demand, p.Capacity, mostTicks/2))
	c.countLightArcs()
	c.measureLengths()
	return &Network{Problem: p, Classes: []*Class{c}, Plain: true, Ceiling: p.CostCeiling() + 1, Units: cvrp.Units{Unit: 1}}
}

// HasTrips reports whether a vehicle may drive several paths.
func (n *Network) HasTrips() bool {
	return slices.ContainsFunc(n.Fleets, func(f Fleet) bool { return f.Paths > 1 })
}

// Counting returns a network whose cost is the number of spare stops.
func (n *Network) Counting() *Network {
	own := Network{Problem: n.Problem, WholeDays: n.WholeDays, Fleets: slices.Clone(n.Fleets), Ceiling: int64(len(n.Skips) + 1), Units: cvrp.Units{Unit: 1}}
	for _, class := range n.Classes {
		free := *class
		free.Arcs, free.Rules, free.Likely = slices.Clone(class.Arcs), class.Rules&^Charged, class.Likely&^Charged
		for i := range free.Arcs {
			free.Arcs[i].Cost = 0
		}
		own.Classes = append(own.Classes, &free)
	}
	for i := range own.Fleets {
		own.Fleets[i].Fixed = 0
	}
	for _, skip := range n.Skips {
		if skip.Cost = 0; skip.Spare {
			skip.Cost = 1
		}
		own.Skips = append(own.Skips, skip)
	}
	return &own
}
