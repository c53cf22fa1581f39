package server

import (
	"net/http"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

// render gives an earlier answer in another form, without solving again.
func (s *Server) render(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	var form api.Format
	rendered, err := readJSON(s, r, claim, func(text read.Text) ([]byte, error) {
		input, err := read.Plan(text, s.config.Limits)
		if err != nil {
			return nil, err
		}
		input.ApplyQuery(r.URL.RawQuery)
		if err := planner.CheckPlan(&input.Plan, input.Faults); err != nil {
			return nil, err
		}
		form = formOf(r, input.Format)
		if err := holdParsed(claim, write.Growth(form)*textGrowth*int64(len(text.Bytes))); err != nil {
			return nil, err
		}
		return write.Plan(&input.Plan, form)
	})
	if err != nil {
		return err
	}
	return replyHeld(w, claim, rendered, form)
}
