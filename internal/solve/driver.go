package solve

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/daydp"
	"example.com/milkrun/internal/solve/explain"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/solve/search"
	"example.com/milkrun/internal/solve/timeshare"
	"example.com/milkrun/internal/vrp"
)

// driver runs the parts of one solve.
type driver struct {
	ctx        context.Context //nolint:containedctx // The driver lives for one call.
	problem    *vrp.Problem
	unservable []bool // by stop
	stops      []int  // the others
	// relaxation is what the bounds are worked out on. It has its costs once priced says so.
	relaxation *cvrp.Relaxation
	priced     atomic.Bool
	options    Options
	began      time.Time
	deadline   time.Time
	group      *timeshare.Group
	state      *state
	search     atomic.Pointer[search.Search]
	// plain bounds the relaxation, and ruled the network.
	plain, ruled prover
	plainNetwork func() *network.Network
	relaxed      claims
	aim          func(attempt int) search.Aim // the state's, unless a test counts the attempts
	small        bool                         // the problem is small enough for package daydp
}

func newDriver(ctx context.Context, p *vrp.Problem, unservable []explain.Absence, options Options) *driver {
	d := &driver{ctx: ctx, problem: p, unservable: make([]bool, len(p.Stops)), options: options, began: time.Now(), group: timeshare.New(ctx, options.cores)}
	var aside vrp.Rank
	for _, absence := range unservable {
		d.unservable[absence.Stop] = true
		p.Stops[absence.Stop].Charge(&aside)
	}
	for stop := range p.Stops {
		if !d.unservable[stop] {
			d.stops = append(d.stops, stop)
		}
	}
	d.deadline, _ = ctx.Deadline()
	d.relaxation = cvrp.Derive(p, d.unservable)
	d.plainNetwork = sync.OnceValue(func() *network.Network { return network.Plain(&d.relaxation.Problem) })
	d.state = newState(p, d.relaxation.Items(), d.stops, aside, options.GapLimit, d.group.Stop)
	d.aim, d.small = func(attempt int) search.Aim { return d.state.aim(attempt, d.relaxation.Tight) }, len(d.stops) <= daydp.MaxStops
	return d
}

// quickPlaces is the size up to which a relaxation gets a moment to be priced at the start, even if the time is up.
const quickPlaces = 300

// run starts the parts, and waits until the bounds meet the incumbent or the context ends.
func (d *driver) run() (Result, error) {
	if d.options.Initial != nil {
		d.state.offer(d.options.Initial)
	}
	if d.relaxation.Cost.Size <= quickPlaces || d.relaxation.IsPricedAtOnce() {
		d.priced.Store(d.relaxation.Price(patience(d.ctx, 0)))
	}
	d.startPacking()
	if len(d.stops) == 0 {
		answer, _ := daydp.Solve(d.problem, nil, DefaultMemory, always)
		d.state.settle(answer)
	} else {
		d.startWorkers()
	}
	if err := d.group.Wait(); err != nil {
		return Result{}, err
	}
	return d.result()
}

func (d *driver) startWorkers() {
	if d.needsDayProgram() {
		d.group.Go(fixedShare(dayProgramShare), d.solveDays)
	}
	d.group.Go(fixedShare(searchShare), d.startSearch)
	if d.options.Progress != nil {
		d.group.Go(fixedShare(searchShare), d.reportProgress)
	}
}

// startSearch prepares the search, starts what leans on it, and becomes one of the search's workers.
func (d *driver) startSearch(worker *timeshare.Worker) {
	task := search.Task{
		Problem:    d.problem,
		Unservable: d.unservable,
		Aim:        d.aim,
		Incumbent:  d.state.incumbent,
		Offer:      d.state.offer,
		Deadline:   d.deadline,
		Seed:       d.options.Seed,
		Workers:    d.options.maxCores(),
	}
	if d.relaxation.PricesRoutes() {
		task.Recombine = d.recombine
	}
	s := search.New(task, worker.Proceed)
	if s == nil {
		return
	}
	s.Hint(d.options.Initial)
	d.search.Store(s)
	d.startProof()
	if !d.small && !d.relaxation.Tight {
		d.group.Go(fixedShare(clashShare), d.findClash)
	}
	work := func(worker *timeshare.Worker) { keepAt(worker, s.Worker(worker.Proceed)) }
	for range d.options.maxCores() - 1 {
		d.group.Go(fixedShare(searchShare), work)
	}
	work(worker)
}

// keepAt repeats a step until the group stops, and rests whenever there is nothing to do.
func keepAt(worker *timeshare.Worker, step func() bool) {
	for worker.Proceed() && (step() || worker.Rest()) {
		continue
	}
}

// result reads the state once the workers have ended.
func (d *driver) result() (Result, error) {
	s := d.state
	switch {
	case s.known && s.infeasible():
		return Result{}, errContradiction
	case s.infeasible():
		return Result{}, d.whyInfeasible()
	case !s.known:
		return Result{}, ErrNoPlan
	}
	if scope := s.scopeOf(s.best.Rank); s.lowerBound() == 0 && s.best.Cost > 0 && d.priced.Load() {
		least, _ := d.relaxation.Counts(scope.least, scope.most)
		s.raise(scope, d.relaxation.TrueCost(d.relaxation.CheapestExits(least, scope.spare), scope.spare))
	}
	result, _ := d.sofar()
	return result, nil
}

// raise takes in a prover's bound.
func (d *driver) raise(p *prover, scope scope, bound int64) {
	if d.state.raise(scope, bound); scope == d.state.status().scope {
		p.trend.note(scope, bound)
	}
}

// sofar is the state as a result that has only the solution of its report. It may be called while the workers run.
func (d *driver) sofar() (result Result, known bool) {
	nodes, s := d.plain.nodes()+d.ruled.nodes(), d.state
	s.mu.Lock()
	defer s.mu.Unlock()
	return Result{
		Report: vrp.Report{Solution: s.best}, LowerBound: s.lowerBound(), RouteBound: s.incumbentRouteBound(),
		UnassignedBound: s.unassignedBound(), Nodes: nodes, Ending: s.ending(),
	}, s.known
}

// headline is the figures of a result whose change is worth a report.
type headline struct {
	rank                        vrp.Rank
	lowerBound                  int64
	routeBound, unassignedBound int
}

func (d *driver) reportProgress(worker *timeshare.Worker) {
	const interval = 200 * time.Millisecond
	var told headline
	for due := time.Now(); worker.Rest(); {
		if time.Now().Before(due) {
			continue
		}
		r, known := d.sofar()
		if news := (headline{r.Rank, r.LowerBound, r.RouteBound, r.UnassignedBound}); known && news != told {
			d.options.Progress(r)
			told, due = news, time.Now().Add(interval)
		}
	}
}
