package sheet

// The columns of a table of vehicles that shape their days: shifts, breaks, limits, costs, starts and ends.

import (
	"cmp"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

func (t *fleetTable) readShifts(k clock) {
	var columns []*timeColumn
	for _, c := range t.candidates(heading.Shift, heading.ShiftStart, heading.ShiftEnd, heading.BreakWindow, heading.BreakEarliest, heading.BreakLatest) {
		switch {
		case c.hasDigits() && (c.Field == heading.Shift || !slices.ContainsFunc(c.cells, isCoordinates)) && !c.all(isAddress):
			columns = append(columns, parseTimes(c, t.input.Settings.Date))
		case heading.Key(c.title) == "start":
			c.Field = heading.Start
		case heading.Key(c.title) == "end":
			c.Field = heading.End
		}
	}
	calendar := k.calendarOf(t.table, columns)
	shifts, breaks := make([][]api.TimeWindow, len(t.rows)), make([][]api.TimeWindow, len(t.rows))
	for _, c := range columns {
		into := shifts
		if strings.HasPrefix(string(c.Field), "break") {
			into = breaks
		}
		for row, windows := range calendar.read(t.table, c) {
			if into[row] = join(into[row], windows); len(into[row]) > 1 && c.Field == heading.Shift {
				t.input.Faults.Add(t.fault(row, c.column, "a vehicle has one shift; write the time between its parts as a break"))
			}
		}
	}
	lengths := make([]*float64, len(t.rows))
	k.readDurations(t.table, heading.BreakDuration, func(row int, length *float64) { lengths[row] = length })
	for row := range t.kinds {
		v := &t.kinds[row]
		if len(shifts[row]) > 0 {
			v.Shift = api.Shift{Start: shifts[row][0].Earliest, End: shifts[row][0].Latest}
		}
		if lengths[row] != nil && *lengths[row] > 0 && breaks[row] == nil {
			t.input.Faults.Add(t.fault(row, t.usedFor(heading.BreakDuration), "a break needs the times between which it may start; add a column named break window, with cells such as 11:00-13:00"))
		}
		for _, w := range breaks[row] {
			v.Breaks = append(v.Breaks, api.Break{Duration: lengths[row], Earliest: w.Earliest, Latest: cmp.Or(w.Latest, w.Earliest)})
		}
	}
}

// isAddress reports whether a cell has words, and is no time.
func isAddress(text string) bool {
	_, isWindow := cell.Windows(text)
	return isWordy(text) && !isWindow && strings.Contains(text, " ")
}

func (t *table) usedFor(field heading.Field) *column {
	if at := slices.IndexFunc(t.columns, func(c *column) bool { return c.used && c.Field == field }); at >= 0 {
		return t.columns[at]
	}
	return nil
}

func (t *fleetTable) readLimits(k clock, distance heading.Unit) {
	readBest(t.table, heading.MaxRoutes, readWhole, func(row, most int) { t.kinds[row].MaxRoutes = &most })
	readBest(t.table, heading.MaxStops, readWhole, func(row, most int) { t.kinds[row].MaxStops = &most })
	k.readDurations(t.table, heading.MaxDuration, func(row int, most *float64) { t.kinds[row].MaxDuration = most })
	k.readDurations(t.table, heading.MaxTravelTime, func(row int, most *float64) { t.kinds[row].MaxTravelTime = most })
	if found := t.candidates(heading.MaxDistance); len(found) > 0 {
		unit := distanceUnit(found[0], distance)
		readInto(t.table, found[0], func(e entry) (float64, error) { return readQuantity(e, unit, distance, "200 km") },
			func(row int, most float64) { t.kinds[row].MaxDistance = &most })
	}
}

// distanceUnit is the one in a heading. With none, and distances in metres, it is taken to be kilometres.
func distanceUnit(c *column, distance heading.Unit) heading.Unit {
	if c.Unit.Measure() == heading.Distance {
		return c.Unit
	}
	if distance == heading.Metres && c.all(isNumber) {
		c.Unit, c.guess = "km", "has no unit, and was read in km"
		return c.Unit
	}
	return ""
}

// readCosts reads rates in money. Beside those for distance or duty, travel time costs nothing unless it has a column too.
func (t *fleetTable) readCosts(k clock, distance heading.Unit) {
	costs := func(row int) *api.Costs {
		t.kinds[row].Costs = cmp.Or(t.kinds[row].Costs, &api.Costs{})
		return t.kinds[row].Costs
	}
	rate := func(field heading.Field, per heading.Unit, set func(*api.Costs, *float64)) {
		for _, c := range t.candidates(field) {
			own := c.timeUnit()
			if field == heading.PerDistance {
				own = distanceUnit(c, distance)
			}
			if readInto(t.table, c, readSize, func(row int, rate float64) { set(costs(row), new(per.Convert(rate, own))) }) {
				return
			}
		}
	}
	rate(heading.PerDistance, distance, func(c *api.Costs, rate *float64) { c.PerDistance, c.PerTravelTime = rate, new(0.0) })
	rate(heading.PerDutyTime, k.unit, func(c *api.Costs, rate *float64) { c.PerDutyTime, c.PerTravelTime = rate, new(0.0) })
	rate(heading.PerTravelTime, k.unit, func(c *api.Costs, rate *float64) { c.PerTravelTime = rate })
	readBest(t.table, heading.PerRoute, readSize, func(row int, cost float64) { costs(row).PerRoute = cost })
	fixed := readBest(t.table, heading.FixedCost, readSize, func(row int, cost float64) { costs(row).Fixed = cost })
	if fixed != nil && k.presumed && slices.ContainsFunc(t.kinds, func(v api.Vehicle) bool { return v.Costs != nil && v.Costs.PerTravelTime == nil }) {
		fixed.guess = "is weighed against seconds of travel, since no column gives a cost per km or per hour"
	}
}

// readPlaces reads where the vehicles load, begin and end. One that begins elsewhere is parked and empty, unless it has stops on board.
func (t *fleetTable) readPlaces(stops *stopsTable) {
	if len(stops.depots) > 1 {
		readBest(t.table, heading.Depot, stops.readStopID, func(row int, id api.ID) { t.kinds[row].Depot = id })
		readBest(t.table, heading.ReloadDepots, readIDs, func(row int, ids []api.ID) { t.kinds[row].ReloadDepots = ids })
	}
	t.passOver("there is only one depot", heading.Depot, heading.ReloadDepots)
	if stops.hasMatrix {
		t.passOver("with a matrix, a vehicle's own start and end need a request in JSON", heading.Start, heading.StartLat, heading.StartLon, heading.End, heading.EndLat, heading.EndLon, heading.Onboard)
		return
	}
	for row, place := range t.places(stops, heading.Start, heading.StartLat, heading.StartLon) {
		if place != nil {
			t.kinds[row].Start = &api.Start{Place: *place, Parked: true, Onboard: []api.ID{}}
		}
	}
	for row, place := range t.places(stops, heading.End, heading.EndLat, heading.EndLon) {
		if place != nil && heading.Key(place.Address) == "laststop" {
			t.kinds[row].End = &api.End{LastStop: true}
		} else if place != nil {
			t.kinds[row].End = &api.End{Place: *place}
		}
	}
	readBest(t.table, heading.Onboard, func(e entry) ([]api.ID, error) {
		if t.kinds[e.row].Start == nil {
			return nil, wholeMessage("a vehicle with stops on board needs a start; add the columns start lat and start lon")
		}
		return readIDs(e)
	}, func(row int, ids []api.ID) {
		if start := t.kinds[row].Start; start != nil {
			start.Onboard, start.Parked = ids, false
		}
	})
}

// places reads coordinates in two columns or in one, or an address. A place that is just the depot is nil.
func (t *fleetTable) places(stops *stopsTable, whole, lat, lon heading.Field) []*api.Place {
	places, onPlane := make([]*api.Place, len(t.rows)), stops.onPlane()
	readBest(t.table, whole, readText, func(row int, text string) {
		if at, ok := locationOf(text, onPlane, false); ok {
			places[row] = &api.Place{Location: at}
		} else if !isDepotWord(text) {
			places[row] = &api.Place{Address: text}
		}
	})
	for row, at := range readLatLon(t.table, lat, lon) {
		if at != (api.Location{}) {
			places[row] = cmp.Or(places[row], &api.Place{})
			places[row].Location = &at
		}
	}
	return places
}
