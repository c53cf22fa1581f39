package vrp

import "fmt"

// Rule names a rule that a plan can break.
type Rule string

// The rules of a valid plan.
const (
	UnknownStop  Rule = "unknown_stop"
	RepeatedStop Rule = "repeated_stop"
	MissingStop  Rule = "missing_stop"
	EmptyRoute   Rule = "empty_route"
	Overload     Rule = "overload"
	MissingRoad  Rule = "missing_road"
	RouteCount   Rule = "route_count"
)

// Violation is one broken rule.
type Violation struct {
	Rule Rule
	// Route indexes the plan's routes; it is -1 for MissingStop and RouteCount.
	Route int
	// Stop is the place at fault; for MissingRoad, the one that the road leads to.
	Stop int
}

func (v Violation) Error() string {
	return fmt.Sprintf("%s on route %d at place %d", v.Rule, v.Route, v.Stop)
}

// Check recomputes a plan from the problem alone, trusting nothing that the
// solver worked out. The plan is valid, and its cost meaningful, only if there
// are no violations. It shares the routes' memory.
func (p *Problem) Check(routes []Route) (Plan, []Violation) {
	c := checker{problem: p, served: make([]bool, p.Cost.Size)}
	for index, route := range routes {
		if c.checkStops(index, route) {
			c.checkDrive(index, route)
		}
	}
	for stop := 1; stop <= p.Stops(); stop++ {
		if !c.served[stop] {
			c.report(MissingStop, -1, stop)
		}
	}
	if len(routes) < p.MinRoutes || len(routes) > p.MaxRoutes {
		c.report(RouteCount, -1, Depot)
	}
	return Plan{Routes: routes, Cost: c.cost}, c.violations
}

type checker struct {
	problem    *Problem
	served     []bool
	cost       int64
	violations []Violation
}

func (c *checker) report(rule Rule, route, stop int) {
	c.violations = append(c.violations, Violation{Rule: rule, Route: route, Stop: stop})
}

// checkStops reports whether the route has stops, all known and all new. Only
// then are its sums sure not to overflow.
func (c *checker) checkStops(index int, route Route) bool {
	before := len(c.violations)
	if len(route) == 0 {
		c.report(EmptyRoute, index, Depot)
	}
	for _, stop := range route {
		switch {
		case stop < 1 || stop > c.problem.Stops():
			c.report(UnknownStop, index, stop)
		case c.served[stop]:
			c.report(RepeatedStop, index, stop)
		default:
			c.served[stop] = true
		}
	}
	return len(c.violations) == before
}

func (c *checker) checkDrive(index int, route Route) {
	room := c.problem.Capacity
	for from, to := range route.Legs {
		if cost := c.problem.Cost.At(from, to); cost == NoRoad {
			c.report(MissingRoad, index, to)
		} else {
			c.cost += cost
		}
		demand := c.problem.Demand[to]
		if room >= 0 && demand > room {
			c.report(Overload, index, to)
		}
		room -= demand
	}
}
