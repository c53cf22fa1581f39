package write

// The sheets of a plan's workbook that can be read again as a request: its stops and its vehicles.

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/write/words"
)

// stopRow is a depot or a stop. A plan does not tell the loads and times of a stop that it leaves out.
type stopRow struct {
	api.Place

	kind             string
	demand, collect  *api.Amount
	stay             *float64
	partner, vehicle api.ID
	arrival          value
}

func (p planSheets) stopRows() (rows []stopRow) {
	loadingAt := map[api.ID]*float64{}
	for _, route := range p.plan.Routes {
		if route.Loading != nil {
			loadingAt[route.Depot] = lengthOf(*route.Loading, route.Departure)
		}
	}
	for _, depot := range p.sites.Depots {
		rows = append(rows, stopRow{Place: depot.Place, kind: "depot", stay: loadingAt[depot.ID]})
	}
	for _, route := range p.plan.Routes {
		for _, v := range route.Stops {
			rows = append(rows, stopRow{
				Place: api.Place{ID: v.ID + api.ID(words.Part(v.Part)), Name: v.Name, Location: v.Location, Address: v.Address, Details: v.Details},
				kind:  "stop", demand: new(v.DemandAmount()), collect: v.Collect, stay: lengthOf(v.Start, v.Departure),
				partner: v.DeliverTo, vehicle: route.Vehicle, arrival: moment(p.clock, v.Arrival),
			})
		}
	}
	for _, u := range p.plan.Unassigned {
		place := api.Place{ID: u.ID + api.ID(words.Part(u.Part)), Name: u.Name, Location: u.Location, Address: u.Address, Details: u.Details}
		rows = append(rows, stopRow{Place: place, kind: "left out"})
	}
	return rows
}

// lengthOf is the time between two others, to the six decimals that they have, or nil if there is none.
func lengthOf(from, until float64) *float64 {
	if length := math.Round((until-from)*1e6) / 1e6; length > 0 && !math.IsInf(length, 0) {
		return &length
	}
	return nil
}

// stops lists the depots and all the stops.
func (p planSheets) stops() worksheet {
	axes, stay := []string{"Lat", "Lon"}, "Service time"
	if at := p.plan.Depot.Location; at != nil && at.X != nil {
		axes = []string{"X", "Y"}
	}
	if p.plan.TimeUnit != "" {
		stay += " (" + string(p.plan.TimeUnit) + ")"
	}
	demands, collections := p.loadHeadings("Demand"), p.loadHeadings("Collect")
	sheet := worksheet{name: "Stops"}
	sheet.add(texts(slices.Concat([]string{"Id", "Name", "Type"}, axes, demands, collections, []string{"Deliver to", stay},
		p.details.headings("Address", detailPrefix, "Details"), []string{"Vehicle", "Arrival"})...)...)
	for _, row := range p.stopRows() {
		at := *cmp.Or(row.Location, &api.Location{})
		sheet.add(slices.Concat([]value{text(row.ID), text(row.Name), text(row.kind), {number: cmp.Or(at.Lat, at.X)}, {number: cmp.Or(at.Lon, at.Y)}},
			p.loadCells(row.demand), p.loadCells(row.collect), []value{text(row.partner), {number: row.stay}},
			texts(p.details.cells(row.Address, row.Details)...), []value{text(row.vehicle), row.arrival})...)
	}
	sheet.dropEmpty(slices.Concat(collections, []string{"Deliver to", stay}))
	return sheet
}

// vehicles lists what a plan tells of each vehicle, whether it drives or not.
func (p planSheets) vehicles(routesOf map[api.ID][]int) worksheet {
	sheet, headings := worksheet{name: "Vehicles"}, slices.Concat([]string{"Id", "Name"}, p.loadHeadings("Capacity"), []string{"Depot", "Start", "End"})
	sheet.add(texts(headings...)...)
	for _, vehicle := range p.plan.Vehicles {
		var home api.ID
		end := siteCell(vehicle.End)
		for _, index := range routesOf[vehicle.ID] {
			route := &p.plan.Routes[index]
			if home = cmp.Or(home, route.Depot, route.ToDepot); route.To == api.ToLastStop {
				end = text("last stop")
			}
		}
		if home = cmp.Or(home, p.sites.Depots[0].ID); len(p.sites.Depots) == 1 {
			home = ""
		}
		sheet.add(slices.Concat([]value{text(vehicle.ID), text(vehicle.Name)}, p.loadCells(cmp.Or(vehicle.Capacity, p.plan.CapacityAmount())),
			[]value{text(home), siteCell(vehicle.Start), end})...)
	}
	sheet.dropEmpty(headings[1:])
	return sheet
}

// siteCell has a place's coordinates, or else what it is called.
func siteCell(site *api.Site) value {
	switch {
	case site == nil:
		return value{}
	case site.Location == nil:
		return text(cmp.Or(site.Address, site.Name, string(site.ID)))
	default:
		at := site.Location
		return text(numberCell(cmp.Or(at.Lat, at.X)) + "; " + numberCell(cmp.Or(at.Lon, at.Y)))
	}
}

// loadAndCapacityNames lists the names in a plan's loads, and in the capacities that limit them.
func loadAndCapacityNames(plan *api.Plan) []string {
	names := slices.AppendSeq(loadNames(plan), maps.Keys(plan.NamedCapacity))
	for _, vehicle := range plan.Vehicles {
		if vehicle.Capacity != nil {
			names = slices.AppendSeq(names, maps.Keys(vehicle.Capacity.Named))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (p planSheets) loadHeadings(heading string) (headings []string) {
	for _, name := range p.names {
		headings = append(headings, strings.TrimSpace(heading+" "+name))
	}
	return headings
}

func (p planSheets) loadCells(load *api.Amount) []value {
	cells := make([]value, len(p.names))
	for at, name := range p.names {
		if load != nil {
			cells[at] = number(load.Number + load.Named[name])
		}
	}
	return cells
}
