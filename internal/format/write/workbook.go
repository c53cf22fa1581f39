package write

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/write/words"
)

// value is a cell of a workbook. The zero value is an empty one. Text is always stored as text, so none is taken for a formula.
type value struct {
	text   string
	number *float64
	// format is that of a time.
	format string
	link   string
}

func text[Text ~string](t Text) value { return value{text: words.Plain(t)} }

func number(n float64) value { return value{number: &n} }

const clockFormat, dateFormat = "[hh]:mm", "yyyy-mm-dd hh:mm"

// moment is a time as a spreadsheet has it: in days, from midnight or from its first date.
func moment(clock words.Clock, at float64) value {
	const day = 24 * time.Hour
	told := clock.Long(at)
	if sinceMidnight, isClock := api.Time(told).Clock(); isClock {
		return value{number: new(sinceMidnight.Seconds() / day.Seconds()), format: clockFormat}
	}
	if instant, err := time.Parse(time.DateTime, told); err == nil && instant.Year() > 1900 {
		return value{number: new(float64(instant.Unix()-time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Unix()) / day.Seconds()), format: dateFormat}
	}
	if clock.Dated() {
		return text(told)
	}
	return number(at)
}

// worksheet has its header in its first row.
type worksheet struct {
	name string
	rows [][]value
}

func (p *worksheet) add(cells ...value) { p.rows = append(p.rows, cells) }

// dropEmpty removes those of some columns that have nothing under their headings. Every row must be as long as the header.
func (p *worksheet) dropEmpty(headings []string) {
	for column := len(p.rows[0]) - 1; column >= 0; column-- {
		filled := slices.ContainsFunc(p.rows[1:], func(cells []value) bool { return cells[column] != value{} })
		if !filled && slices.Contains(headings, p.rows[0][column].text) {
			for row, cells := range p.rows {
				p.rows[row] = slices.Delete(cells, column, column+1)
			}
		}
	}
}

func texts(headings ...string) (cells []value) {
	for _, heading := range headings {
		cells = append(cells, text(heading))
	}
	return cells
}

// book writes worksheets, and keeps the first error.
type book struct {
	*excelize.File

	styles map[string]int
	names  map[string]bool
	err    error
}

func (b *book) check(err error) { b.err = cmp.Or(b.err, err) }

func (b *book) style(style excelize.Style) int {
	id, err := b.NewStyle(&style)
	b.check(err)
	return id
}

func workbookOf(planSheets []worksheet) ([]byte, error) {
	b := book{File: excelize.NewFile(), names: map[string]bool{"history": true}} // Excel keeps that name for itself
	b.styles = map[string]int{
		"":          b.style(excelize.Style{Font: &excelize.Font{Bold: true}, Border: []excelize.Border{{Type: "bottom", Color: "000000", Style: 1}}}),
		clockFormat: b.style(excelize.Style{CustomNumFmt: new(clockFormat)}),
		dateFormat:  b.style(excelize.Style{CustomNumFmt: new(dateFormat)}),
	}
	for position, p := range planSheets {
		name := b.sheetName(p.name)
		if position == 0 {
			b.check(b.SetSheetName(b.GetSheetName(0), name))
		} else {
			_, err := b.NewSheet(name)
			b.check(err)
		}
		b.write(name, p.rows)
	}
	packed, err := b.WriteToBuffer()
	if err = errors.Join(b.err, err, b.Close()); err != nil {
		return nil, fmt.Errorf("writing a workbook: %w", err)
	}
	return packed.Bytes(), nil
}

// sheetName makes a name that Excel allows, and that no other sheet has.
func (b *book) sheetName(wanted string) string {
	const longest = 24 // of 31, which leaves room for a number
	var name []rune
	for _, r := range words.Plain(wanted) {
		if strings.ContainsRune(`:\/?*[]'`, r) || r > 0xffff {
			r = '_'
		}
		name = append(name, r)
	}
	base := cmp.Or(strings.TrimSpace(string(name[:min(len(name), longest)])), "Vehicle")
	unique := base
	for count := 2; b.names[strings.ToLower(strings.ToUpper(unique))]; count++ {
		unique = base + " (" + strconv.Itoa(count) + ")"
	}
	b.names[strings.ToLower(strings.ToUpper(unique))] = true
	return unique
}

// write fills a sheet, fits its columns to their cells, and sets it to print one page wide.
func (b *book) write(sheet string, rows [][]value) {
	const narrowest, widest = 7, 45
	widths := make([]int, len(rows[0]))
	for row, cells := range rows {
		for column, v := range cells {
			b.set(sheet, column+1, row+1, v)
			if len(cells) > 1 && column < len(widths) {
				widths[column] = max(widths[column], len([]rune(v.text)), len(v.format), len(numberCell(v.number))*min(1, 1-len(v.format)))
			}
		}
	}
	for column, width := range widths {
		name, _ := excelize.ColumnNumberToName(column + 1)
		b.check(b.SetColWidth(sheet, name, name, float64(min(max(width, narrowest), widest)+2)))
	}
	last, _ := excelize.CoordinatesToCellName(len(widths), 1)
	b.check(b.SetCellStyle(sheet, "A1", last, b.styles[""]))
	b.check(b.SetPanes(sheet, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	b.check(b.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}

func (b *book) set(sheet string, column, row int, v value) {
	cell, err := excelize.CoordinatesToCellName(column, row)
	switch b.check(err); {
	case v.number != nil:
		b.check(b.SetCellFloat(sheet, cell, *v.number, -1, 64))
	case v.text != "":
		b.check(b.SetCellStr(sheet, cell, v.text))
	}
	if v.format != "" {
		b.check(b.SetCellStyle(sheet, cell, cell, b.styles[v.format]))
	}
	if v.link != "" {
		b.check(b.SetCellHyperLink(sheet, cell, v.link, "External"))
	}
}
