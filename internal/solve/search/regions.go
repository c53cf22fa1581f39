package search

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"time"

	"example.com/milkrun/internal/vrp"
)

// regions anneals one plan of a large problem. A worker takes the free routes
// nearest to a random stop, anneals them for a moment as a part of their own,
// at the temperature of the hour, and puts them back. So cores share the work
// without waiting, each part fits the cache, and a region that was valid comes
// back valid, however tight the fleet.
type regions struct {
	*Search
	mu       sync.Mutex
	attempts int
	began    time.Time
	current  *campaign
}

// campaign is one cooling of the plan.
type campaign struct {
	aim        Aim
	attempt    int
	begin, end time.Time
	cooling    cooling
	routes     []*heldRoute
	// The route count may still rise and fall by this much, beyond what is promised to regions.
	canAdd, canDrop int
	leg             float64 // the mean leg, in true cost
	penalty         float64 // in true cost; 0 until a region has found one
}

type heldRoute struct {
	stops vrp.Route
	valid bool
	taken bool
}

// region is routes that one worker holds.
type region struct {
	campaign    *campaign
	seed        int
	held        []*heldRoute
	routes      []vrp.Route
	least, most int
	penalty     float64
}

var (
	regionStops   = int(Knob("region", 200))
	regionSteps   = Knob("rsteps", 30)
	regionCooling = cooling{Knob("rhot", 0.3), Knob("rcold", 0.01)}
)

func (r *regions) work(a *annealer, proceed func() bool) bool {
	reg := r.take(a, proceed)
	if reg == nil {
		return false
	}
	runs, nodes := r.cut(reg)
	pt := newPart(r.problem, r.neighbours, runs, dearestUseful(r.problem, reg.routes))
	a.start(pt, nodes, reg.least, reg.most)
	if reg.penalty > 0 {
		a.penalty = reg.penalty * pt.scale
	}
	nodes = reg.anneal(a, nodes, proceed)
	r.putBack(reg, pt.expand(nodes), a.penalty/pt.scale)
	return true
}

func (c *campaign) progress() float64 {
	return float64(time.Since(c.begin)) / float64(max(c.end.Sub(c.begin), 1))
}

// anneal returns the last valid plan that it saw, so that the cooling goes on
// from region to region, or at the very end the best.
func (reg *region) anneal(a *annealer, nodes layout, proceed func() bool) layout {
	c, stopped := reg.campaign, false
	for batch := 0; batch < int(regionSteps)*a.size/batchSize+1 && !stopped; batch++ {
		a.batch(c.leg * a.scale * c.cooling.at(min(c.progress(), 1)))
		if a.valid() {
			nodes = a.write(nodes)
		}
		stopped = !proceed() || c.progress() >= 1
	}
	switch {
	case a.bestCost == noPlan:
		return a.write(nodes)
	case stopped || c.progress() > 0.97 || !slices.ContainsFunc(reg.held, func(h *heldRoute) bool { return h.valid }):
		return a.best
	case slices.ContainsFunc(reg.held, func(h *heldRoute) bool { return !h.valid }):
		return a.best
	}
	return nodes
}

// take gives a worker its next region, or nil if too little is free.
func (r *regions) take(a *annealer, proceed func() bool) *region {
	c := r.campaignNow(proceed)
	if c == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	free := slices.DeleteFunc(slices.Clone(c.routes), func(h *heldRoute) bool { return h.taken })
	if len(free) < min(len(c.routes), 2) {
		return nil
	}
	reg := &region{campaign: c, seed: pickSeed(free, &a.rng), penalty: c.penalty}
	wanted, stops := min(regionStops, r.problem.Stops()*2/(2*r.task.Workers+1)), 0
	for _, h := range r.byDistance(free, reg.seed) {
		if stops >= max(wanted, regionStops/4) && len(reg.held) >= 4 {
			break
		}
		h.taken, stops = true, stops+len(h.stops)
		reg.held, reg.routes = append(reg.held, h), append(reg.routes, h.stops)
	}
	add, drop := min(c.canAdd, 2), min(c.canDrop, 2, len(reg.held)-1)
	c.canAdd, c.canDrop = c.canAdd-add, c.canDrop-drop
	reg.least, reg.most = len(reg.held)-drop, len(reg.held)+add
	return reg
}

// pickSeed returns a random stop, most often of an invalid route if there is one.
func pickSeed(free []*heldRoute, rng *random) int {
	invalid := slices.DeleteFunc(slices.Clone(free), func(h *heldRoute) bool { return h.valid })
	if len(invalid) > 0 && rng.below(4) > 0 {
		free = invalid
	}
	stops := free[rng.below(len(free))].stops
	return stops[rng.below(len(stops))]
}

