package search

import (
	"slices"

	"example.com/milkrun/internal/vrp"
)

// population is the best plans that are not too much alike. How much they must
// differ falls to nothing as the time runs out, so the search is broad first and
// deep last (Segura and others, 2016).
type population struct{ members []member }

type member struct {
	vrp.Plan
	next []int32 // by stop
}

const (
	populationSize = 10
	firstSpacing   = 0.35
)

func newMember(p *vrp.Problem, plan vrp.Plan) member {
	m := member{Plan: plan, next: make([]int32, p.Cost.Size)}
	for _, route := range plan.Routes {
		for from, to := range route.Legs {
			m.next[from] = int32(to)
		}
	}
	return m
}

// distance is the share of one plan's links between stops that the other has in neither direction.
func (m member) distance(other member) float64 {
	differing, links := 0, 1
	for stop := 1; stop < len(m.next); stop++ {
		if next := m.next[stop]; next != vrp.Depot {
			if links++; other.next[stop] != next && int(other.next[next]) != stop {
				differing++
			}
		}
	}
	return float64(differing) / float64(links)
}

// admit adds a plan unless one like it is no worse, and drops the worse ones like it or else the worst.
func (pop *population) admit(p *vrp.Problem, plan vrp.Plan, lateness float64) {
	newcomer, spacing := newMember(p, plan), firstSpacing*max(1-lateness, 0)
	alike := func(m member) bool { return newcomer.distance(m) <= spacing }
	if slices.ContainsFunc(pop.members, func(m member) bool { return !p.Better(plan, m.Plan) && alike(m) }) {
		return
	}
	pop.members = slices.DeleteFunc(pop.members, alike)
	rank := 0
	for rank < len(pop.members) && !p.Better(plan, pop.members[rank].Plan) {
		rank++
	}
	pop.members = slices.Insert(pop.members, rank, newcomer)
	pop.members = pop.members[:min(len(pop.members), populationSize)]
}
