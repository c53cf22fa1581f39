package sheet

import (
	"fmt"
	"slices"
	"strings"

	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// column is a column of a table, with what its heading says and what became of it.
type column struct {
	heading.Meaning

	// at counts from 0.
	at    int
	title string
	cells []string
	// fixed is set for one of the fixed headings, and named if the setting columns gives the field, as setting.
	fixed, named bool
	setting      string
	// needed is set if there is no plan without it, so that a bad cell is a fault.
	needed bool
	used   bool
	// note says why it is not used, and guess what was taken for granted.
	note, guess string
}

func (c *column) quoted() string {
	if c.title == "" {
		return fmt.Sprintf("column %d", c.at+1)
	}
	return fault.Quote(c.title)
}

// override is the setting that would read the column as a field.
func (c *column) override(field heading.Field) string {
	name := c.title
	if name == "" || len(name) > longestHeading || strings.Contains(name, ",") {
		name = fmt.Sprintf("#%d", c.at+1)
	}
	return "columns=" + name + ":" + string(field)
}

func (c *column) hasDigits() bool {
	return slices.ContainsFunc(c.cells, func(text string) bool { return strings.ContainsAny(text, "0123456789") })
}

// resembles reports whether a cell is at least of the kind that the field needs, so that the column is not simply something else.
func (c *column) resembles() bool {
	if c.Field != heading.Demand && c.Field != heading.Collect {
		return c.hasDigits()
	}
	return slices.ContainsFunc(c.cells, func(text string) bool { return text != "" && text[0]-'0' <= 9 })
}

func (c *column) isFreeText() bool {
	return slices.Contains([]heading.Field{heading.ID, heading.Name, heading.Address, heading.Details}, c.Field)
}

func (c *column) filled() int { return countOf(c.cells, isGiven) }

// isGiven reports whether a cell holds a value.
func isGiven(text string) bool { return text != "" && !cell.IsDash(text) }
