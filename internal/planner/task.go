package planner

import (
	"cmp"
	"context"
	"errors"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/planner/validate"
	"example.com/milkrun/internal/solve"
)

// task is what routing and packing have in common.
type task struct {
	needs     Needs
	timeLimit time.Duration
	options   solve.Options
}

func (c Config) newTask(size int, options api.Options) task {
	t := task{
		needs:     Needs{Size: size, Instant: solve.Instant(size), MaxCores: validate.ValueOr(options.Threads, 0)},
		timeLimit: min(DefaultTimeLimit, c.MaxTimeLimit),
		options: solve.Options{
			GapLimit: validate.ValueOr(options.GapLimit, 0),
			Seed:     uint64(validate.ValueOr(options.Seed, 0)),
			Memory:   c.Memory,
		},
	}
	if options.TimeLimit != nil {
		t.timeLimit = time.Duration(*options.TimeLimit * float64(time.Second))
	}
	return t
}

// Needs says what the task needs of a scheduler.
func (t *task) Needs() Needs { return t.needs }

func (c Config) checkTimeLimit(options api.Options, faults *fault.List) {
	if most := c.MaxTimeLimit.Seconds(); validate.ValueOr(options.TimeLimit, 0) > most {
		faults.Addf("/options/time_limit", "must be at most %v seconds (%s), not %v", most, cmp.Or(c.MaxTimeLimitFlag, "--max-time-limit"), *options.TimeLimit)
	}
}

func (t *task) optionsOn(worker Worker) solve.Options {
	options := t.options
	options.Cores, options.MaxCores = worker.Cores, worker.MaxCores
	return options
}

func newStats(worker Worker, began time.Time, nodes int64, reason api.StopReason) api.Stats {
	return api.Stats{
		QueueSeconds: seconds(worker.Waited),
		SolveSeconds: seconds(time.Since(began)),
		Nodes:        nodes,
		StoppedBy:    reason,
	}
}

// seconds is to the microsecond, so that it prints in few digits.
func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

// interruption says what ended a solve that had not reached its goal.
func interruption(ctx context.Context) api.StopReason {
	switch {
	case errors.Is(context.Cause(ctx), ErrShutdown):
		return api.StoppedByShutdown
	case errors.Is(ctx.Err(), context.Canceled):
		return api.StoppedByCancel
	default:
		return api.StoppedByTimeLimit
	}
}

func statusOf(reason api.StopReason) api.Status {
	if reason == api.StoppedByProof {
		return api.StatusOptimal
	}
	return api.StatusFeasible
}
