package server

import (
	"net/http"

	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

func (s *Server) evaluate(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	evaluation, err := readTask(s, r, claim, func(text read.Text) (*planner.Evaluation, error) {
		input, err := read.Evaluate(text, s.config.Limits)
		if err != nil {
			return nil, err
		}
		input.ApplyQuery(r.URL.RawQuery)
		return s.config.Planner.PrepareEvaluate(input)
	})
	if err != nil {
		return err
	}
	ctx, routing := r.Context(), evaluation.Routing()
	if err := s.lookUp(ctx, claim, routing, ignoreProgress); err != nil {
		return err
	}
	answer, err := perform(ctx, s, claim, work{kindEvaluate, evaluation.Needs(), routing}, evaluation.Run)
	if err != nil {
		return err
	}
	routing.AddGeometry(ctx, answer.Routes, &answer.Warnings)
	return reply(w, answer)
}
