package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
	"example.com/milkrun/internal/format/scan"
)

// table is a file with a header, held by its columns.
type table struct {
	header

	input *format.SolveInput
	// rows has the number in the file of each row.
	rows []int
	// pointer gives where a row stands in the request.
	pointer func(row int) string
	// strict is set for a table that the first release could not plan. In any other, a column
	// without a fixed heading is passed over with a warning if one of its cells does not fit.
	strict bool
	// fixedMarks and marks are what the columns with fixed headings, and all of them, show of the decimal mark.
	fixedMarks, marks numerals
}

func (k kind) read(file File, limits format.Limits, input *format.SolveInput, most int, tooMany error) (*table, error) {
	whole := sheet{file: k.file, name: file.Sheet}
	h := k.findHeader(file, input.Settings.Columns, limits)
	if file.Sheet == "" && scan.LostLineBreaks(file.Text) && !h.standsAlone() {
		return nil, whole.refusef(api.CodeMalformed, 0, 0, "%s; it needs a header, then a row for each %s", scan.StrippedLines, k.entry)
	}
	if h.known == 0 {
		h = k.strangeHeader(file, input.Settings.Columns, limits)
	}
	if h.cells == nil {
		return nil, whole.refusef(api.CodeMalformed, 0, 0, "has no header; begin with a row that names the columns, such as: %s", k.example)
	}
	t := &table{header: h, input: input}
	if err := t.refuseRepeats(); err != nil {
		return nil, err
	}
	if err := t.readRows(most, tooMany); err != nil {
		return nil, err
	}
	if len(t.rows) == 0 {
		return nil, t.sheet.refusef(api.CodeInvalid, t.number, 0, "nothing follows the header; add a row for each %s", k.entry)
	}
	t.takeUnits()
	t.surveyMarks()
	return t, nil
}

func (t *table) refuseRepeats() error {
	seen := map[heading.Meaning]bool{}
	for _, c := range t.columns {
		if c.fixed && seen[c.Meaning] {
			return t.refusef(t.number, c, "the column %s is repeated; remove or rename one", c.quoted())
		}
		seen[c.Meaning] = seen[c.Meaning] || c.fixed
	}
	return nil
}

func (t *table) readRows(most int, tooMany error) error {
	beside := 0
	for row, err := range t.sheet.rows() {
		switch {
		case err != nil:
			return err
		case row.number < t.number && len(row.cells) > 1 && slices.ContainsFunc(row.cells, isNumber):
			t.input.WarnUnused(fmt.Sprintf("row %d of %s is above the header, and was not used", row.number, t.sheet.label()))
		case row.number <= t.number:
		case len(row.cells) > len(t.cells) && t.sheet.name == "":
			return t.sheet.refusef(api.CodeMalformed, row.number, len(row.cells), "%s has no heading; name its column, or put quotes around a cell that holds %q",
				fault.Quote(row.cells[len(row.cells)-1]), rune(t.sheet.separator))
		default:
			if len(row.cells) > len(t.cells) {
				beside = cmp.Or(beside, row.number)
			}
			if t.add(row); len(t.rows) > most {
				return tooMany
			}
		}
	}
	if beside > 0 {
		t.input.WarnUnused(fmt.Sprintf("%s has cells to the right of its last heading, first in row %d, which were not used", t.sheet.label(), beside))
	}
	return nil
}

// add keeps a row, unless it is empty under the header, is a line of dashes, or repeats the header, as a printed list does on each page.
func (t *table) add(row sheetRow) {
	within := row.cells[:min(len(row.cells), len(t.cells))]
	isRule := len(t.cells) > 1 && len(within) == 1 && len(within[0]) > 2 && strings.Trim(within[0], "`-=_*") == ""
	if countOf(within, isFilled) == 0 || isRule || len(within) > 1 && slices.Equal(within, t.cells) {
		return
	}
	t.rows = append(t.rows, row.number)
	for _, c := range t.columns {
		c.cells = append(c.cells, row.cell(c.at))
	}
}

// keep drops the rows that are not wanted.
func (t *table) keep(wanted func(row int) bool) {
	count := 0
	for row := range t.rows {
		if !wanted(row) {
			continue
		}
		t.rows[count] = t.rows[row]
		for _, c := range t.columns {
			c.cells[count] = c.cells[row]
		}
		count++
	}
	t.rows = t.rows[:count]
	for _, c := range t.columns {
		c.cells = c.cells[:count]
	}
}

// surveyMarks learns the decimal mark from the columns that may hold numbers.
func (t *table) surveyMarks() {
	measured := []heading.Field{heading.Demand, heading.X, heading.Y, heading.ServiceTime, heading.Earliest, heading.Latest, heading.LateRate, heading.Due}
	texts := []heading.Field{"", heading.Ignore, heading.ID, heading.Name, heading.Address, heading.Details, heading.Skills, heading.Allowed}
	t.fixedMarks, t.marks = numerals{sheet: t.sheet}, numerals{sheet: t.sheet}
	for _, c := range t.columns {
		if slices.Contains(texts, c.Field) {
			continue
		}
		for _, text := range c.cells {
			if !strings.ContainsAny(text, ".,") {
				continue
			}
			number, _ := cell.Quantity(strings.TrimRight(text, "% "))
			if t.marks.learn(number); c.fixed && slices.Contains(measured, c.Field) {
				t.fixedMarks.learn(number)
			}
		}
	}
}

