package format

import (
	"bytes"
	"fmt"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
)

// matrix reads the bulk of a request, with one allocation for each row.
func (r *jsonReader) matrix(matrix *api.Matrix) error {
	if entered, err := r.open('[', "a list of rows"); !entered {
		return err
	}
	*matrix = api.Matrix{}
	for from := 0; r.decoder.PeekKind() != ']'; from++ {
		// Bounds the memory that a long list of empty rows can take.
		if from > 1000 && from*from > r.size {
			r.faults.Addf("/matrix", "has more rows than columns; it must be square")
			return r.faults.Err(api.CodeInvalid)
		}
		raw, err := r.decoder.ReadValue()
		if err != nil {
			return err
		}
		row, err := r.row(from, raw)
		if err != nil {
			return err
		}
		*matrix = append(*matrix, row)
	}
	return r.close()
}

// row reads one row, whose syntax the decoder has checked.
func (r *jsonReader) row(from int, raw jsontext.Value) ([]float64, error) {
	if raw.Kind() != '[' {
		r.faultf("must be a list of costs, not %s", describeJSON(raw))
		return nil, nil
	}
	row := make([]float64, 0, bytes.Count(raw, []byte(","))+1)
	for at := 1; at < len(raw)-1; {
		switch c := raw[at]; {
		case c == ',' || c <= ' ':
			at++
		case c-'0' <= 9 || c == '-':
			var cost float64
			cost, at = scanNumber(raw, at)
			row = append(row, cost)
		case c == 'n':
			row = append(row, api.NoRoad)
			at += len("null")
		default:
			length, err := r.oddCell(from, len(row), raw[at:])
			if err != nil {
				return nil, err
			}
			row = append(row, 0)
			at += length
		}
	}
	return row, nil
}

// oddCell measures a cell that is no cost, which only the diagonal may hold.
func (r *jsonReader) oddCell(from, to int, rest []byte) (length int, err error) {
	cell, err := jsontext.NewDecoder(bytes.NewBuffer(rest)).ReadValue()
	if err != nil {
		return 0, err
	}
	if from != to {
		r.faults.Addf(fmt.Sprintf("/matrix/%d/%d", from, to), "must be a number, or null for no road, not %s", describeJSON(cell))
	}
	if r.faults.Full() {
		return 0, r.faults.Err(api.CodeInvalid)
	}
	return len(cell), nil
}
