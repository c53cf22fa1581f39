package search

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// nearestOn is the lowest of a row of costs among a route's stops.
func nearestOn(route vrp.Route, costs []int64) float64 {
	nearest := vrp.NoRoad
	for _, stop := range route {
		nearest = min(nearest, costs[stop])
	}
	return float64(nearest)
}

// sortedBy returns a sorted copy, working out each item's key once.
func sortedBy[T any](items []T, key func(T) float64) []T {
	type keyed struct {
		item T
		key  float64
	}
	list := make([]keyed, len(items))
	for i, item := range items {
		list[i] = keyed{item, key(item)}
	}
	slices.SortStableFunc(list, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	sorted := make([]T, len(items))
	for i := range list {
		sorted[i] = list[i].item
	}
	return sorted
}
