package exact

import (
	"example.com/milkrun/internal/solve/exact/pricing"
	"example.com/milkrun/internal/solve/exact/walks"
	"example.com/milkrun/internal/solve/network"
)

// Most labels can be dropped at once, since even a walk that ignores the cuts, the longer memories and all resources
// but one cannot bring them home cheaply enough (Baldacci, Mingozzi and Roberti, 2011).

// guide is a table of walks over one resource of a graph.
type guide struct {
	walks.Table
	graph *pricing.Graph
}

// completion is by the first lane if the graph follows that, since labels that carry a load beside the clock are always many.
// Otherwise it is by the clock, if a table fits so many bytes. It knows nothing if told to stop.
func (g *guide) completion(graph *pricing.Graph, prices *pricing.Prices, clockBytes int64, proceed func() bool) pricing.Completion {
	c := graph.Class
	lane, levels := 1, min(10*c.Lengths[1], 200)
	if graph.Rules&network.FirstLane == 0 || !c.Spans(1) {
		stops := c.Lengths[network.Clock]
		if lane, levels = network.Clock, min(24*stops, 1000, int(clockBytes/walks.CellBytes)/len(c.Nodes)); levels < 2*stops {
			return pricing.Completion{}
		}
	}
	if g.graph != graph {
		g.graph = graph
		g.Load(graph, lane, levels)
		g.Use(func(int, int) bool { return true })
	}
	if g.Price(prices); !g.Fill(true, proceed) || !g.Fill(false, proceed) {
		return pricing.Completion{}
	}
	return g.Completion()
}
