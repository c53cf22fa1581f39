package network

import (
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/vrp"
)

// Pairs. A path that has passed a pickup must still reach the delivery, and a path that comes to
// a delivery has been at the pickup. That narrows the arcs at both, whether or not pricing follows the pair.

// mostPairs is how many pairs a State can follow.
const mostPairs = 64

// addPairs reports false if told to stop.
func (b *builder) addPairs() bool {
	c := b.class
	var ends *arcIndex
	for place, serves := range b.serves {
		if !serves || b.relaxation.StopAt(place).DeliverTo == vrp.None {
			continue
		}
		delivery := b.relaxation.PlaceOf(b.relaxation.StopAt(place).DeliverTo)
		if delivery == cvrp.Depot {
			continue
		}
		if ends == nil {
			ends = newArcIndex(c)
		}
		deadlines, ok := ends.narrowPair(place, delivery, b.Proceed)
		if !ok {
			return false
		}
		if len(c.Deadlines) < mostPairs {
			bit := uint64(1) << len(c.Deadlines)
			c.Nodes[place].Opens, c.Nodes[delivery].Closes, c.Deadlines, c.Rules = bit, bit, append(c.Deadlines, deadlines), c.Rules|Pairs
		}
	}
	return true
}

// arcIndex has the arcs out of each node and into it, and the ways between stops in both directions of time.
type arcIndex struct {
	*Class
	out, in [][]*Arc
	// ahead is by tail and head. Behind is by head and tail, on a clock that counts what is left of the horizon.
	ahead, behind []way
}

// way is the best of the arcs between two stops. It takes a step from a clock of at most room, and leads to open at least.
type way struct{ step, open, room int32 }

func (w *way) merge(other way) {
	if w.room < 0 {
		*w = other
	} else if other.room >= 0 {
		*w = way{min(w.step, other.step), min(w.open, other.open), max(w.room, other.room)}
	}
}

func newArcIndex(c *Class) *arcIndex {
	nodes := len(c.Nodes)
	x := &arcIndex{Class: c, out: make([][]*Arc, nodes), in: make([][]*Arc, nodes), ahead: slices.Repeat([]way{{room: -1}}, nodes*nodes)}
	x.behind = slices.Clone(x.ahead)
	for i := range c.Arcs {
		arc := &c.Arcs[i]
		x.out[arc.From], x.in[arc.To] = append(x.out[arc.From], arc), append(x.in[arc.To], arc)
		if from, to := int(arc.From), int(arc.To); c.Place(arc.From) != cvrp.Depot && c.Place(arc.To) != cvrp.Depot && arc.Room >= 0 {
			x.ahead[from*nodes+to].merge(way{arc.Step, arc.Open, arc.Room})
			x.behind[to*nodes+from].merge(way{arc.Step, c.Horizon - arc.Room, c.Horizon - arc.Open})
		}
	}
	return x
}

// narrowPair returns for each node the latest clock from which the delivery is in reach on the same route, or -1.
func (x *arcIndex) narrowPair(pickup, delivery int, proceed func() bool) (deadlines []int32, ok bool) {
	left := x.spread(delivery, 0, x.behind)
	soonest := x.Horizon
	for _, arc := range x.in[pickup] {
		soonest = min(soonest, arc.Open)
	}
	earliest := x.spread(pickup, soonest, x.ahead)
	deadlines = make([]int32, len(left))
	for node := range deadlines {
		deadlines[node] = x.Horizon - left[node]
	}
	for _, arc := range slices.Concat(x.in[pickup], x.out[pickup]) {
		arc.Room = min(arc.Room, deadlines[arc.To]-arc.Step)
	}
	for _, arc := range slices.Concat(x.in[delivery], x.out[delivery]) {
		if arc.Open = max(arc.Open, earliest[arc.From]+arc.Step); earliest[arc.From] > arc.Room {
			arc.Room = -1
		}
	}
	return deadlines, proceed()
}

// spread finds the least clock at each stop on the ways from one that pass no depot. It is beyond the horizon where there is none.
func (x *arcIndex) spread(from int, clock int32, ways []way) []int32 {
	nodes := len(x.Nodes)
	labels := slices.Repeat([]int64{vrp.Never}, nodes)
	labels[from] = int64(clock)
	vrp.ShortestPaths(labels, func(source, target int, label int64) int64 {
		if w := &ways[source*nodes+target]; label <= int64(w.room) {
			return max(label+int64(w.step), int64(w.open))
		}
		return vrp.Never
	}, func() bool { return true })
	clocks := make([]int32, len(labels))
	for node, label := range labels {
		clocks[node] = int32(min(label, int64(x.Horizon)+1))
	}
	return clocks
}
