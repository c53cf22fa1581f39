package binpack

// The driver of Improve. After the reduction, the local search and the tree
// take turns on one goroutine: the tree runs, and each time that its meter asks
// whether to go on, the local search has a turn first.

import (
	"cmp"
	"math/rand/v2"
)

const (
	// headStart is the turns that the local search has before the tree is built.
	headStart = 30
	// defaultMemory stands in for an Options.Memory of 0.
	defaultMemory = 256 << 20
)

type solver struct {
	opt     Options
	best    Packing
	stopped bool

	catalog  catalog
	reduced  reduction
	repacker *repacker
	packing  [][]int // the best of the reduced items
}

// open reports whether there is anything left to do.
func (s *solver) open() bool { return !s.stopped && len(s.best.Bins) > s.target() }

// target is the bin count that would end the work.
func (s *solver) target() int { return max(s.best.LowerBound, s.opt.Enough) }

// proceed asks the caller whether to go on.
func (s *solver) proceed() bool {
	s.stopped = s.stopped || s.opt.Proceed != nil && !s.opt.Proceed()
	return s.open()
}

func (s *solver) run(p Problem) {
	s.catalog = newCatalog(p)
	if !s.proceed() {
		return
	}
	s.reduced = s.catalog.reduce(&meter{proceed: s.proceed})
	rest := s.reduced.rest
	s.offerPacking(rest.bestFit())
	s.offerBound(rest.lowerBound(len(s.packing)))
	if !s.proceed() {
		return
	}
	rng := rand.New(rand.NewPCG(s.opt.Seed, 0))
	s.repacker = newRepacker(rest, s.packing, rng)
	for turn := 0; turn < headStart && s.repack(); turn++ {
	}
	if s.open() {
		s.branch(rng)
	}
}

// repack gives the local search a turn, and reports whether to go on.
func (s *solver) repack() bool {
	if bins := s.repacker.run(workPerCall); bins != nil {
		s.offerPacking(bins)
		if s.open() {
			s.repacker.aimLower()
		}
	}
	return s.proceed()
}

// branch asks the tree for a packing at the target, and raises the bound each
// time that there is none.
func (s *solver) branch(rng *rand.Rand) {
	rest := s.reduced.rest
	kinds := rest.stock()
	t := newTree(kinds, cmp.Or(s.opt.Memory, defaultMemory), rng, &meter{proceed: s.repack})
	known := make([]pattern, len(s.packing))
	for b, bin := range s.packing {
		known[b] = kinds.patternOf(rest, bin)
	}
	t.suggest(known, s.target()-len(s.reduced.fixed))
	for s.open() {
		patterns, bound := t.decide(s.target() - len(s.reduced.fixed))
		s.best.Nodes, t.nodes = s.best.Nodes+t.nodes, 0
		if patterns != nil {
			s.offerPacking(kinds.deal(rest, patterns))
		}
		s.offerBound(bound)
	}
}

// offerPacking takes a packing of the reduced items, better than the last.
func (s *solver) offerPacking(bins [][]int) {
	s.packing = bins
	if len(s.reduced.fixed)+len(bins) < len(s.best.Bins) {
		s.best.Bins = s.catalog.publish(s.reduced.complete(bins))
		s.report()
	}
}

// offerBound takes a bound on the reduced items.
func (s *solver) offerBound(bins int) {
	if bound := len(s.reduced.fixed) + bins; bound > s.best.LowerBound {
		s.best.LowerBound = bound
		s.report()
	}
}

func (s *solver) report() {
	if s.opt.Report != nil {
		s.opt.Report(s.best)
	}
}
