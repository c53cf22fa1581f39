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

// settingFor is the setting that would read the column as a field.
func (c *column) settingFor(field heading.Field) string {
	name := c.title
	if name == "" || len(name) > longestHeading || strings.Contains(name, ",") {
		name = fmt.Sprintf("#%d", c.at+1)
	}
	return "columns=" + name + ":" + string(field)
}

func (c *column) hasDigits() bool {
	return slices.ContainsFunc(c.cells, func(text string) bool { return strings.ContainsAny(text, "0123456789") })
}

// resemblesItsField reports whether a cell is at least of the kind that the field needs, so that the column is not simply something else.
func (c *column) resemblesItsField() bool {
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

func (c *column) distinct() bool {
	seen := make(map[string]bool, len(c.cells))
	for _, text := range c.cells {
		if text != "" && seen[text] {
			return false
		}
		seen[text] = true
	}
	return true
}

func (c *column) all(is func(string) bool) bool {
	return c.filled() > 0 && !slices.ContainsFunc(c.cells, func(text string) bool { return isGiven(text) && !is(text) })
}

func (c *column) fitsAsText() bool {
	return c.all(func(text string) bool { return len(text) <= longestText })
}

func countOf(cells []string, is func(string) bool) (count int) {
	for _, cell := range cells {
		if is(cell) {
			count++
		}
	}
	return count
}
