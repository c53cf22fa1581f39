package binpack

import "slices"

// solver holds the best packing and bound of one call of Improve.
type solver struct {
	opt  Options
	best Packing
}

// open reports whether there is anything left to do.
func (s *solver) open() bool { return len(s.best.Bins) > s.target() }

// target is the bin count that would end the work.
func (s *solver) target() int { return max(s.best.LowerBound, s.opt.Enough) }

func (s *solver) run(c catalog) {
	pace := &meter{proceed: func() bool { return s.opt.Proceed == nil || s.opt.Proceed() }}
	for s.open() {
		rooms := make([]int64, s.target())
		for b := range rooms {
			rooms[b] = c.capacity
		}
		binOf := make([]int, len(c.sizes))
		switch found := c.place(0, rooms, binOf, pace); {
		case found:
			s.best.Bins = c.publish(groupByBin(binOf, 1+slices.Max(binOf)))
		case pace.stopped:
			return
		default:
			s.best.LowerBound = len(rooms) + 1
		}
		if s.opt.Report != nil {
			s.opt.Report(s.best)
		}
	}
}

// place tries item in each bin up to the first empty one, and then the rest.
func (it items) place(item int, rooms []int64, binOf []int, pace *meter) bool {
	if item == len(it.sizes) {
		return true
	}
	for b, room := range rooms {
		if !pace.spend(10) {
			return false
		}
		if room >= it.sizes[item] {
			rooms[b], binOf[item] = room-it.sizes[item], b
			if it.place(item+1, rooms, binOf, pace) {
				return true
			}
			rooms[b] = room
		}
		if room == it.capacity {
			break
		}
	}
	return false
}
