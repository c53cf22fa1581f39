package sheet

// The columns of a table of stops that hold times.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// slot is a field and which of a stop's windows it belongs to.
type slot struct {
	field heading.Field
	nth   int
}

func (t *stopsTable) readTimes(k clock) {
	k.readDurations(t.table, heading.ServiceTime, func(row int, length *float64) { t.places[row].ServiceTime = length })
	k.readDurations(t.table, heading.SetupTime, func(row int, length *float64) { t.places[row].SetupTime = length })
	columns := t.timeColumns()
	calendar := k.calendarOf(t.table, columns)
	// The columns of a window go together by the number in their headings, such as "Earliest 2".
	ends := map[int][]readWindows{}
	for _, c := range columns {
		read := calendar.read(t.table, c)
		if c.used && c.fixed && c.guess != "" && calendar.bare == "" && k.presumed && t.input.Doubts == nil {
			t.input.Doubts = append(t.input.Doubts, c.quoted()+" "+c.guess)
		}
		if c.Field == heading.ReadyAt || c.Field == heading.Due {
			t.setPoints(c.column, read)
		} else if read != nil {
			ends[c.Nth] = append(ends[c.Nth], readWindows{c.column, read})
		}
	}
	for _, nth := range slices.Sorted(maps.Keys(ends)) {
		for row, windows := range t.joinEnds(ends[nth]) {
			t.places[row].TimeWindows = append(t.places[row].TimeWindows, windows...)
		}
	}
	for row := range t.places {
		if stop := &t.places[row]; len(stop.TimeWindows) == 1 {
			stop.TimeWindow, stop.TimeWindows = stop.TimeWindows[0], nil
		}
	}
}

func (t *stopsTable) setPoints(c *column, read [][]api.TimeWindow) {
	for row, own := range read {
		switch stop := &t.places[row]; {
		case own == nil:
		case c.Field == heading.ReadyAt:
			stop.ReadyAt = own[0].Earliest
		default:
			if stop.Due = own[0].Latest; t.isDepot(row) && stop.Due != api.At(0) && c.fixed {
				t.refuseOnDepot(row, c, "has no due time")
			}
		}
	}
}

// readWindows is a column with each row's windows.
type readWindows struct {
	*column

	rows [][]api.TimeWindow
}

// joinEnds makes windows of their ends. If one would end before it starts, the columns that may be passed over are.
func (t *stopsTable) joinEnds(ends []readWindows) [][]api.TimeWindow {
	joined := make([][]api.TimeWindow, len(t.rows))
	for _, end := range ends {
		for row, own := range end.rows {
			joined[row] = join(joined[row], own)
		}
	}
	row := slices.IndexFunc(joined, func(windows []api.TimeWindow) bool { return slices.ContainsFunc(windows, isReversed) })
	kept := slices.DeleteFunc(slices.Clone(ends), func(end readWindows) bool {
		if row >= 0 && !t.refusesBadCells(end.column) {
			end.used, end.note = false, fmt.Sprintf("in row %d, the window ends before it starts; after midnight the hours go on, as in 26:00", t.rows[row])
		}
		return !end.used
	})
	if len(kept) < len(ends) {
		return t.joinEnds(kept)
	}
	return joined
}

func isReversed(w api.TimeWindow) bool {
	opens, isClock := w.Earliest.Clock()
	if closes, alike := w.Latest.Clock(); isClock && alike {
		return closes < opens
	}
	from, isNumber := w.Earliest.Number()
	to, alike := w.Latest.Number()
	return isNumber && alike && to < from
}

// join fills the open ends of a window from a second column.
func join(first, second []api.TimeWindow) []api.TimeWindow {
	if len(first) != 1 || len(second) != 1 {
		return append(first, second...)
	}
	return []api.TimeWindow{{Earliest: cmp.Or(first[0].Earliest, second[0].Earliest), Latest: cmp.Or(first[0].Latest, second[0].Latest)}}
}

// timeColumns chooses a column for each end of each window, or one for both, and those of the other points in time.
func (t *stopsTable) timeColumns() []*timeColumn {
	for _, c := range t.candidates("") {
		if !heading.Has(c.title, "other", "pickup", "break", "shift") && c.all(isClockWindow) {
			c.Field, c.Weak = heading.TimeWindow, true
		}
	}
	var columns []*timeColumn
	taken := map[slot]bool{}
	for _, c := range t.candidates(heading.Earliest, heading.Latest, heading.TimeWindow, heading.Due, heading.ReadyAt) {
		own := slot{c.Field, c.Nth}
		if ends := c.Field == heading.Earliest || c.Field == heading.Latest; taken[own] || ends && taken[slot{heading.TimeWindow, c.Nth}] ||
			c.holdsWindows() && (taken[slot{heading.Earliest, c.Nth}] || taken[slot{heading.Latest, c.Nth}]) {
			c.note = "another column gives that time"
			continue
		}
		parsed := parseTimes(c, t.input.Settings.Date)
		switch {
		case c.Weak && !c.all(isTime), !c.fixed && !c.named && c.all(isFlag):
		case parsed.unfit != nil && !t.refusesBadCells(c):
			row := parsed.unfit[0]
			c.note = fmt.Sprintf("in row %d, it %v, not %s", t.rows[row], c.wanted(), fault.Quote(c.cells[row]))
		default:
			columns, taken[own] = append(columns, parsed), c.filled() > 0 || c.fixed && !t.has(heading.TimeWindow)
		}
	}
	// A bare "start" or "to" is an end of a window only beside the other end.
	return slices.DeleteFunc(columns, func(c *timeColumn) bool {
		return c.Weak && !c.holdsWindows() && (!taken[slot{heading.Earliest, c.Nth}] || !taken[slot{heading.Latest, c.Nth}])
	})
}

func isFlag(text string) bool {
	_, ok := cell.Truth(text)
	return ok
}

func isClockWindow(text string) bool {
	windows, _ := cell.Windows(text)
	return len(windows) > 0 && windows[0].From.HasClock && windows[0].To.HasClock
}
