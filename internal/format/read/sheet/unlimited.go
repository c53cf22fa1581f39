package sheet

// Loads that no capacity limits, and capacities that limit no load.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// explainUnread says why loads are not limited. It refuses a capacity that limits nothing, if some column may be what it is for.
func (l *loading) explainUnread(dimensions []dimension) error {
	if !slices.ContainsFunc(l.read, func(c *column) bool { return c.filled() > 0 }) {
		if err := l.askForLoad(); err != nil {
			return err
		}
	}
	for _, c := range l.candidates(heading.Demand, heading.Collect) {
		name := cmp.Or(string(c.loadUnit()), heading.Key(c.title))
		c.note = cmp.Or(c.note, fmt.Sprintf("it is a load with no limit; to limit it, give the capacity that name, as in capacity=%s:1000", name))
	}
	for _, d := range dimensions {
		if !slices.Contains(l.met, d) {
			l.input.WarnUnused(strings.TrimSpace("the capacity "+d.name) + " limits nothing, since " + l.sheet.label() + " has no column for such a load")
		}
	}
	return nil
}

func (l *loading) askForLoad() error {
	var faults fault.List
	for _, c := range l.columns {
		if c.used || c.named || !l.mayBeLoad(c) {
			continue
		}
		cure := "give " + c.settingFor(heading.Demand) + " if so"
		if c.Field == heading.Demand {
			cure = cmp.Or(c.note, "name it in the capacity, as in capacity="+cmp.Or(string(c.loadUnit()), heading.Key(c.title))+":1000") + "; mend that if so"
		}
		found := l.sheet.faultf(l.number, c.at+1, "there is a capacity, but no column was read as the load. Is %s the load? %s, or %s if not",
			c.quoted(), strings.ToUpper(cure[:1])+cure[1:], c.settingFor(heading.Ignore))
		found.Heading = c.title
		faults.Add(found)
	}
	return faults.Err(api.CodeInvalid)
}

// mayBeLoad reports whether a column has sizes that are neither codes, nor a count of the rows, nor something else by their heading.
func (l *loading) mayBeLoad(c *column) bool {
	var sizes []string
	for _, text := range c.cells {
		number, unit := cell.Quantity(strings.TrimRight(text, "% "))
		if value, ok := decimalOf(ungroup(number)); ok && value > 0 && (unit == "" || unit.OfLoad()) {
			sizes = append(sizes, number)
		} else if value < 0 && c.Field != heading.Demand {
			return false
		}
	}
	switch {
	case len(sizes) == 0:
		return false
	case c.Field == heading.Demand || c.Field == heading.Collect:
		return true
	case c.Field != "" && !c.Weak || 2*countOf(c.cells, func(text string) bool { return isGiven(text) && isWordy(strings.TrimRight(text, "% ")) }) > c.filled():
		return false
	case heading.Has(c.title, "load", "weight", "volume", "quantity", "load-unit") && !heading.Has(c.title, "capacity"):
		return true
	}
	isCode := func(text string) bool {
		const postcode, phone = 4, 8
		value, _ := decimalOf(text)
		fits := l.input.Request.Capacity == nil || value <= *l.input.Request.Capacity
		return !strings.ContainsAny(text, ".,") && (text[0] == '0' || text[0] == '+' || len(text) >= phone || len(text) >= postcode && len(text) == len(sizes[0]) && !fits)
	}
	return countOf(sizes, isCode) < len(sizes) && (len(c.cells) < 3 || !isSequence(slices.DeleteFunc(slices.Clone(c.cells), func(text string) bool { return text == "" }))) &&
		!heading.Has(c.title, "other", "id", "time", "duration", "date", "distance", "cost", "speed", "lat", "lon", "breadth", "length", "postcode", "contact", "priority", "route", "capacity") &&
		c.Unit.Measure() != heading.Time
}
