package json

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/bulk"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/scan"
)

// fewPlaces is the room that the rows of a matrix, and the cells of its first, begin with.
const fewPlaces = 16

// span is what lies between the brackets of a matrix.
type span struct{ start, end int }

// without gives a text whose matrices are empty. The decoder would double the time that
// they take, so it reads this copy, and a matrixReader reads each matrix from the text itself.
func without(text []byte, matrices []span) []byte {
	if len(matrices) == 0 {
		return text
	}
	var pieces [][]byte
	at := 0
	for _, matrix := range matrices {
		pieces, at = append(pieces, text[at:matrix.start]), matrix.end
	}
	return slices.Concat(append(pieces, text[at:])...)
}

// matrix reads the bulk of a request. The text before it is valid, so the survey has found it.
func (r *reader) matrix(matrix *api.Matrix) (err error) {
	pointer := string(r.decoder.StackPointer())
	if entered, err := r.open('[', "a list of rows"); !entered {
		return err
	}
	if len(r.matrices) == 0 || r.matrices[0].start != r.offset() {
		return fmt.Errorf("the survey missed the matrix at %s", pointer)
	}
	next := r.matrices[0]
	cells := matrixReader{
		text: r.text, at: next.start, end: next.end, pointer: pointer, faults: r.faults,
		scratch: make([]float64, 0, fewPlaces),
		longest: 1000 + int(math.Sqrt(float64(next.end-next.start))),
	}
	if *matrix, err = cells.rows(); err != nil {
		return err
	}
	r.matrices, r.skipped = r.matrices[1:], r.skipped+next.end-next.start
	return r.close()
}

// matrixReader reads a JSON matrix in one pass, into one block of memory.
// It takes plain numbers itself, and leaves all other values to jsontext.
type matrixReader struct {
	text    []byte
	at, end int
	pointer string
	faults  *fault.List
	// longest is a side that no square matrix in the text can have. It bounds the memory that any other takes.
	longest int

	scratch []float64
	// spare is the rest of the block.
	spare []float64
	// decoder is made when a value first needs it.
	decoder *jsontext.Decoder
	rest    *bytes.Buffer
}

// rows reads from after the matrix's opening bracket.
func (m *matrixReader) rows() (api.Matrix, error) {
	matrix := make(api.Matrix, 0, fewPlaces)
	for !m.take(']') {
		if len(matrix) > 0 && !m.take(',') {
			return nil, m.unclosed()
		}
		if len(matrix) > m.longest {
			return nil, m.oblong("rows than columns")
		}
		row, err := m.row(len(matrix))
		if err != nil {
			return nil, err
		}
		matrix = append(matrix, row)
	}
	return matrix, nil
}

func (m *matrixReader) row(from int) (row []float64, err error) {
	if !m.take('[') {
		raw, err := m.value()
		if err == nil {
			err = m.refuse(fmt.Sprintf("%s/%d", m.pointer, from), "a list of costs", raw)
		}
		return nil, err
	}
	row = m.scratch[:0]
	for !m.take(']') {
		if len(row) > 0 && !m.take(',') {
			return nil, m.unclosed()
		}
		if len(row) > m.longest {
			return nil, m.oblong("columns than rows")
		}
		cost, end := plainCost(m.text, m.at)
		if end > m.at {
			m.at = end
		} else if cost, err = m.otherCell(from, len(row)); err != nil {
			return nil, err
		}
		row = append(row, cost)
	}
	m.scratch = row
	return m.keep(row, from), nil
}

func (m *matrixReader) oblong(more string) error {
	m.faults.Addf(m.pointer, "has more %s; it must be square, with a list for each row", more)
	return m.faults.Err(api.CodeInvalid)
}

// keep copies a row into the block. The first row tells the size of a square
// matrix, but no more is set aside than the rest of its text could fill.
func (m *matrixReader) keep(row []float64, from int) []float64 {
	width := len(row)
	if from == 0 {
		const shortestCell = len("0,")
		m.spare = bulk.Make[float64](min(width*width, width+max(0, m.end-m.at)/shortestCell))
	}
	if width > len(m.spare) {
		return slices.Clone(row)
	}
	kept := m.spare[:width:width]
	m.spare = m.spare[width:]
	copy(kept, row)
	return kept
}

