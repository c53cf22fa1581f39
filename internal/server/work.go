package server

import (
	"context"
	"errors"
	"time"

	"go.uber.org/zap"

	"example.com/milkrun/api"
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

// evaluated is the status of an evaluation, which has no gap and no stats.
const evaluated api.Status = "evaluated"

// work is a valid request on its way to a worker.
type work struct {
	kind  string
	needs planner.Needs
	// routing is set if it may need road times.
	routing mapUser
}

// lane keeps work that is sure to be short from waiting behind solves.
func (w work) lane() pool.Lane {
	// An evaluation of this size takes about as long as reading a large body.
	const shortEvaluation = 1000
	switch {
	case w.needs.Instant:
		return pool.Quick
	case w.kind == kindEvaluate && w.needs.Size <= shortEvaluation:
		return pool.Read
	default:
		return pool.Main
	}
}

// outcome is what the log and the metrics keep of an answer.
type outcome struct {
	status api.Status
	gap    float64
	stats  api.Stats
}

// workAnswer is what work ends in.
type workAnswer interface {
	*api.Plan | *api.Packing | *api.Evaluation
}

// outcomeOf takes a plan that is nil for an evaluation, as VROOM's plan mode gives none.
func outcomeOf[Answer workAnswer](answer Answer) outcome {
	switch a := any(answer).(type) {
	case *api.Packing:
		return outcome{a.Status, a.Gap, a.Stats}
	case *api.Plan:
		if a != nil {
			return outcome{a.Status, a.Gap, a.Stats}
		}
	}
	return outcome{status: evaluated}
}

// perform gets a piece of work its memory, its road times and its worker, runs it, and records how it went.
func perform[Answer workAnswer](ctx context.Context, s *Server, claim *pool.Claim, w work, run func(context.Context, planner.Worker) (Answer, error)) (answer Answer, err error) {
	annotate(ctx, zap.Int("size", w.needs.Size))
	cores, memory := s.fitCores(w.needs)
	if memory > smallSolve || w.needs.Answer > smallText {
		if err := claim.Reserve(ctx, pool.Solves, memory); err != nil {
			return nil, err
		}
		defer claim.Shrink(pool.Solves, w.needs.Answer)
	}
	if err := s.askMap(ctx, claim, w.routing); err != nil {
		return nil, err
	}
	lane := w.lane()
	err = claim.Do(ctx, pool.Task{Lane: lane, MaxCores: cores, Run: func(grant pool.Grant) (err error) {
		claim.Shrink(pool.Requests, 0)
		s.metrics.queueWait.WithLabelValues(lane.String()).Observe(grant.Waited.Seconds())
		began := time.Now()
		if answer, err = run(ctx, planner.Worker{Cores: grant.Cores, MaxCores: grant.MaxCores, Waited: grant.Waited}); err == nil {
			s.record(ctx, w, outcomeOf(answer), time.Since(began))
			return nil
		}
		s.metrics.timeSolve(w.kind, string(problemOf(err).Code), w.needs.Size, time.Since(began))
		if errors.Is(context.Cause(ctx), context.Canceled) {
			return context.Canceled // the client left before there was a plan
		}
		return err
	}})
	return answer, err
}

func (s *Server) record(ctx context.Context, w work, result outcome, took time.Duration) {
	s.metrics.timeSolve(w.kind, string(result.status), w.needs.Size, took)
	if result.status == evaluated {
		return
	}
	s.metrics.gap.WithLabelValues(w.kind).Observe(result.gap)
	s.metrics.nodes.WithLabelValues(w.kind).Add(float64(result.stats.Nodes))
	annotate(ctx,
		zap.String("result", string(result.status)),
		zap.Float64("gap", result.gap),
		zap.String("stopped_by", string(result.stats.StoppedBy)),
		zap.Float64("queue_seconds", result.stats.QueueSeconds),
		zap.Float64("solve_seconds", result.stats.SolveSeconds))
}
