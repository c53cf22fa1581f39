package exact

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/exact/walks"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp"
	"example.com/milkrun/internal/vrp/vrptest"
)

// A tree hides most slips of pricing, since a bound is only checked against the optimum.
// So labelling and the tables of walks are held to a list of all the paths of a graph, at random prices.

// pricedGraph is a graph with all of its paths that repeat no stop.
type pricedGraph struct {
	*pricing.Graph
	prices *pricing.Prices
	paths  []pricing.Listed
}

func newPricedGraph(rng *rand.Rand, n *network.Network, c *network.Class) pricedGraph {
	g := pricedGraph{Graph: &pricing.Graph{Class: c, Arcs: c.Arcs, Rules: c.Rules}}
	if rng.IntN(3) == 0 {
		g.Rules &= network.Rules(rng.Uint32())
	}
	g.Graph = withNeighbours([]*pricing.Graph{g.Graph}, n.Problem, 1+rng.IntN(c.Places+3))[0]
	g.prices = &pricing.Prices{Scale: pricing.Scale{Cutoff: 1 << 20, Shift: 4}, Enter: make([]int64, c.Places), Leave: make([]int64, c.Places)}
	for place, most := 1, int64(30)<<rng.IntN(4); place < c.Places; place++ {
		g.prices.Enter[place] = -rng.Int64N(most)
	}
	copy(g.prices.Leave, g.prices.Enter)
	g.list([]uint16{cvrp.Depot})
	return g
}

// list adds the paths that begin with some places. They reload at most once.
func (g *pricedGraph) list(places []uint16) {
	if closed := append(slices.Clone(places), cvrp.Depot); places[len(places)-1] != cvrp.Depot {
		if trip, valid := g.Class.Trace(g.Rules, closed); valid {
			reduced := g.prices.Fine(trip.Cost)
			for from, to := range (&column{places: closed}).arcs {
				reduced += g.prices.Link(from, to)
			}
			g.paths = append(g.paths, pricing.Listed{Route: pricing.Route{Places: closed, Reduced: reduced}, Trip: trip})
		}
		if len(g.Class.Nodes) > g.Class.Places && !slices.Contains(places[1:], cvrp.Depot) {
			g.list(closed)
		}
	}
	for place := uint16(1); int(place) < g.Class.Places; place++ {
		if !slices.Contains(places, place) {
			g.list(append(slices.Clip(places), place))
		}
	}
}

func (g *pricedGraph) checkWalks(t *testing.T, lane, levels int) {
	t.Helper()
	var table walks.Table
	table.Load(g.Graph, lane, levels)
	table.Use(func(from, to int) bool { return (from+to+levels)%3 == 0 })
	table.Complete(g.prices, always)
	lasts := table.CheapestByLastStop()
	for _, path := range g.paths {
		bound := lasts[path.Places[len(path.Places)-2]]
		for _, place := range path.Places {
			bound -= table.Excess()[place]
		}
		if bound > path.Reduced {
			t.Fatalf("walks of lane %d say %d of %+v", lane, bound, path)
		}
	}
}

