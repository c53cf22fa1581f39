package sheet

import (
	"slices"
	"strconv"
	"strings"

	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

const (
	longestHeading = 100
	// mostColumns is how many columns are looked into. Of those beyond, only the fixed headings and those that the setting names are read.
	mostColumns = 100
)

// tableKind is what a table with a header lists: stops, vehicles or pairs of places.
type tableKind struct {
	file  string
	rules heading.Rules
	// entry is what one row stands for, and example is a header of that kind.
	entry, example string
}

var (
	stopsKind    = tableKind{StopsFile, heading.Stops, "stop", "name,demand,lat,lon"}
	vehiclesKind = tableKind{VehiclesFile, heading.Vehicles, "vehicle", "name,capacity,shift"}
	pairsKind    = tableKind{MatrixFile, heading.Pairs, "pair of places", "from,to,minutes"}
)

// header is the row of a table that names its columns.
type header struct {
	sheetRow

	sheet   sheet
	columns []*column
	// known counts the fields that its headings settle.
	known int
}

// column gives what the setting columns, the fixed headings or else the rules make of a heading.
func (k tableKind) column(at int, title string, byRules bool, named []format.NamedColumn) *column {
	c := &column{at: at, title: title, Meaning: heading.Meaning{Nth: 1}}
	if byRules && title != "" {
		c.Meaning = k.rules.Read(title)
	}
	if fixed, known := fixedMeaning(title); known && k.file == StopsFile {
		c.Field, c.Rank, c.Guess, c.Weak, c.fixed = fixed.Field, fixed.Rank, false, false, true
	}
	for _, n := range named {
		field := heading.Field(n.Field)
		if k.names(n.Heading, at, title) && (field == heading.Ignore || slices.Contains(k.rules.Fields(), field)) {
			c.Field, c.Rank, c.Guess, c.Weak, c.fixed, c.named = field, 0, false, false, false, true
			if n.Unit != "" {
				c.Unit = heading.UnitOf(n.Unit)
			}
			c.setting = n.Heading
		}
	}
	return c
}

// names reports whether the setting columns means a column, by its heading or as #3. Either may follow the name of the file and a dot.
func (k tableKind) names(given string, at int, title string) bool {
	own, qualified := strings.CutPrefix(given, k.file+".")
	if own == "#"+strconv.Itoa(at+1) {
		return qualified || k.file == StopsFile
	}
	key := heading.Key(title)
	return title != "" && strings.EqualFold(own, title) || key != "" && own != "" && own[0] != '#' && heading.Key(own) == key
}

func (k tableKind) headerOf(s sheet, row sheetRow, named []format.NamedColumn) header {
	h, fields := header{sheetRow: row, sheet: s}, map[heading.Field]bool{}
	// A row of data may hold such words too, but seldom without a number.
	numbers := slices.ContainsFunc(row.cells, isNumber)
	for at, title := range row.cells {
		if at >= mostColumns && title == "" {
			continue
		}
		c := k.column(at, title, at < mostColumns, named)
		if at < mostColumns || c.Field != "" {
			h.columns = append(h.columns, c)
		}
		if c.fixed || c.named && c.setting[0] != '#' || c.Sure() && !c.named && !numbers {
			fields[c.Field] = true
		}
	}
	if h.known = len(fields); h.known == 1 && (fields[heading.Depot] || numbers) {
		h.known = 0
	}
	return h
}

// findHeader takes the separator and the row that give the most known columns.
func (k tableKind) findHeader(file File, named []format.NamedColumn, limits format.Limits) (best header) {
	for _, s := range sheetsOf(k.file, file, limits) {
		for _, row := range s.head() {
			if len(row.cells) < best.known || best.known > 1 && countOf(row.cells, isNumber) > len(row.cells)-best.known {
				continue
			}
			h := k.headerOf(s, row, named)
			if h.known > best.known || h.known == best.known && h.known > 0 && len(h.cells) > len(best.cells) && h.number <= best.number {
				best = h
			}
		}
	}
	return best
}

// headerOfUnknownWords takes the widest first row of text, above a row with a number.
func (k tableKind) headerOfUnknownWords(file File, named []format.NamedColumn, limits format.Limits) (best header) {
	for _, s := range sheetsOf(k.file, file, limits) {
		head := s.head()
		first := slices.IndexFunc(head, func(row sheetRow) bool { return len(row.cells) > 1 })
		if first >= 0 && first+1 < len(head) && len(head[first].cells) > len(best.cells) &&
			countOf(head[first].cells, isNumber) == 0 && countOf(head[first+1].cells, isNumber) > 0 {
			best = k.headerOf(s, head[first], named)
		}
	}
	return best
}

// isOnlyAHeader tells a mere header from a whole table whose rows have run together on one line.
func (h header) isOnlyAHeader() bool {
	return h.known > 0 && !slices.ContainsFunc(h.cells, isNumber) && 3*h.known >= len(h.cells)
}

func (h header) has(fields ...heading.Field) bool {
	return slices.ContainsFunc(h.columns, func(c *column) bool { return slices.Contains(fields, c.Field) })
}
