package vrp

import (
	"cmp"
	"slices"
	"sort"
)

// The scheduler chooses, for given routes, when each vehicle begins and when it
// takes its breaks. The choice is exact: it extends every timeline that no other
// matches, and takes the cheapest ending, then the soonest finish, then the
// earliest begin.

// Schedule is the times that a solution chooses for a vehicle. All else happens as early as it can.
type Schedule struct {
	Begin int64
	// Breaks has the start of each of the vehicle's breaks, or Never for one that is not taken. It may be nil for none.
	Breaks []int64
	// TasksBefore has for each break the number of loadings and services before it. It is nil unless a break has a MaxLoad.
	TasksBefore []int
	// Starts is nil, except for an itinerary. It then has the start of each loading and service, which may miss its windows, and last the finish.
	Starts []int64
}

// BreakStart is the start of a break, or Never.
func (s Schedule) BreakStart(index int) int64 {
	if s.Breaks == nil {
		return Never
	}
	return s.Breaks[index]
}

// CheckWeight is about how many times longer a vehicle's day takes to check than one with no times to choose.
func (p *Problem) CheckWeight(vehicle int) int {
	const perBreak, forBegin = 8, 4
	v := &p.Vehicles[vehicle]
	weight := 1 + perBreak*len(v.Breaks)
	if p.BeginLate || v.CountsDuty() {
		weight += forBegin
	}
	return weight
}

// step is a drive and the task that follows it.
type step struct {
	drive int64
	task  Task
}

// steps lists a day's work, up to its Arrival. A missing road takes no time.
func (p *Problem) steps(v *Vehicle, routes []Route) []step {
	var steps []step
	place := p.Origin(v, routes[0])
	add := func(to int, task Task) {
		drive := p.Tables[v.Table].Leg(place, to).Time
		if place = to; drive == NoRoad {
			drive = 0
		}
		task.position = int32(len(steps))
		steps = append(steps, step{drive, task})
	}
	for _, route := range routes {
		if route.Depot == FromStart {
			add(v.Start.Place, Task{Release: Always, Window: AnyTime})
		} else {
			add(p.Depots[route.Depot].Place, p.loadingTask(route))
		}
		for _, stop := range route.Stops {
			add(p.Stops[stop].Place, p.ServiceTask(v, place, &p.Stops[stop]))
		}
	}
	add(v.End, Arrival)
	p.barBreaks(v, routes, steps)
	return steps
}

// timelinesThrough extends timelines through all the steps.
func (v *Vehicle) timelinesThrough(steps []step, timelines []Timeline) []Timeline {
	var next []Timeline
	for i := range steps {
		for _, t := range timelines {
			next = v.Extend(next, t, steps[i].drive, &steps[i].task)
		}
		if len(v.Breaks) > 0 && len(next) > len(timelines) {
			next = unmatched(next)
		}
		timelines, next = next, timelines[:0]
	}
	return timelines
}

// unmatched trims timelines by each other, and drops those of which nothing is left.
func unmatched(timelines []Timeline) []Timeline {
	kept := timelines[:0]
	for _, t := range timelines {
		alive := true
		for i := 0; i < len(kept) && alive; i++ {
			alive = t.Trim(&kept[i], 0)
		}
		if !alive {
			continue
		}
		left := kept[:0]
		for _, other := range kept {
			if other.Trim(&t, 0) {
				left = append(left, other)
			}
		}
		kept = append(left, t) //nolint:gocritic // left is what remains of kept.
	}
	return kept
}

// choice is an ending with the timeline that leads to it.
type choice struct {
	Ending
	timeline *Timeline
}

// choices lists the ways to time steps, the best first.
func (v *Vehicle) choices(steps []step, anyBegin bool) []choice {
	timelines := v.timelinesThrough(steps, v.Timelines(anyBegin))
	choices := make([]choice, len(timelines))
	for i := range timelines {
		choices[i] = choice{v.Close(&timelines[i]), &timelines[i]}
	}
	slices.SortFunc(choices, func(a, b choice) int {
		return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(a.Finish, b.Finish), cmp.Compare(a.Begin, b.Begin))
	})
	return choices
}

// scheduleOf has the breaks of a choice that are owed. Leaving out another delays nothing.
func (v *Vehicle) scheduleOf(c choice) Schedule {
	schedule := Schedule{Begin: c.Begin}
	for e := c.timeline.history; e != nil; e = e.before {
		if e.rest == None || !v.Owes(e.rest, c.Begin, c.Finish) {
			continue
		}
		if schedule.Breaks == nil {
			if schedule.Breaks = slices.Repeat([]int64{Never}, len(v.Breaks)); v.LoadLimited() != 0 {
				schedule.TasksBefore = make([]int, len(v.Breaks))
			}
		}
		if schedule.Breaks[e.rest] = e.start.at(c.Begin); schedule.TasksBefore != nil {
			schedule.TasksBefore[e.rest] = int(e.tasks)
		}
	}
	return schedule
}

// hasChoice reports whether a vehicle might do other than begin with its shift and never rest.
func (p *Problem) hasChoice(v *Vehicle) bool {
	return len(v.Breaks) > 0 || !v.UnderWay() && (v.CountsDuty() || p.BeginLate)
}

