package planner

import (
	"context"
	"errors"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/vroom"
	"example.com/milkrun/internal/planner/describe"
	"example.com/milkrun/internal/planner/units"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/vrp"
)

// VROOM is a request in VROOM's protocol. It takes the same steps as a Routing, once.
type VROOM struct {
	config  Config
	problem *vroom.Problem
	options vroom.Options
	needs   Needs
	// profiles are those that need the map service.
	profiles []profileRoads
	// loading is the time until now that was not spent waiting for a worker.
	loading time.Duration
}

// PrepareVROOM sees that a request which took so long to read can have the roads that it needs.
func (c Config) PrepareVROOM(problem *vroom.Problem, options vroom.Options, loading time.Duration) (*VROOM, error) {
	v := &VROOM{config: c, problem: problem, options: options, loading: loading}
	profiles, places, err := problem.Mapped(options)
	if err != nil {
		return nil, err
	}
	for _, mapped := range profiles {
		own, err := c.newProfileRoads(mapped, places)
		if err != nil {
			return nil, err
		}
		v.profiles = append(v.profiles, own)
	}
	v.estimateMemory()
	return v, v.refuseTooManyCells(len(places))
}

func (v *VROOM) estimateMemory() {
	const cellBytes = 4
	p := v.problem
	matrices, sites := p.Matrices(v.options), int64(p.Sites())
	cells, places := int64(matrices)*sites*sites, p.Tasks()+min(2*p.Vehicles(), p.Vehicles()+p.Sites())
	v.needs = Needs{Size: p.Tasks(), MaxCores: v.options.Threads, Answer: answerBytes(places, p.Prose())}
	v.needs.Held = v.needs.Answer + cellBytes*cells
	v.needs.Memory = v.needs.Held + int64(len(v.profiles))*roadCellBytes*sites*sites + givenCellBytes*cells +
		solve.Footprint(solve.Shape{Places: places, Matrices: matrices + p.Paces() - 1})
	if v.options.PlanMode {
		v.needs.Memory += p.StateBytes()
	} else {
		_, excess := solve.ShareProofMemory(v.config.Memory, p.Tasks())
		v.needs.Memory += excess
		v.needs.addSearch(places, p.Tariffs())
	}
	if v.options.Geometry {
		v.needs.addShapes(int64(places))
	}
}

// Needs says what the request needs of a scheduler.
func (v *VROOM) Needs() Needs { return v.needs }

// Run answers the request. It also gives milkrun's own plan, except in plan mode.
func (v *VROOM) Run(ctx context.Context, worker Worker) (answer *vroom.Answer, plan *api.Plan, err error) {
	began := time.Now()
	routing, d, err := v.build(ctx)
	if err != nil {
		return nil, nil, err
	}
	model := vroom.Model{Problem: d.Problem, Tick: int64(d.Time)}
	if v.options.PlanMode {
		answer, err = v.problem.Follow(model, v.options)
	} else if plan, err = v.solve(ctx, worker, routing, d); err == nil {
		answer, err = v.problem.Answer(model, plan, v.options)
	}
	if err != nil {
		return nil, nil, err
	}
	answer.Summary.ComputingTimes = vroom.ComputingTimes{Loading: v.loading.Milliseconds(), Solving: time.Since(began).Milliseconds()}
	return answer, plan, nil
}

// build makes the model, which takes none of the time limit.
func (v *VROOM) build(ctx context.Context) (*Routing, *describe.Describer, error) {
	request, err := v.problem.Request(v.options, v.config.MaxTimeLimit)
	if err != nil {
		return nil, nil, err
	}
	input := &format.SolveInput{Request: request}
	routing, err := v.config.PrepareSolve(input)
	if err != nil {
		return nil, nil, err
	}
	input.Request.Profiles, routing.refusesRepairs = nil, true
	if clock := &routing.request.Clock; v.problem.NeedsSeconds(v.options) {
		clock.Step = vrp.GCD(clock.Step, units.Million)
	}
	d, err := routing.build(ctx)
	if err != nil {
		return nil, nil, routing.explain(ctx, err)
	}
	return routing, d, nil
}

// solve takes the time limit that was given, or else does the work that the default stands for.
func (v *VROOM) solve(ctx context.Context, worker Worker, routing *Routing, d *describe.Describer) (plan *api.Plan, err error) {
	began := time.Now()
	effort{wanted: routing.timeLimit, left: v.config.MaxTimeLimit, cpuTime: cpuTime}.spend(func(limit time.Duration) (done bool) {
		limited, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		if plan, err = routing.solve(limited, worker, d, began); err == nil {
			routing.Resume(plan.Routes)
		}
		return v.options.Limit != nil || ctx.Err() != nil || !ranOutOfTime(plan, err)
	})
	return plan, err
}

func ranOutOfTime(plan *api.Plan, err error) bool {
	if problem, ok := errors.AsType[*api.Problem](err); ok {
		return problem.Code == api.CodeNoPlanFound
	}
	return err == nil && plan.Stats.StoppedBy == api.StoppedByTimeLimit
}
