package sheet

// What tells the places apart: the columns of their ids and names.

import (
	"slices"
	"strings"

	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// identify chooses the columns of the ids and the names.
func (t *stopsTable) identify() {
	if !t.has(heading.Lat, heading.X, heading.Location) && !t.hasMatrix {
		for _, c := range t.candidates(heading.Name, heading.Address, "") {
			if c.all(isCoordinates) && !c.named && strings.Contains(strings.Join(c.cells, ""), ".") {
				c.Field, c.Weak, c.fixed = heading.Location, c.Field == "", false
				break
			}
		}
	}
	ids := t.candidates(heading.ID)
	t.choose(heading.ID, ids, func(c *column) bool {
		// An id that is made up for an empty cell could be that of another row. A bare "number" may be a load.
		whole := c.fixed || c.filled() == len(t.rows) && c.fitsAsText()
		return c.named || c.distinct() && whole && (!c.Weak || isSequence(c.cells) || !c.all(isNumber))
	})
	t.choose(heading.ID, ids, func(c *column) bool { return c.fixed }) // for the planner to say which id is repeated
	t.choose(heading.Address, t.candidates(heading.Address), func(c *column) bool { return c.fixed || c.named || c.fitsAsText() })
	t.choose(heading.Name, t.candidates(heading.Name), func(c *column) bool { return c.fixed || c.named || c.fitsAsText() && (c.Sure() || !c.all(isNumber)) })
	if t.chosen[heading.Name] == nil && t.chosen[heading.Address] != nil {
		t.chosen[heading.Name] = t.chosen[heading.Address]
	}
	for _, c := range t.candidates("") { // a matrix needs something to find the places by
		if t.hasMatrix && t.chosen[heading.Name] == nil && t.chosen[heading.ID] == nil && heading.Has(c.title, "id") && c.distinct() && c.filled() == len(t.rows) && c.fitsAsText() {
			t.chosen[heading.ID], c.Field, c.Weak, c.used = c, heading.ID, true, true
		}
	}
	if t.chosen[heading.Name] == nil && t.chosen[heading.ID] == nil {
		t.choose(heading.Name, slices.Concat(t.candidates(heading.City), t.candidates("")), func(c *column) bool {
			return c.filled() == len(t.rows) && c.distinct() && c.fitsAsText() && c.all(isWordy) && !heading.Has(c.title, "other")
		})
		if c := t.chosen[heading.Name]; c != nil {
			c.Field, c.Weak = heading.Name, true
		}
	}
	if index := t.candidates(heading.Index); len(index) > 0 {
		t.chosen[heading.Index] = index[0]
	}
}

// isWordy reports whether a cell is neither a quantity nor a time.
func isWordy(text string) bool {
	number, _ := cell.Quantity(text)
	return !isNumber(number) && !isTime(text)
}

func (t *stopsTable) choose(field heading.Field, among []*column, fits func(*column) bool) {
	if at := slices.IndexFunc(among, fits); at >= 0 && t.chosen[field] == nil {
		t.chosen[field], among[at].used = among[at], true
	}
}
