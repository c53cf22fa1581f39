package binpack

// Linear grouping (Fernandez de la Vega and Lueker, 1981), for more kinds than
// the LP handles quickly. The items are cut into groups of neighbours in size.
// With each rounded down to its group's smallest, any bound is a bound on the
// real items; with each rounded up, any packing is a packing of them.

import "slices"

const (
	fewestGroups = 125
	mostGroups   = 500
)

// coarsen rounds the sizes to at most so many kinds, down and up.
func (it items) coarsen(groups int) (down, up items) {
	down.capacity, up.capacity = it.capacity, it.capacity
	for group := range slices.Chunk(it.sizes, len(it.sizes)/groups+1) {
		for range group {
			down.sizes = append(down.sizes, group[len(group)-1])
			up.sizes = append(up.sizes, group[0])
		}
	}
	return down, up
}

// approximate narrows the gap with ever finer groups.
func (s *solver) approximate() {
	kinds := len(s.reduced.rest.stock().sizes)
	for groups := fewestGroups; groups <= min(mostGroups, kinds*2/3) && s.open(); groups *= 2 {
		down, up := s.reduced.rest.coarsen(groups)
		s.boundBy(down)
		s.packBy(up)
	}
}

// boundBy raises the bound as far as the root of a tree over smaller items goes.
func (s *solver) boundBy(smaller items) {
	t := s.plant(smaller)
	for s.open() {
		bins := s.restTarget()
		bound := t.bound(bins)
		if t.pace.stopped || bound <= bins {
			return
		}
		s.offerBound(bound)
	}
}

// packBy dives for the fewest bins that larger items seem to need.
func (s *solver) packBy(larger items) {
	t := s.plant(larger)
	for bins := s.restTarget(); bins < len(s.packing) && s.open(); {
		patterns, bound := t.attempt(bins, firstPatience)
		if patterns != nil && len(patterns) < len(s.packing) {
			s.offerPacking(t.left.deal(larger, patterns))
			s.restartRepacker()
		}
		bins = max(bins+1, bound)
	}
	s.best.Nodes += t.nodes
}
