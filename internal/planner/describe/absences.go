package describe

import (
	"fmt"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/planner/units"
	"example.com/milkrun/internal/planner/validate"
	"example.com/milkrun/internal/solve/explain"
	"example.com/milkrun/internal/vrp"
)

// why is the reason that a stop is not served. Its detail says what would help, and its field, if any, is the stop's own that is at fault.
type why struct {
	reason        api.UnassignedReason
	field, detail string
}

func (d *Describer) unassigned(stop int, w why) api.Unassigned {
	s := &d.Problem.Stops[stop]
	place := &d.Places[s.Place]
	if s.Optional {
		w.reason = api.ReasonSkipped
	}
	return api.Unassigned{
		ID: place.ID, Part: place.Part, Number: d.Stops[stop].Number, Name: place.Name, Location: place.Location, Position: d.position(s.Place),
		Address: place.Address, MatchedAddress: place.MatchedAddress, Details: place.Details,
		Metadata: place.Metadata, Priority: s.Priority, SkipCost: d.Stops[stop].Given.SkipCost, Reason: w.reason, Detail: w.detail,
	}
}

func (d *Describer) absence(a explain.Absence) why {
	label, h := d.StopLabel(a.Stop), hindranceOf(a.Rule)
	if w, found := d.unfit(a.Stop); found {
		return w
	}
	if partner := d.Problem.Stops[a.Stop].Partner(); partner != vrp.None {
		if w, found := d.unfit(partner); found {
			return why{reason: api.ReasonPair, detail: label + " is in a pair that cannot be served: " + w.detail}
		}
	}
	switch _, particular := hindrances[a.Rule]; {
	case a.Unservable:
		return d.unservable(a.Stop, a.Rule)
	case d.Problem.Stops[a.Stop].Optional:
		return why{detail: fmt.Sprintf("%s is optional, and no cheaper plan was found that serves it; raise its skip_cost of %s, or remove that", label, plain(*d.Stops[a.Stop].Given.SkipCost))}
	case particular:
		return why{reason: h.reason, detail: fmt.Sprintf("%s does not fit in with the other stops %s; %s", label, h.how, h.amongOthers(true))}
	default:
		return why{reason: h.reason, detail: label + " does not fit in with the other stops; add a vehicle, lengthen a shift, widen a window or allow more routes"}
	}
}

// unserved lists the stops that a client's routes leave out.
func (d *Describer) unserved(routes []vrp.Route) []api.Unassigned {
	left := []api.Unassigned{}
	for stop, served := range d.Problem.Served(routes) {
		if served {
			continue
		}
		w, found := d.unfit(stop)
		if !found {
			w = why{reason: api.ReasonNoRoom, detail: d.StopLabel(stop) + " is on none of the routes given; add it to one, or solve to see whether it fits"}
		}
		left = append(left, d.unassigned(stop, w))
	}
	return left
}

// unfit finds what keeps a stop off every vehicle whatever the roads and the clock: its needs, or its size.
func (d *Describer) unfit(stop int) (w why, found bool) {
	given, s := &d.Stops[stop], &d.Problem.Stops[stop]
	var able []int
	for vehicle := range d.Vehicles {
		if !d.Problem.MayServe(vehicle, s) {
			continue
		}
		if able = append(able, vehicle); given.Demand.Fits(d.Vehicles[vehicle].Capacity) && given.Collect.Fits(d.Vehicles[vehicle].Capacity) {
			return why{}, false
		}
	}
	if able == nil {
		return d.unmetNeeds(stop), true
	}
	return d.tooLarge(stop, able), true
}

func (d *Describer) unmetNeeds(stop int) why {
	s, label := &d.Problem.Stops[stop], d.StopLabel(stop)
	var all, lacking []string
	for _, skill := range s.Skills {
		if all = append(all, d.Skills[skill]); !d.Problem.AnyVehicle(func(v *vrp.Vehicle) bool { return slices.Contains(v.Skills, skill) }) {
			lacking = append(lacking, d.Skills[skill])
		}
	}
	switch {
	case len(lacking) == 1:
		return why{api.ReasonSkills, "/skills", fmt.Sprintf("%s needs the skill %s, which no vehicle has; give it to one, or check its spelling", label, validate.Quoted(lacking))}
	case len(lacking) > 1:
		return why{api.ReasonSkills, "/skills", fmt.Sprintf("%s needs the skills %s, which no vehicle has; give them to one, or check their spelling", label, validate.Quoted(lacking))}
	case s.Vehicles == nil:
		return why{api.ReasonSkills, "/skills", fmt.Sprintf("%s needs the skills %s, and no one vehicle has them all; give them to one", label, validate.Quoted(all))}
	case len(s.Vehicles) == 0:
		return why{api.ReasonVehicles, "/vehicles", label + " has an empty list of vehicles, so none may serve it; name one, or leave the list out"}
	default:
		return why{api.ReasonVehicles, "/vehicles", fmt.Sprintf("%s needs the skills %s, but none of the vehicles that it lists has them all; list another", label, validate.Quoted(all))}
	}
}

