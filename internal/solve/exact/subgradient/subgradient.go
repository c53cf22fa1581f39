// Package subgradient climbs on a Lagrangian function of many multipliers, each of which matters only in its own part of the map.
//
// A step is never taken back, since one that loses in one part gains in most others. Each multiplier follows the
// average of its recent slopes, divided by their usual size (Kingma and Ba, 2015), and goes faster while they keep
// their sign (Jacobs, 1988). The points zigzag about the top, so their mean is far better than any of them (Polyak and
// Juditsky, 1992). Nothing here proves a bound.
package subgradient

import (
	"math"
	"slices"

	"example.com/milkrun/internal/solve/lp"
)

// Climb has the multipliers.
type Climb struct {
	// Trial is the next point to be evaluated, and Mean the average of recent ones.
	Trial, Mean []float64
	// Gradient is a subgradient at Trial. The relaxation fills it.
	Gradient []float64
	paces    []pace
	free     int // the multipliers from here on may not be negative
	steps    int
}

// pace is how one multiplier moves.
type pace struct {
	scale float64
	// slope is the average of its recent slopes, and spread that of their squares.
	slope, spread float64
	// haste is the logarithm of a factor on its steps.
	haste float64
}

const (
	// The latest value has these weights in the averages. In the mean point it may have more.
	slopeWeight, spreadWeight, meanWeight = 0.5, 0.2, 0.1
	// Haste grows at hasteRate, by how far a slope agrees with the last ones beyond doubt.
	hasteRate, doubt, mostHaste = 0.3, 0.1, 3
	// A multiplier's spread counts as leastSpread more, and this share of the mean square of all slopes. While a few
	// are steep, the others say little, and their multipliers move slowly.
	leastSpread, sharedSpread = 0.1, 0.3
)

// New starts at some multipliers, which may have either sign. Each has a scale for its steps.
func New(start, scales []float64) *Climb {
	c := &Climb{Trial: start, Mean: slices.Clone(start), Gradient: make([]float64, len(start)), free: len(start)}
	for _, scale := range scales {
		c.paces = append(c.paces, pace{scale: scale})
	}
	return c
}

// Extend adds a multiplier that may not be negative, at 0.
func (c *Climb) Extend(scale float64) {
	c.Trial, c.Mean, c.Gradient, c.paces = append(c.Trial, 0), append(c.Mean, 0), append(c.Gradient, 0), append(c.paces, pace{scale: scale})
}

// Remove deletes the multipliers for which drop is true, all of which Extend added.
func (c *Climb) Remove(drop []bool) {
	c.Trial, c.Mean = lp.Without(c.Trial, drop), lp.Without(c.Mean, drop)
	c.Gradient, c.paces = lp.Without(c.Gradient, drop), lp.Without(c.paces, drop)
}

// Idle reports whether a multiplier that may not be negative has been at 0 for a while, and is not about to rise.
func (c *Climb) Idle(i int) bool {
	return c.Trial[i] == 0 && c.paces[i].slope <= 0 && c.Mean[i] < c.paces[i].scale/100
}

// Step takes the trial point into the mean, with at least a weight. It then moves each multiplier by about a length times its scale.
func (c *Climb) Step(length, weight float64) {
	var squares float64
	for _, slope := range c.Gradient[:c.free] {
		squares += slope * slope
	}
	c.steps++
	floor, weight := leastSpread+sharedSpread*squares/float64(c.free), max(weight, meanWeight, 3/float64(c.steps+2))
	for i, slope := range c.Gradient {
		c.Mean[i] += weight * (c.Trial[i] - c.Mean[i])
		if c.Trial[i] += length * c.paces[i].follow(slope, floor); i >= c.free {
			c.Trial[i] = max(c.Trial[i], 0)
		}
	}
}

// follow takes in a slope, and returns the move for a step of length 1.
func (p *pace) follow(slope, floor float64) float64 {
	if p.spread == 0 {
		p.spread = slope * slope
	}
	p.spread += spreadWeight * (slope*slope - p.spread)
	agreement := max(min(slope*p.slope/(p.spread+floor), 1), -1)
	p.haste = max(min(p.haste+hasteRate*(agreement-doubt), mostHaste), 0)
	p.slope += slopeWeight * (slope - p.slope)
	return p.scale * math.Exp(p.haste) * p.slope / math.Sqrt(p.spread+floor)
}
