package sheet

import (
	"slices"

	"example.com/milkrun/api"
)

// aside is a column of a matrix file that holds no costs: the rows' names, say, or remarks.
type aside struct {
	column int
	// cells are those of the first rows.
	cells []string
	// known counts the cells that name a place.
	known int
}

// layOutColumns finds the order of columns that gives a matrix its usual shape:
// the rows' names, if there are any, and then the costs. The order is nil if the
// file has that shape already, or if no order would make it square.
func (g *grid) layOutColumns(stops *stopsTable) (order, unused []int, err error) {
	top, body := g.headings(stops)
	costs, asides := g.sortColumns(top, body, stops)
	if len(asides) == 0 || len(asides) > mostListedColumns || len(asides) == 1 && asides[0].column == g.margin && (asides[0].known > 0 || asides[0].filled()) {
		return nil, nil, nil
	}
	left, err := g.namingColumn(asides, top, stops)
	if err != nil {
		return nil, nil, err
	}
	for _, a := range asides {
		if a.column == left {
			order = append(order, left)
		} else {
			unused = append(unused, a.column)
		}
	}
	if !g.squareWith(costs, left >= 0, stops) {
		return nil, nil, nil
	}
	return append(order, costs...), unused, nil
}

// headings gives the row of names and the first rows below it. The first row of
// numbers is that row only if it has an id above each column of a square of costs.
func (g *grid) headings(stops *stopsTable) (top sheetRow, body []sheetRow) {
	if g.names.cells == nil && len(g.body) > 2 {
		top, body = g.body[0], g.body[1:]
		costs, _ := g.sortColumns(top, body, stops)
		if size := len(g.rows) - 1; len(costs) == size && stops.countKnown(top.pick(nil, costs).cells) == size {
			return top, body
		}
	}
	return g.names, g.body
}

func columnOf(rows []sheetRow, column int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row.cell(column)
	}
	return cells
}

// sortColumns tells the costs from the asides, and gives up past mostListedColumns of those.
// A column of numbers is an aside only under a heading that names no place, and
// only if it stands left of all that do, or holds row numbers or ids.
func (g *grid) sortColumns(top sheetRow, body []sheetRow, stops *stopsTable) (costs []int, asides []aside) {
	firstNamed := slices.IndexFunc(top.cells, stops.knows)
	for column := 0; column < max(g.width, len(top.cells)) && len(asides) <= mostListedColumns; column++ {
		heading, cells := top.cell(column), columnOf(body, column)
		named, text := stops.knows(heading), 2*countOf(cells, isCost) < len(cells)
		switch {
		case column < g.margin && (heading == "" || named):
		case text && (!named || column == g.margin),
			!named && top.cells != nil && !isCost(heading) && (column < firstNamed || isSequence(cells) || stops.knowsAll(cells)):
			asides = append(asides, aside{column: column, cells: cells, known: stops.countKnown(cells)})
		default:
			costs = append(costs, column)
		}
	}
	return costs, asides
}

// filled reports whether most rows have something in the column.
func (a aside) filled() bool { return 2*countOf(a.cells, isFilled) > len(a.cells) }

// namingColumn is the column that names the rows, or -1. A first column of
// unknown names is taken too, so that they are reported and not passed over.
func (g *grid) namingColumn(asides []aside, top sheetRow, stops *stopsTable) (int, error) {
	topBy, _ := stops.naming(top.cells)
	best := aside{column: -1}
	for _, a := range asides {
		if a.column == g.margin && a.filled() {
			best = a
		}
		if a.known == 0 || !a.filled() {
			continue
		}
		if stops.differ(best.cells, a.cells) {
			return 0, g.sheet.refusef(api.CodeInvalid, g.body[0].number, a.column+1,
				"this column and column %d both name the rows, but not alike; remove one of them", best.column+1)
		}
		// Of a column of ids and one of names, the kind that the top has is taken.
		if by, _ := stops.naming(a.cells); a.known > best.known || a.known == best.known && top.cells != nil && by == topBy {
			best = a
		}
	}
	return best.column, nil
}

// squareWith reports whether the columns are as many as the rows, once any ids along the edges are set apart.
func (g *grid) squareWith(costs []int, namedRows bool, stops *stopsTable) bool {
	switch len(costs) - len(g.rows) {
	case 0:
		return true
	case 1:
		return !namedRows && stops.knowsAll(columnOf(g.body, costs[0]))
	case -1:
		top := g.body[0].pick(nil, costs).cells
		return g.names.cells == nil && len(top) > 0 && (isSequence(top) || stops.knowsAll(top))
	default:
		return false
	}
}
