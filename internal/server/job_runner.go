package server

import (
	"context"
	"slices"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/jobs"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

// leastResumed is the time that a job gets if earlier attempts used up its limit.
const leastResumed = 100 * time.Millisecond

// storedLimits are for a request that passed the limits of whichever process accepted it.
var storedLimits = format.Limits{Body: 1 << 40, Stops: 1 << 20, Vehicles: 1 << 20}

// jobRunner does for a job what the handler of /v1/solve does for a request.
type jobRunner struct{ *Server }

func (s jobRunner) Free() bool { return s.pool.FreeForBackground() }

func (s jobRunner) Run(ctx context.Context, task jobs.Task) (*api.Plan, error) {
	claim := s.pool.Background()
	defer claim.Release()
	// A cancellation cuts short everything but the road shapes.
	wanted, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		select {
		case <-task.Cancelled:
			cancel()
		case <-wanted.Done():
		}
	}()
	request, err := s.readStored(wanted, claim, task)
	if err != nil {
		return nil, err
	}
	plan, err := s.solveJob(wanted, claim, request.Routing, task)
	if err != nil {
		return nil, request.locate(err)
	}
	request.AddGeometry(ctx, plan.Routes, &plan.Warnings)
	return plan, nil
}

func (s jobRunner) readStored(ctx context.Context, claim *pool.Claim, task jobs.Task) (request solveRequest, err error) {
	body, err := typedBody(task.Request.ContentType)
	if err != nil {
		return request, err
	}
	body.Data = task.Request.Body
	err = s.parse(ctx, claim, body, storedLimits, func() error {
		input, err := readSolve(body, task.Request.Query, storedLimits)
		if err != nil {
			return err
		}
		config := s.config.Planner
		config.MaxTimeLimit, config.MaxStops, config.LookupWait = planner.NoMaxTimeLimit, storedLimits.Stops, 0
		input.Request.Options.Layout = true // any form may be asked of the result
		shorten(input, task, min(planner.DefaultTimeLimit, s.config.Jobs.MaxTimeLimit))
		if request, err = prepare(config, input, api.FormatJSON); err != nil {
			return err
		}
		if task.Start != nil {
			request.Resume(task.Start.Routes)
		}
		return holdParsed(claim, request.Needs().Held)
	})
	return request, err
}

func (s jobRunner) solveJob(ctx context.Context, claim *pool.Claim, routing *planner.Routing, task jobs.Task) (*api.Plan, error) {
	if err := s.lookUp(ctx, claim, routing, task.LookedUp); err != nil {
		return nil, err
	}
	needs := routing.Needs()
	needs.Memory += int64(len(task.Request.Body))
	plan, err := perform(ctx, s.Server, claim, work{kindJob, needs, routing}, func(ctx context.Context, worker planner.Worker) (*api.Plan, error) {
		task.Started()
		worker.Waited += task.Queued
		worker.Progress = func(sofar *api.Plan) { task.Report(carryOver(sofar, task)) }
		return routing.Run(ctx, worker)
	})
	if err != nil {
		return nil, err
	}
	return carryOver(plan, task), nil
}

// shorten gives a request the time that earlier attempts have left.
func shorten(input *format.SolveInput, task jobs.Task, defaultLimit time.Duration) {
	request := &input.Request
	limit := defaultLimit.Seconds()
	if request.Options.TimeLimit != nil {
		limit = *request.Options.TimeLimit
	}
	request.Options.TimeLimit = new(max(limit-task.Spent.Seconds(), min(limit, leastResumed.Seconds())))
}

// carryOver makes an attempt's plan speak of the whole job: its time, and the
// repair of the client's own initial routes, which only the first attempt saw.
func carryOver(plan *api.Plan, task jobs.Task) *api.Plan {
	if task.Start == nil {
		return plan
	}
	plan.Stats.SolveSeconds += task.Spent.Round(time.Microsecond).Seconds()
	repaired := func(w api.Warning) bool { return w.Code == api.WarningInitialRoutesRepaired }
	plan.Warnings = slices.DeleteFunc(slices.Clone(plan.Warnings), repaired)
	if i := slices.IndexFunc(task.Start.Warnings, repaired); i >= 0 {
		plan.Warnings = append(plan.Warnings, task.Start.Warnings[i])
	}
	return plan
}
