package server

import (
	"net/http"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

// read shows what a body and its settings mean, and solves nothing.
func (s *Server) read(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	reading, err := readBody(s, r, claim, func(body read.Body) (*api.Reading, error) {
		input, err := body.Solve(r.URL.RawQuery, s.config.Limits)
		if err != nil {
			return nil, err
		}
		reading, err := input.Reading()
		if err != nil {
			return nil, err
		}
		return reading, holdParsed(claim, planner.ReadingMemory(input))
	})
	if err != nil {
		return err
	}
	describeForm(w.Header(), api.FormatJSON)
	return write.Reading(w, reading)
}
