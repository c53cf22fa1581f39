package json

import (
	"github.com/go-json-experiment/json"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

// shape reads a road's points, once it has seen that they are not too many.
func (r *reader) shape(points *[][2]float64) error {
	const pointsPerStop, leastPoints = 200, 100_000
	most := max(leastPoints, pointsPerStop*r.limits.Stops)
	if r.decoder.PeekKind() == '[' {
		r.points += countLists(r.text[r.offset():], most-r.points)
	}
	if r.points > most {
		return fault.Newf(api.CodeTooLarge, "the routes' shapes have more than %d points; leave out geometry, or raise --max-stops", most)
	}
	raw, err := r.decoder.ReadValue()
	if err == nil && json.Unmarshal(raw, points) != nil {
		r.faultf("must be a list of [longitude, latitude] pairs")
	}
	return err
}

// countLists counts the first list of a text and those within it, but stops just past a limit.
func countLists(text []byte, most int) (lists int) {
	for at, depth := 0, 0; at < len(text) && lists <= most; at++ {
		switch text[at] {
		case '"':
			at = stringEnd(text, at)
		case '[':
			lists, depth = lists+1, depth+1
		case ']':
			if depth--; depth == 0 {
				return lists
			}
		}
	}
	return lists
}
