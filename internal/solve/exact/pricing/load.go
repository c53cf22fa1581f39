package pricing

import (
	"math/bits"
	"slices"

	"example.com/milkrun/internal/solve/network"
)

// The graph and the prices as the sweeps read them. A path's memory has a bit for
// each neighbour of the node where it stands, so each link translates those bits.

type node struct {
	member, memory cutSet
	kept           network.Lanes // the lanes that a visit does not empty
	lateRate       int64
	self           uint32 // itself for a stop, and 0 for a reload, which may be visited again
}

// link is an arc as seen from the node at which a growing path arrives. Its clock is that of the path.
type link struct {
	cost             int64
	use              network.Lanes
	step, open, room int32
	shared           uint32 // the bits of the source's memory that the target keeps
	arc              int32
	source           uint16
}

// direction has the links by the node at which a path arrives.
type direction struct {
	links []arrivals
	all   []link
}

// arrivals are the links into a node, of which the likely ones come first.
type arrivals struct {
	links  []link
	likely int
	// A path arrives with a clock from earliest to latest, and no link's step is below shortest.
	earliest, latest, shortest int32
}

// tried is the links that an effort looks at.
func (a *arrivals) tried(effort Effort) []link {
	if effort > Hasty {
		return a.links
	}
	return a.links[:a.likely]
}

// forgotten is the slot of a stop that a node does not remember.
const forgotten = MaxNeighbours

// Load sets the graph and the prices for the calls that follow.
func (l *Labeller) Load(graph *Graph, prices *Prices) {
	if l.graph != graph {
		l.graph, l.class = graph, graph.Class
		l.loadNodes()
		l.loadLinks(&l.inward)
		l.loadLinks(&l.outward)
	}
	l.prices, l.Completion = prices, Completion{}
	l.loadCuts()
	l.loadRates()
	for _, d := range [2]*direction{&l.inward, &l.outward} {
		for i := range d.all {
			d.all[i].cost = prices.Of(l.class, &graph.Arcs[d.all[i].arc])
		}
	}
}

func (l *Labeller) loadNodes() {
	c := l.class
	size := len(c.Nodes)
	l.nodes, l.slot = make([]node, size), slices.Repeat([]uint8{forgotten}, size*size)
	for at := range l.nodes {
		if l.nodes[at] = (node{kept: ^network.Lanes(0), self: itself}); at >= c.Places {
			l.nodes[at] = node{kept: c.Kept}
		}
		for bit, stop := range l.graph.Neighbours[at] {
			l.slot[at*size+int(stop)] = uint8(bit)
		}
	}
	l.shift = max(bits.Len32(uint32(c.Horizon))-bucketBits, 0)
	l.buckets = int(c.Horizon>>l.shift) + 1
	l.level = newLevels(l.graph)
}

func (l *Labeller) loadLinks(d *direction) {
	arcs, ends := l.graph.Arcs, func(arc *network.Arc) uint16 {
		if d == &l.inward {
			return arc.To
		}
		return arc.From
	}
	counts := make([]int, len(l.nodes))
	for i := range arcs {
		counts[ends(&arcs[i])]++
	}
	d.links, d.all = make([]arrivals, len(l.nodes)), slices.Grow(d.all[:0], len(arcs))[:len(arcs)]
	for at, rest := 0, d.all; at < len(counts); at, rest = at+1, rest[counts[at]:] {
		d.links[at] = arrivals{links: rest[:0:counts[at]], earliest: l.class.Horizon, shortest: l.class.Horizon}
	}
	for _, unlikely := range [2]bool{false, true} {
		for i := range arcs {
			if arcs[i].Unlikely != unlikely {
				continue
			}
			a, over := &d.links[ends(&arcs[i])], l.newLink(i, d == &l.inward)
			a.links = append(a.links, over)
			a.earliest, a.latest, a.shortest = min(a.earliest, over.open), max(a.latest, over.room+over.step), min(a.shortest, over.step)
			if !unlikely {
				a.likely++
			}
		}
	}
}

// newLink is an arc as a path sees it that grows forward, or else backward.
func (l *Labeller) newLink(index int, forward bool) link {
	arc := &l.graph.Arcs[index]
	made, target := link{use: arc.Use & l.graph.Rules.Lanes(), step: arc.Step, open: arc.Open, room: arc.Room, arc: int32(index), source: arc.From}, arc.To
	if !forward {
		made.open, made.room, made.source, target = l.class.Horizon-arc.Room, l.class.Horizon-max(arc.Open, arc.Step), arc.To, arc.From
	}
	slots := l.slot[int(target)*len(l.nodes):]
	for bit, stop := range l.graph.Neighbours[made.source] {
		if slots[stop] != forgotten {
			made.shared |= 1 << bit
		}
	}
	return made
}

func (l *Labeller) loadCuts() {
	for at := range l.nodes {
		l.nodes[at].member, l.nodes[at].memory = cutSet{}, cutSet{}
	}
	for index, cut := range l.prices.Cuts {
		l.penalty[index/64][index%64] = cut.Penalty
		for _, stop := range cut.Members {
			l.nodes[stop].member.add(index)
		}
		for _, place := range cut.Memory {
			l.nodes[place].memory.add(index)
		}
	}
	for reload := l.class.Places; reload < len(l.nodes); reload++ {
		l.nodes[reload].memory = l.nodes[0].memory
	}
}

// loadRates prices lateness and waiting. A rate or a charge that could overflow is cut down, which only relaxes.
func (l *Labeller) loadRates() {
	l.mostCharge = l.prices.Fine(l.prices.Cutoff)
	l.waitRate = min(l.prices.Fine(l.class.WaitRate), 1<<56/int64(l.class.Horizon+1))
	for at := range l.nodes {
		l.nodes[at].lateRate = l.prices.Fine(l.class.Nodes[at].LateRate)
	}
}

// chargeFor is the price of the lateness and the waiting of a move to a node.
func (l *Labeller) chargeFor(m *network.Move, at int) int64 {
	return min(m.Charge(l.nodes[at].lateRate, 0), l.mostCharge) + m.Charge(0, l.waitRate)
}

// carry translates what a path remembers at a link's source into the target's bits.
func (l *Labeller) carry(remembered uint32, over *link, target int) uint32 {
	var carried uint32
	for rest := remembered & over.shared; rest != 0; rest &= rest - 1 {
		stop := l.graph.Neighbours[over.source][bits.TrailingZeros32(rest)]
		carried |= 1 << l.slot[target*len(l.nodes)+int(stop)]
	}
	return carried
}
