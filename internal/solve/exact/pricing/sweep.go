package pricing

import (
	"math"

	"example.com/milkrun/internal/solve/network"
)

// A sweep grows one side, a bucket of the clock at a time. Each node pulls in the
// paths that land in the bucket, so its own shelves stay in the cache, and most
// links are dismissed by the first label on a shelf.
//
// Invariant of an exact sweep: each ng-path within the side's reach, unless the
// guide shows that it cannot finish below the limit, is dominated by a shelved label.

// Effort trades the quality of pricing for time.
type Effort int

// The efforts. Only Exact proves anything.
const (
	Hasty   Effort = iota // a few paths survive on each shelf, and only on likely arcs
	Careful               // some more do, on any arc
	Exact
)

type sweep struct {
	*Labeller
	meter
	proceed func() bool
	side    *side
	// isForward says that the paths grow from their beginning.
	isForward bool
	effort    Effort
	guide     *side // paths are dropped if it, or the completion bound, cannot finish them below limit
	limit     int64
	// Only the labels from first to before last in the trail are extended.
	first, last int32
	// room is how many labels a shelf may hold. Only a path that costs less than dearest can still get on the shelf in hand.
	room    int
	dearest int64
	// delayed has by node and bucket the candidates that a stateful rule has made later than their link did.
	delayed map[int][]label
}

// grow resets a side and sweeps it. The caller adds the sweep's work to its own.
func (l *Labeller) grow(w *sweep, d *direction, reach reach, proceed func() bool) error {
	w.Labeller, w.proceed = l, proceed
	l.reset(w.side, d, reach)
	w.isForward = d == &l.inward
	w.setCeilings()
	w.room = w.shelfRoom()
	last := int(reach.clock >> l.shift)
	for bucket := range last + 1 {
		// A step shorter than a bucket is wide can extend a path within its
		// bucket, so the new labels go round again until there are none.
		for w.first = 0; int(w.first) < len(w.side.trail); w.first = w.last {
			w.last = int32(len(w.side.trail))
			if err := w.fillBucket(bucket); err != nil {
				return err
			}
		}
		w.lowerCeilings(bucket)
		w.side.carryLeast(bucket, min(bucket+1, last))
	}
	w.side.carryLeast(last, l.buckets-1)
	return nil
}

// run is grow on the labeller's own goroutine.
func (l *Labeller) run(w sweep, d *direction, reach reach) error {
	err := l.grow(&w, d, reach, l.Proceed)
	l.Work += w.Work
	return err
}

func (w *sweep) fillBucket(bucket int) error {
	earliest := int32(bucket) << w.shift
	latest := min(earliest+1<<w.shift-1, w.side.reach.clock)
	for at := 1; at < len(w.nodes); at++ {
		in := &w.side.links[at]
		if latest < in.earliest || earliest > in.latest || w.first > 0 && in.shortest > latest-earliest {
			continue
		}
		w.gather(at, bucket, earliest, latest)
		if w.tired(len(in.tried(w.effort)), w.proceed) {
			return ErrStopped
		}
		if err := w.keepUndominated(at, bucket); err != nil {
			return err
		}
	}
	return nil
}

// guideCeiling is a cost on arrival at which a path whose clock is at least this cannot finish below the limit.
func (w *sweep) guideCeiling(at int, clock int32) int64 {
	room, ceiling := w.class.Horizon-clock, unreached
	if w.Completion.knows(network.Clock) {
		ceiling = w.limit - w.Completion.Least(w.isForward, at, room)
	}
	// The guide knows every way to finish only if the longest of them is within its reach.
	if w.guide != nil && room <= w.guide.reach.clock && w.guide.reach.use == w.class.Limits {
		ceiling = min(ceiling, w.limit-w.leastUpTo(w.guide, at, room))
	}
	return ceiling
}

// gather extends to a node the paths that arrive from earliest to latest, and keeps
// as candidates, in order of cost, those that nothing before them dominates.
func (w *sweep) gather(at, bucket int, earliest, latest int32) {
	s, shift := w.side, w.shift&31
	ceilings := s.ceilings[at*w.level.count:][:w.level.count]
	s.candidates, w.dearest = s.candidates[:0], min(w.guideCeiling(at, earliest), ceilings[0])
	if shelf := s.shelves[at*s.buckets+bucket]; len(shelf) >= w.room {
		w.dearest = min(w.dearest, shelf[0].cost)
	}
	if w.delayed != nil {
		w.takeDelayed(at, bucket)
	}
	kept, limits, links := w.nodes[at].kept, s.reach.use, s.links[at].tried(w.effort)
	for i := range links {
		over := &links[i]
		least, most := earliest-over.step, min(latest-over.step, over.room)
		if over.open >= earliest || least < 0 {
			least = 0
		}
		if w.first > 0 {
			least = earliest
		}
		if least > most || over.open > latest {
			continue
		}
		source := int(over.source)
		for from := int(most >> shift); from >= int(least>>shift) && s.least[from*s.nodes+source]+over.cost < w.dearest; from-- {
			shelf := s.shelves[source*s.buckets+from]
			for k := 0; k < len(shelf) && shelf[k].cost+over.cost < w.dearest; k++ {
				path := &shelf[k]
				if use := path.use + over.use; uint32(path.clock-least) <= uint32(most-least) && uint32(path.step-w.first) < uint32(w.last-w.first) &&
					use.Within(limits) && path.cost+over.cost < ceilings[w.level.of(use&kept)] {
					w.extend(path, over, at, bucket)
				}
			}
		}
	}
}

