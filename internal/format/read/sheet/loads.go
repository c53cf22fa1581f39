package sheet

// Which columns are loads hangs on the capacity. A plain one limits the best load column,
// and one with names limits a column for each name.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// dimension is something that a capacity limits. A plain capacity has one, with no name.
type dimension struct {
	name    string
	unit    heading.Unit
	measure heading.Measure
}

// measureOf is what a unit measures, or else what the words of a heading speak of.
func measureOf(title string, unit heading.Unit) heading.Measure {
	if unit.OfLoad() {
		return unit.Measure()
	}
	for _, measure := range [...]heading.Measure{heading.Weight, heading.Volume, "quantity"} {
		if heading.Has(title, string(measure)) {
			return measure
		}
	}
	return ""
}

// loadUnit is the unit in a column's heading, or else the first in its cells.
func (c *column) loadUnit() heading.Unit {
	for row := 0; row < len(c.cells) && !c.Unit.OfLoad(); row++ {
		if _, unit := cell.Quantity(c.cells[row]); unit.OfLoad() {
			return unit
		}
	}
	if c.Unit.OfLoad() {
		return c.Unit
	}
	return ""
}

// dimensions lists what the capacities limit. It is empty if there is none.
func (t *stopsTable) dimensions(fleet *fleetTable) (found []dimension) {
	request := &t.input.Request
	if fleet != nil {
		found = slices.Clone(fleet.dimensions)
	}
	for _, name := range slices.Sorted(maps.Keys(request.NamedCapacity)) {
		if unit := heading.UnitOf(name); !slices.ContainsFunc(found, func(d dimension) bool { return d.name == name }) {
			found = append(found, dimension{name, unit, measureOf(name, unit)})
		}
	}
	if found == nil && request.Capacity != nil {
		found = []dimension{{}}
	}
	return found
}

// likeness is higher the surer a column is the one that a dimension limits, and 0 if it cannot be.
func (d dimension) likeness(c *column) int {
	unit := c.loadUnit()
	measure := measureOf(c.title, unit)
	switch {
	case c.filled() == 0 && (d.name != "" || !c.fixed):
		return 0
	case c.named && d.name == "", d.unit != "" && unit == d.unit, d.name != "" && strings.TrimPrefix(heading.Key(c.title), string(c.Field)) == heading.Key(d.name):
		return 4
	case d.measure != "" && measure == d.measure:
		return 3
	case measure == "" || measure == "quantity" && d.measure != heading.Weight && d.measure != heading.Volume:
		return 2
	case d.measure == "" && d.name == "":
		return 2
	default:
		return 0
	}
}

func (t *stopsTable) readLoads(fleet *fleetTable) error {
	dimensions := t.dimensions(fleet)
	for _, c := range t.candidates("") {
		if slices.ContainsFunc(dimensions, func(d dimension) bool { return d.name != "" && heading.Key(d.name) == heading.Key(c.title) }) {
			c.Field = heading.Demand
		}
	}
	l := loading{stopsTable: t, limited: dimensions != nil, loaded: make([]bool, len(t.rows)), given: make([]bool, len(t.rows))}
	if dimensions == nil {
		dimensions = []dimension{{}}
	}
	l.several = len(dimensions) > 1 || t.has(heading.Collect)
	for _, field := range [...]heading.Field{heading.Demand, heading.Collect} {
		l.match(field, dimensions)
	}
	l.checkRows()
	if t.warnOfPresumedDepot(l.loaded); l.shares && !l.plain && !l.limited {
		t.input.Request.Capacity = new(1.0)
	}
	if !l.limited {
		t.passOver("it is a load, and there is no capacity; give the setting capacity", heading.Demand, heading.Collect)
		return nil
	}
	return l.explainUnread(dimensions)
}

// loading is the reading of a table's loads.
type loading struct {
	*stopsTable

	// limited is set if there is a capacity, and several if a row may leave one load empty and give another.
	limited, several bool
	read             []*column
	// met lists the dimensions that have a column.
	met []dimension
	// given and loaded have an entry for each row: whether it has a cell filled, and a load above 0.
	given, loaded []bool
	// shares and plain are set if a load is a percentage, and if one is not.
	shares, plain bool
}

// match gives each dimension the column that is most like it.
func (l *loading) match(field heading.Field, dimensions []dimension) {
	open := slices.Clone(dimensions)
	for likeness := 4; likeness > 1; likeness-- {
		open = slices.DeleteFunc(open, func(d dimension) bool {
			found := slices.DeleteFunc(l.candidates(field), func(c *column) bool {
				return d.likeness(c) != likeness || !l.limited && !c.fixed && !c.named && !l.input.Settings.Partial || likeness == 2 && len(open) > 1
			})
			for _, c := range found {
				if !l.readLoad(c, d) {
					continue
				}
				if (d.name != "" || d.unit != "") && likeness < 4 && c.loadUnit() == "" {
					c.guess = fmt.Sprintf("was read as the load in %s", cmp.Or(d.name, string(d.unit)))
				} else if len(found) > 1 && !c.fixed && !c.named {
					c.guess = "was read as the load, though another column could be; to choose, give " + found[len(found)-1].settingFor(field)
				}
				return true
			}
			return false
		})
	}
}

