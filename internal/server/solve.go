package server

import (
	"net/http"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

// solveRequest is a valid routing request.
type solveRequest struct {
	*planner.Routing

	form api.Format
	// locate adds the file, row and column to a fault in a table.
	locate func(error) error
}

// readSolve reads a routing request in any of its forms, with its query.
func readSolve(body read.Body, query string, limits format.Limits) (*format.SolveInput, error) {
	input, err := body.Solve(query, limits)
	if err != nil {
		return nil, err
	}
	input.RefusePartial()
	return input, nil
}

// prepare validates a request, and leaves its matrices to the routing, which lets go of them early.
func prepare(config planner.Config, input *format.SolveInput, form api.Format) (solveRequest, error) {
	write.Prepare(input, form)
	routing, err := config.PrepareSolve(input)
	err = input.Locate(err)
	input.Request.Matrix, input.Request.Distances, input.Request.Profiles = nil, nil, nil
	return solveRequest{routing, form, input.Locate}, err
}

// Needs counts the writing of the answer too.
func (r solveRequest) Needs() planner.Needs {
	needs := r.Routing.Needs()
	needs.Answer *= write.Growth(r.form)
	needs.Memory = max(needs.Memory, needs.Answer)
	return needs
}

func (s *Server) solve(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	ctx := r.Context()
	request, err := readBody(s, r, claim, func(body read.Body) (request solveRequest, err error) {
		input, err := readSolve(body, r.URL.RawQuery, s.config.Limits)
		if err != nil {
			return request, err
		}
		if request, err = prepare(s.config.Planner, input, formOf(r, input.Format)); err != nil {
			return request, err
		}
		return request, s.holdTask(claim, request.Needs())
	})
	if err != nil {
		return err
	}
	if err := s.lookUp(ctx, claim, request.Routing, ignoreProgress); err != nil {
		return request.locate(err)
	}
	plan, err := perform(ctx, s, claim, work{kindSolve, request.Needs(), request.Routing}, request.Run)
	if err != nil {
		return request.locate(err)
	}
	request.AddGeometry(ctx, plan.Routes, &plan.Warnings)
	rendered, err := write.Plan(plan, request.form)
	if err != nil {
		return err
	}
	return replyRendered(w, rendered, request.form)
}
