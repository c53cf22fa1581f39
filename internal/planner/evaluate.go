package planner

import (
	"context"
	"fmt"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner/build"
	"example.com/milkrun/internal/planner/validate"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/vrp"
)

// Evaluation is a valid request with a plan to check. It can be run once.
type Evaluation struct {
	routing *Routing
	routes  build.Planned
}

// PrepareEvaluate validates a request, and reports all its faults at once.
// What is wrong with its plan is no fault, but the answer.
func (c Config) PrepareEvaluate(input *format.EvaluateInput) (*Evaluation, error) {
	faults := slices.Clone(input.Faults)
	validate.Tags(&api.EvaluateRequest{SolveRequest: input.Request, Routes: input.Routes}, &faults)
	r, err := c.prepareRouting(&input.SolveInput, faults)
	if err != nil {
		return nil, err
	}
	if r.earlier.Routes != nil && input.Request.MoveCost == nil {
		r.request.Warnings.Addf(api.WarningUnusedInput, "", "initial_routes has no effect here; routes is what is evaluated")
	}
	r.needs.Instant, r.needs.MaxCores = r.tiny(), 1
	return &Evaluation{r, build.Planned{Field: "/routes", Routes: input.Routes, PlainLists: input.PlainLists}}, nil
}

// Needs says what the evaluation needs of a scheduler.
func (e *Evaluation) Needs() Needs { return e.routing.Needs() }

// Routing is the request without its plan, which may need the map.
func (e *Evaluation) Routing() *Routing { return e.routing }

// Run gives the plan's cost and times, and every rule that it breaks. It uses one core.
func (e *Evaluation) Run(ctx context.Context, _ Worker) (answer *api.Evaluation, err error) {
	r := e.routing
	d, err := r.build(ctx)
	if err != nil {
		return nil, r.explain(ctx, err)
	}
	given := d.Evaluated(e.routes)
	report := d.Problem.Check(solve.Complete(d.Problem, given.Plan()))
	if report.Cost > vrp.MaxCost || slices.ContainsFunc(report.Days, func(day vrp.Day) bool { return max(day.Finish, day.Distance) > vrp.MaxCost }) {
		var faults fault.List
		faults.Addf("/routes", "are too long to add up exactly; remove the repeated stops and the empty routes")
		return nil, faults.Err(api.CodeInvalid)
	}
	if report.Days == nil {
		return nil, fmt.Errorf("completing the routes: %w", report.Violations[0])
	}
	answer, r.paths = d.Evaluation(given, &report)
	return answer, nil
}
