package exact

import (
	"math"
	"time"

	"example.com/milkrun/internal/solve/exact/walks"
)

// How a climb of the ascent spends its steps. They begin long, on coarse tables that are quick to fill, and
// end short, on fine ones. Each stage but the last ends with more levels. A climb that would run
// past the deadline goes through its stages by the clock instead, and has only as many levels as it can afford.

// course is the plan of a climb.
type course struct {
	steps int
	// length is that of the first step.
	length float64
	// The tables may have so many levels for each stop, and so many cells in all.
	perStop, cells float64
	// deadline, unless it is zero, is when the last proof must be done.
	deadline time.Time
}

const (
	// The first tables have firstPerStop levels for each stop of a walk, and about firstCells cells. Each stage may have growth times the levels.
	firstPerStop, firstCells, growth     = 4, 120_000, 2.5
	firstLength, scoutLength, lastLength = 0.5, 0.25, 0.005
	// A stage should have time for leastSteps.
	leastSteps = 25
	// The mean point is that of about the last meanPart of the steps.
	meanPart = 0.125
)

// stageEnds has the part of a climb that is done at the end of each stage.
var stageEnds = [...]float64{0.15, 0.35, 0.6, 1}

// courseBeforeLP is longer for long routes, on which the LP makes slow headway. It leaves the LP a third of the time at least.
func (a *ascent) courseBeforeLP() course {
	const shortRoute = 6
	c := course{steps: int(float64(a.tree.tuning.ascentSteps) * min(max(a.usual/shortRoute, 1), 2)), length: a.firstLength(), perStop: 32, cells: 400_000}
	if deadline := a.tree.task.Deadline; !deadline.IsZero() {
		c.deadline = deadline.Add(-time.Until(deadline) / 3)
	}
	return c
}

// firstLength is that of a climb's first step. A longer one than the scout's would undo its work.
func (a *ascent) firstLength() float64 {
	if a.steps > 0 {
		return scoutLength
	}
	return firstLength
}

// climbAlone makes ever longer climbs with ever shorter steps, until the deadline or the last of them.
func (a *ascent) climbAlone() error {
	c := course{steps: a.tree.tuning.loneSteps, length: a.firstLength(), perStop: walks.MostLevels, cells: math.MaxInt32, deadline: a.tree.task.Deadline}
	for range a.tree.tuning.loneClimbs {
		began := time.Now()
		if _, err := a.climb(c); err != nil || !c.deadline.IsZero() && time.Until(c.deadline) < time.Since(began)/2 {
			return err
		}
		c.steps, c.length = 2*c.steps, c.length/4
	}
	return nil
}

// progress measures how far a climb has come.
type progress struct {
	course
	began time.Time
	taken int
	// proofTime is what the last proof took, or would have taken with the tables as they are now.
	proofTime time.Duration
}

// span is the time that the steps may take in all. It spares enough for a proof that takes longer than the last.
func (p *progress) span() time.Duration {
	if p.deadline.IsZero() {
		return math.MaxInt64
	}
	return max(p.deadline.Sub(p.began)-2*p.proofTime, 1)
}

// done is the part of the climb that is done, by its steps or by its time.
func (p *progress) done() float64 {
	return max(float64(p.taken)/float64(p.steps), time.Since(p.began).Seconds()/p.span().Seconds())
}

// climb follows a course. It proves a bound before its last stage and after it, and returns the last duals.
func (a *ascent) climb(c course) (duals []float64, err error) {
	p := progress{course: c, began: time.Now()}
	for stage, end := range stageEnds {
		began, taken := time.Now(), p.taken
		for done := p.done(); done < end; done = p.done() {
			length, weight := lastLength+(c.length-lastLength)*(1-done)*(1-done), min(done/float64(p.taken+1)/meanPart, 0.5)
			if err := a.advance(length, weight); err != nil {
				return nil, err
			}
			p.taken++
		}
		if end == 1 {
			break
		}
		stepTime := time.Since(began).Seconds() / float64(max(p.taken-taken, 1))
		if stageEnds[stage+1] == 1 {
			began = time.Now()
			if _, err := a.prove(1); err != nil {
				return nil, err
			}
			p.proofTime = time.Since(began)
		}
		cells := a.cells()
		a.refine((stageEnds[stage+1]-p.done())*p.span().Seconds()/leastSteps/stepTime, c)
		p.proofTime = time.Duration(float64(p.proofTime) * a.cells() / cells)
	}
	return a.prove(3)
}

// refine gives the tables more levels, by at most a factor that there is the time for.
func (a *ascent) refine(affordable float64, c course) {
	if affordable < 1.2 {
		return
	}
	cells := a.cells()
	a.perStop = min(growth*a.perStop, c.perStop)
	a.loadTables(int(min(affordable*cells, max(c.cells, cells))))
}

// cells counts those of all tables.
func (a *ascent) cells() (cells float64) {
	for class := range a.tables {
		cells += float64(a.tables[class].Cells())
	}
	return cells
}
