// Package solve turns a routing problem into a checked plan, with a proof that
// it is the best or a true bound on how far from the best it can be.
//
// A tiny problem is solved outright. For any other, bin packing, the search and
// the proof run side by side and meet on a board, which holds the best plan and
// the bounds. The solve ends when these meet, or its time is up.
package solve

import (
	"context"

	"example.com/milkrun/internal/solve/binpack"
	"example.com/milkrun/internal/solve/crew"
	"example.com/milkrun/internal/solve/subset"
	"example.com/milkrun/internal/vrp"
)

// Instant reports whether a solve of this many stops is sure to take about a millisecond at most.
func Instant(stops int) bool { return stops <= 11 }

// Solve works until it has a proof, meets the gap limit, or ctx ends. Even if ctx
// has ended already, it returns a first plan where one is easy to find. Its
// errors are *InfeasibleError, ErrNoPlan, or a fault of its own.
func Solve(ctx context.Context, p *vrp.Problem, options Options) (Result, error) {
	if err := obviousObstacle(p); err != nil {
		return Result{}, err
	}
	if p.Stops() <= subset.MaxStops {
		return solveOutright(p, options)
	}
	return newDriver(ctx, p, options).run()
}

func solveOutright(p *vrp.Problem, options Options) (Result, error) {
	table := subset.Solve(p)
	fewest, best := -1, -1
	for count := range p.Stops() + 1 {
		if table.Cost(count) == vrp.NoRoad {
			continue
		}
		if fewest < 0 {
			fewest = count
		}
		if count >= p.MinRoutes && count <= p.MaxRoutes && (best < 0 || !p.Fewest && table.Cost(count) < table.Cost(best)) {
			best = count
		}
	}
	if best < 0 {
		packed := binpack.Improve(packingOf(p), binpack.Quick(packingOf(p)), binpack.Options{Proceed: func() bool { return true }, Memory: DefaultMemory})
		return Result{}, noPlanExists(p, packed.LowerBound)
	}
	plan, violations := p.Check(table.Routes(best))
	if len(violations) > 0 {
		return Result{}, violations[0]
	}
	if given, violations := p.Check(options.Initial); len(violations) == 0 && !p.Better(plan, given) {
		plan = given
	}
	return Result{Plan: plan, LowerBound: plan.Cost, RouteBound: fewest, Nodes: 1}, nil
}

func packingOf(p *vrp.Problem) binpack.Problem {
	return binpack.Problem{Sizes: p.Demand[1:], Capacity: p.Capacity}
}

// Pack packs items into the fewest bins that it can before ctx ends.
func Pack(ctx context.Context, p binpack.Problem, options Options) (binpack.Packing, error) {
	packing := binpack.Quick(p)
	goodEnough := func(found binpack.Packing) bool {
		return float64(len(found.Bins)-found.LowerBound) <= options.GapLimit*float64(len(found.Bins))
	}
	if goodEnough(packing) {
		return packing, nil
	}
	hands := crew.New(ctx, options.cores)
	hands.Go(func() float64 { return 1 }, func(hand *crew.Hand) {
		report := func(found binpack.Packing) {
			if goodEnough(found) {
				hands.Stop()
			}
		}
		packing = binpack.Improve(p, packing, binpack.Options{Proceed: hand.Proceed, Report: report, Seed: options.Seed, Memory: options.memory()})
	})
	err := hands.Wait()
	return packing, err
}
