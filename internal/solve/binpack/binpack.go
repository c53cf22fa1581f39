// Package binpack packs items into the fewest bins, and proves it.
//
// Quick answers at once, and Improve closes what gap is left. Whenever they
// return, the packing is valid and the bound is true: every bound is worked out
// in integers. docs/packing.md tells the method.
package binpack

// Problem is a set of items. Each size is from 0 to Capacity, Capacity is at
// least 1, and neither it nor the sum of the sizes is above 1<<62.
type Problem struct {
	Sizes    []int64
	Capacity int64
}

// Packing is a valid packing with what is proven about it.
type Packing struct {
	// Bins holds indexes into Problem.Sizes. No bin is empty.
	Bins [][]int
	// LowerBound is a number of bins below which no packing lies.
	LowerBound int
	// Nodes counts the branch-and-bound nodes that were solved.
	Nodes int64
}

// Options steer Improve.
type Options struct {
	// Proceed, if set, is called after about every tenth of a millisecond of
	// work, or every few pivots of a large LP. It may block while other work
	// has the core, and returns false when it is time to stop.
	Proceed func() bool
	// Report, if set, is given each packing with fewer bins or a higher bound.
	// It may keep the packing, but not change it.
	Report func(Packing)
	// Enough ends the work once a packing has at most this many bins.
	Enough int
	Seed   uint64
	// Memory caps the bytes held, beyond a kilobyte or so for each item.
	// Zero means 256 MiB.
	Memory int64
}

// Quick returns a packing by best-fit decreasing and a lower bound, in
// O(n log n) time.
func Quick(p Problem) Packing {
	c := newCatalog(p)
	bins := c.publish(c.bestFit())
	return Packing{Bins: bins, LowerBound: max(c.lowerBound(len(bins)), min(len(bins), 1))}
}

// Improve lowers the bin count of start and raises its bound until they meet,
// the count is at most opt.Enough, or opt.Proceed returns false. It leaves
// start as it is, which must be a Packing of p such as Quick returns.
func Improve(p Problem, start Packing, opt Options) Packing {
	s := solver{opt: opt, best: start}
	if s.open() {
		s.run(p)
	}
	return s.best
}
