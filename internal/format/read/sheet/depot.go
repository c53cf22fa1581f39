package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

const nameADepot = "give the setting depot, as coordinates, an address or a row's id, or mark the depot's row with yes in a column named depot"

// findDepot takes what the setting names, or else the rows that are marked. It may find none.
func (t *stopsTable) findDepot(several bool) error {
	marked, err := t.markedRows()
	switch setting := t.input.Settings.Depot; {
	case err != nil:
		return err
	case setting != "":
		return t.setDepot(setting, marked)
	case len(marked) > 1 && !several:
		return t.sheet.refusef(api.CodeInvalid, t.rows[marked[1]], 0,
			"is marked as the depot, and so is row %d; mark only one, or add a table of vehicles with a column named depot", t.rows[marked[0]])
	}
	if t.depots = marked; marked == nil {
		t.guessDepot()
	}
	return nil
}

// markedRows are those with yes under depot, or depot under type, or else the first whose id or name is depot.
func (t *stopsTable) markedRows() ([]int, error) {
	marks := make([]bool, len(t.rows))
	if found := t.candidates(heading.Depot); len(found) > 0 {
		if err := t.readMarks(found[0], marks); err != nil {
			return nil, err
		}
	}
	for _, c := range t.candidates(heading.Type) {
		typed := t.rowsWhere(func(row int) bool { return strings.EqualFold(c.cells[row], "depot") })
		if len(typed) == 1 || len(typed) > 1 && (c.fixed || c.named || t.strict) {
			for _, row := range typed {
				marks[row], c.used = true, true
			}
			break
		}
	}
	if marked := t.rowsWhere(func(row int) bool { return marks[row] }); marked != nil {
		for _, c := range t.columns {
			if c.used && !c.fixed && !c.named && marked[0] > 0 && (c.Field == heading.Depot || c.Field == heading.Type) {
				t.warnOfDepot("row %d of %s was taken as the depot, since %s marks it", t.rows[marked[0]], t.sheet.label(), c.quoted())
			}
		}
		return marked, nil
	}
	named := t.rowsWhere(func(row int) bool {
		return strings.EqualFold(t.text(row, heading.ID), "depot") || strings.EqualFold(t.text(row, heading.Name), "depot")
	})
	return named[:min(len(named), 1)], nil
}

// readMarks passes over a column that names each stop's depot, in place of marking one.
func (t *stopsTable) readMarks(c *column, marks []bool) error {
	for row, text := range c.cells {
		var ok bool
		if marks[row], ok = cell.Truth(text); strings.EqualFold(text, "depot") || strings.EqualFold(text, "stop") {
			marks[row], ok = strings.EqualFold(text, "depot"), true
		}
		if !ok && (c.named || c.fixed && c.distinct()) {
			return t.refusef(t.rows[row], c, "%s is neither yes nor no; write yes for the depot, and nothing for a stop", fault.Quote(text))
		}
		if !ok {
			clear(marks)
			return nil
		}
	}
	count := len(t.rowsWhere(func(row int) bool { return marks[row] }))
	if c.used = count <= 1 || c.named || (c.fixed || t.strict) && !t.isPlanCSV(); !c.used {
		clear(marks)
	}
	return nil
}

// guessDepot takes the one row whose type, id or name is a word for a depot, or else the one place that all orders leave from.
func (t *stopsTable) guessDepot() {
	for _, c := range append(t.candidates(heading.Type), t.chosen[heading.ID], t.chosen[heading.Name]) {
		if c == nil {
			continue
		}
		if rows := t.rowsWhere(func(row int) bool { return isDepotWord(c.cells[row]) }); len(rows) == 1 && t.mayBeDepot(rows[0], c) {
			if t.depots, c.used = rows, true; rows[0] > 0 {
				t.warnOfDepot("row %d of %s was taken as the depot, since it has %s", t.rows[rows[0]], t.sheet.label(), fault.Quote(c.cells[rows[0]]))
			}
			return
		}
	}
	if t.hasMatrix || t.onPlane() {
		return
	}
	at := readLatLon(t.table, heading.DepotLat, heading.DepotLon)
	differs := func(l api.Location) bool {
		return l.Lat == nil || l.Lon == nil || *l.Lat != *at[0].Lat || *l.Lon != *at[0].Lon
	}
	if at == nil || slices.ContainsFunc(at, differs) {
		t.markUnused("the rows differ in it, so it is no depot; for a pickup, give that a row of its own with collect and deliver_to", heading.DepotLat, heading.DepotLon)
		return
	}
	t.addDepot(api.Place{Location: &at[0]})
}

// mayBeDepot keeps a customer who is called "Yard" from taking the place of a first row that may well be the depot.
func (t *stopsTable) mayBeDepot(row int, by *column) bool {
	loads := t.candidates(heading.Demand)
	loaded := func(row int) bool { return strings.ContainsAny(loads[0].cells[row], "123456789") }
	if row > 0 && len(loads) > 0 {
		return !loaded(row) && (loaded(0) || by.Field == heading.Type)
	}
	return row == 0 || t.strict || by.Field == heading.Type
}