// byDistance sorts routes by their nearest stop to a seed.
func (r *regions) byDistance(routes []*heldRoute, seed int) []*heldRoute {
	costs, distance := r.problem.Cost.Row(seed), make(map[*heldRoute]int64, len(routes))
	for _, h := range routes {
		nearest := vrp.NoRoad
		for _, stop := range h.stops {
			nearest = min(nearest, costs[stop])
		}
		distance[h] = nearest
	}
	slices.SortFunc(routes, func(a, b *heldRoute) int { return cmp.Compare(distance[a], distance[b]) })
	return routes
}

// cut makes the region's nodes. Where routes are long, only the stops near the
// seed stand alone, and those between them are kept together in runs.
func (r *regions) cut(reg *region) (runs []vrp.Route, nodes layout) {
	costs := r.problem.Cost.Row(reg.seed)
	stops := slices.Concat(reg.routes...)
	if len(stops) > 2*regionStops {
		slices.SortFunc(stops, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
		stops = stops[:regionStops]
	}
	alone := make([]bool, r.problem.Cost.Size)
	for _, stop := range stops {
		alone[stop] = true
	}
	runs = []vrp.Route{{vrp.Depot}}
	for _, route := range reg.routes {
		for first, end := 0, 1; first < len(route); first, end = end, end+1 {
			for end < len(route) && !alone[route[first]] && !alone[route[end]] {
				end++
			}
			nodes, runs = append(nodes, int32(len(runs))), append(runs, route[first:end])
		}
		nodes = append(nodes, vrp.Depot)
	}
	return runs, nodes
}

func (r *regions) hold(c *campaign, routes []vrp.Route) {
	for _, route := range routes {
		valid := r.problem.Load(route) <= r.problem.Capacity && r.problem.RouteCost(route) != vrp.NoRoad
		c.routes = append(c.routes, &heldRoute{stops: route, valid: valid})
	}
	c.leg = r.meanLeg(c.plan())
}

func (c *campaign) plan() []vrp.Route {
	routes := make([]vrp.Route, len(c.routes))
	for i, h := range c.routes {
		routes[i] = h.stops
	}
	return routes
}

func (c *campaign) valid() bool {
	return !slices.ContainsFunc(c.routes, func(h *heldRoute) bool { return !h.valid })
}

func (r *regions) meanLeg(routes []vrp.Route) float64 {
	var sum, count float64
	for _, route := range routes {
		for from, to := range route.Legs {
			if cost := r.problem.Cost.At(from, to); cost != vrp.NoRoad {
				sum, count = sum+float64(cost), count+1
			}
		}
	}
	return sum / max(count, 1)
}

func (r *regions) putBack(reg *region, routes []vrp.Route, penalty float64) {
	c := reg.campaign
	r.mu.Lock()
	c.routes = slices.DeleteFunc(c.routes, func(h *heldRoute) bool { return slices.Contains(reg.held, h) })
	r.hold(c, routes)
	c.canAdd, c.canDrop = c.canAdd+reg.most-len(routes), c.canDrop+len(routes)-reg.least
	c.penalty = math.Sqrt(cmp.Or(c.penalty, penalty) * penalty)
	plan, valid := c.plan(), c.valid()
	r.mu.Unlock()
	if valid {
		r.task.Offer(plan)
		r.warm.Store(true)
	}
}

// campaignNow returns the campaign under way, and starts the next when its time is up or its aim has changed.
func (r *regions) campaignNow(proceed func() bool) *campaign {
	r.mu.Lock()
	c := r.current
	if c != nil && c.progress() < 1 && c.aim == r.task.Aim(c.attempt) || r.attempts > 0 && c == nil {
		r.mu.Unlock()
		return c
	}
	attempt := r.attempts
	r.current, r.attempts = nil, attempt+1
	r.mu.Unlock()
	next := r.newCampaign(attempt, proceed)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.current = next
	return next
}

func (r *regions) newCampaign(attempt int, proceed func() bool) *campaign {
	aim := r.task.Aim(attempt)
	routes := fit(r.problem, r.savings, aim.Least, aim.Most, proceed)
	if routes == nil {
		return nil
	}
	c := &campaign{aim: aim, attempt: attempt, begin: time.Now(), end: r.task.Deadline, cooling: regionCooling}
	if c.end.IsZero() || !aim.Settled {
		c.end = c.begin.Add(50 * time.Millisecond << min(attempt/2, 16))
	}
	c.canAdd, c.canDrop = aim.Most-len(routes), len(routes)-aim.Least
	r.hold(c, routes)
	return c
}
