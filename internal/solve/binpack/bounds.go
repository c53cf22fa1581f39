package binpack

// The bounds that take linear time. Each gives the items new sizes under which
// whatever fitted a bin still fits (a dual feasible function), and then
// divides their sum by what a bin holds.

import "math/bits"

// maxSteps is the finest staircase that lowerBound tries.
const maxSteps = 10

// lowerBound returns the best of the bounds, or the first to reach enough.
func (it items) lowerBound(enough int) int {
	bound := max(it.thresholdBound(), it.countBound())
	for steps := 2; steps <= maxSteps && bound < enough; steps++ {
		bound = max(bound, it.staircaseBound(steps))
	}
	return bound
}

// thresholdBound is L2 of Martello and Toth (1990). For each threshold up to
// half a bin, smaller items are dropped, and an item that leaves less room
// than the threshold counts as a whole bin.
func (it items) thresholdBound() int {
	bound, whole := 0, 0
	volume := it.volume() // of the items from whole to last
	for last := len(it.sizes) - 1; last >= 0 && it.sizes[last] <= it.capacity/2; last-- {
		for it.capacity-it.sizes[whole] < it.sizes[last] {
			volume -= it.sizes[whole]
			whole++
		}
		bound = max(bound, whole+binsFor(volume, it.capacity))
		volume -= it.sizes[last]
	}
	return max(bound, firstAtMost(it.sizes, it.capacity/2))
}

// countBound looks at each set of largest items: no bin holds more of them
// than it holds of their smallest.
func (it items) countBound() int {
	bound, first := 0, 0
	var load int64 // of the items from first to last
	for last, size := range it.sizes {
		for load += size; load > it.capacity; first++ {
			load -= it.sizes[first]
		}
		bound = max(bound, binsFor(int64(last+1), int64(last+1-first)))
	}
	return bound
}

// staircaseBound rounds each size down to a multiple of 1/(steps+1) of a bin
// and then counts each such part as 1/steps, unless nothing was rounded off
// (Fekete and Schepers, 2001).
func (it items) staircaseBound(steps int) int {
	k := uint64(steps)
	var total uint64
	for _, size := range it.sizes {
		high, low := bits.Mul64(uint64(size), k+1)
		parts, rest := bits.Div64(high, low, uint64(it.capacity))
		total += parts * k
		if rest != 0 {
			total += parts
		}
	}
	return binsFor(int64(total), int64(k*(k+1)))
}
