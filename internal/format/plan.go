package format

import (
	"github.com/go-json-experiment/json"

	"example.com/milkrun/api"
)

// PlanInput is an earlier answer that has been read, but not yet validated.
type PlanInput struct {
	Notes

	Plan api.Plan
	// Format is the form that the query names, if any.
	Format api.Format
}

// ReadPlan reads an answer of /v1/solve, which is always JSON.
func ReadPlan(text Text, limits Limits) (*PlanInput, error) {
	input := &PlanInput{}
	if err := readJSON(text.Bytes, limits, &input.Plan, &input.Notes); err != nil {
		return nil, err
	}
	return input, nil
}

// ApplyQuery takes the form from a URL's query, and notes its faults.
func (in *PlanInput) ApplyQuery(query string) {
	parameters{"format": in.Format.UnmarshalText}.apply(parseQuery(query, &in.Faults), &in.Faults)
}

// shape reads a road's points. They are bounded by the size of the body alone,
// since one takes little more memory than text.
func (r *jsonReader) shape(points *[][2]float64) error {
	raw, err := r.decoder.ReadValue()
	if err == nil && json.Unmarshal(raw, points) != nil {
		r.faultf("must be a list of [longitude, latitude] pairs")
	}
	return err
}
