package exact

import (
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/vrp"
)

// A branch on one edge often changes little, since the edge beside it does as well. A branch on how often a
// cluster of stops is entered leaves no such way out (Silva, Uchoa and Subramanian, 2024).

// cluster is some stops that lie together.
type cluster struct {
	stops []uint16
	// spread is the distance at which its two halves were joined, and moat about what one more entry costs.
	spread, moat float64
}

// clustersOf joins the two nearest groups of stops again and again, by their mean distance. It
// lists the groups that have more than two stops, and not all. No distance counts for more than a ceiling.
func clustersOf(cost vrp.Matrix, ceiling int64) (clusters []cluster) {
	groups, apart := make([]cluster, cost.Size), make([][]float64, cost.Size)
	for a := cvrp.Depot + 1; a < cost.Size; a++ {
		groups[a].stops, apart[a] = []uint16{uint16(a)}, make([]float64, cost.Size)
		for b := range apart[a] {
			apart[a][b] = float64(min(cost.At(a, b), cost.At(b, a), ceiling))
		}
	}
	for range cost.Size - 2 {
		x, y := nearestGroups(groups, apart)
		for _, half := range [2]cluster{groups[x], groups[y]} {
			if half.moat = apart[x][y] - half.spread/2; len(half.stops) > 2 {
				clusters = append(clusters, half)
			}
		}
		joined := cluster{stops: slices.Concat(groups[x].stops, groups[y].stops), spread: apart[x][y]}
		share := float64(len(groups[y].stops)) / float64(len(joined.stops))
		for b := cvrp.Depot + 1; b < cost.Size; b++ {
			apart[x][b] += share * (apart[y][b] - apart[x][b])
			apart[b][x] = apart[x][b]
		}
		groups[x], groups[y] = joined, cluster{}
	}
	return clusters
}

func nearestGroups(groups []cluster, apart [][]float64) (x, y int) {
	for a := range groups {
		for b := 0; b < a && groups[a].stops != nil; b++ {
			if groups[b].stops != nil && (x == 0 || apart[a][b] < apart[x][y]) {
				x, y = a, b
			}
		}
	}
	return x, y
}
