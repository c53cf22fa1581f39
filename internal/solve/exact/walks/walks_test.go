package walks

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/network"
	"example.com/milkrun/internal/vrp/vrptest"
)

// Package exact holds the tables to a list of all the paths of small graphs. These tests hold them to each other on larger ones.

func always() bool { return true }

func everyArc(int, int) bool { return true }

// pricedTown is a graph of 30 stops, with windows for every other seed, at prices that make many walks gain.
func pricedTown(seed uint64) (*pricing.Graph, *pricing.Prices) {
	rng, p := rand.New(rand.NewPCG(seed, 1)), vrptest.Town(seed, 30, 8, float64(seed%4)/10)
	if seed%2 == 1 {
		p = vrptest.WindowedTown(seed, 30, 4)
	}
	r := cvrp.Derive(p, nil)
	r.Price(always)
	c := network.Derive(r, network.Options{MostArcs: 1e6, Proceed: always}).Classes[0]
	g := &pricing.Graph{Class: c, Arcs: c.Arcs, Neighbours: make([][]uint16, c.Places)}
	prices := &pricing.Prices{Scale: pricing.Scale{Cutoff: 1 << 30, Shift: 4}, Enter: make([]int64, c.Places)}
	for stop := 1; stop < c.Places; stop++ {
		g.Neighbours[stop] = []uint16{uint16(stop)}
		for _, other := range rng.Perm(c.Places - 1)[:rng.IntN(7)] {
			if other+1 != stop {
				g.Neighbours[stop] = append(g.Neighbours[stop], uint16(other+1))
			}
		}
		prices.Enter[stop] = -prices.Fine(c.Arcs[rng.IntN(len(c.Arcs))].Cost) / 4
	}
	prices.Leave = prices.Enter
	return g, prices
}

func filled(g *pricing.Graph, prices *pricing.Prices, levels int) *Table {
	var t Table
	t.Load(g, network.Clock, levels)
	t.Use(everyArc)
	t.Price(prices)
	t.Fill(true, always)
	t.Fill(false, always)
	return &t
}

func reached(cells []cell) []cell {
	cells = slices.Clone(cells)
	for i := range cells {
		for set, cost := range cells[i] {
			cells[i][set] = min(cost, 2*mostGain)
		}
	}
	return cells
}

func TestACompleteTableIsThatOfAllArcs(t *testing.T) {
	spared := 0
	for seed := range uint64(60) {
		g, prices := pricedTown(seed)
		levels := 3 + 5*int(seed)
		all := filled(g, prices, levels)
		var few Table
		few.Load(g, network.Clock, levels)
		few.Use(func(from, to int) bool { return (from+3*to)%7 == 0 })
		if few.Complete(prices, always); !slices.Equal(reached(few.forward.cells), reached(all.forward.cells)) || !slices.Equal(few.CheapestByLastStop(), all.CheapestByLastStop()) {
			t.Fatalf("seed %d: the cells differ", seed)
		}
		spared += len(all.used) - len(few.used)
	}
	if spared < 1000 {
		t.Errorf("only %d arcs were spared", spared)
	}
}

func TestTheWalkThroughAPlaceCostsWhatItSays(t *testing.T) {
	for seed := uint64(0); seed < 40; seed += 2 {
		g, prices := pricedTown(seed)
		table, routes := filled(g, prices, MostLevels), make([]pricing.Route, g.Class.Places)
		table.Through(routes)
		for place, route := range routes[1:] {
			trip, valid := g.Class.Trace(0, route.Places)
			reduced := prices.Fine(trip.Cost)
			for i := 1; i < len(route.Places); i++ {
				reduced += prices.Link(int(route.Places[i-1]), int(route.Places[i]))
			}
			rounding := int64(len(route.Places)) << table.shift
			if !valid || !slices.Contains(route.Places, uint16(place+1)) || route.Reduced > reduced || route.Reduced < reduced-rounding {
				t.Fatalf("seed %d: the walk through %d is %+v, and costs %d", seed, place+1, route, reduced)
			}
		}
	}
}

func BenchmarkFill(b *testing.B) {
	g, prices := pricedTown(1)
	table := filled(g, prices, 200)
	for b.Loop() {
		table.Fill(true, always)
	}
}

// A level is 4 ticks. At clock 3 a path has used no level, though the 7 ticks that are left make only one of the two.
func TestACompletionKnowsAPathWhoseWindowWasRoundedDown(t *testing.T) {
	c := &network.Class{Places: 3, Nodes: make([]network.Node, 3), Horizon: 10, TellsTime: true, Arcs: []network.Arc{
		{From: 0, To: 1, Step: 1, Open: 1, Room: 2},
		{From: 1, To: 2, Room: 3},
		{From: 2, To: 0, Step: 1, Open: 1, Room: 9},
	}}
	g := &pricing.Graph{Class: c, Arcs: c.Arcs, Neighbours: [][]uint16{nil, {1}, {2}}}
	prices := &pricing.Prices{Enter: make([]int64, 3), Leave: make([]int64, 3)}
	if least := filled(g, prices, 2).Completion().Least(true, 1, c.Horizon-3); least > 0 {
		t.Errorf("got %d for a way home that costs nothing", least)
	}
}
