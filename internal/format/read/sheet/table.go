package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
	"example.com/milkrun/internal/format/scan"
)

// table is a file with a header, held by its columns.
type table struct {
	header

	input *format.SolveInput
	// rows has the number in the file of each row.
	rows []int
	// pointer gives where a row stands in the request.
	pointer func(row int) string
	// strict is set for a table that the first release could not plan. In any other, a column
	// without a fixed heading is passed over with a warning if one of its cells does not fit.
	strict bool
	// fixedMarks and marks are what the columns with fixed headings, and all of them, show of the decimal mark.
	fixedMarks, marks numerals
}

func (k tableKind) read(file File, limits format.Limits, input *format.SolveInput, most int, tooMany error) (*table, error) {
	whole := sheet{file: k.file, name: file.Sheet}
	h := k.findHeader(file, input.Settings.Columns, limits)
	if file.Sheet == "" && scan.LostLineBreaks(file.Text) && !h.isOnlyAHeader() {
		return nil, whole.refusef(api.CodeMalformed, 0, 0, "%s; it needs a header, then a row for each %s", scan.StrippedLines, k.entry)
	}
	if h.known == 0 {
		h = k.headerOfUnknownWords(file, input.Settings.Columns, limits)
	}
	if h.cells == nil {
		return nil, whole.refusef(api.CodeMalformed, 0, 0, "has no header; begin with a row that names the columns, such as: %s", k.example)
	}
	t := &table{header: h, input: input}
	if err := t.refuseRepeats(); err != nil {
		return nil, err
	}
	if err := t.readRows(most, tooMany); err != nil {
		return nil, err
	}
	if len(t.rows) == 0 {
		return nil, t.sheet.refusef(api.CodeInvalid, t.number, 0, "nothing follows the header; add a row for each %s", k.entry)
	}
	t.takeUnits()
	t.surveyMarks()
	return t, nil
}

func (t *table) refuseRepeats() error {
	seen := map[heading.Meaning]bool{}
	for _, c := range t.columns {
		if c.fixed && seen[c.Meaning] {
			return t.refusef(t.number, c, "the column %s is repeated; remove or rename one", c.quoted())
		}
		seen[c.Meaning] = seen[c.Meaning] || c.fixed
	}
	return nil
}

func (t *table) readRows(most int, tooMany error) error {
	beside := 0
	for row, err := range t.sheet.rows() {
		switch {
		case err != nil:
			return err
		case row.number < t.number && len(row.cells) > 1 && slices.ContainsFunc(row.cells, isNumber):
			t.input.WarnUnused(fmt.Sprintf("row %d of %s is above the header, and was not used", row.number, t.sheet.label()))
		case row.number <= t.number:
		case len(row.cells) > len(t.cells) && t.sheet.name == "":
			return t.sheet.refusef(api.CodeMalformed, row.number, len(row.cells), "%s has no heading; name its column, or put quotes around a cell that holds %q",
				fault.Quote(row.cells[len(row.cells)-1]), rune(t.sheet.separator))
		default:
			if len(row.cells) > len(t.cells) {
				beside = cmp.Or(beside, row.number)
			}
			if t.add(row); len(t.rows) > most {
				return tooMany
			}
		}
	}
	if beside > 0 {
		t.input.WarnUnused(fmt.Sprintf("%s has cells to the right of its last heading, first in row %d, which were not used", t.sheet.label(), beside))
	}
	return nil
}

// add keeps a row, unless it is empty under the header, is a line of dashes, or repeats the header, as a printed list does on each page.
func (t *table) add(row sheetRow) {
	within := row.cells[:min(len(row.cells), len(t.cells))]
	isRule := len(t.cells) > 1 && len(within) == 1 && len(within[0]) > 2 && strings.Trim(within[0], "`-=_*") == ""
	if countOf(within, isFilled) == 0 || isRule || len(within) > 1 && slices.Equal(within, t.cells) {
		return
	}
	t.rows = append(t.rows, row.number)
	for _, c := range t.columns {
		c.cells = append(c.cells, row.cell(c.at))
	}
}

// keep drops the rows that are not wanted.
func (t *table) keep(wanted func(row int) bool) {
	count := 0
	for row := range t.rows {
		if !wanted(row) {
			continue
		}
		t.rows[count] = t.rows[row]
		for _, c := range t.columns {
			c.cells[count] = c.cells[row]
		}
		count++
	}
	t.rows = t.rows[:count]
	for _, c := range t.columns {
		c.cells = c.cells[:count]
	}
}

// surveyMarks learns the decimal mark from the columns that may hold numbers.
func (t *table) surveyMarks() {
	measured := []heading.Field{heading.Demand, heading.X, heading.Y, heading.ServiceTime, heading.Earliest, heading.Latest, heading.LateRate, heading.Due}
	texts := []heading.Field{"", heading.Ignore, heading.ID, heading.Name, heading.Address, heading.Details, heading.Skills, heading.Allowed}
	t.fixedMarks, t.marks = numerals{sheet: t.sheet}, numerals{sheet: t.sheet}
	for _, c := range t.columns {
		if slices.Contains(texts, c.Field) {
			continue
		}
		for _, text := range c.cells {
			if !strings.ContainsAny(text, ".,") {
				continue
			}
			number, _ := cell.Quantity(strings.TrimRight(text, "% "))
			if t.marks.learn(number); c.fixed && slices.Contains(measured, c.Field) {
				t.fixedMarks.learn(number)
			}
		}
	}
}

func (t *table) fault(row int, c *column, detail string) api.FieldError {
	found := t.sheet.faultf(t.rows[row], c.at+1, "%s", detail)
	found.Pointer, found.Heading = t.pointer(row)+pathOf(c.Field), c.title
	return found
}

// refusef is a fault after which reading cannot go on. The row is a number in the file.
func (t *table) refusef(number int, c *column, format string, args ...any) error {
	faults := fault.List{t.sheet.faultf(number, c.at+1, format, args...)}
	faults[0].Heading = c.title
	return faults.Err(api.CodeInvalid)
}

func (t *table) rowsWhere(holds func(row int) bool) (rows []int) {
	for row := range t.rows {
		if holds(row) {
			rows = append(rows, row)
		}
	}
	return rows
}
