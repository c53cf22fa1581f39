package search

import (
	"sync"
	"time"

	"example.com/milkrun/internal/vrp"
)

type restarts struct {
	*Search
	mu       sync.Mutex
	attempts int
	whole    *part
	dearest  int64
}

var (
	wholeCooling = cooling{Knob("hot", 0.4), Knob("cold", 0.01)}
	runSteps     = Knob("steps", 1000)
)

func (r *restarts) work(a *annealer, proceed func() bool) bool {
	r.mu.Lock()
	attempt := r.attempts
	r.attempts++
	r.mu.Unlock()
	aim := r.task.Aim(attempt)
	lists := r.takeHint()
	if lists == nil {
		lists = r.savings
	}
	routes := fit(r.problem, lists, aim.Least, aim.Most, proceed)
	if routes == nil {
		return false
	}
	pt := r.wholePart(routes)
	a.start(pt, layoutOf(routes), aim.Least, min(aim.Most, len(routes)+3))
	batches := int(min(float64(int(30)<<min(attempt, 20)), runSteps)*float64(pt.size))/batchSize + 1
	began, leg := time.Now(), a.meanLeg()
	for batch := 0; batch < batches && proceed(); batch++ {
		a.batch(leg * wholeCooling.at(max(float64(batch)/float64(batches), r.lateness(began))))
	}
	if a.bestCost != noPlan {
		r.task.Offer(pt.expand(a.best))
	}
	r.warm.Store(true)
	return true
}

func (r *restarts) wholePart(routes []vrp.Route) *part {
	dearest := dearestUseful(r.problem, routes)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.whole == nil || dearest < r.dearest/8 || dearest/2 > r.dearest {
		runs := make([]vrp.Route, r.problem.Cost.Size)
		for stop := range runs {
			runs[stop] = vrp.Route{stop}
		}
		r.whole, r.dearest = newPart(r.problem, r.neighbours, runs, dearest), dearest
	}
	return r.whole
}

func layoutOf(routes []vrp.Route) layout {
	var nodes layout
	for _, route := range routes {
		for _, stop := range route {
			nodes = append(nodes, int32(stop))
		}
		nodes = append(nodes, vrp.Depot)
	}
	return nodes
}