func isDepotWord(text string) bool { return heading.Is(text, "depot") && heading.Key(text) != "home" }

func (t *stopsTable) warnOfDepot(format string, args ...any) {
	t.input.Warn(api.WarningDepotGuessed, fmt.Sprintf(format, args...)+"; if it is not, "+nameADepot)
}

// setDepot takes the row that the setting names. Otherwise the setting is a place of its own, and replaces a row that is marked.
func (t *stopsTable) setDepot(setting string, marked []int) error {
	for _, field := range nameFields {
		key := nameKey(setting)
		if rows := t.rowsWhere(func(row int) bool { return nameKey(t.text(row, field)) == key }); rows != nil {
			t.depots = rows[:1]
			return nil
		}
	}
	var faults fault.List
	place := api.Place{Address: setting}
	at, located := locationOf(setting, t.onPlane(), false)
	switch {
	case located:
		place = api.Place{Location: at}
	case t.hasMatrix:
		place = api.Place{ID: api.ID(setting), Name: setting}
	case t.onPlane() || isCoordinates(setting) || isNumber(setting):
		faults.AddParameter("depot", fault.Quote(setting)+" is neither the id or name of a row, nor coordinates such as 60.16,24.74")
		return faults.Err(api.CodeInvalid)
	}
	for _, row := range marked {
		t.input.WarnUnused(fmt.Sprintf("row %d of %s is a depot, and was not used, since the setting depot replaces it", t.rows[row], t.sheet.label()))
	}
	t.keep(func(row int) bool { return !slices.Contains(marked, row) })
	t.addDepot(place)
	return nil
}

// addDepot gives the table a first row that is not in the file.
func (t *stopsTable) addDepot(place api.Place) {
	t.addedDepot, t.depots, t.named, t.rows = &place, []int{0}, nil, slices.Insert(t.rows, 0, 0)
	for _, c := range t.columns {
		c.cells = slices.Insert(c.cells, 0, "")
	}
}

// depotFromMatrix takes as the depot the one place of a matrix that the table lacks.
func (t *stopsTable) depotFromMatrix(names []string) {
	by, _ := t.naming(names)
	extra := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return t.keys(by).has(nameKey(name)) })
	if len(extra) != 1 || len(names)-1 != len(t.keys(by).place) {
		return
	}
	switch {
	case t.depots == nil:
		t.addDepot(api.Place{ID: api.ID(extra[0]), Name: extra[0]})
		t.warnOfDepot("%s was taken as the depot, since the matrix has it and %s does not", fault.Quote(extra[0]), t.sheet.label())
	case t.addedDepot != nil && t.addedDepot.ID == "":
		t.addedDepot.ID, t.addedDepot.Name, t.named = api.ID(extra[0]), extra[0], nil
	}
}

// depotFromFleet takes as the depot the one place where all the vehicles start.
func (t *stopsTable) depotFromFleet(fleet *fleetTable) {
	lat, lon := fleet.candidates(heading.StartLat), fleet.candidates(heading.StartLon)
	same := func(found []*column) bool {
		return len(found) > 0 && len(slices.Compact(slices.Clone(found[0].cells))) == 1
	}
	if t.depots != nil || t.hasMatrix || t.onPlane() || t.calledDepot(0) || fleet.has(heading.Onboard) || !same(lat) || !same(lon) {
		return
	}
	if at, ok := locationOf(lat[0].cells[0]+";"+lon[0].cells[0], false, false); ok {
		t.addDepot(api.Place{Location: at})
		t.warnOfDepot("the place where all the vehicles start was taken as the depot")
	}
}

// presumeDepot takes the first row if no other was found.
func (t *stopsTable) presumeDepot() {
	if t.depots == nil && (!t.input.Settings.Partial || t.hasMatrix || t.calledDepot(0)) {
		t.depots, t.presumed = []int{0}, true
	}
}

func (t *stopsTable) calledDepot(row int) bool {
	return slices.ContainsFunc(strings.FieldsFunc(t.text(row, heading.ID)+" "+t.text(row, heading.Name), func(r rune) bool { return !unicode.IsLetter(r) }), isDepotWord)
}

// warnOfPresumedDepot is silent if the first row is called a depot, or is the only one without a load.
func (t *stopsTable) warnOfPresumedDepot(loaded []bool) {
	if !t.presumed || len(t.rows) == 1 || !loaded[0] && (t.calledDepot(0) || !slices.Contains(loaded[1:], false)) {
		return
	}
	name := strings.TrimSpace(t.text(0, heading.ID) + " " + t.text(0, heading.Name))
	if name != "" {
		name = " (" + fault.Quote(name) + ")"
	}
	t.warnOfDepot("the first row of %s%s was taken as the depot, since no row is marked as one", t.sheet.label(), name)
}

// refuseOnDepot notes a fault in a cell of a depot's row that only a stop can have.
func (t *stopsTable) refuseOnDepot(row int, c *column, why string) {
	t.input.Faults.Add(t.fault(row, c, "this row is the depot, which "+why+"; leave the cell empty, or, if this row is a stop, "+nameADepot))
}