func (g *pricedGraph) checkLabelling(t *testing.T, limit int64, clockLevels int) {
	t.Helper()
	l := pricing.Labeller{Proceed: always, Memory: 1 << 28}
	l.Load(g.Graph, g.prices)
	var table guide
	if clockLevels > 0 { // So few that rounding matters.
		table.graph = g.Graph
		table.Load(g.Graph, network.Clock, clockLevels)
		table.Use(func(int, int) bool { return true })
	}
	l.Completion = table.completion(g.Graph, g.prices, int64(clockLevels)<<20, always)
	routes, err := l.Price(pricing.Exact, 1)
	if err != nil {
		t.Fatal(err)
	}
	least := append(routes, pricing.Route{})[0].Reduced
	if at := slices.IndexFunc(g.paths, func(path pricing.Listed) bool { return path.Reduced < least }); at >= 0 {
		t.Fatalf("pricing says %d, and misses %+v", least, g.paths[at])
	}
	if g.OneWay() {
		return
	}
	narrow, class := *g.Graph, *g.Class
	if narrow.Arcs, err = l.Narrow(limit); err != nil {
		t.Fatal(err)
	}
	class.Arcs = narrow.Arcs
	cheap := slices.DeleteFunc(slices.Clone(g.paths), func(path pricing.Listed) bool { return path.Reduced >= limit })
	for _, path := range cheap {
		if trip, valid := class.Trace(g.Rules, path.Places); !valid || trip.Cost > path.Cost {
			t.Fatalf("narrowing to %d loses %+v", limit, path)
		}
	}
	if pricing.CanEnumerate(g.Class) {
		l.Load(&narrow, g.prices)
		checkEnumeration(t, &l, cheap, limit)
	}
}

func checkEnumeration(t *testing.T, l *pricing.Labeller, cheap []pricing.Listed, limit int64) {
	t.Helper()
	found, err := l.Enumerate(pricing.Census{Limit: limit, Mark: func(int, int) uint64 { return 0 }, MaxPaths: 1e6, MaxRoutes: 1e6})
	if err != nil {
		t.Fatal(err)
	}
	stopsOf := func(path pricing.Listed) (set uint64) {
		for _, place := range path.Places {
			set |= 1 << place
		}
		return set
	}
	for _, path := range cheap {
		if !slices.ContainsFunc(found, func(other pricing.Listed) bool { return other.Cost <= path.Cost && stopsOf(other) == stopsOf(path) }) {
			t.Fatalf("enumeration below %d loses %+v", limit, path)
		}
	}
}

func TestPricingNarrowingAndWalksLoseNoPath(t *testing.T) {
	twists := []string{
		"dimensions", "collections", "pairs", "kinds", "depots", "several windows", "lateness", "releases", "starts", "breaks", "limits", "duty", "doors",
	}
	paths := 0
	for seed := range 1500 * *rounds {
		rng := rand.New(rand.NewPCG(seed, 12))
		names := []string{twists[rng.IntN(len(twists))], twists[rng.IntN(len(twists))], [...]string{"windows", "windows", "shifts", "sizes"}[rng.IntN(4)]}
		if seed%5 < 2 { // Breaks and waiting seldom decide which path dominates, so they get more problems.
			names = [][]string{{"breaks", "windows", "lateness"}, {"duty", "windows", "several windows"}}[seed%5]
		}
		p := vrptest.Random(seed, 4, 5, names...)
		for i := range p.Vehicles {
			if p.Vehicles[i].Capacity[0] += int64(seed % 3 * 6); seed%4 > 0 {
				p.Vehicles[i].MaxRoutes = 1
			}
		}
		if p.AnyStop(func(s *vrp.Stop) bool { return !p.AnyVehicle(func(v *vrp.Vehicle) bool { return v.Holds(s) }) }) {
			continue
		}
		r := cvrp.Derive(p, nil)
		r.Price(always)
		n := network.Derive(r, network.Options{WholeDays: rng.IntN(2) == 0, MostArcs: 1e6, Proceed: always})
		t.Run("", func(t *testing.T) {
			t.Logf("seed %d with %q", seed, names)
			for _, c := range n.Classes {
				g := newPricedGraph(rng, n, c)
				if g.checkWalks(t, network.Clock, 2+rng.IntN(40)); c.Spans(1) && g.Rules&network.FirstLane != 0 {
					g.checkWalks(t, 1, 2+rng.IntN(20))
				}
				g.checkLabelling(t, rng.Int64N(150), rng.IntN(2)*(2+rng.IntN(40)))
				paths += len(g.paths)
			}
		})
	}
	if paths < 1000 {
		t.Errorf("only %d paths were checked", paths)
	}
}