// take skips white space, and then the given byte if it is next.
func (m *matrixReader) take(wanted byte) bool {
	for ; m.at < len(m.text); m.at++ {
		if c := m.text[m.at]; c == wanted {
			m.at++
			return true
		} else if !scan.IsSpace(c) {
			break
		}
	}
	return false
}

func (m *matrixReader) unclosed() error {
	if m.at == len(m.text) {
		return explain(m.text, m.at, io.ErrUnexpectedEOF)
	}
	return scan.ProblemAt(api.CodeMalformed, m.text, m.at, "expected a comma or a closing bracket in the matrix")
}

// plainCost reads white space and then null, or a number of up to 19 digits and
// a modest exponent. For anything else, end is at. Above 15 digits it can be
// off in the last bit, which is far below the six decimals that count.
func plainCost(text []byte, at int) (cost float64, end int) {
	start := at
	for start < len(text) && scan.IsSpace(text[start]) {
		start++
	}
	whole, end := scan.Digits(text, start, 0)
	digits, decimals := end-start, 0
	if digits == 0 && bytes.HasPrefix(text[start:], []byte("null")) {
		return api.NoRoad, start + len("null")
	}
	if digits == 0 && start+1 < len(text) && text[start] == '-' && text[start+1]-'0' <= 9 {
		if cost, end = plainCost(text, start+1); end > start+1 {
			return -cost, end
		}
	}
	if digits == 0 || digits > 1 && text[start] == '0' {
		return 0, at
	}
	if point := end; point < len(text) && text[point] == '.' {
		whole, end = scan.Digits(text, point+1, whole)
		if decimals = end - point - 1; decimals == 0 {
			return 0, at
		}
	}
	if digits+decimals >= len(scan.PowersOfTen) {
		return 0, at
	}
	if end < len(text) && text[end]|0x20 == 'e' {
		if cost, end = scaled(whole, decimals, text, end+1); end == 0 {
			return 0, at
		}
		return cost, end
	}
	return float64(whole) / scan.PowersOfTen[decimals], end
}

// scaled applies the exponent that begins at text[at] to digits of which so many are decimals.
// For one that is too large or is none, end is 0.
func scaled(digits uint64, decimals int, text []byte, at int) (cost float64, end int) {
	sign := 1
	if at < len(text) && (text[at] == '-' || text[at] == '+') {
		if at++; text[at-1] == '-' {
			sign = -1
		}
	}
	exponent, end := scan.Digits(text, at, 0)
	switch power := sign*int(exponent) - decimals; {
	case end == at || end > at+3 || max(power, -power) >= len(scan.PowersOfTen):
		return 0, 0
	case power < 0:
		return float64(digits) / scan.PowersOfTen[-power], end
	default:
		return float64(digits) * scan.PowersOfTen[power], end
	}
}

// otherCell reads any other number, or what is no cost and only the diagonal may hold.
func (m *matrixReader) otherCell(from, to int) (float64, error) {
	raw, err := m.value()
	if err != nil {
		return 0, err
	}
	cost, end := scan.Number(raw, 0)
	if end == 0 && from != to {
		err = m.refuse(fmt.Sprintf("%s/%d/%d", m.pointer, from, to), "a number, or null for no road", raw)
	}
	return cost, err
}

func (m *matrixReader) value() (jsontext.Value, error) {
	if m.decoder == nil {
		m.decoder, m.rest = new(jsontext.Decoder), new(bytes.Buffer)
	}
	*m.rest = *bytes.NewBuffer(m.text[m.at:])
	m.decoder.Reset(m.rest)
	raw, err := m.decoder.ReadValue()
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, explain(m.text, m.at, err)
	}
	m.at += int(m.decoder.InputOffset())
	return raw, nil
}

// refuse notes a fault, and fails once there is no room for more.
func (m *matrixReader) refuse(pointer, wanted string, raw jsontext.Value) error {
	if m.faults.Addf(pointer, "must be %s, not %s", wanted, describe(raw)); m.faults.Full() {
		return m.faults.Err(api.CodeInvalid)
	}
	return nil
}