// tooLarge words a load that fits none of the vehicles that are able to serve its stop.
func (d *Describer) tooLarge(stop int, able []int) why {
	given := &d.Stops[stop]
	load, field, verb, cure := given.Demand, "/demand", "needs", `set "split": true to have it cut into full loads, or raise the capacity`
	switch {
	case slices.ContainsFunc(able, func(vehicle int) bool { return load.Fits(d.Vehicles[vehicle].Capacity) }):
		load, field, verb, cure = given.Collect, "/collect", "hands over", "share it among several stops, or raise the capacity"
	case !d.Divisible(stop):
		cure = "split does not cut a stop that is in a pair or on board, so make several stops of it, or raise the capacity"
	case given.Given.Split:
		cure = "split has no share of it that fits, so raise the capacity"
	}
	largest, which := make(units.Amount, d.Loads.Dimensions), "the capacity"
	for _, vehicle := range able {
		for dimension, capacity := range d.Vehicles[vehicle].Capacity {
			if capacity.Compare(largest[dimension]) > 0 {
				largest[dimension] = capacity
			}
		}
		if d.Vehicles[vehicle].Given.Capacity != nil {
			which = "the largest capacity"
		}
	}
	finding := "has loads that no one vehicle can carry in every measure"
	if dimension, over := load.Excess(largest); over {
		finding = fmt.Sprintf("%s %s, which is more than %s of %s", verb, d.Loads.Word(load, dimension), which, d.Loads.Word(largest, dimension))
	}
	if len(able) < len(d.Vehicles) {
		finding += ", among the vehicles that may serve it"
	}
	return why{api.ReasonTooLarge, field, d.StopLabel(stop) + " " + finding + "; " + cure}
}

// unservable words the rule that lets no plan serve a stop that is not unfit.
func (d *Describer) unservable(stop int, rule vrp.Rule) why {
	s, label, h := &d.Problem.Stops[stop], d.StopLabel(stop), hindranceOf(rule)
	switch {
	case rule == vrp.BrokenPair && s.Partner() != vrp.None:
		return why{reason: api.ReasonPair, detail: fmt.Sprintf("%s is in a pair with %s, which cannot be served; mend that stop, or remove both", label, d.StopLabel(s.Partner()))}
	case rule == explain.NoWayThere:
		return why{reason: api.ReasonUnreachable, detail: "no roads lead from the depot to " + label + "; check " + d.roadsOf("column") + ", or remove it"}
	case rule == explain.NoWayBack:
		return why{reason: api.ReasonUnreachable, detail: "no roads lead from " + label + " back to the depot; check " + d.roadsOf("row") + ", or remove it"}
	case rule == vrp.MissingRoad || rule == vrp.Overload && d.Simple():
		return why{reason: api.ReasonUnreachable, detail: label + " fits on no route that the roads and the capacity allow; add roads to and from it, or remove it"}
	case rule == vrp.TimeWindow || rule == vrp.ShiftEnd || rule == explain.Several && d.Simple() && d.Problem.Timed():
		return why{reason: api.ReasonTimeWindow, detail: d.wordTooLate(stop)}
	case rule == vrp.NotReady && s.ReadyAt != vrp.Always:
		label += ", whose goods are ready at " + d.at(s.ReadyAt) + ","
	case rule == vrp.Overload:
		h.reason = api.ReasonTooLarge
	}
	if s.Partner() != vrp.None {
		label += " in its pair with " + d.StopLabel(s.Partner())
	}
	return why{reason: h.reason, detail: fmt.Sprintf("%s cannot be served %s, even with no other work; %s", label, h.how, h.cure)}
}

func (d *Describer) wordTooLate(stop int) string {
	s, label := &d.Problem.Stops[stop], d.StopLabel(stop)
	if slip := d.slips.About(d.StopPointer(stop), api.WarningBeforeShift); slip != "" && s.Span().Latest != vrp.Never {
		return slip
	}
	switch {
	case s.Partner() != vrp.None:
		return fmt.Sprintf("no vehicle can serve %s in its pair with %s within their windows and its shift; widen a window, or lengthen a shift", label, d.StopLabel(s.Partner()))
	case s.Span().Latest == vrp.Never:
		return "no vehicle can serve " + label + " and be back within its shift; lengthen a shift, or move the stop to another day"
	default:
		return fmt.Sprintf("no vehicle can start serving %s by %s and be back within its shift; widen the window, or lengthen a shift", label, d.at(s.Span().Latest))
	}
}

// roadsOf says where the client can mend a place's roads: in a line of the matrix, if it sent one.
func (d *Describer) roadsOf(line string) string {
	if d.Travel.Located() {
		return "its location"
	}
	return "its " + line + " in the matrix"
}
