package sheet

import (
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// label is a name on an edge of the matrix, with its cell counted from 1.
type label struct {
	text        string
	row, column int
}

// grid is the shape of a matrix file, found before any memory is set aside for its costs.
type grid struct {
	sheet sheet
	// names is the row above the costs if there is one, and body the first rows below it.
	names sheetRow
	body  []sheetRow
	// rows holds the first cell of each row of costs.
	rows []label
	// margin is how many empty columns lie left of the table.
	margin int
	// first is the column of the first cost from 0, and width where the costs end.
	first, width int
	// top and left are the names along the edges, or nil.
	top, left []label
}

var noRoadWords = []string{"null", "none", "no road", "inf", "infinity", "∞"}

func isNoRoad(cell string) bool {
	return slices.ContainsFunc(noRoadWords, func(word string) bool { return len(word) == len(cell) && strings.EqualFold(word, cell) })
}

func isFilled(cell string) bool { return cell != "" }

func isCost(cell string) bool { return isNumber(cell) || isNoRoad(cell) }

// isName reports whether a cell can only be a name.
func isName(text string) bool { return isGiven(text) && !isCost(text) }

// matrixSheet takes the separator that gives the most numbers.
func matrixSheet(file File, limits format.Limits) (best sheet, head []sheetRow) {
	most := -1
	for _, s := range sheetsOf(MatrixFile, file, limits) {
		rows, costs := s.head(), 0
		for _, row := range rows {
			costs += countOf(row.cells, isCost)
		}
		if costs > most {
			best, head, most = s, rows, costs
		}
	}
	return best, head
}

// tableStart finds the first row of costs, and the row of names above it if there is one.
func tableStart(head []sheetRow) (names, first sheetRow) {
	if len(head) == 0 {
		return names, first
	}
	filled := func(row sheetRow) int { return countOf(row.cells, isFilled) }
	usual := filled(head[len(head)-1])
	for _, row := range head {
		switch costs := countOf(row.cells, isCost); {
		case 2*filled(row) < usual: // a title
		case costs > 0 && costs+countOf(row.cells, cell.IsDash) >= countOf(row.cells, isName):
			return names, row
		case filled(row) > 1:
			names = row
		}
	}
	return names, first
}

// findGrid finds the costs and the names of a matrix file, and warns of its other columns.
func findGrid(file File, stops *stopsTable, limits format.Limits) (*grid, error) {
	s, head := matrixSheet(file, limits)
	g, err := measureGrid(s, head, limits)
	if err != nil {
		return nil, err
	}
	order, unused, err := g.layOutColumns(stops)
	if err != nil {
		return nil, err
	}
	if order != nil {
		top, _ := g.headings(stops)
		warnOfColumns(&stops.input.Notes, s, top, unused)
		s.order = order
		if g, err = measureGrid(s, s.head(), limits); err != nil {
			return nil, err
		}
	}
	g.findEdges(stops)
	return g, nil
}

func measureGrid(s sheet, head []sheetRow, limits format.Limits) (*grid, error) {
	names, first := tableStart(head)
	g := &grid{sheet: s, names: names, margin: s.widest}
	for _, row := range head {
		if row.number >= first.number {
			g.body, g.margin = append(g.body, row), min(g.margin, slices.IndexFunc(row.cells, isFilled))
		}
	}
	for row, err := range s.rows() {
		if err != nil {
			return nil, err
		}
		if row.number >= first.number {
			g.rows = append(g.rows, label{text: strings.Clone(row.cell(g.margin)), row: row.number, column: g.margin + 1})
			g.width = max(g.width, len(row.cells))
		}
		const depotAndNames = 2
		if len(g.rows) > limits.Stops+depotAndNames {
			return nil, limits.TooMany("stops in the matrix")
		}
	}
	if first.cells == nil {
		return nil, s.refusef(api.CodeMalformed, 0, 0, "has no rows of numbers; give a row of costs for each place, parted by commas, semicolons or tabs")
	}
	return g, nil
}

// findEdges tells which edges hold names.
func (g *grid) findEdges(stops *stopsTable) {
	names, first, edge := g.names, g.body[0], textsOf(g.rows)
	columns, namedRows := g.width-g.margin, 2*countOf(edge, isName) > len(edge)
	numbered := false
	if names.cells == nil {
		numbered = columns == len(g.rows) && numbersAreNames(first.cells[g.margin:], edge, stops)
		topOnly := !namedRows && columns == len(g.rows)-1 && (isSequence(first.cells[g.margin:]) || stops.knowsAll(first.cells[g.margin:]))
		if numbered || topOnly || namedRows && !isName(edge[0]) && columns == len(g.rows) {
			names, g.rows = first, g.rows[1:]
		}
	}
	g.first = g.margin
	if namedRows || numbered || columns == len(g.rows)+1 && stops.knowsAll(textsOf(g.rows)) {
		g.left, g.first = g.rows, g.margin+1
	}
	if names.cells == nil {
		return
	}
	start := g.first
	if g.left != nil && len(names.cells)-g.margin == len(g.rows) && stops.knows(names.cell(g.margin)) {
		start = g.margin // there is no corner cell
	}
	for column := start; column < len(names.cells); column++ {
		g.top = append(g.top, label{text: names.cells[column], row: names.number, column: column + 1})
	}
}

// numbersAreNames tells ids along both edges from the first row and column of a symmetric matrix.
func numbersAreNames(top, left []string, stops *stopsTable) bool {
	if corner := top[0]; isCost(corner) || cell.IsDash(corner) || len(top) < 2 {
		return false
	}
	alike := slices.Equal(slices.Sorted(slices.Values(top[1:])), slices.Sorted(slices.Values(left[1:])))
	return len(top) == len(stops.rows)+1 && stops.chosen[heading.Index] == nil || alike && stops.knowsAll(top[1:])
}

func textsOf(labels []label) []string {
	texts := make([]string, len(labels))
	for i, l := range labels {
		texts[i] = l.text
	}
	return texts
}
