package server

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/jobs"
	"example.com/milkrun/internal/pool"
)

const jobQueryCure = "remove it, or for a format use /v1/jobs/{id}/result"

// JobsConfig connects the routes under /v1/jobs. The zero value has them switched off.
type JobsConfig struct {
	// Service is the caller's to close. [Server.Serve] runs its jobs.
	Service *jobs.Service
	// Absent says why there is no Service, and what to do about it.
	Absent string
	// MaxTimeLimit is the longest time limit that a job may ask for.
	MaxTimeLimit time.Duration
}

func (s *Server) routeJobs() {
	s.router.Post("/v1/jobs", s.handleJob(s.admitted(s.submitJob)))
	s.router.Get("/v1/jobs/{id}", s.handleJob(s.showJob((*jobs.Service).Get)))
	s.router.Delete("/v1/jobs/{id}", s.handleJob(s.deleteJob))
	s.router.Get("/v1/jobs/{id}/result", s.handleJob(s.admitted(s.jobResult)))
	s.router.Get("/v1/jobs/{id}/events", s.handleJob(s.jobEvents))
	s.router.Post("/v1/jobs/{id}/cancel", s.handleJob(s.showJob((*jobs.Service).Cancel)))
}

func (s *Server) handleJob(h handler) http.HandlerFunc {
	return handle(func(w http.ResponseWriter, r *http.Request) error {
		w.Header().Set("Cache-Control", "no-store")
		if s.config.Jobs.Service == nil {
			reason := cmp.Or(s.config.Jobs.Absent, "jobs are switched off (--no-jobs)")
			return permanent{fault.Newf(api.CodeUnavailable, "%s; /v1/solve still works", reason)}
		}
		return h(w, r)
	})
}

// refOf is for the calls that load no plan.
func refOf(r *http.Request) jobs.Ref {
	return jobs.Ref{ID: chi.URLParam(r, "id"), Caller: jobs.Caller{APIKey: apiKeyOf(r)}}
}

// refWithRoom has a plan wait for the memory to read it and to write it in a form, as a body does.
func (s *Server) refWithRoom(r *http.Request, claim *pool.Claim, form api.Format) jobs.Ref {
	ref := refOf(r)
	ref.MakeRoom = func(size int64) error {
		return s.explainRefusal(reserveText(r.Context(), claim, write.Growth(form)*textGrowth*size))
	}
	return ref
}

// showJob answers with a job, once a call has got it or cancelled it.
func (s *Server) showJob(call func(*jobs.Service, context.Context, jobs.Ref) (*api.Job, error)) handler {
	return s.admitted(func(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
		if err := refuseQuery(r, jobQueryCure); err != nil {
			return err
		}
		job, err := call(s.config.Jobs.Service, r.Context(), s.refWithRoom(r, claim, api.FormatJSON))
		if err != nil {
			return err
		}
		return reply(w, job)
	})
}

func (s *Server) jobResult(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	var query format.PlanInput
	query.ApplyQuery(r.URL.RawQuery)
	if err := query.Faults.Err(api.CodeInvalid); err != nil {
		return err
	}
	form := formOf(r, query.Format)
	job, err := s.config.Jobs.Service.Get(r.Context(), s.refWithRoom(r, claim, form))
	switch {
	case err != nil:
		return err
	case job.Result != nil:
		rendered, err := write.Plan(job.Result, form)
		if err != nil {
			return err
		}
		return replyHeld(w, claim, rendered, form)
	case job.Error != nil:
		return permanent{job.Error}
	case job.State.Finished():
		return fault.Newf(api.CodeNoResult, "the job was cancelled before it had a plan; submit it again")
	case job.WaitingFor != nil:
		w.Header().Set("Retry-After", retryAfter)
		return fault.Newf(api.CodeNoResult, "the job is queued, and waits for the map service; ask again later, or follow its events")
	default:
		w.Header().Set("Retry-After", retryAfter)
		return fault.Newf(api.CodeNoResult, "the job is %s, and has no plan yet; ask again later, or follow its events", job.State)
	}
}

func (s *Server) deleteJob(w http.ResponseWriter, r *http.Request) error {
	if err := refuseQuery(r, jobQueryCure); err != nil {
		return err
	}
	if err := s.config.Jobs.Service.Delete(r.Context(), refOf(r)); err != nil {
		return err
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}
