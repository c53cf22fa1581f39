package server

import (
	"net/http"
	"unicode/utf8"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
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
