package planner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/travel"
	"example.com/milkrun/internal/vrp"
)

// buildGrace is how long after its context has ended a task may still build
// its matrix, so that a tiny time limit yields a first plan and not an error.
const buildGrace = 150 * time.Millisecond

// Routing is a valid routing request. It can be run, or asked to check a plan, once.
type Routing struct {
	task

	places   places
	placeOf  map[api.ID]int
	table    travel.Table
	demands  []float64 // one for each place
	capacity float64

	routeCount api.RouteCount
	maxRoutes  *int
	initial    []api.PlannedRoute
	metadata   json.RawMessage
}

// model is a request in the solver's whole numbers, with the way back.
type model struct {
	problem *vrp.Problem
	unit    costUnit
	loads   loads
	source  api.TravelSource
}

// PrepareSolve validates a request, and reports all its faults at once.
func (c Config) PrepareSolve(input *format.SolveInput) (*Routing, error) {
	request, faults := &input.Request, slices.Clone(input.Faults)
	r := &Routing{
		places:     placesOf(request),
		capacity:   valueOr(request.Capacity, 1),
		routeCount: request.RouteCount,
		maxRoutes:  request.MaxRoutes,
		initial:    request.InitialRoutes,
		metadata:   request.Metadata,
	}
	checkTags(request, &faults)
	c.checkTimeLimit(request.Options, &faults)
	r.placeOf = r.places.indexIDs(&faults)
	r.demands = r.checkDemands(request, &faults)
	r.table = r.places.travelTable(request.Matrix, input.Metric, &faults)
	nameFaults(faults, "/stops", func(position int) string { return r.places.label(position + 1) })
	if err := faults.Err(api.CodeInvalid); err != nil {
		return nil, err
	}
	r.task = c.newTask(len(request.Stops), request.Options, input.Warnings)
	return r, nil
}

func (r *Routing) checkDemands(request *api.SolveRequest, faults *fault.List) []float64 {
	demands := make([]float64, len(r.places))
	for position, stop := range request.Stops {
		demands[position+1] = stop.Demand
	}
	loaded := slices.IndexFunc(demands, func(demand float64) bool { return demand > 0 })
	if loaded >= 0 && request.Capacity == nil {
		faults.Addf("/capacity", "is required, since %s has a demand; say what one route can carry", r.places.label(loaded))
	}
	return demands
}

// Run solves the request. Its time limit starts now. If the context ends
// sooner, the answer is the best plan so far.
func (r *Routing) Run(ctx context.Context, worker Worker) (*api.Plan, error) {
	began := time.Now()
	ctx, cancel := context.WithDeadline(ctx, began.Add(r.timeLimit))
	defer cancel()

	m, err := r.build(ctx)
	if err != nil {
		return nil, r.explain(ctx, err)
	}
	options := r.optionsOn(worker)
	options.Initial = r.warmStart(m.problem)
	result, err := solve.Solve(ctx, m.problem, options)
	if err != nil {
		return nil, r.explain(ctx, err)
	}
	plan := r.describe(m, result)
	plan.Stats = newStats(worker, began, result.Nodes, stopReason(ctx, result.Ending))
	plan.Status = statusOf(plan.Stats.StoppedBy)
	return plan, nil
}

// Check gives the cost of a plan from elsewhere, or the first rule that it
// breaks. Its stops are numbered from 1 in the request's order.
func (r *Routing) Check(ctx context.Context, routes []vrp.Route) (cost float64, err error) {
	m, err := r.build(ctx)
	if err != nil {
		return 0, err
	}
	plan, violations := m.problem.Check(routes)
	if len(violations) > 0 {
		return 0, errors.New(r.wordViolation(violations[0], routes))
	}
	return m.unit.decimal(plan.Cost), nil
}

func (r *Routing) build(ctx context.Context) (model, error) {
	// Letting go of the request's matrix leaves one copy alive during the solve.
	table := r.table
	r.table = nil
	costs, unit, ok := wholeCosts(table, len(r.places), func() bool { return worthBuilding(ctx) })
	if !ok {
		return model{}, solve.ErrNoPlan
	}
	m := model{unit: unit, loads: wholeLoads(r.demands, r.capacity), source: table.Source()}
	m.problem = &vrp.Problem{Cost: costs, Demand: m.loads.sizes, Capacity: m.loads.capacity}
	r.limitRoutes(m.problem)
	if unit.mayOverflow(m.problem.Stops()) && m.problem.CostCeiling() > vrp.MaxPlanCost {
		return model{}, r.refuseDearest(m, table)
	}
	return m, nil
}

func worthBuilding(ctx context.Context) bool {
	if err := ctx.Err(); !errors.Is(err, context.DeadlineExceeded) {
		return err == nil
	}
	deadline, _ := ctx.Deadline()
	return time.Since(deadline) < buildGrace
}

func (r *Routing) limitRoutes(problem *vrp.Problem) {
	problem.MaxRoutes = problem.Stops()
	if count, exact := r.routeCount.Exact(); exact {
		problem.MinRoutes, problem.MaxRoutes = count, count
	} else {
		problem.Fewest = r.routeCount != api.AnyRoutes
	}
	problem.MaxRoutes = min(problem.MaxRoutes, valueOr(r.maxRoutes, problem.MaxRoutes))
}

func (r *Routing) refuseDearest(m model, table travel.Table) error {
	from, to := dearestRoad(m.problem.Cost)
	pointer := r.places.pointer(to) + "/location"
	if given, ok := table.(travel.Given); ok {
		pointer = cellPointer(given.Rows[from], given.Rows[to])
	}
	var faults fault.List
	faults.Addf(pointer, "the cost from %s to %s, %v, is too large to add up exactly over %d stops; write null if it means no road, or use a larger unit or fewer decimals",
		r.places.label(from), r.places.label(to), m.unit.decimal(m.problem.Cost.At(from, to)), m.problem.Stops())
	return faults.Err(api.CodeInvalid)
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

// explain words, for the client, why there is no plan.
func (r *Routing) explain(ctx context.Context, err error) error {
	if infeasible, ok := errors.AsType[*solve.InfeasibleError](err); ok {
		faults := r.obstacles(infeasible)
		return faults.Err(api.CodeInfeasible)
	}
	if !errors.Is(err, solve.ErrNoPlan) {
		return fmt.Errorf("solving %d stops: %w", r.needs.Size, err)
	}
	switch interruption(ctx) {
	case api.StoppedByShutdown:
		return fault.Newf(api.CodeUnavailable, "the service shut down before a plan was found; send the request again")
	case api.StoppedByCancel:
		return fault.Newf(api.CodeNoPlanFound, "the solve was cancelled before a plan was found")
	default:
		return fault.Newf(api.CodeNoPlanFound, "%v s passed with neither a plan nor a proof that there is none; raise time_limit, or allow more routes", r.timeLimit.Seconds())
	}
}
