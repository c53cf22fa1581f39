package server

import (
	"context"
	"net/http"
	"slices"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/format/vroom"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

// vroomPaths are where clients of vroom-express and of openrouteservice post.
var vroomPaths = []string{"/vroom", "/vroom/", "/optimization"}

func speaksVROOM(r *http.Request) bool { return slices.Contains(vroomPaths, r.URL.Path) }

func (s *Server) routeVROOM() {
	for _, path := range vroomPaths {
		s.router.Post(path, handle(s.admitted(s.vroom)))
	}
	s.router.Get("/vroom/health", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusOK) })
}

func (s *Server) vroom(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	kind := kindSolve
	request, err := readTask(s, r, claim, func(text read.Text) (*planner.VROOM, error) {
		began := time.Now()
		problem, err := vroom.Read(text.Bytes, s.config.Limits)
		if err != nil {
			return nil, err
		}
		options, err := problem.Options()
		if err != nil {
			return nil, err
		}
		if options.PlanMode {
			kind = kindEvaluate
		}
		return s.config.Planner.PrepareVROOM(problem, options, time.Since(began))
	})
	if err != nil {
		return err
	}
	var answer *vroom.Answer
	_, err = perform(r.Context(), s, claim, work{kind, request.Needs(), request}, func(ctx context.Context, worker planner.Worker) (plan *api.Plan, err error) {
		answer, plan, err = request.Run(ctx, worker)
		return plan, err
	})
	if err == nil {
		err = request.AddGeometry(r.Context(), answer)
	}
	if err != nil {
		return err
	}
	text, err := answer.JSON()
	if err != nil {
		return err
	}
	return replyRendered(w, text, api.FormatJSON)
}
