package server

import (
	"cmp"
	"net/http"
	"time"
	"unicode/utf8"

	"github.com/go-chi/chi/v5"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/jobs"
	"example.com/milkrun/internal/pool"
)

const (
	longestIdempotencyKey = 255
	// longestStoredHeader bounds the query and the Content-Type, which are stored with a job.
	longestStoredHeader = 4096
)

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
	s.router.Get("/v1/jobs/{id}", s.handleJob(s.admitted(s.getJob)))
	s.router.Delete("/v1/jobs/{id}", s.handleJob(s.deleteJob))
	s.router.Get("/v1/jobs/{id}/result", s.handleJob(s.admitted(s.jobResult)))
	s.router.Get("/v1/jobs/{id}/events", s.handleJob(s.jobEvents))
	s.router.Post("/v1/jobs/{id}/cancel", s.handleJob(s.admitted(s.cancelJob)))
}

func (s *Server) handleJob(h handler) http.HandlerFunc {
	return handle(func(w http.ResponseWriter, r *http.Request) error {
		w.Header().Set("Cache-Control", "no-store")
		if s.config.Jobs.Service == nil {
			reason := cmp.Or(s.config.Jobs.Absent, "jobs are switched off (--no-jobs)")
			return lasting{fault.Newf(api.CodeUnavailable, "%s; /v1/solve still works", reason)}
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

func (s *Server) submitJob(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	keys := r.Header.Values("Idempotency-Key")
	if len(keys) > 1 || len(keys) == 1 && !fitsIdempotencyKey(keys[0]) {
		return fault.Newf(api.CodeInvalid, "the header Idempotency-Key must be given once, with 1 to %d characters; use a UUID", longestIdempotencyKey)
	}
	request, err := s.readJob(r, claim)
	if err != nil {
		return err
	}
	job, err := s.config.Jobs.Service.Submit(r.Context(), s.refWithRoom(r, claim, api.FormatJSON).Caller, r.Header.Get("Idempotency-Key"), request)
	if err != nil {
		return err
	}
	w.Header().Set("Location", s.clientOf(r).prefix+"/v1/jobs/"+job.ID)
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(http.StatusAccepted)
	return write.JSON(w, job)
}

func fitsIdempotencyKey(header string) bool {
	key := jobs.IdempotencyKey(header)
	return key != "" && len(key) <= longestIdempotencyKey
}

// readJob validates a request as /v1/solve does, and keeps it as it was sent.
func (s *Server) readJob(r *http.Request, claim *pool.Claim) (jobs.Request, error) {
	body, err := s.receive(r, claim)
	if err == nil {
		err = s.parse(r.Context(), claim, body, s.config.Limits, func() error { return s.validateJob(body, r.URL.RawQuery) })
	}
	if err != nil {
		return jobs.Request{}, err
	}
	claim.Shrink(pool.Requests, 0)
	request := jobs.Request{ContentType: r.Header.Get("Content-Type"), Query: r.URL.Query().Encode(), Body: body.Data}
	if len(request.Query) > longestStoredHeader || len(request.ContentType) > longestStoredHeader || !utf8.ValidString(request.ContentType) {
		return jobs.Request{}, fault.Newf(api.CodeInvalid, "a job's query and Content-Type must each be at most %d bytes of UTF-8; shorten them", longestStoredHeader)
	}
	return request, nil
}

func (s *Server) validateJob(body read.Body, query string) error {
	input, err := readSolve(body, query, s.config.Limits)
	if err != nil {
		return err
	}
	if input.Format != "" && input.Format != api.FormatJSON {
		input.Faults.AddParameter("format", "belongs on /v1/jobs/{id}/result, which gives any form; remove it here")
	}
	config := s.config.Planner
	config.MaxTimeLimit, config.MaxTimeLimitFlag = s.config.Jobs.MaxTimeLimit, "--job-max-time-limit"
	request, err := prepare(config, input, api.FormatJSON)
	if err != nil {
		return err
	}
	return s.refuseOversize(request.Needs())
}

func (s *Server) getJob(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	if err := refuseQuery(r); err != nil {
		return err
	}
	job, err := s.config.Jobs.Service.Get(r.Context(), s.refWithRoom(r, claim, api.FormatJSON))
	if err != nil {
		return err
	}
	return reply(w, job)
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
		return lasting{job.Error}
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

func (s *Server) cancelJob(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	if err := refuseQuery(r); err != nil {
		return err
	}
	job, err := s.config.Jobs.Service.Cancel(r.Context(), s.refWithRoom(r, claim, api.FormatJSON))
	if err != nil {
		return err
	}
	return reply(w, job)
}

func (s *Server) deleteJob(w http.ResponseWriter, r *http.Request) error {
	if err := refuseQuery(r); err != nil {
		return err
	}
	if err := s.config.Jobs.Service.Delete(r.Context(), refOf(r)); err != nil {
		return err
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func refuseQuery(r *http.Request) error {
	if r.URL.RawQuery == "" {
		return nil
	}
	return fault.Newf(api.CodeInvalid, "this call takes no query; remove it, or for a format use /v1/jobs/{id}/result")
}
