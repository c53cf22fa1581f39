package exact

import (
	"slices"

	"example.com/milkrun/internal/solve/network"
)

// The ascent's walks follow one resource. Where both the clock and a load may matter, each gets a trial.

// resources lists those that may be the tightest.
func (w *Worker) resources() []int {
	loaded := func(c *network.Class) bool { return c.Spans(1) && c.Likely&network.FirstLane != 0 }
	timed := func(c *network.Class) bool { return !c.Spans(1) || c.Lengths[network.Clock] < 4*c.Lengths[1] }
	switch {
	case !slices.ContainsFunc(w.network.Classes, loaded):
		return []int{network.Clock}
	// The clock says little of a path that is one of several in a day, or that could pass free stops long after it is full.
	case w.network.HasTrips(), !slices.ContainsFunc(w.network.Classes, timed) && w.network.Free(int(w.usualLength())).Share() > network.FewFree:
		return []int{1}
	}
	return []int{1, network.Clock}
}

// startAscent climbs a little with each resource, and returns the ascent that got furthest.
// If it is close, they go on with finer tables, since rounding may have hidden what a resource is worth.
func (w *Worker) startAscent(likely arcSet) (*ascent, error) {
	// The second resource is the clock, which starts more slowly.
	const clearLead, slowStart = 0.75, 0.87
	around, lanes := w.surroundings(), w.resources()
	if len(lanes) == 1 {
		return w.newAscent(lanes[0], likely, around), nil
	}
	rivals, gaps := [2]*ascent{w.newAscent(lanes[0], likely.clone(), around), w.newAscent(lanes[1], likely, around)}, [2]float64{}
	for round := 0; round < 2 && min(gaps[0], gaps[1]) >= clearLead*max(gaps[0], gaps[1]); round++ {
		for i, a := range rivals {
			var err error
			if gaps[i], err = a.scout(round > 0); err != nil {
				return nil, err
			}
		}
	}
	if slowStart*gaps[1] < gaps[0] {
		return rivals[1], nil
	}
	return rivals[0], nil
}

// scout takes a few steps, and returns about the gap that is left.
func (a *ascent) scout(closely bool) (gap float64, err error) {
	const finer = 4
	steps, length := 12, scoutLength
	if closely {
		steps, length, a.perStop = steps/finer, length/2, finer*a.perStop
		a.loadTables(finer * int(a.cells()))
	}
	for range steps {
		if err := a.advance(length, 0); err != nil {
			return 0, err
		}
	}
	reached, err := a.evaluate(slices.Clone(a.Mean))
	return a.cutoffInLP() - reached.value, err
}
