package sheet

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// report lists what each column was read as. It warns of each guess, of each column that
// was passed over for a reason or looks like a load or a time, and of the others together.
func (t *table) report() {
	var unused []int
	for _, c := range t.columns {
		listed := api.Column{File: t.sheet.file, Sheet: t.sheet.name, Column: c.at + 1, Heading: c.title, Field: string(heading.Ignore)}
		if at := slices.IndexFunc(c.cells, isFilled); at >= 0 {
			listed.Sample = fmt.Sprintf("%.40s", c.cells[at])
		}
		switch {
		case c.used:
			if c.guess == "" && !c.Sure() {
				c.guess = fmt.Sprintf("was read as %s; if it is not, give %s", c.Field, c.settingFor(heading.Ignore))
			}
			listed.Field, listed.Unit, listed.Guessed, listed.Note = string(c.Field), c.shownUnit(), c.guess != "", c.guess
			if listed.Guessed {
				t.input.Warn(api.WarningColumnGuessed, fmt.Sprintf("%s of %s %s", c.quoted(), t.sheet.label(), c.guess))
			}
		case c.Field == heading.Ignore && c.named, c.title == "" && c.filled() == 0:
		default:
			if listed.Note = cmp.Or(c.note, c.suspicion()); listed.Note == "" || c.cells != nil && c.filled() == 0 {
				unused = append(unused, c.at)
			} else {
				t.input.WarnUnused(fmt.Sprintf("%s of %s was not used: %s", c.quoted(), t.sheet.label(), listed.Note))
			}
		}
		t.input.Columns = append(t.input.Columns, listed)
	}
	for at := mostColumns; at < len(t.cells) && len(unused) <= mostListedColumns; at++ {
		if !slices.ContainsFunc(t.columns, func(c *column) bool { return c.at == at }) {
			unused = append(unused, at)
		}
	}
	warnOfColumns(&t.input.Notes, t.sheet, t.sheetRow, unused)
}

// shownUnit drops what only looked like a unit in the heading of a text.
func (c *column) shownUnit() string {
	if c.isFreeText() {
		return ""
	}
	return string(c.Unit)
}

// suspicion says what an unused column looks like, if that could bear on the plan.
func (c *column) suspicion() string {
	switch {
	case !c.hasDigits(), heading.Has(c.title, "other"):
		return ""
	case heading.Has(c.title, "load", "weight", "volume", "quantity", "load-unit"):
		return "it looks like a load; if it is one, give " + c.settingFor(heading.Demand)
	case heading.Has(c.title, "time", "duration", "window", "hours", "earliest", "latest", "due") || c.Unit.Measure() == heading.Time || c.all(isTime):
		return "it looks like a time; if it is one, give " + c.settingFor(heading.ServiceTime) + ", or earliest, latest or time_window in its place"
	default:
		return ""
	}
}

// releaseCells lets go of the cells, which are not held while the request waits and is solved.
func (t *table) releaseCells() {
	t.sheet.text, t.marks, t.fixedMarks = nil, numerals{}, numerals{}
	for _, c := range t.columns {
		c.cells = nil
	}
}
