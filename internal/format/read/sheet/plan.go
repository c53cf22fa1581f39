package sheet

// A plan that package write has made a table of, and that is read to be planned again.

import (
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// plannedHeadings are those of the columns of a plan's workbook that say how a stop was served.
var plannedHeadings = []string{"Vehicle", "Arrival"}

func (h header) isPlanCSV() bool { return slices.Contains(h.cells, "unassigned_reason") }

func (h header) isPlanSheet() bool {
	lacks := func(title string) bool { return !slices.Contains(h.cells, title) }
	return h.sheet.name == "Stops" && !slices.ContainsFunc([]string{"Id", "Name", "Type"}, lacks) && !slices.ContainsFunc(plannedHeadings, lacks)
}

// dropBreaks leaves out the rows of a plan's CSV that are breaks.
func (t *stopsTable) dropBreaks() {
	if !t.isPlanCSV() {
		return
	}
	for _, c := range t.candidates(heading.Type) {
		if breaks := countOf(c.cells, func(text string) bool { return text == "break" }); breaks < len(t.rows) {
			t.keep(func(row int) bool { return c.cells[row] != "break" })
		}
	}
}

// forgetPlan frees the stops of a plan's workbook from their vehicles, and warns of the rules that no plan records.
func (t *stopsTable) forgetPlan() {
	if !t.isPlanSheet() {
		return
	}
	for _, c := range t.columns {
		if !c.named && slices.Contains(plannedHeadings, c.title) {
			c.Field, c.named = heading.Ignore, true
		}
	}
	t.input.Warn(api.WarningWorkbook, "this workbook is an earlier plan, so every order is planned anew from the depot, with any vehicle; "+
		"a plan does not record windows, shifts, breaks, skills, limits or prices, so add a column for each that you need")
}

// emptyLoad words the fault of a row that gives no load.
func (t *stopsTable) emptyLoad(row int) string {
	leftOut := func(c *column) bool { return c.Field == heading.Type && c.cells[row] == "left out" }
	if t.isPlanSheet() && slices.ContainsFunc(t.columns, leftOut) {
		return "the plan left this stop out, and so does not record its load or its service time; fill them in, or remove the row"
	}
	return "the load is empty; write 0 if the stop takes none"
}

// replacesPlannedFleet reports whether the settings give other vehicles than those that a plan's workbook lists.
// Only that list can say which of several depots a vehicle has, so it is then kept.
func replacesPlannedFleet(files Files, input *format.SolveInput, limits format.Limits) bool {
	given := input.Settings.Partial || input.Settings.Vehicles > 0 || input.Request.CapacityAmount() != nil
	return files.Vehicles != nil && given &&
		stopsKind.findHeader(files.Stops, nil, limits).isPlanSheet() && !vehiclesKind.findHeader(*files.Vehicles, nil, limits).has(heading.Depot)
}