func (l *loading) readLoad(c *column, d dimension) bool {
	// With a capacity, a table whose only load cannot be read is refused, so the bad cell is named.
	c.needed = l.limited && c.Field == heading.Demand && c.Sure() && c.resemblesItsField() && l.read == nil && len(l.candidates(heading.Demand)) == 1
	own := c.loadUnit()
	values := readColumn(l.table, c, func(e entry) (float64, error) {
		switch {
		case isGiven(e.text):
			return l.amount(e, c, own, d)
		case e.text == "" && !l.several && !l.isDepot(e.row):
			return 0, wholeMessage(l.emptyLoad(e.row))
		default:
			return 0, nil
		}
	})
	if values == nil {
		return false
	}
	l.read, l.met, c.Unit = append(l.read, c), append(l.met, d), cmp.Or(own, heading.Unit(d.name))
	for row, value := range values {
		l.given[row], l.loaded[row] = l.given[row] || c.cells[row] != "", l.loaded[row] || value != 0
		if value != 0 {
			l.set(row, c, d, value)
		}
	}
	return true
}

// amount reads a load in the unit of its dimension. own is the unit of its column.
func (l *loading) amount(e entry, c *column, own heading.Unit, d dimension) (float64, error) {
	text, isShare := strings.CutSuffix(e.text, "%")
	text, unit := cell.Quantity(strings.TrimSpace(text))
	value, err := e.number(text)
	if err != nil || unit != "" && !unit.OfLoad() || value < 0 && !c.fixed {
		return 0, errors.New("must be a number such as 12 or 800 kg, or a part of the capacity such as 35%")
	}
	if isShare || strings.Contains(c.title, "%") {
		return l.share(e, value, d)
	}
	l.plain = l.plain || value != 0
	if unit = cmp.Or(unit, own); unit != own && (unit.Measure() != own.Measure() || !c.Unit.OfLoad() && d.unit == "") {
		return 0, mixedUnits(e.text, unit, own)
	}
	wanted := cmp.Or(d.unit, own)
	// A plain capacity is in the unit of the deliveries, so the collections are converted to that.
	if d == (dimension{}) && own != "" && len(l.read) > 0 {
		if wanted = cmp.Or(l.read[0].Unit, own); wanted.Measure() != own.Measure() {
			return 0, mixedUnits(e.text, own, wanted)
		}
	}
	return unit.Convert(value, wanted), nil
}

func mixedUnits(text string, unit, others heading.Unit) error {
	return wholeMessage(fmt.Sprintf("%s is in %s, and other loads are in %s; use one unit, or give the capacity its unit, as in capacity=%s:1000", fault.Quote(text), unit, others, others))
}

// share reads a percentage of the request's capacity, which is 1 if there is none.
func (l *loading) share(e entry, percent float64, d dimension) (float64, error) {
	request := &l.input.Request
	capacity := request.NamedCapacity[d.name]
	switch l.shares = l.shares || !l.isDepot(e.row); {
	case request.Capacity != nil:
		capacity = *request.Capacity
	case !l.limited:
		capacity = 1
	case capacity == 0:
		return 0, errors.New("must be a number, since the vehicles have capacities of their own")
	}
	load := decimal.NewFromFloat(percent).Mul(decimal.NewFromFloat(capacity)).Shift(-2).InexactFloat64()
	return max(-math.MaxFloat64, min(load, math.MaxFloat64)), nil
}

func (l *loading) set(row int, c *column, d dimension, value float64) {
	stop := &l.places[row]
	put := func(number *float64, named *api.Named) {
		switch {
		case d.name == "":
			*number = value
		case *named == nil:
			*named = api.Named{d.name: value}
		default:
			(*named)[d.name] = value
		}
	}
	switch {
	case l.isDepot(row) && l.presumed && (c.fixed || l.strict) && !l.calledDepot(row):
		l.refuseOnDepot(row, c, "takes no load")
	case l.isDepot(row):
		l.input.WarnUnused(fmt.Sprintf("row %d of %s is the depot, so its load of %s under %s is not delivered", l.rows[row], l.sheet.label(), c.cells[row], c.quoted()))
	case c.Field == heading.Demand:
		put(&stop.Demand, &stop.NamedDemand)
	default:
		stop.Collect = cmp.Or(stop.Collect, &api.Amount{})
		put(&stop.Collect.Number, &stop.Collect.Named)
	}
}

// checkRows sees that each stop has some load given: an unknown load is not an empty one.
func (l *loading) checkRows() {
	for _, c := range l.read {
		empty := l.rowsWhere(func(row int) bool { return c.cells[row] == "" && !l.isDepot(row) })
		switch {
		case !l.several || c.Field != heading.Demand || empty == nil:
		case l.refusesBadCells(c) && slices.ContainsFunc(empty, func(row int) bool { return !l.given[row] }):
			for _, row := range empty {
				if !l.given[row] {
					l.input.Faults.Add(l.fault(row, c, l.emptyLoad(row)))
					l.given[row] = true
				}
			}
		default:
			c.guess = cmp.Or(c.guess, fmt.Sprintf("has empty cells, first in row %d, which were read as 0", l.rows[empty[0]]))
		}
	}
}
