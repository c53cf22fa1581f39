package planner

import (
	"math"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/layout"
	"example.com/milkrun/internal/vrp"
)

// layOut gives the places positions, if the request asks for them and one has
// no location. Those that have one get a position too, since a picture needs
// all its places on one plane.
func (r *Routing) layOut(m model) {
	if !r.layout || !slices.ContainsFunc(r.places, func(s site) bool { return s.Location == nil }) {
		return
	}
	costs, unit := m.day.Cost, m.unit.decimal(1)
	points := layout.Points(len(r.places), func(from, to int) float64 {
		// The solver's road to a start is not the request's.
		if cost := costs.At(from, to); cost != vrp.NoRoad && to <= r.stops {
			return float64(cost) * unit
		}
		return math.Inf(1)
	})
	round := func(value float64) float64 { return math.Round(value*million) / million }
	for place, point := range points {
		r.places[place].position = &api.Position{X: round(point.X), Y: round(point.Y)}
	}
}
