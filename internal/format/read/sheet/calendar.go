package sheet

// Points in time and windows, in the request's unit.

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

func isTime(text string) bool {
	if p, ok := cell.ReadPoint(text); ok {
		return p.Number == ""
	}
	windows, _ := cell.Windows(text)
	return slices.ContainsFunc(windows, func(w cell.Window) bool { return w.From.HasClock || w.To.HasClock })
}

// timeColumn is a column of points in time or of windows. A point is a window with one end.
type timeColumn struct {
	*column

	// windows has an entry for each row. unfit lists the rows that could not be read.
	windows [][]cell.Window
	unfit   []int
	order   dateOrder
}

var closing = []heading.Field{heading.Latest, heading.Due, heading.ShiftEnd, heading.BreakLatest}

func (c *column) holdsWindows() bool {
	return c.Field == heading.TimeWindow || c.Field == heading.Shift || c.Field == heading.BreakWindow
}

// wanted says what the cells of a column of times must be.
func (c *column) wanted() error {
	if c.holdsWindows() {
		return errors.New("must be a window such as 9:00-11:00")
	}
	return errors.New("must be a number, a clock time such as 8:30, or a date and time such as 2027-03-02 08:30")
}

func parseTimes(c *column, planned time.Time) *timeColumn {
	parsed := &timeColumn{column: c, windows: make([][]cell.Window, len(c.cells))}
	for row, text := range c.cells {
		if cell.IsAnyTime(text) {
			continue
		}
		p, ok := cell.Point{}, false
		if !c.holdsWindows() {
			p, ok = cell.ReadPoint(text)
		}
		switch {
		case ok && slices.Contains(closing, c.Field):
			parsed.windows[row] = []cell.Window{{To: p}}
		case ok:
			parsed.windows[row] = []cell.Window{{From: p}}
		default:
			if parsed.windows[row], ok = cell.Windows(text); !ok {
				parsed.unfit = append(parsed.unfit, row)
			}
		}
	}
	var dates []cell.Date
	parsed.eachPoint(func(p cell.Point) { dates = append(dates, p.Date) })
	parsed.order = orderOf(dates, planned)
	return parsed
}

func (c *timeColumn) eachPoint(visit func(cell.Point)) {
	for _, windows := range c.windows {
		for _, w := range windows {
			for _, p := range [...]cell.Point{w.From, w.To} {
				if !p.IsZero() {
					visit(p)
				}
			}
		}
	}
}

// calendar turns the points of a table's columns into those of the request.
type calendar struct {
	clock

	// day is the one that is planned, if it is known. zoned is set if there is a time zone.
	day   time.Time
	zoned bool
	// clocks is set if a cell has a clock time.
	clocks bool
	// bare is the unit of numbers under a heading with none, or clockDigits. doubt says what they are read as, if that is a guess.
	bare  heading.Unit
	doubt string
}

// clockDigits stands for numbers such as 8.30 and 0830, and noUnit for those that could be anything.
const clockDigits, noUnit heading.Unit = "h.mm", "?"

var (
	// clockOrNumber is 8.30, 8,30 or 0830.
	clockOrNumber = regexp.MustCompile(`^(?:([01]?\d|2[0-4])[.,]|(0\d))([0-5]\d)$`)
	likeClock     = regexp.MustCompile(`^([01]?\d|2[0-4])[.,]?([0-5]\d)$`)
)

func (k clock) calendarOf(t *table, columns []*timeColumn) *calendar {
	c := &calendar{clock: k, day: t.input.Settings.Date, zoned: t.input.Request.TimeZone != ""}
	var numbers []string
	fixed, closes, ranges := false, false, true
	for _, column := range columns {
		column.eachPoint(func(p cell.Point) {
			if day, _ := column.order.day(p.Date); !day.IsZero() && t.input.Settings.Date.IsZero() && (c.day.IsZero() || day.Before(c.day)) {
				c.day = day
			}
			if c.clocks = c.clocks || p.HasClock; p.Number != "" && p.Number != "0" && column.timeUnit() == "" {
				numbers, fixed, ranges = append(numbers, p.Number), fixed || column.fixed, ranges && column.holdsWindows()
				closes = closes || column.Field == heading.Latest
			}
		})
	}
	if numbers != nil && (k.presumed || ranges && k.unit != "") {
		c.guessBare(numbers, fixed, closes)
	}
	return c
}

// guessBare settles what numbers with no unit are. Under a fixed heading they stay seconds, unless no stop could be reached so soon.
func (c *calendar) guessBare(numbers []string, fixed, closes bool) {
	const hoursOfDay, minutesOfDay, largestClock = 24, 1440, 2400
	largest := 0.0
	for _, text := range numbers {
		value, _ := decimalOf(text)
		largest = max(largest, value)
	}
	asClocks := countOf(numbers, func(text string) bool { return len(text) > 2 && likeClock.MatchString(text) }) == len(numbers)
	switch {
	case !fixed && asClocks && slices.ContainsFunc(numbers, clockOrNumber.MatchString):
		c.bare, c.doubt = clockDigits, "a clock time"
	case largest <= hoursOfDay && (!fixed || closes && !c.clocks):
		c.bare, c.doubt = heading.Hours, "an hour of the day"
	case !c.presumed || largest > largestClock:
	case fixed:
		c.doubt = "seconds after midnight"
	case !asClocks && largest <= minutesOfDay:
		c.bare, c.doubt = heading.Minutes, "minutes after midnight"
	default:
		c.bare = noUnit
	}
}

