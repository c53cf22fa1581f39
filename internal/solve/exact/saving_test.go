package exact

import (
	"math/rand/v2"
	"testing"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/network"
)

// Settled duals leave next to nothing to save, which hides a slip in the saving. So these duals are not settled.
func TestTheSavingOfTheTablesIsTrueAtAnyDuals(t *testing.T) {
	checked := 0
	for seed := range 300 * *rounds {
		d, solvable := newDay(t, seed)
		if !solvable {
			continue
		}
		p, r, rng := d.problem, d.relaxation, rand.New(rand.NewPCG(seed, 13))
		n := network.Derive(r, network.Options{WholeDays: seed%3 > 0, MostArcs: d.mostArcs, Proceed: always})
		plan := cvrp.Plan{Routes: n.Paths(r, d.best.Routes), Cost: n.Cutoff(2*d.best.Cost+1, d.spare)}
		task := Task{Network: n, Spare: d.spare, Memory: 256 << 20, Best: func() (cvrp.Plan, bool) { return plan, true }}
		task.MinRoutes, task.MaxRoutes = r.Counts(d.best.RouteCount, d.best.RouteCount)
		tree := newTree(task, ascentAlone())
		w := tree.NewWorker(always)
		w.load(tree.take())
		w.master.graphs = withNeighbours(w.master.graphs, n.Problem, 1+rng.IntN(5))
		lanes := w.resources()
		a := w.newAscent(lanes[rng.IntN(len(lanes))], w.likely(w.master.graphs), w.surroundings())
		for range 20 {
			duals, size := make([]float64, len(a.rows)), rng.ExpFloat64()*4
			for i := range duals {
				duals[i] = size * rng.Float64() * float64(rng.IntN(2))
			}
			m := a.fold(a.rows, a.roundDuals(a.rows, duals))
			for class := range a.tables {
				a.tables[class].Complete(m.pricesFor(n.Classes[class]), always)
			}
			if bound := n.TrueCost(tree.scale.whole(m.bound(a.saving())), d.spare); bound > d.best.Cost {
				t.Fatalf("seed %d with %d stops: false bound %d, above %+v", seed, len(p.Stops), bound, d.best)
			}
			checked++
		}
	}
	if checked < 1000 {
		t.Errorf("only %d points were checked", checked)
	}
}
