package vrp

import (
	"slices"
	"sort"
)

// LatestDepartures has for each route of a vehicle's day, as Check timed it, the
// last time at which it can leave so that no stop is later where that has a cost,
// every window is kept, and the day finishes no later. In a day that breaks a
// rule of time, that may be the departure itself.
func (p *Problem) LatestDepartures(vehicle int, routes []Route, day *Day) []int64 {
	v, latest := &p.Vehicles[vehicle], make([]int64, len(routes))
	for position := range routes {
		latest[position] = day.Trips[position].Departure
	}
	if len(routes) == 0 || !p.hasWaiting(v, routes) {
		return latest
	}
	steps := p.stepsNoLater(v, routes, day)
	leave, at := day.Finish, len(steps)-1
	for position, route := range slices.Backward(routes) {
		for range route.Stops {
			leave, at = steps[at-1].task.latestStart(leave-steps[at].drive), at-1
		}
		leave, at = leave-steps[at].drive, at-1
		latest[position] = max(latest[position], leave)
		if len(v.Breaks) > 0 {
			latest[position] = v.latestWithBreaks(steps, at, day, Window{day.Trips[position].Departure, latest[position]})
		}
		leave = steps[at].task.latestStart(leave)
	}
	return latest
}

// hasWaiting reports whether anything but work could hold the vehicle up.
func (p *Problem) hasWaiting(v *Vehicle, routes []Route) bool {
	return len(v.Breaks) > 0 || slices.ContainsFunc(routes, func(route Route) bool {
		return route.Depot != FromStart && p.Depots[route.Depot].Window.Earliest != Always ||
			slices.ContainsFunc(route.Stops, func(stop int) bool { return p.Stops[stop].ReadyAt != Always || p.Stops[stop].Windows != nil })
	})
}

// stepsNoLater is the day's steps, with windows that end where more lateness would begin.
func (p *Problem) stepsNoLater(v *Vehicle, routes []Route, day *Day) []step {
	steps, at := p.steps(v, routes), 0
	for _, trip := range day.Trips {
		at++
		for _, visit := range trip.Visits {
			if task := &steps[at].task; !task.LateRate.IsZero() {
				task.closeAt(max(task.Due, visit.Start))
			}
			at++
		}
	}
	steps[at].task.closeAt(day.Finish)
	return steps
}

func (t *Task) closeAt(latest int64) {
	t.Window.Latest, t.Lateness = min(t.Window.Latest, latest), Lateness{}
	if t.Windows != nil {
		t.Windows = slices.DeleteFunc(slices.Clone(t.Windows), func(w Window) bool { return w.Earliest > latest })
		last := &t.Windows[len(t.Windows)-1]
		last.Latest = min(last.Latest, latest)
	}
}

// latestStart is the last start with which the task is done by a time.
func (t *Task) latestStart(done int64) int64 {
	start := done - t.Length
	for _, window := range slices.Backward(t.windows()) {
		if window.Earliest <= start {
			return min(start, window.Latest)
		}
	}
	return start
}

// latestWithBreaks is the last time within a range until which the vehicle can be
// held after a step, with its breaks placed anew.
func (v *Vehicle) latestWithBreaks(steps []step, after int, day *Day, within Window) int64 {
	own := *v
	own.MaxDuration, own.PerDutyTime, own.Shift.Earliest = Never, Rate{}, day.Begin
	begins := own.Timelines(false)
	if after > 0 {
		begins = begins[:1] // Only the first route can take the begin along.
	}
	before := own.timelinesThrough(steps[:after+1], begins)
	tooLate := func(until int64) bool {
		hold := []step{{task: Task{Release: until, Window: AnyTime, Barred: steps[after+1].task.Barred}}}
		return len(own.timelinesThrough(steps[after+1:], own.timelinesThrough(hold, slices.Clone(before)))) == 0
	}
	if within.Latest == within.Earliest || !tooLate(within.Latest) { // Most searches would end at one end of the range.
		return within.Latest
	}
	if tooLate(within.Earliest + 1) {
		return within.Earliest
	}
	return within.Earliest + int64(sort.Search(int(within.Latest-within.Earliest), func(i int) bool { return tooLate(within.Earliest + int64(i) + 1) }))
}