// read gives each row's windows, or nil if the column does not fit.
func (c *calendar) read(t *table, column *timeColumn) [][]api.TimeWindow {
	return readColumn(t, column.column, func(e entry) (windows []api.TimeWindow, _ error) {
		if _, unfit := slices.BinarySearch(column.unfit, e.row); unfit {
			return nil, column.wanted()
		}
		for _, w := range column.windows[e.row] {
			from, err := c.time(e, column, w.From, false)
			to, other := c.time(e, column, w.To, true)
			if err = cmp.Or(err, other); err != nil {
				return nil, err
			}
			windows = append(windows, api.TimeWindow{Earliest: from, Latest: to})
		}
		return windows, nil
	})
}

func (c *calendar) time(e entry, column *timeColumn, p cell.Point, closes bool) (api.Time, error) {
	switch {
	case p.IsZero():
		return "", nil
	case closes && !column.fixed && !column.named && (p.Number == "0" || p.Number == "0.0"):
		column.guess = cmp.Or(column.guess, "has 0, which was read as no limit")
		return "", nil
	case p.Number != "":
		return c.number(e, column.column, p.Number)
	case c.unit == "" && !column.fixed: // the planner says it of the others
		return "", wholeMessage(fault.Quote(e.text) + " " + needsUnit)
	case !p.Date.IsZero():
		return c.dated(e, column, p, closes)
	default:
		return cell.ClockTime(p.Clock), nil
	}
}

func (c *calendar) number(e entry, column *column, text string) (api.Time, error) {
	const hoursOfDay = 24
	unit := column.timeUnit()
	if unit == "" && text != "0" {
		if unit = c.bare; column.guess == "" {
			column.guess = c.guessOf(text)
		}
	}
	value, err := e.number(text)
	switch parts := clockOrNumber.FindStringSubmatch(text); {
	case err != nil:
		return "", errors.New("must be a number, or a clock time such as 8:30")
	case unit == clockDigits:
		parts = likeClock.FindStringSubmatch(text)
		return api.Time(parts[1] + ":" + parts[2]), nil
	case unit == noUnit:
		return "", wholeMessage(fault.Quote(text) + " could be a clock time, minutes or seconds; write it like 9:00, or add a unit such as (min) to the heading")
	case parts != nil && value != 0 && column.timeUnit() == "":
		return "", fmt.Errorf("must be written %s%s:%s if it is a clock time, or %.4f if it is a number", parts[1], parts[2], parts[3], value)
	case unit == "" && c.clocks && value > 0 && value <= hoursOfDay:
		return "", wholeMessage(fault.Quote(text) + " is ambiguous among clock times; write it like 8:00")
	}
	column.Unit = cmp.Or(unit, column.Unit)
	return api.At(c.convert(column, value, unit)), nil
}

// guessOf words the doubt about a number, if there is one.
func (c *calendar) guessOf(text string) string {
	guess, clock := "has "+text+", which was read as "+c.doubt, "a clock time such as 8:30"
	if parts := likeClock.FindStringSubmatch(text); parts != nil {
		clock = parts[1] + ":" + parts[2] + " if it is a clock time"
	}
	switch {
	case c.doubt == "":
		return ""
	case c.bare == "":
		return guess + "; write " + clock + ", or give time_unit=minutes if it is minutes"
	default:
		return guess
	}
}

// dated gives a date-time. With no zone and no offset, it is a clock time whose hours go on from the day that is planned.
func (c *calendar) dated(e entry, column *timeColumn, p cell.Point, closes bool) (api.Time, error) {
	const lastSecond, longestClock = 24*3600 - 1, 1000 * 3600
	day, err := column.order.day(p.Date)
	if err != nil {
		return "", wholeMessage(fault.Quote(e.text) + " " + err.Error())
	}
	if closes && !p.HasClock {
		p.Clock = lastSecond
	}
	reading := day.Add(time.Duration(p.Clock) * time.Second)
	switch seconds := reading.Unix() - c.day.Unix(); {
	case c.zoned || p.Offset != "":
		return api.Time(reading.Format("2006-01-02T15:04:05") + p.Offset), nil
	case seconds < 0 && closes:
		return "", wholeMessage(fault.Quote(e.text) + " is before " + c.day.Format(time.DateOnly) + ", the day that is planned; correct it, or the setting date")
	case seconds >= longestClock && closes:
		return "", nil
	case seconds >= longestClock:
		return "", wholeMessage(fault.Quote(e.text) + " is " + strconv.Itoa(int(seconds/(lastSecond+1))) + " days after the first; plan one day at a time, or give the setting time_zone")
	default:
		return cell.ClockTime(int(max(seconds, 0))), nil
	}
}
