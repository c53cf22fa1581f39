package planner

// Running a routing request: its problem is built and solved, and the result is described.

import (
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/planner/build"
	"example.com/milkrun/internal/planner/describe"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/vrp"
)

// buildGrace is how long after its context has ended a task may still build
// its matrix, so that a tiny time limit yields a first plan and not an error.
const buildGrace = 150 * time.Millisecond

// fewCells take some twenty milliseconds to build, and so are worth it even if a busy machine has let the grace pass.
const fewCells = 2_000_000

// Run solves the request. Its time limit starts now. If the context ends
// sooner, the answer is the best plan so far.
func (r *Routing) Run(ctx context.Context, worker Worker) (*api.Plan, error) {
	began := time.Now()
	ctx, cancel := context.WithDeadline(ctx, began.Add(r.timeLimit-r.finishingTime()))
	defer cancel()

	d, err := r.build(ctx)
	if err != nil {
		return nil, r.explain(ctx, err)
	}
	return r.solve(ctx, worker, d, began)
}

// solve works on the model until the context ends.
func (r *Routing) solve(ctx context.Context, worker Worker, d *describe.Describer, began time.Time) (_ *api.Plan, err error) {
	options := r.optionsOn(worker)
	if options.Initial, err = r.warmStart(d); err != nil {
		return nil, err
	}
	if worker.Progress != nil {
		options.Progress = func(sofar solve.Result) {
			if plan, err := r.answer(d, &sofar, newStats(worker, began, sofar.Nodes, "")); err == nil {
				worker.Progress(plan)
			}
		}
	}
	result, err := solve.Solve(ctx, d.Problem, options)
	if proof, ok := errors.AsType[*solve.InfeasibleError](err); ok {
		return nil, d.Infeasible(proof.Obstacles)
	}
	if err != nil {
		return nil, r.explain(ctx, err)
	}
	return r.answer(d, &result, newStats(worker, began, result.Nodes, stopReason(ctx, result.Ending)))
}

// finishingTime is how long before its time limit a large solve is stopped, so that checking and describing its plan do not make it late.
func (r *Routing) finishingTime() time.Duration {
	const prompt, perStop, mostShare = 1000, 25 * time.Microsecond, 10
	return time.Duration(r.slowness()) * min(perStop*time.Duration(max(r.needs.Size-prompt, 0)), r.timeLimit/mostShare)
}

// slowness is about how many times longer a plan takes to finish if each check of a day has to search for its begin or its breaks.
func (r *Routing) slowness() int {
	if rules := &r.request.Rules; rules.BeginLate || rules.AnyVehicle(func(v *vrp.Vehicle) bool { return len(v.Breaks) > 0 || v.CountsDuty() }) {
		return 3
	}
	return 1
}

// build makes the solver's problem, with the way back.
func (r *Routing) build(ctx context.Context) (*describe.Describer, error) {
	if r.NeedsLookup() || r.NeedsMap() {
		return nil, errors.New("the addresses or the road times were not asked for")
	}
	model, err := build.Problem(r.request, r.roads, func() bool { return r.worthBuilding(ctx) })
	if r.roads = nil; err != nil {
		return nil, err
	}
	model.SetOwners(r.earlier)
	d := describe.New(model, r.slips)
	if r.layout {
		d.LayOut()
	}
	return d, nil
}

func (r *Routing) worthBuilding(ctx context.Context) bool {
	if err := ctx.Err(); !errors.Is(err, context.DeadlineExceeded) {
		return err == nil
	}
	deadline, _ := ctx.Deadline()
	if time.Since(deadline) < buildGrace/time.Duration(r.slowness()) {
		return true
	}
	return r.shape.Matrices*r.shape.Places*r.shape.Places <= fewCells
}

// warmStart gives the solver the client's plan, and warns if it needs repair.
func (r *Routing) warmStart(d *describe.Describer) ([]vrp.Route, error) {
	if r.initial.Routes == nil {
		return nil, nil
	}
	given := d.Initial(r.initial)
	report := d.Problem.Check(solve.Assign(d.Problem, given.Plan()))
	repairs := d.Repairs(given, &report)
	if r.refusesRepairs && len(repairs) > 0 {
		return nil, fault.Newf(api.CodeInvalid, "Infeasible route in the vehicles' steps: %s.", repairs[0].Text)
	}
	r.request.Warnings.AddCases(api.WarningInitialRoutesRepaired, "initial_routes is not a valid plan, and was repaired", repairs)
	return given.Plan(), nil
}

func (r *Routing) answer(d *describe.Describer, result *solve.Result, stats api.Stats) (plan *api.Plan, err error) {
	if err := d.RefuseRounding(result.Routes); err != nil {
		return nil, err
	}
	plan, r.paths = d.Plan(result)
	plan.Stats, plan.Status = stats, statusOf(stats.StoppedBy)
	return plan, nil
}

func stopReason(ctx context.Context, ending solve.Ending) api.StopReason {
	switch ending {
	case solve.Proven:
		return api.StoppedByProof
	case solve.GapReached:
		return api.StoppedByGapLimit
	default:
		return interruption(ctx)
	}
}

// explain words, for the client, why there is neither a plan nor a proof.
func (r *Routing) explain(ctx context.Context, err error) error {
	if !errors.Is(err, solve.ErrNoPlan) {
		return fmt.Errorf("solving %d stops: %w", r.needs.Size, err)
	}
	switch interruption(ctx) {
	case api.StoppedByShutdown:
		return fault.Newf(api.CodeUnavailable, "the service shut down before a plan was found; send the request again")
	case api.StoppedByCancel:
		return fault.Newf(api.CodeNoPlanFound, "the solve was cancelled before a plan was found")
	default:
		return r.slips.Advise(fault.Newf(api.CodeNoPlanFound,
			"%v s passed with neither a plan nor a proof that there is none; raise time_limit, allow more routes, or set allow_unassigned", r.timeLimit.Seconds()))
	}
}
