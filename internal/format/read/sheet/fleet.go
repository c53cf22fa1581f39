package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// fleetTable has a row for each vehicle, or kind of vehicle.
type fleetTable struct {
	*table

	// kinds has an entry for each row, and rowOf the row of each vehicle of the request.
	kinds      []api.Vehicle
	counts     []int
	rowOf      []int
	dimensions []dimension
	// byName has the vehicles that an id or a name stands for.
	byName map[string][]api.ID
}

func readFleet(file File, limits format.Limits, input *format.SolveInput) (*fleetTable, error) {
	read, err := vehiclesKind.read(file, limits, input, limits.Vehicles, limits.TooManyVehicles())
	if err != nil {
		return nil, err
	}
	read.dropTotal()
	t := &fleetTable{table: read, kinds: make([]api.Vehicle, len(read.rows)), counts: slices.Repeat([]int{1}, len(read.rows))}
	t.strict, t.pointer = true, func(row int) string {
		before := 0
		for _, count := range t.counts[:row] {
			before += count
		}
		return fmt.Sprintf("/vehicles/%d", before)
	}
	for _, c := range t.candidates(heading.Count) {
		if c.Weak && isSequence(c.cells) && len(c.cells) > 1 { // "No." numbers the rows
			c.Field = heading.ID
		}
	}
	readBest(t.table, heading.Count, readCount, func(row, count int) { t.counts[row] = count })
	for row, count := range t.counts {
		if count > limits.Vehicles-len(t.rowOf) {
			return nil, limits.TooManyVehicles()
		}
		t.rowOf = append(t.rowOf, slices.Repeat([]int{row}, count)...)
	}
	if t.rowOf == nil {
		return nil, t.sheet.refusef(api.CodeInvalid, 0, 0, "has no vehicle that is available; give one a count of 1 or more")
	}
	readBest(t.table, heading.ID, readText, func(row int, id string) { t.kinds[row].ID = api.ID(id) })
	if c := readBest(t.table, heading.Name, readText, func(row int, name string) { t.kinds[row].Name = name }); c != nil && c.distinct() && !t.has(heading.ID) {
		for row, name := range c.cells {
			t.kinds[row].ID, t.kinds[row].Name = api.ID(name), ""
		}
	}
	return t, nil
}

// readCount takes yes and no too, as a column named "available" has them.
func readCount(e entry) (int, error) {
	if truth, ok := cell.Truth(e.text); ok {
		return map[bool]int{true: 1}[truth], nil
	}
	return readWhole(e)
}

// fill reads the rest of the table, and puts its vehicles in the request. Distances are in a unit, if one is known.
func (t *fleetTable) fill(stops *stopsTable, k clock, distance heading.Unit) {
	t.readCapacities()
	t.readShifts(k)
	t.readLimits(k, distance)
	t.readCosts(k, distance)
	t.readPlaces(stops)
	readBest(t.table, heading.Skills, readWords, func(row int, skills []string) { t.kinds[row].Skills = skills })
	readBest(t.table, heading.Profile, readText, func(row int, profile string) { t.kinds[row].Profile = profile })
	readBest(t.table, heading.SpeedFactor, readNumber, func(row int, factor float64) { t.kinds[row].SpeedFactor = &factor })
	readBest(t.table, heading.NextStops, readIDs, func(row int, ids []api.ID) { t.kinds[row].NextStops = ids })
	t.byName = map[string][]api.ID{}
	for index, row := range t.rowOf {
		vehicle := t.kinds[row]
		if t.counts[row] > 1 && vehicle.ID != "" {
			vehicle.ID += api.ID("-" + strconv.Itoa(index-slices.Index(t.rowOf, row)+1))
		}
		id := cmp.Or(vehicle.ID, api.ID(strconv.Itoa(index+1)))
		for _, name := range slices.Compact([]string{nameKey(string(id)), nameKey(string(t.kinds[row].ID)), nameKey(vehicle.Name)}) {
			t.byName[name] = append(t.byName[name], id)
		}
		t.input.Request.Vehicles = append(t.input.Request.Vehicles, vehicle)
	}
}

// readNames reads a list of vehicles, by their ids or names.
func (t *fleetTable) readNames(e entry) (ids []api.ID, _ error) {
	for _, name := range cell.List(e.text) {
		named := t.byName[nameKey(name)]
		if ids = append(ids, named...); named == nil || len(ids) > 2*len(t.rowOf) {
			return nil, errors.New("must list ids or names from the table of vehicles")
		}
	}
	const idBytes = 16 // one name may stand for hundreds
	t.input.Prose += idBytes * int64(len(ids))
	return ids, nil
}

// readCapacities gives a plain capacity for one column, and one with names for several.
func (t *fleetTable) readCapacities() {
	columns := slices.DeleteFunc(t.candidates(heading.Capacity), func(c *column) bool { return !c.hasDigits() })
	setting := t.input.Request.NamedCapacity
	for _, c := range columns[:min(len(columns), api.MostNames)] {
		d := dimension{unit: c.loadUnit(), measure: measureOf(c.title, c.loadUnit())}
		if len(columns) > 1 || setting != nil {
			d.name = cmp.Or(string(d.unit), string(d.measure), strings.TrimPrefix(heading.Key(c.title), string(heading.Capacity)), "load")
		}
		if slices.ContainsFunc(t.dimensions, func(other dimension) bool { return other.name == d.name }) {
			c.note = "another column gives that capacity"
			continue
		}
		c.needed, c.Unit = true, d.unit
		t.dimensions = append(t.dimensions, d)
		readInto(t.table, c, func(e entry) (float64, error) { return readQuantity(e, d.unit, d.unit, "1200 kg") }, func(row int, size float64) {
			if v := &t.kinds[row]; d.name == "" {
				v.Capacity = &api.Amount{Number: size}
			} else {
				if v.Capacity == nil {
					v.Capacity = &api.Amount{Named: api.Named{}}
					maps.Copy(v.Capacity.Named, setting)
				}
				v.Capacity.Named[d.name] = size
			}
		})
	}
}

// readQuantity reads a size in its own unit or that of its column, and gives it in another where both are known.
func readQuantity(e entry, own, wanted heading.Unit, example string) (float64, error) {
	text, unit := cell.Quantity(e.text)
	value, err := e.number(text)
	if unit = cmp.Or(unit, own); err != nil || value < 0 || unit != "" && wanted != "" && unit.Measure() != wanted.Measure() {
		return 0, errors.New("must be a size such as " + example)
	}
	return unit.Convert(value, wanted), nil
}
