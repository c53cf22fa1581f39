package sheet

import (
	"errors"
	"fmt"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/bulk"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// matrixTable is a CSV file of costs, from the place of a row to that of a column.
type matrixTable struct {
	*grid

	stops    *stopsTable
	faults   *fault.List
	numerals numerals
	// columns holds, for the place of each row, the position of its column.
	columns []int
	// negatives counts the costs below 0.
	negatives int
}

func readMatrix(g *grid, stops *stopsTable) (*matrixTable, error) {
	size := len(g.rows)
	m := &matrixTable{grid: g, stops: stops, faults: &stops.input.Faults, numerals: numerals{sheet: g.sheet}, columns: make([]int, size)}
	for row := range m.columns {
		m.columns[row] = row
	}
	known := len(*m.faults)
	if m.placeRows(); len(*m.faults) > known || m.faults.Full() {
		return nil, m.faults.Err(api.CodeInvalid)
	}
	if columns := g.width - g.first; size == 0 || columns < size-1 || size*size > 2*len(g.sheet.text) {
		return nil, g.sheet.refusef(api.CodeInvalid, 0, 0, "has %d rows, but too few costs; it must be square, with a cost in every cell off the diagonal", size)
	}
	return m, m.readCosts()
}

// placeRows gives each place its row: by name, by its index, or else by the order of the stops file.
func (m *matrixTable) placeRows() {
	top, left := textsOf(m.top), textsOf(m.left)
	unnamed := isSequence(top) && isSequence(left) && !m.stops.knowsAll(append(top, left...)) && !m.stops.hasFixed(heading.ID)
	switch {
	case (m.top != nil || m.left != nil) && !unnamed:
		if m.left == nil && len(m.top) != len(m.rows) {
			m.faults.Add(m.sheet.faultf(m.top[0].row, 0, "has %d names, but %d rows of costs follow; it must be square", len(m.top), len(m.rows)))
			return
		}
		m.matchNames()
	case m.stops.chosen[heading.Index] != nil:
		for place, index := range readColumn(m.stops.table, m.stops.chosen[heading.Index], readIndex) {
			m.stops.places[place].Index = &index
		}
	case len(m.rows) != len(m.stops.places):
		m.faults.Add(m.sheet.faultf(0, 0, "has %d rows of costs, but the stops file has %d places, the depot included; give each a row and a column, in that file's order or with names along the edges",
			len(m.rows), len(m.stops.places)))
	default:
		for place := range m.stops.places {
			m.stops.places[place].Index = &place
		}
	}
}

func readIndex(e entry) (int, error) {
	index, err := readWhole(e)
	if err != nil {
		return 0, errors.New("must be a row of the matrix, counted from 0")
	}
	return index, nil
}

func (m *matrixTable) readCosts() error {
	size := len(m.rows)
	block, matrix := bulk.Make[float64](size*size), make(api.Matrix, size)
	for from := range matrix {
		matrix[from] = block[from*size:][:size:size]
	}
	m.stops.input.Request.Matrix = matrix
	from := 0
	for row, err := range m.sheet.rows() {
		if err != nil {
			return err
		}
		if row.number < m.rows[0].row {
			continue
		}
		if m.readRow(row, from, matrix[from]); m.faults.Full() {
			return m.faults.Err(api.CodeInvalid)
		}
		if m.negatives >= fault.Most {
			return nil // the planner refuses these by name, and would list no more
		}
		from++
	}
	for _, doubt := range m.numerals.ambiguous() {
		m.faults.Add(doubt)
	}
	return nil
}

func (m *matrixTable) readRow(row sheetRow, from int, costs []float64) {
	if len(row.cells) > m.first+len(costs) {
		m.faults.Add(m.sheet.faultf(row.number, len(row.cells), "this row has %d costs, but the matrix has %d rows; make it square, and put quotes around a cell that holds %q",
			len(row.cells)-m.first, len(costs), rune(m.sheet.separator)))
		return
	}
	for to, position := range m.columns {
		if to == from {
			continue
		}
		column := m.first + position
		cell := row.cell(column)
		cost, err := m.numerals.read(cell, row.number, column+1)
		switch {
		case err == nil:
			if costs[to] = cost; cost < 0 {
				m.negatives++
			}
		case isNoRoad(cell):
			costs[to] = api.NoRoad
		default:
			found := m.sheet.faultf(row.number, column+1, "the cost is %s; write a number, or null for no road", describeCell(cell))
			found.Pointer = fmt.Sprintf("/matrix/%d/%d", from, to)
			m.faults.Add(found)
		}
	}
}

func describeCell(cell string) string {
	if cell == "" {
		return "empty"
	}
	return fault.Quote(cell)
}
