package write

// The sheets of a plan's workbook that people read: a summary, and one for each driver.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/write/sites"
	"example.com/milkrun/internal/format/write/words"
)

// planSheets lays out one plan.
type planSheets struct {
	plan    *api.Plan
	sites   sites.Index
	clock   words.Clock
	details detailColumns
	// names are those of the loads. A plain load has the empty one.
	names []string
}

func workbook(plan *api.Plan) ([]byte, error) {
	p := planSheets{plan: plan, sites: sites.Of(plan), clock: words.ClockOf(plan), details: detailColumnsOf(plan), names: loadAndCapacityNames(plan)}
	if len(p.names) > api.MostNames {
		return nil, refuse(fmt.Sprintf("xlsx has room for loads of %d names, and this plan has %d; ask for json", api.MostNames, len(p.names)))
	}
	if len(p.names) == 0 {
		p.names = []string{""}
	}
	p.details.address = p.details.address || plan.Depot.Address != ""
	routesOf := map[api.ID][]int{}
	for index, route := range plan.Routes {
		routesOf[route.Vehicle] = append(routesOf[route.Vehicle], index)
	}
	all := []worksheet{p.summary(routesOf), p.stops(), p.vehicles(routesOf)}
	for _, vehicle := range plan.Vehicles {
		if routes := routesOf[vehicle.ID]; routes != nil {
			all = append(all, p.driver(vehicle, routes))
			delete(routesOf, vehicle.ID)
		}
	}
	return workbookOf(all)
}

func (p planSheets) summary(routesOf map[api.ID][]int) worksheet {
	sheet, distance := worksheet{name: "Summary"}, "Distance"
	if p.plan.DistanceUnit == api.Metres {
		distance += " (km)"
	}
	sheet.add(texts("Vehicle", "Routes", "Stops", "Departure", "Finish", distance, "Cost")...)
	for _, vehicle := range p.plan.Vehicles {
		routes, stops, cost := routesOf[vehicle.ID], 0, 0.0
		for _, index := range routes {
			stops, cost = stops+len(p.plan.Routes[index].Stops), cost+p.plan.Routes[index].Cost
		}
		cells := []value{text(words.Name(vehicle.ID, vehicle.Name)), number(float64(len(routes))), number(float64(stops))}
		if routes != nil {
			length := value{number: vehicle.Distance}
			if vehicle.Distance != nil && p.plan.DistanceUnit == api.Metres {
				length = number(math.Round(*vehicle.Distance/100) / 10)
			}
			first, last := &p.plan.Routes[routes[0]], &p.plan.Routes[routes[len(routes)-1]]
			cells = append(cells, moment(p.clock, first.Departure), moment(p.clock, last.Return), length, value{number: cmp.Or(vehicle.Cost, &cost)})
		}
		sheet.add(cells...)
	}
	sheet.add()
	lines := append([]string{"Total: " + words.Total(p.plan) + "."}, words.Verdict(p.plan)...)
	if p.clock.Dated() {
		lines = append(lines, "Times are in "+p.clock.Zone()+".")
	}
	for _, left := range p.plan.Unassigned {
		lines = append(lines, words.Fate(left)+": "+stopLabel(left.ID, left.Name, left.Part)+": "+left.Detail)
	}
	for _, warning := range p.plan.Warnings[:min(len(p.plan.Warnings), mostWarnings)] {
		lines = append(lines, "Warning: "+warning.Message)
	}
	for _, line := range lines {
		sheet.add(text(line))
	}
	return sheet
}

const mostWarnings = 1000

// driver has a row for each departure, stop, break and return of a vehicle.
func (p planSheets) driver(vehicle api.VehicleSummary, routes []int) worksheet {
	sheet, breaks := worksheet{name: cmp.Or(vehicle.Name, "Vehicle "+string(vehicle.ID))}, pendingBreaks(vehicle.Breaks)
	sheet.add(slices.Concat(texts("Route", "No.", "Arrival", "Departure", "Place", "Task"), texts(p.details.headings("Address", "", "Details")...), texts("Map"))...)
	for _, index := range routes {
		route, count := &p.plan.Routes[index], number(float64(index+1))
		add := func(position, arrival, departure value, place, task, address string, details api.Details, link string) {
			cells := slices.Concat([]value{count, position, arrival, departure, text(place), text(task)}, texts(p.details.cells(address, details)...))
			if strings.HasPrefix(link, "https://www.google.com/maps/") { // a posted plan may hold any link
				cells = append(cells, value{text: "Open", link: words.Plain(link)})
			}
			sheet.add(cells...)
		}
		restBefore := func(time float64) {
			for _, rest := range breaks.before(time) {
				add(value{}, moment(p.clock, rest.Start), moment(p.clock, rest.End), "", "break", "", nil, "")
			}
		}
		from, task := p.sites.From(route), "leave"
		if from == nil {
			from, task = &api.Site{Place: api.Place{Name: "first stop"}}, "begin"
		}
		if load := route.LoadAmount(); words.Some(&load) {
			task += " with " + words.Amount(load)
		}
		restBefore(route.Departure)
		add(value{}, value{}, moment(p.clock, route.Departure), cmp.Or(words.Depot(*from), "start"), task, from.Address, nil, "")
		handling := words.Handling(route)
		for position, visit := range route.Stops {
			tasks := handling[position]
			if start := p.clock.Short(visit.Start); start != p.clock.Short(visit.Arrival) {
				tasks = append([]string{"wait until " + start}, tasks...)
			}
			if visit.LateBy > 0 {
				tasks = append(tasks, p.clock.Span(visit.LateBy)+" late")
			}
			restBefore(visit.Start)
			add(number(float64(position+1)), moment(p.clock, visit.Arrival), moment(p.clock, visit.Departure),
				stopLabel(visit.ID, visit.Name, visit.Part), strings.Join(tasks, ", "), visit.Address, visit.Details, visit.NavigationURL)
		}
		restBefore(route.Return)
		if to := p.sites.To(route); to != nil {
			task = "arrive"
			if last := len(route.Stops) - 1; words.Collects(route) && words.Some(route.Stops[last].Carried) {
				task += " with " + onBoard(route.Stops[last].Carried)
			}
			add(value{}, moment(p.clock, route.Return), value{}, cmp.Or(words.Depot(*to), "end"), task, to.Address, nil, "")
		}
	}
	return sheet
}
