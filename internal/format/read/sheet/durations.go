package sheet

// Lengths of time, in the request's unit.

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// clock is how a request counts time.
type clock struct {
	// unit is empty if travel is in a unit that nobody has named.
	unit heading.Unit
	// presumed is set if the unit is seconds only because travel times come from lat and lon.
	presumed bool
}

const needsUnit = "needs the setting time_unit, which says whether travel is in seconds, minutes or hours"

var unitOf = map[api.TimeUnit]heading.Unit{api.Seconds: heading.Seconds, api.Minutes: heading.Minutes, api.Hours: heading.Hours}

// timeUnit is the unit of time in a column's heading, if it has one.
func (c *column) timeUnit() heading.Unit {
	switch {
	case c.Unit == heading.Metres:
		return heading.Minutes
	case c.Unit.Measure() == heading.Time:
		return c.Unit
	default:
		return ""
	}
}

// convert notes that a heading's unit is taken on trust, if the request has none.
func (k clock) convert(c *column, value float64, from heading.Unit) float64 {
	if k.unit == "" && from != "" && c.guess == "" {
		c.guess = fmt.Sprintf("is in %s, so travel was taken to be in that unit too; give the setting time_unit to say what it is in", from)
	}
	return from.Convert(value, k.unit)
}

// readDurations reads the best column for a length of time.
func (k clock) readDurations(t *table, field heading.Field, set func(row int, length *float64)) {
	for _, c := range t.candidates(field) {
		unit, doubt := k.durationUnit(c)
		if readInto(t, c, func(e entry) (float64, error) { return k.duration(e, c, unit) }, func(row int, length float64) { set(row, &length) }) {
			c.Unit, c.guess = cmp.Or(unit, k.unit), cmp.Or(doubt, c.guess)
			return
		}
	}
}

// durationUnit is that of a column's bare numbers, with a doubt if nothing says what it is.
func (k clock) durationUnit(c *column) (unit heading.Unit, doubt string) {
	const mostMinutes, mostHours, mostMinutesOfDay = 240, 24, 1440
	largest := 0.0
	for _, text := range c.cells {
		if value, isBare := decimalOf(text); isBare {
			largest = max(largest, value)
		}
	}
	ofDay := c.Field == heading.MaxDuration || c.Field == heading.MaxTravelTime
	switch {
	case c.timeUnit() != "" || !k.presumed || largest == 0:
		return c.timeUnit(), ""
	case ofDay && largest <= mostHours:
		unit = heading.Hours
	case ofDay && largest <= mostMinutesOfDay, largest <= mostMinutes && (!c.fixed || !c.all(isNumber)):
		unit = heading.Minutes
	case largest <= mostMinutes:
		return "", fmt.Sprintf("was read as seconds, so its longest is %v seconds. Are they minutes? If so, add (min) to the heading, or give time_unit=minutes", largest)
	default:
		return "", ""
	}
	return unit, fmt.Sprintf("has no unit, and was read in %s; to say otherwise, add a unit such as (s) to the heading", unit)
}

func (k clock) duration(e entry, c *column, unit heading.Unit) (float64, error) {
	const longestStay = 5 * 3600
	if value, err := e.number(e.text); err == nil && (value >= 0 || c.fixed) {
		return k.convert(c, value, unit), nil
	}
	seconds, ok := cell.Duration(e.text)
	isStay := c.Field == heading.ServiceTime || c.Field == heading.SetupTime || c.Field == heading.BreakDuration
	switch {
	case !ok:
		return 0, errors.New("must be a number, or a length of time such as 15 min or 0:15")
	case isStay && strings.Count(e.text, ":") == 1 && seconds >= longestStay:
		return 0, wholeMessage(fault.Quote(e.text) + " could be hours or minutes; write it with units, as in 15 min")
	case k.unit == "":
		return 0, wholeMessage(fault.Quote(e.text) + " " + needsUnit)
	}
	return heading.Seconds.Convert(seconds, k.unit), nil
}
