package solve

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"example.com/milkrun/internal/solve/binpack"
	"example.com/milkrun/internal/solve/crew"
	"example.com/milkrun/internal/solve/search"
	"example.com/milkrun/internal/vrp"
)

// driver runs the parts of one solve.
type driver struct {
	problem  *vrp.Problem
	options  Options
	began    time.Time
	deadline time.Time
	crew     *crew.Crew
	board    *board
	search   atomic.Pointer[search.Search]
	proofs   proofs
	outlook  outlook
}

func newDriver(ctx context.Context, p *vrp.Problem, options Options) *driver {
	d := &driver{problem: p, options: options, began: time.Now(), crew: crew.New(ctx, options.cores)}
	d.deadline, _ = ctx.Deadline()
	d.board = &board{problem: p, gapLimit: options.GapLimit, finish: d.crew.Stop, packed: p.Stops(), bounds: map[span]int64{}}
	d.board.allowed = span{max(p.MinRoutes, p.RoutesFor(p.TotalLoad())), p.MaxRoutes}
	return d
}

func (d *driver) run() (Result, error) {
	d.board.offer(d.options.Initial)
	d.startPacking()
	d.crew.Go(fixedShare(searchShare), d.startSearch)
	if err := d.crew.Wait(); err != nil {
		return Result{}, err
	}
	return d.result()
}

// startPacking makes a first plan at once, and goes on packing while fewer bins would matter.
func (d *driver) startPacking() {
	items := packingOf(d.problem)
	quick := binpack.Quick(items)
	d.usePacking(quick)
	enough := d.problem.MaxRoutes
	if d.problem.Fewest {
		enough = 0
	}
	if len(quick.Bins) <= max(quick.LowerBound, enough) {
		return
	}
	d.crew.Go(fixedShare(packingShare), func(hand *crew.Hand) {
		proceed := func() bool { return hand.Proceed() && !d.packingIsSettled(enough) }
		options := binpack.Options{Proceed: proceed, Report: d.usePacking, Enough: enough, Seed: d.options.Seed, Memory: d.options.memory() / 8}
		d.usePacking(binpack.Improve(items, quick, options))
	})
}

func (d *driver) packingIsSettled(enough int) bool {
	d.board.mu.Lock()
	defer d.board.mu.Unlock()
	return d.board.packed <= max(d.board.routeBound, enough)
}

func (d *driver) usePacking(packing binpack.Packing) {
	bins := make([]vrp.Route, len(packing.Bins))
	for i, items := range packing.Bins {
		for _, item := range items {
			bins[i] = append(bins[i], item+1)
		}
	}
	d.board.offer(search.FromPacking(d.problem, bins))
	d.board.notePacking(len(packing.Bins), packing.LowerBound)
}

func (d *driver) startSearch(hand *crew.Hand) {
	s := search.New(search.Task{
		Problem:   d.problem,
		Aim:       d.board.aim,
		Best:      d.board.plan,
		Offer:     d.board.offer,
		Recombine: d.recombine,
		Deadline:  d.deadline,
		Seed:      d.options.Seed,
		Workers:   d.options.maxCores(),
	}, hand.Proceed)
	if s == nil {
		return
	}
	s.Hint(d.options.Initial)
	d.search.Store(s)
	d.startProof()
	work := func(hand *crew.Hand) { keepAt(hand, s.Worker(hand.Proceed)) }
	for range d.options.maxCores() - 1 {
		d.crew.Go(fixedShare(searchShare), work)
	}
	work(hand)
}

// keepAt repeats a step until the crew stops, and rests whenever there is nothing to do.
func keepAt(hand *crew.Hand, step func() bool) {
	for hand.Proceed() && (step() || hand.Rest()) {
		continue
	}
}

var errContradiction = errors.New("the solver's bounds contradict its plan")

func (d *driver) result() (Result, error) {
	b := d.board
	switch {
	case !b.hasPlan && b.infeasible():
		return Result{}, noPlanExists(d.problem, b.binBound)
	case !b.hasPlan:
		return Result{}, ErrNoPlan
	}
	if b.lowerBound() == 0 {
		counts := b.spanOf(len(b.best.Routes))
		b.raise(counts, cheapestExits(d.problem, counts.least))
	}
	if b.lowerBound() > b.best.Cost || b.routeBound > len(b.best.Routes) {
		return Result{}, errContradiction
	}
	return Result{Plan: b.best, LowerBound: b.lowerBound(), RouteBound: b.routeBound, Nodes: d.proofs.nodes(), Ending: b.ending()}, nil
}