// consider makes a path a candidate unless it is dominated, and reports whether it did.
func (w *sweep) consider(at, bucket int, path *label, state *network.State) bool {
	s := w.side
	index, dominated := w.scan(s.candidates, path, state)
	if dominated || index >= w.room || w.dominated(at, bucket, path, state) {
		return false
	}
	if len(s.candidates) < w.room {
		s.candidates = append(s.candidates, label{})
	}
	copy(s.candidates[index+1:], s.candidates[index:])
	if s.candidates[index] = *path; len(s.candidates) == w.room && w.effort < Exact {
		w.dearest = min(w.dearest, s.candidates[w.room-1].cost)
	}
	return true
}

func (w *sweep) extend(path *label, over *link, at, bucket int) {
	w.Work += 4
	target := &w.nodes[at]
	carried := w.carry(path.remembered, over, at)
	if carried&itself != 0 {
		return
	}
	next := label{
		cost:       w.charge(path.cost+over.cost, path.odd.and(target.member), unreached),
		use:        (path.use + over.use) & target.kept,
		clock:      max(path.clock+over.step, over.open),
		remembered: carried | target.self,
		odd:        path.odd.and(target.memory).xor(target.member),
		step:       path.step,
	}
	if len(w.side.states) > 0 {
		w.extendState(path, &next, over, at, bucket)
	} else if !w.Completion.knows(network.Clock) || next.cost < w.guideCeiling(at, next.clock) {
		w.consider(at, bucket, &next, nil)
	}
}

// extendState makes a candidate of each move that the stateful rules allow.
func (w *sweep) extendState(path, extended *label, over *link, at, bucket int) {
	s := w.side
	var buffer [2]network.Move
	moves := w.class.Moves(buffer[:0], w.graph.Rules, &s.states[path.state], path.clock, &w.graph.Arcs[over.arc])
	for i := range moves {
		w.Work += 8
		m, next := &moves[i], *extended
		next.clock, next.state = m.Clock, int32(len(s.states))
		charge := w.chargeFor(m, at)
		next.cost += charge
		switch later := int(m.Clock >> w.shift); {
		case path.cost+over.cost+charge >= w.guideCeiling(at, m.Clock):
		case later > bucket:
			if w.delayed == nil {
				w.delayed = map[int][]label{}
			}
			w.delayed[at*w.buckets+later], s.states = append(w.delayed[at*w.buckets+later], next), append(s.states, m.State)
		case w.consider(at, bucket, &next, &m.State):
			s.states = append(s.states, m.State)
		}
	}
}

func (w *sweep) takeDelayed(at, bucket int) {
	for _, path := range w.delayed[at*w.buckets+bucket] {
		w.consider(at, bucket, &path, &w.side.states[path.state])
	}
	delete(w.delayed, at*w.buckets+bucket)
}

// shelfRoom is how many labels a shelf may hold. Each rule that is followed makes more of them worth keeping.
func (w *sweep) shelfRoom() int {
	if w.effort == Exact {
		return math.MaxInt
	}
	room := [...]int{Hasty: 4, Careful: 11}[w.effort]
	if w.level.count > 1 {
		room *= 2
	}
	if w.side.follows(w.graph, network.Stateful&^network.Lateness) {
		room *= 3
	}
	return room
}

// keepUndominated shelves the candidates that no cheaper one has come to dominate.
func (w *sweep) keepUndominated(at, bucket int) error {
	s := w.side
	kept := 0
	for i := range s.candidates {
		path := &s.candidates[i]
		var state *network.State
		if len(s.states) > 0 {
			state = &s.states[path.state]
		}
		if _, dominated := w.scan(s.candidates[:kept], path, state); !dominated {
			s.shelve(at, bucket, *path)
			s.candidates[kept] = *path
			kept++
		}
		if w.tired(8, w.proceed) {
			return ErrStopped
		}
	}
	if sides*s.bytes() > w.Memory || w.MaxWork > 0 && w.Work > w.MaxWork {
		return ErrTooMany
	}
	return nil
}
