package server

import (
	"context"
	"errors"
	"net/http"
	"time"

	"go.uber.org/zap"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

// The kinds of work, as the metrics label them.
const (
	kindSolve    = "solve"
	kindEvaluate = "evaluate"
	kindPack     = "pack"
	kindJob      = "job"
)

func (s *Server) solve(w http.ResponseWriter, r *http.Request) (err error) {
	input, err := s.readSolve(r)
	if err != nil {
		return err
	}
	defer func() { err = input.Locate(err) }()
	form := formOf(r, input.Format)
	write.Prepare(input, form)
	routing, err := s.config.Planner.PrepareSolve(input)
	if err != nil {
		return err
	}
	if err := s.askMap(r.Context(), kindSolve, routing); err != nil {
		return err
	}
	s.answering.Add(1)
	defer s.answering.Add(-1)
	var plan *api.Plan
	err = s.run(r.Context(), kindSolve, routing.Needs(), func(worker planner.Worker) (outcome, error) {
		if plan, err = routing.Run(r.Context(), worker); err != nil {
			return outcome{}, err
		}
		return outcome{status: plan.Status, gap: plan.Gap, stats: plan.Stats}, nil
	})
	if err != nil {
		return err
	}
	routing.AddGeometry(r.Context(), plan.Routes, &plan.Warnings)
	return replyPlan(w, plan, form)
}

func (s *Server) evaluate(w http.ResponseWriter, r *http.Request) error {
	text, _, err := s.readBody(r)
	if err != nil {
		return err
	}
	input, err := format.ReadEvaluate(text, s.config.Limits)
	if err != nil {
		return err
	}
	input.ApplyQuery(r.URL.RawQuery)
	evaluation, err := s.config.Planner.PrepareEvaluate(input)
	if err != nil {
		return err
	}
	routing := evaluation.Routing()
	if err := s.askMap(r.Context(), kindEvaluate, routing); err != nil {
		return err
	}
	s.answering.Add(1)
	defer s.answering.Add(-1)
	var answer *api.Evaluation
	err = s.run(r.Context(), kindEvaluate, routing.Needs(), func(planner.Worker) (outcome, error) {
		answer, err = evaluation.Run(r.Context())
		return outcome{status: evaluated}, err
	})
	if err != nil {
		return err
	}
	routing.AddGeometry(r.Context(), answer.Routes, &answer.Warnings)
	return reply(w, answer)
}

func (s *Server) pack(w http.ResponseWriter, r *http.Request) error {
	text, _, err := s.readBody(r)
	if err != nil {
		return err
	}
	input, err := format.ReadPack(text, s.config.Limits)
	if err != nil {
		return err
	}
	input.ApplyQuery(r.URL.RawQuery)
	packing, err := s.config.Planner.PreparePack(input)
	if err != nil {
		return err
	}
	var packed *api.Packing
	err = s.run(r.Context(), kindPack, packing.Needs(), func(worker planner.Worker) (outcome, error) {
		if packed, err = packing.Run(r.Context(), worker); err != nil {
			return outcome{}, err
		}
		return outcome{status: packed.Status, gap: packed.Gap, stats: packed.Stats}, nil
	})
	if err != nil {
		return err
	}
	return reply(w, packed)
}

func reply[A format.Answer](w http.ResponseWriter, answer A) error {
	w.Header().Set("Content-Type", "application/json")
	return format.WriteJSON(w, answer, false)
}

// evaluated is the status of an evaluation, which has no gap and no stats.
const evaluated api.Status = "evaluated"

// outcome is what the log and the metrics keep of an answer.
type outcome struct {
	status api.Status
	gap    float64
	stats  api.Stats
}

// run does a task's work in the pool, and records how it went.
func (s *Server) run(ctx context.Context, kind string, needs planner.Needs, work func(planner.Worker) (outcome, error)) error {
	task := pool.Task{Lane: pool.Main, MaxCores: needs.MaxCores, Background: kind == kindJob}
	if needs.Instant {
		task.Lane = pool.Quick
	}
	task.Run = func(grant pool.Grant) error {
		s.metrics.queueWait.WithLabelValues(task.Lane.String()).Observe(grant.Waited.Seconds())
		began := time.Now()
		result, err := work(planner.Worker{Cores: grant.Cores, MaxCores: grant.MaxCores, Waited: grant.Waited})
		if err != nil {
			s.metrics.timeSolve(kind, string(problemOf(err).Code), needs.Size, time.Since(began))
			return err
		}
		s.metrics.timeSolve(kind, string(result.status), needs.Size, time.Since(began))
		if result.status != evaluated {
			s.record(ctx, kind, result)
		}
		return nil
	}
	annotate(ctx, zap.Int("size", needs.Size))
	return s.explainRefusal(s.pool.Do(ctx, task))
}

func (s *Server) record(ctx context.Context, kind string, result outcome) {
	s.metrics.gap.WithLabelValues(kind).Observe(result.gap)
	s.metrics.nodes.WithLabelValues(kind).Add(float64(result.stats.Nodes))
	annotate(ctx,
		zap.String("result", string(result.status)),
		zap.Float64("gap", result.gap),
		zap.String("stopped_by", string(result.stats.StoppedBy)),
		zap.Float64("queue_seconds", result.stats.QueueSeconds),
		zap.Float64("solve_seconds", result.stats.SolveSeconds))
}

// explainRefusal words and counts the pool's refusals. Other errors pass through.
func (s *Server) explainRefusal(err error) error {
	switch {
	case errors.Is(err, pool.ErrQueueFull):
		s.metrics.refusals.WithLabelValues(refusedQueueFull).Inc()
		return fault.Newf(api.CodeBusy, "every worker is busy and the queue is full (--queue-size); try again after Retry-After")
	case errors.Is(err, pool.ErrWaitedLong):
		s.metrics.refusals.WithLabelValues(refusedQueueWait).Inc()
		return fault.Newf(api.CodeBusy, "no worker came free in %v (--queue-wait); try again after Retry-After", s.config.Pool.MaxWait)
	case errors.Is(err, pool.ErrPoolClosing):
		s.metrics.refusals.WithLabelValues(refusedShutdown).Inc()
		return errShuttingDown()
	default:
		return err
	}
}

func errShuttingDown() error {
	return fault.Newf(api.CodeUnavailable, "the service is shutting down; send the request again")
}
