package binpack

import (
	"cmp"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// items is a problem in the form that every method here works on: the sizes
// are positive, fall, and have no common divisor. An item is known by its
// position in sizes.
type items struct {
	sizes    []int64
	capacity int64
}

// catalog ties items to the Problem that they came from.
type catalog struct {
	items
	// origin gives the index in Problem.Sizes of each item, and after them of
	// each zero size.
	origin []int
}

func newCatalog(p Problem) catalog {
	origin := make([]int, len(p.Sizes))
	var unit int64
	for i, size := range p.Sizes {
		origin[i] = i
		unit = vrp.GCD(size, unit)
	}
	unit = max(unit, 1)
	slices.SortFunc(origin, func(a, b int) int {
		return cmp.Or(cmp.Compare(p.Sizes[b], p.Sizes[a]), a-b)
	})
	sizes := make([]int64, 0, len(origin))
	for _, i := range origin {
		if p.Sizes[i] > 0 {
			sizes = append(sizes, p.Sizes[i]/unit)
		}
	}
	// Every load is a multiple of unit, so rounding the capacity down loses nothing.
	return catalog{items{sizes, max(p.Capacity/unit, 1)}, origin}
}

// publish restates bins of items in the Problem's indexes. The zero sizes join
// the first bin.
func (c catalog) publish(bins [][]int) [][]int {
	public := make([][]int, len(bins))
	store := make([]int, 0, len(c.sizes))
	for b, bin := range bins {
		first := len(store)
		for _, item := range bin {
			store = append(store, c.origin[item])
		}
		public[b] = slices.Clip(store[first:])
	}
	if zeros := c.origin[len(c.sizes):]; len(zeros) > 0 {
		if len(public) == 0 {
			public = append(public, nil)
		}
		public[0] = append(public[0], zeros...)
	}
	return public
}

func (it items) volume() int64 {
	var sum int64
	for _, size := range it.sizes {
		sum += size
	}
	return sum
}

// firstAtMost returns the first position in falling sizes that holds at most
// limit, or len(sizes).
func firstAtMost(sizes []int64, limit int64) int {
	low, high := 0, len(sizes)
	for low < high {
		if middle := (low + high) >> 1; sizes[middle] > limit {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// binsFor returns how many bins it takes to hold total if each holds perBin.
func binsFor(total, perBin int64) int {
	if total <= 0 {
		return 0
	}
	return int((total-1)/perBin + 1)
}
