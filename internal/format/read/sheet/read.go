// Package sheet reads a request from tables as dispatchers keep them: one of stops, and
// perhaps one of vehicles and a matrix. A file is split into rows of cells. The words of
// each heading suggest a field (package heading), and the column is read if its cells
// fit that field (package cell) and the field can take effect.
//
// Nothing that could change the plan is guessed or dropped in silence: it is a fault, or a warning that names the column.
package sheet

import (
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/heading"
	"example.com/milkrun/internal/format/scan"
)

// File is a table as CSV text.
type File struct {
	Text []byte
	// Sheet is its name, if it comes from a workbook. Commas then part its cells.
	Sheet string
	// Remarks are what to warn of, if that sheet is used.
	Remarks []string
}

// Files are the tables of one request. Only the stops are needed.
type Files struct {
	Stops            File
	Matrix, Vehicles *File
}

// tables are the files that a request was read from. It has a matrix, or pairs, or neither.
type tables struct {
	stops  *stopsTable
	fleet  *fleetTable
	matrix *matrixTable
	pairs  *pairsTable
}

// Read fills the input from tables. The input has its settings already, since they bear on what the columns mean.
func Read(files Files, limits format.Limits, input *format.SolveInput) (err error) {
	t := &tables{}
	input.Prose = int64(len(files.Stops.Text))
	if t.stops, err = readStops(files, limits, input); err != nil {
		return err
	}
	if files.Vehicles != nil {
		if t.fleet, err = readFleet(*files.Vehicles, limits, input); err != nil {
			return err
		}
		input.Prose += int64(len(files.Vehicles.Text))
	}
	if err := t.stops.findDepot(t.fleet != nil && t.fleet.has(heading.Depot)); err != nil {
		return err
	}
	if t.fleet != nil {
		t.stops.depotFromFleet(t.fleet)
	}
	var shape *grid
	if files.Matrix != nil {
		if shape, err = t.openMatrix(*files.Matrix, limits); err != nil {
			return err
		}
	}
	if t.stops.presumeDepot(); len(t.stops.rows)-len(t.stops.depots) > limits.Stops {
		return limits.TooMany("stops")
	}
	if err := t.checkNamedColumns(); err != nil {
		return err
	}
	if err := t.fill(shape); err != nil {
		return err
	}
	t.finish()
	return nil
}

// openMatrix finds the matrix's shape and its names, which may have a depot among them. A list of pairs has no grid.
func (t *tables) openMatrix(file File, limits format.Limits) (*grid, error) {
	input := t.stops.input
	if t.pairs = findPairs(file, limits, input); t.pairs != nil {
		if input.Request.TimeUnit == "" {
			input.Request.TimeUnit = t.pairs.timeUnit()
		}
		err := t.pairs.readNames(limits)
		t.stops.depotFromMatrix(distinctNames(t.pairs.names))
		return nil, err
	}
	shape, err := findGrid(file, t.stops, limits)
	if err == nil && shape.left != nil {
		t.stops.depotFromMatrix(textsOf(shape.left))
	} else if err == nil {
		t.stops.depotFromMatrix(textsOf(shape.top))
	}
	return shape, err
}

func (t *tables) fill(shape *grid) (err error) {
	k, distance := clock{unit: unitOf[t.stops.input.Request.TimeUnit]}, heading.Unit("")
	if !t.stops.hasMatrix && !t.stops.onPlane() {
		if distance = heading.Metres; k.unit == "" {
			k = clock{unit: heading.Seconds, presumed: true}
		}
	} else if t.pairs != nil && t.pairs.distances != nil {
		distance = t.pairs.distances.Unit
	}
	if t.fleet != nil {
		if t.stops.hasMatrix && (t.pairs == nil || t.pairs.distances == nil) {
			t.fleet.ignore("the matrix has no distances", heading.MaxDistance, heading.PerDistance)
		}
		t.fleet.fill(t.stops, k, distance)
	}
	switch err = t.stops.fill(t.fleet, k); {
	case err != nil:
	case t.pairs != nil:
		err = t.pairs.fill(t.stops, k)
	case shape != nil:
		t.matrix, err = readMatrix(shape, t.stops)
	}
	return err
}

func (t *tables) withHeaders() []*table {
	all := []*table{t.stops.table}
	if t.fleet != nil {
		all = append(all, t.fleet.table)
	}
	if t.pairs != nil {
		all = append(all, t.pairs.table)
	}
	return all
}

// checkNamedColumns refuses an entry of the setting columns that took no effect.
func (t *tables) checkNamedColumns() error {
	var faults fault.List
	fields, titles, taken := []string{string(heading.Ignore)}, []string(nil), map[string]bool{}
	for _, field := range slices.Concat(heading.Stops.Fields(), heading.Vehicles.Fields(), heading.Pairs.Fields()) {
		if !slices.Contains(fields, string(field)) {
			fields = append(fields, string(field))
		}
	}
	for _, table := range t.withHeaders() {
		for _, c := range table.columns {
			titles, taken[c.setting] = append(titles, c.title), true
		}
	}
	for _, n := range t.stops.input.Settings.Columns {
		switch near := scan.Nearest(n.Heading, titles); {
		case !slices.Contains(fields, n.Field):
			faults.AddParameter("columns", fault.Quote(n.Field)+" is no field; "+scan.Suggest(n.Field, fields))
		case n.Unit != "" && heading.UnitOf(n.Unit) == "":
			faults.AddParameter("columns", fault.Quote(n.Unit)+" is no unit; use one such as min, h, kg or m3")
		case taken[n.Heading]:
		case near != "" && heading.Key(near) != heading.Key(n.Heading):
			faults.AddParameter("columns", "no column is headed "+fault.Quote(n.Heading)+"; did you mean "+fault.Quote(near)+"?")
		default:
			faults.AddParameter("columns", "no table that can have "+n.Field+" has a column headed "+fault.Quote(n.Heading)+"; write the heading as the file has it, or its number as in #3")
		}
	}
	return faults.Err(api.CodeInvalid)
}

// finish hands over the places and the report, and keeps just what it takes to locate a later fault.
func (t *tables) finish() {
	stops, input := t.stops, t.stops.input
	stops.putInRequest()
	stops.passOver("all loads leave from the depot; for a pickup, give that a row of its own with collect and deliver_to", heading.DepotLat, heading.DepotLon)
	for row, number := range stops.rows {
		if !stops.isDepot(row) {
			input.Rows = append(input.Rows, number)
		}
	}
	for _, table := range t.withHeaders() {
		table.report()
		table.releaseCells()
	}
	if stops.places, stops.named = nil, nil; t.matrix != nil {
		t.matrix.sheet.text, t.matrix.numerals = nil, numerals{}
	}
	input.Source = t
}

// HasHeader reports whether a text has a row that names the columns of a table of stops.
func HasHeader(text []byte, limits format.Limits) bool {
	return stopsKind.findHeader(File{Text: text}, nil, limits).known > 0
}
