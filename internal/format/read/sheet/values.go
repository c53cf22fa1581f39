package sheet

// A field is read from the best column whose cells fit it. A cell that does not fit is a fault, or the reason why its column is not used.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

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

// wholeMessage is an error that is worded whole. Any other says what a cell must be.
type wholeMessage string

func (s wholeMessage) Error() string { return string(s) }

// refusesBadCells reports whether a cell that does not fit its column is a fault.
func (t *table) refusesBadCells(c *column) bool {
	// Under these fixed headings, a column of mere words, such as "Express" or "Large", is something else.
	wordy := c.Field == heading.ServiceTime || c.Field == heading.Demand && c.Rank >= slices.Index(fixedHeadings[heading.Demand], "amount")
	return c.named || c.needed || c.fixed && !wordy || (c.fixed || t.strict && c.Sure()) && (c.resemblesItsField() || c.filled() == 0)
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
		if whole, ok := errors.AsType[wholeMessage](err); ok {
			detail = string(whole)
		}
		faults.Add(t.fault(row, c, detail))
	}
	for _, doubt := range marks.ambiguous() {
		faults.Add(t.fault(slices.Index(t.rows, doubt.Row), c, doubt.Detail))
	}
	if len(faults) > 0 && !t.refusesBadCells(c) {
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

// markUnused takes back the columns for some fields, after they have been read.
func (t *table) markUnused(why string, fields ...heading.Field) {
	for _, c := range t.columns {
		if c.used && slices.Contains(fields, c.Field) {
			c.used, c.note = false, why
		}
	}
}
