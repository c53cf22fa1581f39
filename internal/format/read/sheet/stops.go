package sheet

import (
	"fmt"
	"reflect"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// stopsTable is a table of places, as it is read.
type stopsTable struct {
	*table

	// chosen has the columns of the ids, the names, the addresses and the matrix's rows.
	chosen map[heading.Field]*column
	// places has an entry for each row, be it a stop or a depot.
	places []api.Stop
	// depots are rows, and presumed is set if the one is merely the first.
	depots   []int
	presumed bool
	// addedDepot is a depot that the file has no row for. It is given row 0, whose number in the file is 0.
	addedDepot *api.Place
	hasMatrix  bool
	// named is made when a matrix first asks for a name.
	named map[heading.Field]keyList
}

func readStops(files Files, limits format.Limits, input *format.SolveInput) (*stopsTable, error) {
	read, err := stopsKind.read(files.Stops, limits, input, limits.Stops+1, limits.TooMany("stops"))
	if err != nil {
		return nil, err
	}
	t := &stopsTable{table: read, chosen: map[heading.Field]*column{}, hasMatrix: files.Matrix != nil}
	t.pointer = t.pointerOf
	located := t.hasFixed(heading.Lat) && t.hasFixed(heading.Lon) || t.hasFixed(heading.X) && t.hasFixed(heading.Y)
	t.strict = files.Stops.Sheet != "" || files.Vehicles != nil || !located && !t.hasMatrix
	// A customer may be called Total, and have the load of the only other one.
	if len(t.rows) > 3 && slices.ContainsFunc(t.candidates(heading.Demand, heading.Collect), (*column).endsInItsSum) {
		t.dropTotal()
	}
	t.dropBreaks()
	t.forgetPlan()
	if err := t.keepTheDay(); err != nil {
		return nil, err
	}
	t.identify()
	return t, nil
}

func (t *stopsTable) hasFixed(field heading.Field) bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool { return c.fixed && c.Field == field })
}

// text is a row's id, name, address or row in the matrix.
func (t *stopsTable) text(row int, field heading.Field) string {
	switch c := t.chosen[field]; {
	case t.addedDepot != nil && row == 0:
		return map[heading.Field]string{heading.ID: string(t.addedDepot.ID), heading.Name: t.addedDepot.Name, heading.Address: t.addedDepot.Address}[field]
	case c == nil:
		return ""
	default:
		return c.cells[row]
	}
}

func (t *stopsTable) isDepot(row int) bool { return slices.Contains(t.depots, row) }

// pointerOf is where a row stands in the request.
func (t *stopsTable) pointerOf(row int) string {
	before, isDepot := slices.BinarySearch(t.depots, row)
	switch {
	case !isDepot:
		return fmt.Sprintf("/stops/%d", row-before)
	case len(t.depots) > 1:
		return fmt.Sprintf("/depots/%d", before)
	default:
		return "/depot"
	}
}

// fill reads the cells of every row.
func (t *stopsTable) fill(fleet *fleetTable, clock clock) error {
	t.places = make([]api.Stop, len(t.rows))
	for row := range t.places {
		t.places[row].ID, t.places[row].Name = api.ID(t.text(row, heading.ID)), t.text(row, heading.Name)
	}
	t.readLocations()
	t.readAddresses()
	t.readDetails()
	if t.addedDepot != nil {
		t.places[0].Place = *t.addedDepot
	}
	t.readTimes(clock)
	t.readStopRules(fleet)
	return t.readLoads(fleet)
}

// putInRequest takes a depot's service time as the time to reload. The depot's
// window is the vehicles' shift, unless there are several depots, which each keep their own.
func (t *stopsTable) putInRequest() {
	request := &t.input.Request
	request.Stops = make([]api.Stop, 0, len(t.places))
	for row, place := range t.places {
		if !t.isDepot(row) {
			request.Stops = append(request.Stops, place)
			continue
		}
		depot, window := api.Depot{Place: place.Place, ReloadTime: place.ServiceTime}, place.TimeWindow
		if count := len(place.TimeWindows); count > 0 {
			window = api.TimeWindow{Earliest: place.TimeWindows[0].Earliest, Latest: place.TimeWindows[count-1].Latest}
			t.input.WarnUnused(fmt.Sprintf("the depot in row %d of %s has several windows, and the time between them is taken as open", t.rows[row], t.sheet.label()))
		}
		if len(t.depots) > 1 {
			depot.TimeWindow = window
			request.Depots = append(request.Depots, depot)
			continue
		}
		if request.Depot = &depot; window != (api.TimeWindow{}) && request.Vehicles == nil {
			request.Vehicles = []api.Vehicle{{}}
		}
		for index := range request.Vehicles {
			v := &request.Vehicles[index]
			if v.Shift == (api.Shift{}) {
				v.Shift = api.Shift{Start: window.Earliest, End: window.Latest}
			}
			if v.Start != nil && v.Start.Parked && depot.Location != nil && reflect.DeepEqual(v.Start.Location, depot.Location) {
				v.Start = nil // it has no drive to the depot
			}
		}
	}
}