// candidates gives the unused columns for some fields, the best first.
func (t *table) candidates(fields ...heading.Field) (found []*column) {
	for _, c := range t.columns {
		if !c.used && slices.Contains(fields, c.Field) {
			found = append(found, c)
		}
	}
	standing := func(c *column) int { return slices.Index([]bool{c.named, c.fixed, c.Sure(), !c.Weak, true}, true) }
	slices.SortStableFunc(found, func(a, b *column) int { return cmp.Or(standing(a)-standing(b), a.Rank-b.Rank) })
	return found
}

// entry is a cell that is being read.
type entry struct {
	text string
	// row counts the table's rows from 0, and at is the cell's row and column in the file.
	row   int
	at    [2]int
	marks *numerals
}

// number reads a part of the cell.
func (e entry) number(text string) (float64, error) { return e.marks.read(text, e.at[0], e.at[1]) }

// sentence is an error that is worded whole. Any other says what a cell must be.
type sentence string

func (s sentence) Error() string { return string(s) }

// insists reports whether a cell that does not fit its column is a fault.
func (t *table) insists(c *column) bool {
	// Under these fixed headings, a column of mere words, such as "Express" or "Large", is something else.
	wordy := c.Field == heading.ServiceTime || c.Field == heading.Demand && c.Rank >= slices.Index(fixedHeadings[heading.Demand], "amount")
	return c.named || c.needed || c.fixed && !wordy || (c.fixed || t.strict && c.Sure()) && (c.resembles() || c.filled() == 0)
}

// readColumn gives a value for each row. If a cell does not fit, it notes either a fault, or why the column is not used and gives nil.
func readColumn[Value any](t *table, c *column, parse func(entry) (Value, error)) []Value {
	values, marks := make([]Value, len(t.rows)), t.marks
	if c.fixed && !t.strict {
		marks = t.fixedMarks
	}
	var faults fault.List
	for row, text := range c.cells {
		value, err := parse(entry{text, row, [2]int{t.rows[row], c.at + 1}, &marks})
		if values[row] = value; err == nil || faults.Full() {
			continue
		}
		detail := fmt.Sprintf("%s %v, not %s", c.quoted(), err, fault.Quote(text))
		if whole, ok := errors.AsType[sentence](err); ok {
			detail = string(whole)
		}
		faults.Add(t.fault(row, c, detail))
	}
	for _, doubt := range marks.ambiguous() {
		faults.Add(t.fault(slices.Index(t.rows, doubt.Row), c, doubt.Detail))
	}
	if len(faults) > 0 && !t.insists(c) {
		c.note = fmt.Sprintf("in row %d, %s", faults[0].Row, faults[0].Detail)
		return nil
	}
	for _, found := range faults {
		t.input.Faults.Add(found)
	}
	c.used, c.note = true, ""
	return values
}

// readBest reads the best column for a field that fits, if there is one, and hands on each cell that holds a value.
func readBest[Value any](t *table, field heading.Field, parse func(entry) (Value, error), set func(row int, value Value)) *column {
	for _, c := range t.candidates(field) {
		if readInto(t, c, parse, set) {
			return c
		}
	}
	return nil
}

func readInto[Value any](t *table, c *column, parse func(entry) (Value, error), set func(row int, value Value)) bool {
	values := readColumn(t, c, func(e entry) (none Value, _ error) {
		if !isGiven(e.text) {
			return none, nil
		}
		return parse(e)
	})
	for row, value := range values {
		if isGiven(c.cells[row]) {
			set(row, value)
		}
	}
	return values != nil
}

// passOver notes why the columns for some fields can have no effect.
func (t *table) passOver(why string, fields ...heading.Field) {
	for _, c := range t.candidates(fields...) {
		c.note = cmp.Or(c.note, why)
	}
}

// ignore keeps the columns for some fields from being read.
func (t *table) ignore(why string, fields ...heading.Field) {
	for _, c := range t.candidates(fields...) {
		c.Field, c.named, c.note = heading.Ignore, false, why
	}
}

func (t *table) fault(row int, c *column, detail string) api.FieldError {
	found := t.sheet.faultf(t.rows[row], c.at+1, "%s", detail)
	found.Pointer, found.Heading = t.pointer(row)+pathOf(c.Field), c.title
	return found
}

// refusef is a fault after which reading cannot go on. The row is a number in the file.
func (t *table) refusef(number int, c *column, format string, args ...any) error {
	faults := fault.List{t.sheet.faultf(number, c.at+1, format, args...)}
	faults[0].Heading = c.title
	return faults.Err(api.CodeInvalid)
}
