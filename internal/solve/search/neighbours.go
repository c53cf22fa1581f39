package search

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/vrp"
)

const neighbourCount = 64

type neighbour struct {
	stop     int32
	distance float64
}

// findNeighbours lists for each stop the nearest others, by the way there and
// back. It reads the matrix by rows, and its columns only for a shortlist. It
// returns nil if told to stop.
func findNeighbours(p *vrp.Problem, proceed func() bool) [][]int32 {
	lists := make([][]int32, p.Cost.Size)
	var shortlist []neighbour
	for stop := 1; stop < len(lists); stop++ {
		if !proceed() {
			return nil
		}
		shortlist = cheapestFrom(p, stop, shortlist[:0])
		for i, other := range shortlist {
			// A missing way back counts as a long one, so one-way neighbours are still neighbours.
			shortlist[i].distance += min(float64(p.Cost.At(int(other.stop), stop)), 4*shortlist[len(shortlist)-1].distance)
		}
		slices.SortFunc(shortlist, func(a, b neighbour) int { return cmp.Compare(a.distance, b.distance) })
		lists[stop] = make([]int32, len(shortlist))
		for i, other := range shortlist {
			lists[stop][i] = other.stop
		}
	}
	return lists
}

// cheapestFrom returns the stops that are cheapest to reach from one, the dearest last.
func cheapestFrom(p *vrp.Problem, stop int, list []neighbour) []neighbour {
	row, limit := p.Cost.Row(stop), 2*float64(vrp.NoRoad)
	// Starting after the stop itself spreads ties, such as stops that share a place.
	for offset := 1; offset < len(row); offset++ {
		other := stop + offset
		if other >= len(row) {
			other -= len(row)
		}
		if cost := float64(row[other]); cost < limit && other != vrp.Depot {
			if list = append(list, neighbour{int32(other), cost}); len(list) == 3*neighbourCount {
				list = keepNearest(list, neighbourCount)
				limit = list[len(list)-1].distance
			}
		}
	}
	return keepNearest(list, min(len(list), neighbourCount))
}

// keepNearest keeps the count nearest, the furthest of them last, by quickselect.
func keepNearest(list []neighbour, count int) []neighbour {
	for low, high := 0, len(list)-1; low < high; {
		pivot, i, j := list[count-1].distance, low, high
		for i <= j {
			for list[i].distance < pivot {
				i++
			}
			for list[j].distance > pivot {
				j--
			}
			if i <= j {
				list[i], list[j] = list[j], list[i]
				i, j = i+1, j-1
			}
		}
		if j < count-1 {
			low = i
		}
		if i > count-1 {
			high = j
		}
	}
	return list[:count]
}
