package exact

import (
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/exact/walks"
	"example.com/milkrun/internal/solve/network"
)

// Labels that carry a load beside the clock are many. Most of them can be dropped at once, since even
// a walk that ignores the clock cannot bring them home cheaply enough (Baldacci, Mingozzi and Roberti, 2011).

// guide is a table of walks over the first lane of a graph.
type guide struct {
	walks.Table
	graph *pricing.Graph
}

// completion returns nil if the graph does not follow its first lane, or if it is told to stop.
func (g *guide) completion(graph *pricing.Graph, prices *pricing.Prices, proceed func() bool) pricing.Completion {
	const levelsPerStop, mostLevels = 10, 200
	if graph.Rules&network.FirstLane == 0 || !graph.Class.Spans(1) {
		return nil
	}
	if g.graph != graph {
		g.graph = graph
		g.Load(graph, 1, min(levelsPerStop*graph.Class.Lengths[1], mostLevels))
		g.Use(func(int, int) bool { return true })
	}
	if g.Price(prices); !g.Fill(true, proceed) || !g.Fill(false, proceed) {
		return nil
	}
	return g.Completion()
}
