package pricing

import "example.com/milkrun/internal/solve/network"

// Narrow returns the arcs that lie on a route of reduced cost below limit, each with
// the window in which such a route takes it. It must follow an Exact Price at the same prices.
//
// Both sides are grown to the horizon, each guided by the other. Then every
// beginning and end of such a route is dominated by a label, so joining labels
// over an arc finds it or a cheaper and earlier one.
func (l *Labeller) Narrow(limit int64) ([]network.Arc, error) {
	if err := l.growFully(limit); err != nil {
		return nil, err
	}
	var arcs []network.Arc
	horizon := l.class.Horizon
	for i, arc := range l.graph.Arcs {
		if l.tired(8, l.Proceed) {
			return nil, ErrStopped
		}
		rest := limit - l.prices.Of(l.class, &arc)
		if l.leastUpTo(&l.forward, int(arc.From), arc.Room) >= rest-l.leastUpTo(l.homeward(), int(arc.To), horizon-arc.Open) {
			continue
		}
		before, used := l.earliest(&l.forward, l.homeward(), l.newLink(i, true), int(arc.To), rest)
		if !used {
			continue
		}
		if after, used := l.earliest(l.homeward(), &l.forward, l.newLink(i, false), int(arc.From), rest); used {
			arc.Open, arc.Room = max(arc.Open, before+arc.Step), min(arc.Room, horizon-after-arc.Step)
			arcs = append(arcs, arc)
		}
	}
	return arcs, nil
}

func (l *Labeller) growFully(limit int64) error {
	full := l.fullReach()
	guide, err := l.guideFor(limit)
	if err != nil {
		return err
	}
	if err := l.run(sweep{side: &l.spare, effort: Exact, guide: guide, limit: limit}, &l.inward, full); err != nil {
		return err
	}
	l.forward, l.spare = l.spare, l.forward
	if l.class.Symmetric || l.graph.Stateful() {
		return nil
	}
	return l.run(sweep{side: &l.backward, effort: Exact, guide: &l.forward, limit: limit}, &l.outward, full)
}

// guideFor returns a side that has the ends of all routes below a limit, as far as it reaches, or else nil.
// After a pricing with a Completion, the ends that are there are only those of routes below 0.
func (l *Labeller) guideFor(limit int64) (*side, error) {
	ends, reach := l.homeward(), l.fullReach()
	switch {
	case l.Completion.Least == nil || limit <= 0:
		return ends, nil
	case l.class.Symmetric:
		reach.clock /= 2
		return ends, l.run(sweep{side: ends, effort: Exact, limit: limit}, &l.inward, reach)
	case l.graph.Stateful():
		return ends, l.run(sweep{side: ends, effort: Exact, limit: limit}, &l.outward, reach)
	}
	return nil, nil //nolint:nilnil // The completion alone guides the first side.
}

// earliest finds the least clock of a path that can cross a link, which costs
// nothing here, and finish below limit.
func (l *Labeller) earliest(own, opposite *side, over link, target int, limit int64) (clock int32, found bool) {
	clock = over.room + 1
	for bucket := 0; !found && bucket <= int(over.room>>l.shift); bucket++ {
		shelf := own.shelves[int(over.source)*l.buckets+bucket]
		if len(shelf) == 0 {
			continue
		}
		rest := l.leastUpTo(opposite, target, l.class.Horizon-max(int32(bucket)<<l.shift+over.step, over.open))
		for k := 0; k < len(shelf) && shelf[k].cost+rest < limit; k++ {
			if shelf[k].clock >= clock {
				continue
			}
			if crossed, fits := l.cross(&shelf[k], &over, target); fits {
				if _, end := l.finish(opposite, target, &crossed, limit, true); end != nil {
					clock, found = shelf[k].clock, true
				}
			}
		}
	}
	return clock, found
}
