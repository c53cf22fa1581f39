package exact

import (
	"testing"
	"time"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/cvrp/cvrptest"
	"example.com/milkrun/internal/vrp"
)

// ascentAlone has the ascent take the route LP's place at any size. Its walks remember so little that they need cuts.
func ascentAlone() tuning {
	tune := forced()["routes"]
	tune.simplexStops, tune.loneClimbs, tune.loneSteps = 0, 1, 60
	return tune
}

// ascend runs the root of a trial's tree on routes alone.
func (tr *trial) ascend(tune tuning, deadline time.Time) {
	task := tr.task()
	n := *task.Network
	n.Plain = false
	task.Network, task.Deadline = &n, deadline
	work(newTree(task, tune), 1)
}

func TestTheAscentAloneIsTrueOnOddProblemsAndWrongMultipliers(t *testing.T) {
	for seed := range trials * *rounds {
		tr, tune := newTrial(t, seed, 2, 11), ascentAlone()
		if noise := [...]float64{0, 1e-3, 0.3}[seed%3]; noise > 0 {
			tune.tamper = distort(seed, noise)
		}
		tr.ascend(tune, time.Time{})
	}
}

func town(t *testing.T, seed uint64) *trial {
	t.Helper()
	tr := trialOf(t, seed, cvrptest.Town(seed, 12, 5, float64(seed%2)/5))
	tr.best = &cvrp.Plan{Cost: tr.optimum + tr.optimum/20, Routes: []cvrp.Route{{1}, {2}, {3}}}
	return tr
}

func TestTheAscentAloneComesNearTheOptimum(t *testing.T) {
	var gaps, towns float64
	for seed := range uint64(20) {
		if tr := town(t, seed); tr.optimum != vrp.NoRoad {
			tune := ascentAlone()
			tune.loneClimbs, tune.loneSteps = 2, 100
			tr.ascend(tune, time.Time{})
			gaps, towns = gaps+1-float64(tr.bound)/float64(tr.optimum), towns+1
		}
	}
	if t.Logf("the mean gap is %.4f", gaps/towns); !(gaps/towns < 0.02) {
		t.Fail()
	}
}

func TestAnAscentWithNoTimeForStepsStillProvesABound(t *testing.T) {
	tr := town(t, 3)
	if tr.ascend(ascentAlone(), time.Now()); tr.bound <= 0 {
		t.Errorf("the bound is %d", tr.bound)
	}
}