// scheduler holds the ways to time one vehicle's routes.
type scheduler struct {
	*Problem
	index   int
	routes  []Route
	steps   []step
	choices []choice // none if there is nothing to choose, or no valid timing
}

func (p *Problem) newScheduler(vehicle int, routes []Route) scheduler {
	s := scheduler{Problem: p, index: vehicle, routes: routes}
	if v := &p.Vehicles[vehicle]; len(routes) > 0 && p.hasChoice(v) {
		s.steps = p.steps(v, routes)
		s.choices = v.choices(s.steps, p.BeginLate)
	}
	return s
}

func (p *Problem) scheduleDay(vehicle int, routes []Route) Schedule {
	s := p.newScheduler(vehicle, routes)
	return s.schedule(Never)
}

// schedule times all the vehicles. Only FinishRate makes one's choice depend on another's.
func (p *Problem) schedule(days [][]Route) []Schedule {
	schedulers, schedules := make([]scheduler, len(days)), make([]Schedule, len(days))
	for vehicle, routes := range days {
		schedulers[vehicle] = p.newScheduler(vehicle, routes)
	}
	deadline := Never
	if !p.FinishRate.IsZero() {
		deadline = p.cheapestFinish(schedulers)
	}
	for vehicle := range schedulers {
		schedules[vehicle] = schedulers[vehicle].schedule(deadline)
	}
	return schedules
}

// cheapestFinish is the time by which all vehicles had best finish.
func (p *Problem) cheapestFinish(schedulers []scheduler) int64 {
	soonest, finishes := Always, []int64(nil)
	for i := range schedulers {
		s, own := &schedulers[i], Never
		for _, c := range s.choices {
			if c.Finish < own {
				own, finishes = c.Finish, append(finishes, c.Finish)
			}
		}
		if len(s.routes) > 0 && own == Never {
			own = p.walk(i, s.routes, s.schedule(Never)).Finish
		}
		if len(s.routes) > 0 {
			soonest = max(soonest, own)
		}
	}
	finishes = append(slices.DeleteFunc(finishes, func(finish int64) bool { return finish <= soonest }), soonest)
	slices.Sort(finishes)
	best, least := Never, Never
	for _, finish := range finishes {
		cost := p.FinishCost(finish)
		for i := range schedulers {
			if len(schedulers[i].choices) > 0 {
				cost = AddCapped(cost, schedulers[i].bestBy(finish).Cost)
			}
		}
		if cost < least {
			best, least = finish, cost
		}
	}
	return best
}

// bestBy is the best choice that finishes by a time. There must be one.
func (s *scheduler) bestBy(deadline int64) choice {
	return s.choices[slices.IndexFunc(s.choices, func(c choice) bool { return c.Finish <= deadline })]
}

func (s *scheduler) schedule(deadline int64) Schedule {
	v := &s.Vehicles[s.index]
	switch {
	case s.steps == nil:
		return Schedule{Begin: v.Shift.Earliest}
	case len(s.choices) == 0:
		return s.leastWrong()
	case s.BeginLate:
		return v.scheduleOf(s.latest(s.bestBy(deadline)))
	}
	return v.scheduleOf(s.bestBy(deadline))
}

// latest is the choice that begins last of those that cost no more and finish no later than one.
func (s *scheduler) latest(than choice) choice {
	v, best := &s.Vehicles[s.index], than
	for _, c := range s.choices {
		if c.Cost > than.Cost || c.Finish > than.Finish {
			continue
		}
		// From the cheapest begin on, the cost only rises.
		later := min(c.timeline.last, than.Finish-c.timeline.clock.busy) - c.Begin
		c.Begin += int64(sort.Search(int(later), func(i int) bool { return v.costOf(c.timeline, c.Begin+int64(i)+1) > than.Cost }))
		if c.Finish = c.timeline.clock.at(c.Begin); c.Begin > best.Begin {
			best = c
		}
	}
	return best
}

// leastWrong times routes that no schedule makes valid, so that the checker blames
// the rule that is most likely at fault: the limit on duty time, then the breaks,
// and then the windows and the shift.
func (s *scheduler) leastWrong() Schedule {
	v := s.Vehicles[s.index]
	if v.MaxDuration != Never {
		v.MaxDuration, v.PerDutyTime = Never, Rate{Whole: 1}
		for i := range s.steps {
			s.steps[i].task.Lateness = Lateness{}
		}
		if choices := v.choices(s.steps, false); len(choices) > 0 {
			return v.scheduleOf(choices[0])
		}
	}
	restless := v
	restless.Breaks = nil
	if choices := restless.choices(s.steps, false); len(choices) > 0 {
		return Schedule{Begin: choices[0].Begin}
	}
	for i := range s.steps {
		s.steps[i].task.Window.Latest, s.steps[i].task.Windows = Never, nil
	}
	v.Shift.Latest, v.Start = Never, &Start{} // As if under way, it begins with its shift.
	if choices := v.choices(s.steps, false); len(choices) > 0 {
		return v.scheduleOf(choices[0])
	}
	return Schedule{Begin: v.Shift.Earliest}
}
