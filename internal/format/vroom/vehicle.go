package vroom

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const (
	defaultProfile = "car"
	// hour is in seconds. It is also the default per_hour, with which a cost is a travel time.
	hour      = 3600
	kilometre = 1000

	leastSpeedFactor, mostSpeedFactor = 0.001, 5
)

// driver is a vehicle with its defaults filled in. Its breaks are in the order in which they are taken.
type driver struct {
	*vehicle

	start, end place
	profile    *profile
	shift      window
	speed      float64
	// pace is how long it takes for a second of the matrix.
	pace    int64
	perHour int64
	// given is its steps, from a start to an end, or nil.
	given []visit
}

// visit is a step of a route.
type visit struct {
	kind stepType
	// index is that of a task, or of one of the vehicle's breaks.
	index int
	// forced is when it must start in plan mode.
	forced window
}

func (v visit) isTask() bool {
	return v.kind == stepJob || v.kind == stepPickup || v.kind == stepDelivery
}

func (d *driver) name() string { return fmt.Sprintf("vehicle %d", *d.ID) }

func (p *Problem) addVehicle(v *vehicle) (err error) {
	if v.ID == nil {
		return refusef("Invalid or missing id for vehicle.")
	}
	d := &driver{
		vehicle: v, profile: p.profileNamed(cmp.Or(v.Profile, defaultProfile)),
		shift: *cmp.Or(v.TimeWindow, &anyTime), speed: *cmp.Or(v.SpeedFactor, new(1.0)), perHour: int64(*cmp.Or(v.Costs.PerHour, new(whole(hour)))),
	}
	if d.start, err = p.locate(v.Start, v.StartIndex, d.name()); err != nil {
		return err
	}
	if d.end, err = p.locate(v.End, v.EndIndex, d.name()); err != nil {
		return err
	}
	if d.start.site == nowhere && d.end.site == nowhere {
		return refusef("No start or end specified for %s.", d.name())
	}
	if d.speed < leastSpeedFactor || d.speed > mostSpeedFactor {
		return refusef("Invalid speed factor for %s: must be from %v to %v, not %v.", d.name(), leastSpeedFactor, mostSpeedFactor, d.speed)
	}
	if v.Capacity == nil {
		v.Capacity = []whole{}
	}
	if !slices.Contains(p.types, v.Type) {
		p.types = append(p.types, v.Type)
	}
	d.pace = int64(math.Round(1 / d.speed * second))
	d.profile.paysDistance = d.profile.paysDistance || v.Costs.PerKm > 0
	p.vehicles, p.timed = append(p.vehicles, d), p.timed || d.shift != anyTime || len(v.Breaks) > 0
	return cmp.Or(p.checkAmount(v.Capacity, "capacity", d.name()), p.orderBreaks(d))
}

func (p *Problem) orderBreaks(d *driver) error {
	if len(d.Breaks) > mostBreaks {
		return refusef("Too many breaks for %s: a vehicle may have %d.", d.name(), mostBreaks)
	}
	for index := range d.Breaks {
		b := &d.Breaks[index]
		if b.ID == nil {
			return refusef("Invalid or missing id for a break of %s.", d.name())
		}
		if d.breakOf(*b.ID) < index {
			return refusef("Duplicate break id for %s: %d.", d.name(), *b.ID)
		}
		name := fmt.Sprintf("break %d of %s", *b.ID, d.name())
		if err := cmp.Or(p.orderWindows(&b.TimeWindows, name), p.checkAmount(b.MaxLoad, "max_load", name)); err != nil {
			return err
		}
	}
	slices.SortStableFunc(d.Breaks, func(a, b vehicleBreak) int { return compareWindows(a.TimeWindows[0], b.TimeWindows[0]) })
	return nil
}

// breakOf is the index of a break, or -1.
func (d *driver) breakOf(id uint64) int {
	return slices.IndexFunc(d.Breaks, func(b vehicleBreak) bool { return *b.ID == id })
}

// checkBreaksFit refuses a vehicle that could not take its breaks even if it did nothing else.
func (d *driver) checkBreaksFit() error {
	clock := d.shift.start
	for _, b := range d.Breaks {
		next := slices.IndexFunc(b.TimeWindows, func(w window) bool { return clock <= w.end })
		if next >= 0 {
			clock = max(clock, b.TimeWindows[next].start) + b.Service.time()
		}
		if next < 0 || clock > d.shift.end {
			return refusef("Inconsistent breaks for %s: break %d does not fit after the others and within its time_window.", d.name(), *b.ID)
		}
	}
	return nil
}

// repeatsBreak reports whether the vehicle's steps name a break twice.
func (d *driver) repeatsBreak() bool {
	var taken [mostBreaks]bool
	for _, v := range d.given {
		if v.kind == stepBreak {
			if taken[v.index] {
				return true
			}
			taken[v.index] = true
		}
	}
	return false
}

// resolveSteps gives the vehicles the routes that the request has for them.
func (p *Problem) resolveSteps() error {
	planned := make([]bool, len(p.tasks))
	for _, d := range p.vehicles {
		if len(d.Steps) == 0 {
			continue
		}
		if d.Steps[0].Type != stepStart {
			d.Steps = slices.Insert(d.Steps, 0, givenStep{Type: stepStart})
		}
		if d.Steps[len(d.Steps)-1].Type != stepEnd {
			d.Steps = append(d.Steps, givenStep{Type: stepEnd})
		}
		for position, step := range d.Steps {
			v, err := p.resolveStep(d, step, position == 0 || position == len(d.Steps)-1)
			if err != nil {
				return err
			}
			if d.given = append(d.given, v); !v.isTask() {
				continue
			}
			if planned[v.index] {
				return refusef("Duplicate %s id %d in input steps for %s.", step.Type, *step.ID, d.name())
			}
			planned[v.index] = true
		}
	}
	return nil
}

func (p *Problem) resolveStep(d *driver, step givenStep, outermost bool) (visit, error) {
	v := visit{kind: step.Type, forced: anyTime}
	for _, after := range [...]*whole{step.ServiceAt, step.ServiceAfter} {
		if after != nil {
			v.forced.start = max(v.forced.start, after.time())
		}
	}
	for _, before := range [...]*whole{step.ServiceAt, step.ServiceBefore} {
		if before != nil {
			v.forced.end = min(v.forced.end, before.time())
		}
	}
	var known bool
	switch {
	case outermost:
		return v, nil
	case step.Type == stepStart || step.Type == stepEnd:
		return v, refusef("Unexpected %s in input steps for %s.", step.Type, d.name())
	case step.Type != stepBreak && !v.isTask():
		return v, refusef("Invalid type in steps for %s.", d.name())
	case step.ID == nil:
		return v, refusef("Invalid id in steps for %s.", d.name())
	case step.Type == stepBreak:
		v.index = d.breakOf(*step.ID)
		known = v.index >= 0
	default:
		v.index, known = p.taskOf[taskKey{step.Type, *step.ID}]
	}
	if !known {
		return v, refusef("Invalid %s id %d for %s.", step.Type, *step.ID, d.name())
	}
	return v, nil
}
