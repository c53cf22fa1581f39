package network

import (
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/vrp"
)

// A day may mix appointments with stops that can be served at any time. A walk that follows only the clock could go
// round and round among those, so the skeleton leaves them out. Each pays a fixed prize instead, which comes off the arcs in
// and out of it, as a Lagrangian multiplier would. An arc between two stops that are kept then costs as little as
// any way between them through the others, and takes as little time as any.
//
// Invariant: a path of the network, without the stops that are left out, is empty or a path of the
// skeleton. It costs no more than it did, less the prizes of those stops. The skeleton knows no rule but the clock.

// prizePercent is how much of its cheapest arcs a stop pays. A higher prize brings in more, but makes every way past the stop cheaper.
const prizePercent = 60

// Places is a set of stops, indexed by place. It never holds the depot.
type Places []bool

// Share is the fraction of all stops that the set holds.
func (p Places) Share() (share float64) {
	for _, chosen := range p {
		if chosen {
			share += 1 / float64(len(p)-1)
		}
	}
	return share
}

// FewFree is a share of free stops with which walks that follow only the clock still do well.
const FewFree = 0.05

// Free is the stops whose windows are so wide that a path could pass far more stops within one than a usual route has.
func (n *Network) Free(usual int) Places {
	free, stops := make(Places, n.Cost.Size), 3*usual
	for _, c := range n.Classes {
		for place, w := range c.windows()[:c.Places] {
			wide := int64(w.last-w.open)*int64(c.Lengths[Clock]) > int64(stops)*int64(c.Horizon)
			free[place] = free[place] || wide && c.TellsTime && place != cvrp.Depot
		}
	}
	return free
}

// window is the clocks at which a path may be done at a node. There are none if open is above last.
type window struct{ open, last int32 }

func (c *Class) windows() []window {
	windows := slices.Repeat([]window{{c.Horizon + 1, 0}}, len(c.Nodes))
	for i := range c.Arcs {
		arc := &c.Arcs[i]
		w := &windows[arc.To]
		w.open, w.last = min(w.open, max(arc.Open, arc.Step)), max(w.last, arc.Room+arc.Step)
	}
	return windows
}

// Skeleton returns the network without some places, or nil if told to stop. Its paths must not be
// whole days, and a stop must be left. A plan may have fewer paths in the skeleton than it had before.
func (n *Network) Skeleton(omitted Places, proceed func() bool) *Network {
	s := &skeleton{prizes: n.prizes(omitted)}
	own := &Network{Fleets: n.Fleets, Ceiling: n.Ceiling, Units: n.Units, placeOf: make([]int, len(omitted))}
	for place, out := range omitted {
		if out {
			s.others = append(s.others, place)
		} else {
			own.placeOf[place], s.kept = len(s.kept), append(s.kept, place)
		}
	}
	own.Problem = restricted(n.Problem, s.kept)
	own.collectPrizes(n.Skips, s.prizes)
	for _, c := range n.Classes {
		if c = s.classOf(c, proceed); c == nil {
			return nil
		}
		own.Classes = append(own.Classes, c)
	}
	return own
}

// IsSkeleton reports whether the network leaves out places.
func (n *Network) IsSkeleton() bool { return n.placeOf != nil }

// keptStops restates paths of the full network in the skeleton's places, and drops those that become empty.
func (n *Network) keptStops(paths []cvrp.Route) (own []cvrp.Route) {
	for _, path := range paths {
		var kept cvrp.Route
		for _, place := range path {
			if n.placeOf[place] != cvrp.Depot {
				kept = append(kept, n.placeOf[place])
			}
		}
		if kept != nil {
			own = append(own, kept)
		}
	}
	return own
}

// skeleton is what its classes share as they are built.
type skeleton struct {
	kept, others []int
	prizes       []prize // by place
}

// prize is what comes off each arc into a stop, and off each arc out of it. Neither is more than half of any such arc. An optional stop has none.
type prize struct{ in, out int64 }

func (n *Network) prizes(omitted Places) []prize {
	prizes := slices.Repeat([]prize{{n.Ceiling, n.Ceiling}}, len(omitted))
	for _, c := range n.Classes {
		for i := range c.Arcs {
			arc := &c.Arcs[i]
			prizes[arc.To].in, prizes[arc.From].out = min(prizes[arc.To].in, arc.Cost), min(prizes[arc.From].out, arc.Cost)
		}
	}
	part := func(cost int64) int64 { return cost/200*prizePercent + cost%200*prizePercent/200 }
	for place, p := range prizes {
		if prizes[place] = (prize{}); omitted[place] && max(p.in, p.out) < n.Ceiling {
			prizes[place] = prize{part(p.in), part(p.out)}
		}
	}
	for _, skip := range n.Skips {
		if !skip.Spare {
			prizes[skip.Place] = prize{}
		}
	}
	return prizes
}

// collectPrizes adds them to the overhead, and takes the skips of the places that are kept. A spare stop pays only if none is left out.
func (n *Network) collectPrizes(skips []Skip, prizes []prize) {
	spare := make([]bool, len(prizes))
	for _, skip := range skips {
		spare[skip.Place] = skip.Spare
		if skip.Place = n.placeOf[skip.Place]; skip.Place != cvrp.Depot {
			n.Skips = append(n.Skips, skip)
		}
	}
	for place, p := range prizes {
		paid := vrp.Rate{Whole: n.Unit}.Of(p.in + p.out)
		if n.Overhead[1] = vrp.AddCapped(n.Overhead[1], paid); !spare[place] {
			n.Overhead[0] = vrp.AddCapped(n.Overhead[0], paid)
		}
	}
}

// restricted is a problem with only some of its places.
func restricted(p *cvrp.Problem, places []int) *cvrp.Problem {
	own := &cvrp.Problem{Cost: vrp.Matrix{Size: len(places)}, Capacity: p.Capacity, MaxRoutes: len(places) - 1}
	for _, from := range places {
		own.Demand = append(own.Demand, p.Demand[from])
		for _, to := range places {
			own.Cost.Cells = append(own.Cost.Cells, p.Cost.At(from, to))
		}
	}
	return own
}

// classOf returns nil if told to stop.
func (s *skeleton) classOf(c *Class, proceed func() bool) *Class {
	costs := newWays(c, s.kept, s.others, func(arc *Arc) int64 { return arc.Cost - s.prizes[arc.From].out - s.prizes[arc.To].in })
	steps := newWays(c, s.kept, s.others, func(arc *Arc) int64 { return int64(arc.Step) })
	own := &Class{Fleet: c.Fleet, Most: c.Most, Places: len(s.kept), Nodes: make([]Node, len(s.kept)), Horizon: c.Horizon, TellsTime: c.TellsTime}
	windows := c.windows()
	for from, source := range s.kept {
		if !proceed() {
			return nil
		}
		cost, step, begin := costs.shortest(from), steps.shortest(from), int64(windows[source].open)
		if source == cvrp.Depot {
			begin = 0
		}
		for to, target := range s.kept {
			if w := windows[target]; to != from && begin+step[to] <= int64(w.last) {
				own.Arcs = append(own.Arcs, Arc{
					From: uint16(from), To: uint16(to), Cost: cost[to],
					Step: int32(step[to]), Open: max(w.open, int32(begin+step[to])), Room: w.last - int32(step[to]),
				})
			}
		}
	}
	own.countLightArcs()
	own.measureLengths()
	return own
}
