// Package pricing finds the routes of least reduced cost, for the route LP.
//
// It searches ng-routes (Baldacci, Mingozzi and Roberti, 2011): a path remembers
// a stop only while it stays among places that count the stop as a neighbour, and
// may not return to a stop that it remembers. Every real route is an ng-route, so
// what holds for all of these holds for all real ones. Paths grow from both ends
// to half the load and are then joined (Righini and Salani, 2006). Subset-row
// cuts, the fixing of arcs and enumeration follow Pecin, Pessoa, Poggi and Uchoa
// (2017). All arithmetic is in whole numbers, and so exact.
package pricing

import (
	"errors"
	"math/bits"
	"sort"

	"example.com/milkrun/internal/vrp"
)

const (
	// MaxPlaces is the most places that a graph may have.
	MaxPlaces = 256
	// MaxCuts is the most cuts that may have a price at once.
	MaxCuts = 64 * cutWords
	// LegsPerPlace limits the length of an ng-route: it has at most this many
	// arcs for each place in the graph. Prices must leave room for such sums.
	LegsPerPlace = lightShare + 4
	// LabelBytes is about the memory that one label takes.
	LabelBytes = 128

	cutWords = 2
	// A stop is light if lightShare times as many such stops as there are places
	// would fit a vehicle. Load does not end a cycle of them, so a count does.
	lightShare = 16
	// unreached stands for an infinite cost, and may still be added to.
	unreached int64 = 1 << 62
)

// The reasons why a search is given up.
var (
	ErrStopped = errors.New("told to stop")
	ErrTooMany = errors.New("too many paths")
)

// Arc is a road that routes may use.
type Arc struct {
	From, To uint16
	// Unlikely arcs are left out of a Hasty search.
	Unlikely bool
	// Before and After are the least loads that a route over this arc delivers
	// up to and including From, and from To on.
	Before, After int64
}

// Graph is the roads and loads of a problem.
type Graph struct {
	Demand   []int64
	Capacity int64
	Arcs     []Arc
	// Neighbours lists for each stop those that it remembers, itself first and at most 32.
	Neighbours [][]uint16
	// Symmetric promises that arcs and prices are the same in both directions.
	Symmetric bool
}

// Cut charges a route for every second visit to its members. The count starts
// again whenever the route leaves Memory, which includes the members.
type Cut struct {
	Members, Memory []uint16
	Penalty         int64
}

// Prices make up the reduced cost of a route: its arcs, plus its penalties.
type Prices struct {
	Arc  vrp.Matrix
	Cuts []Cut
}

// Route is a route's places, with the depot at both ends.
type Route struct {
	Places  []uint16
	Reduced int64
}

// Labeller holds the memory that pricing reuses. It serves one goroutine.
type Labeller struct {
	// Proceed is asked often whether to go on.
	Proceed func() bool
	// MaxLabels limits the labels in each direction.
	MaxLabels int
	// Work counts the labels compared so far, as a measure of time.
	Work int64

	graph   *Graph
	prices  *Prices
	places  []place
	slot    []uint8 // by place, then stop: the stop's bit in the place's memory
	penalty [MaxCuts]int64
	lights  uint16
	shift   int // a load's bucket is load >> shift
	buckets int
	asked   int64 // Work when Proceed was last asked

	forward, backward, spare side
	inward, outward          [][]link
	candidates               []label
}

type place struct {
	demand         int64
	member, memory cutSet
	light          uint16
}

// link is an arc as seen from the place at which a growing path arrives.
type link struct {
	cost     int64
	room     int64  // the most load that the path may have delivered before the arc
	shared   uint32 // the bits of the source's memory that the target keeps
	source   uint16
	unlikely bool
}

// forgotten is the slot of a stop that a place does not remember.
const forgotten = 32

// Load sets the graph and the prices for the calls that follow.
func (l *Labeller) Load(graph *Graph, prices *Prices) {
	if l.graph != graph {
		l.graph = graph
		l.loadPlaces()
		l.loadLinks()
	}
	l.prices = prices
	l.loadCuts()
	for at := range l.places {
		for i, in := range l.inward[at] {
			l.inward[at][i].cost = prices.Arc.At(int(in.source), at)
		}
		for i, out := range l.outward[at] {
			l.outward[at][i].cost = prices.Arc.At(at, int(out.source))
		}
	}
}

func (l *Labeller) loadPlaces() {
	g := l.graph
	size := len(g.Demand)
	l.places, l.slot, l.lights = make([]place, size), make([]uint8, size*size), 0
	for i := range l.slot {
		l.slot[i] = forgotten
	}
	for at, demand := range g.Demand {
		l.places[at].demand = demand
		if at != vrp.Depot && demand <= g.Capacity/int64(lightShare*size) {
			l.places[at].light = 1
			l.lights++
		}
		for bit, stop := range g.Neighbours[at] {
			l.slot[at*size+int(stop)] = uint8(bit)
		}
	}
	l.shift = max(bits.Len64(uint64(g.Capacity))-bucketBits, 0)
	l.buckets = int(g.Capacity>>l.shift) + 1
}

func (l *Labeller) loadLinks() {
	l.inward, l.outward = make([][]link, len(l.places)), make([][]link, len(l.places))
	for _, unlikely := range []bool{false, true} {
		for _, arc := range l.graph.Arcs {
			if arc.Unlikely == unlikely {
				in, out := l.newLink(arc.From, arc.To, arc.After), l.newLink(arc.To, arc.From, arc.Before)
				in.unlikely, out.unlikely = unlikely, unlikely
				l.inward[arc.To], l.outward[arc.From] = append(l.inward[arc.To], in), append(l.outward[arc.From], out)
			}
		}
	}
}

// tried cuts a place's links down to those that an effort looks at. The unlikely ones come last.
func (effort Effort) tried(links []link) []link {
	if effort > Hasty {
		return links
	}
	return links[:sort.Search(len(links), func(i int) bool { return links[i].unlikely })]
}

func (l *Labeller) newLink(source, target uint16, ahead int64) link {
	made := link{source: source, room: l.graph.Capacity - max(ahead, l.places[target].demand)}
	for bit, stop := range l.graph.Neighbours[source] {
		if l.slot[int(target)*len(l.places)+int(stop)] != forgotten {
			made.shared |= 1 << bit
		}
	}
	return made
}

func (l *Labeller) loadCuts() {
	for at := range l.places {
		l.places[at].member, l.places[at].memory = cutSet{}, cutSet{}
	}
	for index, cut := range l.prices.Cuts {
		l.penalty[index] = cut.Penalty
		for _, stop := range cut.Members {
			l.places[stop].member.add(index)
		}
		for _, stop := range cut.Memory {
			l.places[stop].memory.add(index)
		}
	}
}

// carry translates what a path remembers at a link's source into the target's bits.
func (l *Labeller) carry(remembered uint32, over *link, target int) uint32 {
	var carried uint32
	for rest := remembered & over.shared; rest != 0; rest &= rest - 1 {
		stop := l.graph.Neighbours[over.source][bits.TrailingZeros32(rest)]
		carried |= 1 << l.slot[target*len(l.places)+int(stop)]
	}
	return carried
}

// tired counts work, and reports whether to stop.
func (l *Labeller) tired(work int) bool {
	l.Work += int64(work)
	if l.Work-l.asked < 30_000 {
		return false
	}
	l.asked = l.Work
	return !l.Proceed()
}
