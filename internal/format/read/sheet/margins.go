package sheet

// The first and the last row of a table, where they hold units or totals and no entry.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// takeUnits gives the columns their units from a first row that holds nothing else.
func (t *table) takeUnits() {
	if len(t.rows) < 2 {
		return
	}
	filled := slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return !isGiven(c.cells[0]) })
	unitIn := func(c *column) heading.Unit { return heading.UnitOf(strings.Trim(c.cells[0], "()[]")) }
	isValue := func(c *column) bool {
		unit := unitIn(c)
		return unit == "" || c.Unit != "" && c.Unit != unit || c.isFreeText()
	}
	if len(filled) == 0 || slices.ContainsFunc(filled, isValue) {
		return
	}
	for _, c := range filled {
		c.Unit = unitIn(c)
	}
	t.keep(func(row int) bool { return row > 0 })
}

// dropTotal leaves out a last row that is called a total.
func (t *table) dropTotal() {
	last := len(t.rows) - 1
	saysTotal := func(c *column) bool {
		return heading.Is(strings.TrimPrefix(strings.ToLower(c.cells[last]), "grand "), "sum")
	}
	if last > 0 && slices.ContainsFunc(t.columns, saysTotal) {
		t.input.WarnUnused(fmt.Sprintf("row %d of %s is a total, and was not used", t.rows[last], t.sheet.label()))
		t.keep(func(row int) bool { return row < last })
	}
}

// endsInItsSum reports whether a column's last cell is the sum of the others.
func (c *column) endsInItsSum() bool {
	var sum, last float64
	for _, text := range c.cells {
		number, _ := cell.Quantity(strings.TrimRight(text, "% "))
		sum += last
		last, _ = new(numerals).read(number, 0, 0)
	}
	return last > 0 && math.Abs(sum-last) <= last/1e6
}
