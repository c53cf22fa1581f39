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
	rng     *rand.Rand

	catalog  catalog
	reduced  reduction
	repacker *repacker
	packing  [][]int // the best of the reduced items
}

// open reports whether there is anything left to do.
func (s *solver) open() bool { return !s.stopped && len(s.best.Bins) > s.target() }

// target is the bin count that would end the work.
func (s *solver) target() int { return max(s.best.LowerBound, s.opt.Enough) }

// restTarget is the target for the reduced items.
func (s *solver) restTarget() int { return s.target() - len(s.reduced.fixed) }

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
	s.rng = rand.New(rand.NewPCG(s.opt.Seed, 0))
	s.restartRepacker()
	for range headStart {
		if !s.repack() {
			return
		}
	}
	s.approximate()
	if s.open() {
		s.branch()
	}
}

func (s *solver) restartRepacker() {
	if s.open() {
		s.repacker = newRepacker(s.reduced.rest, s.packing, s.rng)
	}
}

// repack gives the local search a turn, and reports whether to go on.
func (s *solver) repack() bool {
	if !s.open() {
		return false
	}
	if bins := s.repacker.run(workPerCall); bins != nil {
		s.offerPacking(bins)
		if s.open() {
			s.repacker.aimLower()
		}
	}
	return s.proceed()
}

// plant makes a tree that takes turns with the local search.
func (s *solver) plant(it items) *tree {
	t := newTree(it.stock(), cmp.Or(s.opt.Memory, defaultMemory), s.rng, &meter{proceed: s.repack})
	var known []pattern
	for _, bin := range s.packing {
		if p := t.left.patternOf(it, bin); t.left.room(p) >= 0 {
			known = append(known, p)
		}
	}
	t.suggest(known, s.restTarget())
	return t
}

// branch asks the tree for a packing at the target, and raises the bound each
// time that there is none.
func (s *solver) branch() {
	t := s.plant(s.reduced.rest)
	for s.open() {
		patterns, bound := t.decide(s.restTarget())
		s.best.Nodes, t.nodes = s.best.Nodes+t.nodes, 0
		if patterns != nil {
			s.offerPacking(t.left.deal(s.reduced.rest, patterns))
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
