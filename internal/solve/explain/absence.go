package explain

import (
	"slices"

	"example.com/milkrun/internal/vrp"
)

// Absences lists, in order, the stops that valid routes leave out, given those that
// are unservable. For the first of the others it looks for a place where each would
// break just one rule. That takes some ten milliseconds at most.
func Absences(p *vrp.Problem, routes []vrp.Route, unservable []Absence) []Absence {
	var absences []Absence
	var days [][]vrp.Route
	effort := 150_000 // the stops that may be checked
	for stop, served := range p.Served(routes) {
		switch {
		case served:
		case len(unservable) > 0 && unservable[0].Stop == stop:
			absences, unservable = append(absences, unservable[0]), unservable[1:]
		case p.Stops[stop].Optional || effort < 0:
			absences = append(absences, Absence{Stop: stop})
		default:
			if days == nil {
				days = p.Days(routes)
			}
			absences = append(absences, Absence{Stop: stop, Rule: blocker(p, days, stop, &effort)})
		}
	}
	return absences
}

// blocker is the first liftable rule that is the only one to be broken by some insertion of a stop.
func blocker(p *vrp.Problem, days [][]vrp.Route, stop int, effort *int) vrp.Rule {
	stops := withPartners(p, []int{stop})
	if p.Stops[stop].PickupAt != vrp.None {
		slices.Reverse(stops)
	}
	liftable := append(vrp.Liftable(), Several)
	first := len(liftable) - 1
	for vehicle := range days {
		if !p.MayServe(vehicle, &p.Stops[stop]) {
			continue
		}
		for day := range insertions(&p.Vehicles[vehicle], vehicle, days[vehicle], stops) {
			checked, violations := p.CheckDay(vehicle, day)
			if len(violations) > 0 && !slices.ContainsFunc(violations, func(v vrp.Violation) bool { return v.Rule != violations[0].Rule }) {
				if rank := slices.Index(liftable, violations[0].Rule); rank >= 0 {
					first = min(first, rank)
				}
			}
			for _, trip := range checked.Trips {
				*effort -= 10 + len(trip.Visits)*p.CheckWeight(vehicle)
			}
			if *effort < 0 {
				return liftable[first]
			}
		}
	}
	return liftable[first]
}

// insertions yields a day with some stops put together at each position, and on a last route of their own.
func insertions(v *vrp.Vehicle, vehicle int, day []vrp.Route, stops []int) func(yield func([]vrp.Route) bool) {
	return func(yield func([]vrp.Route) bool) {
		if len(day) == 0 {
			day = []vrp.Route{{Vehicle: vehicle, Depot: v.FirstDepot()}}
		}
		if !yield(append(slices.Clone(day), vrp.Route{Vehicle: vehicle, Depot: v.ReloadDepots[0], Stops: stops})) {
			return
		}
		for r, route := range day {
			for at := range len(route.Stops) + 1 {
				changed := slices.Clone(day)
				if changed[r].Stops = slices.Concat(route.Stops[:at], stops, route.Stops[at:]); !yield(changed) {
					return
				}
			}
		}
	}
}
