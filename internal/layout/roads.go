package layout

import (
	"math"
	"slices"
)

const neighbours = 10

type road struct {
	to     int
	length float64
}

// roads has each place's shortest roads, each listed at both its ends.
type roads [][]road

// between is the mean of both directions, or the only one that has a road.
func (cost Cost) between(a, b int) float64 {
	there, back := cost(a, b), cost(b, a)
	if math.IsInf(there+back, 1) {
		return min(there, back)
	}
	return (there + back) / 2
}

func nearestRoads(size int, cost Cost) roads {
	near := make(roads, size)
	shortest := make([]road, 0, neighbours+1)
	for from := range size {
		shortest = shortest[:0]
		limit := math.Inf(1)
		// Starting past from keeps ties from all falling on the first places.
		for step := 1; step < size; step++ {
			to := from + step
			if to >= size {
				to -= size
			}
			if length := cost(from, to); length < limit {
				at := len(shortest)
				for at > 0 && shortest[at-1].length > length {
					at--
				}
				if shortest = slices.Insert(shortest, at, road{to, length}); len(shortest) > neighbours {
					shortest, limit = shortest[:neighbours], shortest[neighbours-1].length
				}
			}
		}
		for _, r := range shortest {
			length := cost.between(from, r.to)
			near[from] = append(near[from], road{r.to, length})
			near[r.to] = append(near[r.to], road{from, length})
		}
	}
	return near
}

// distancesFrom gives the direct roads from a place, and where there is none the
// shortest way that goes on by near roads. It is +Inf where there is no way.
func (near roads) distancesFrom(source int, cost Cost) []float64 {
	distances := make([]float64, len(near))
	direct, queued := make([]bool, len(near)), make([]bool, len(near))
	var queue []int
	for place := range near {
		if place != source {
			distances[place] = cost.between(source, place)
		}
		if !math.IsInf(distances[place], 1) {
			direct[place], queued[place], queue = true, true, append(queue, place)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		queued[from] = false
		for _, r := range near[from] {
			if through := distances[from] + r.length; !direct[r.to] && through < distances[r.to] {
				if distances[r.to] = through; !queued[r.to] {
					queued[r.to], queue = true, append(queue, r.to)
				}
			}
		}
	}
	return distances
}
