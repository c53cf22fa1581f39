package sheet

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// dateOrder is what is known of the order of day and month in a column.
type dateOrder struct{ dayFirst, monthFirst bool }

// orderOf takes the order from a date that has only one reading, or else from the day that is planned.
func orderOf(dates []cell.Date, planned time.Time) (o dateOrder) {
	var byPlan dateOrder
	for _, d := range dates {
		if d.DayFirst.Equal(d.MonthFirst) {
			continue
		}
		o = dateOrder{o.dayFirst || d.MonthFirst.IsZero(), o.monthFirst || d.DayFirst.IsZero()}
		byPlan = dateOrder{byPlan.dayFirst || d.DayFirst.Equal(planned), byPlan.monthFirst || d.MonthFirst.Equal(planned)}
	}
	if o == (dateOrder{}) {
		return byPlan
	}
	return o
}

func (o dateOrder) day(d cell.Date) (time.Time, error) {
	switch {
	case d.DayFirst.Equal(d.MonthFirst), d.MonthFirst.IsZero(), o.dayFirst && !o.monthFirst:
		return d.DayFirst, nil
	case d.DayFirst.IsZero(), o.monthFirst && !o.dayFirst:
		return d.MonthFirst, nil
	default:
		return time.Time{}, fmt.Errorf("could be %s or %s. Which is it? Give the setting date, as in date=%s, or write dates that way",
			d.DayFirst.Format("2 January"), d.MonthFirst.Format("2 January"), d.DayFirst.Format(time.DateOnly))
	}
}

// keepTheDay reads a column of dates. With the setting date it leaves out the rows of other days.
func (t *stopsTable) keepTheDay() error {
	found, planned := t.candidates(heading.Date), t.input.Settings.Date
	if len(found) == 0 || !found[0].Sure() {
		return nil
	}
	c := found[0]
	days, row, err := daysOf(c, planned)
	distinct := slices.CompactFunc(slices.SortedFunc(slices.Values(slices.DeleteFunc(slices.Clone(days), time.Time.IsZero)), time.Time.Compare), time.Time.Equal)
	switch {
	case err != nil && (c.named || !planned.IsZero() && c.hasDigits()):
		return t.refusef(t.rows[row], c, "%s %v", fault.Quote(c.cells[row]), err)
	case err != nil:
		c.note = fmt.Sprintf("in row %d, %s %v", t.rows[row], fault.Quote(c.cells[row]), err)
	case len(distinct) > 1 && planned.IsZero():
		c.note = fmt.Sprintf("it has %d days, whose stops are all planned as one day; to plan one of them, give date=%s", len(distinct), distinct[0].Format(time.DateOnly))
	case len(distinct) == 0:
	case planned.IsZero():
		c.used, t.input.Settings.Date = true, distinct[0]
	case !slices.ContainsFunc(distinct, planned.Equal):
		return t.refusef(t.number, c, "no row is for %s; give a date that the column has, such as date=%s, or %s",
			planned.Format(time.DateOnly), distinct[0].Format(time.DateOnly), c.settingFor(heading.Ignore))
	default:
		all := len(t.rows)
		t.keep(func(row int) bool { return days[row].IsZero() || days[row].Equal(planned) || t.marksDepot(row) })
		if c.used = true; len(t.rows) < all {
			t.input.Warn(api.WarningUnusedInput, fmt.Sprintf("%d of the rows of %s are for other days than %s, and were not used", all-len(t.rows), t.sheet.label(), planned.Format(time.DateOnly)))
		}
	}
	return nil
}

// marksDepot reports whether a row is called a depot, and so belongs to every day.
func (t *stopsTable) marksDepot(row int) bool {
	return slices.ContainsFunc(t.candidates(heading.ID, heading.Name, heading.Type, heading.Depot), func(c *column) bool {
		marked, _ := cell.Truth(c.cells[row])
		return marked && c.Field == heading.Depot || isDepotWord(c.cells[row]) || c.cells[row] != "" && c.cells[row] == t.input.Settings.Depot
	})
}

// daysOf gives each row's day, or the first row that has none for certain.
func daysOf(c *column, planned time.Time) (days []time.Time, row int, err error) {
	dates := make([]cell.Date, len(c.cells))
	for row, text := range c.cells {
		p, _ := cell.ReadPoint(text)
		if dates[row] = p.Date; isGiven(text) && (p.Date.IsZero() || p.Clock > 0) {
			return nil, row, errors.New("is not a date such as 2027-03-02")
		}
	}
	order := orderOf(dates, planned)
	days = make([]time.Time, len(dates))
	for row, date := range dates {
		if days[row], err = order.day(date); err != nil {
			return nil, row, err
		}
	}
	return days, 0, nil
}
