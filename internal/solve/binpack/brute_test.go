package binpack

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// fewestBins is the reference: dynamic programming over subsets.
func fewestBins(p Problem) int {
	type state struct {
		bins int
		room int64
	}
	best := make([]state, 1<<len(p.Sizes))
	best[0].room = -1
	for set := 1; set < len(best); set++ {
		best[set].bins = len(p.Sizes) + 1
		for i, size := range p.Sizes {
			if set>>i&1 == 0 {
				continue
			}
			s := best[set^1<<i]
			if s.room < size {
				s = state{s.bins + 1, p.Capacity}
			}
			s.room -= size
			if s.bins < best[set].bins || s.bins == best[set].bins && s.room > best[set].room {
				best[set] = s
			}
		}
	}
	return best[len(best)-1].bins
}

// smallProblem draws up to 12 items, with zeros, duplicates, exact fits and
// near misses, at capacities from 1 to the limit.
func smallProblem(rng *rand.Rand) Problem {
	capacities := []int64{1, 2, 7, 12, 30, 100, 1000, 100_003, 1e15, 1 << 58}
	shares := [][2]float64{{0, 1}, {0.2, 0.5}, {0.25, 0.7}, {0.1, 0.4}, {0.15, 0.6}}
	p := Problem{Capacity: capacities[rng.IntN(len(capacities))]}
	share := shares[rng.IntN(len(shares))]
	for i := range max(rng.IntN(13), rng.IntN(13)) {
		size := int64(float64(p.Capacity)*(share[0]+rng.Float64()*(share[1]-share[0]))) + rng.Int64N(2)
		switch kind := rng.IntN(20); {
		case kind == 0:
			size = 0
		case kind == 1:
			size = p.Capacity/(1+rng.Int64N(5)) + rng.Int64N(3) - 1
		case kind < 5 && i > 0:
			size = p.Sizes[rng.IntN(i)]
		case kind < 9 && i > 1 && p.Sizes[i-1]+p.Sizes[i-2] < p.Capacity:
			size = p.Capacity - p.Sizes[i-1] - p.Sizes[i-2] + rng.Int64N(3) - 1
		}
		p.Sizes = append(p.Sizes, min(max(size, 0), p.Capacity))
	}
	return p
}

// forSmallProblems calls check with seeded problems and their optimum.
func forSmallProblems(count int, check func(p Problem, optimum int)) {
	rng := rand.New(rand.NewPCG(1, uint64(count)))
	for range count {
		p := smallProblem(rng)
		check(p, fewestBins(p))
	}
}

// checkBins fails unless bins hold each item once, and none is empty or overfull.
func checkBins(tb testing.TB, p Problem, bins [][]int) {
	tb.Helper()
	seen := make([]int, len(p.Sizes))
	for _, bin := range bins {
		var load int64
		for _, i := range bin {
			load += p.Sizes[i]
			seen[i]++
		}
		if len(bin) == 0 || load > p.Capacity {
			tb.Fatalf("%v: bin %v is empty or overfull", p, bin)
		}
	}
	if i := slices.IndexFunc(seen, func(times int) bool { return times != 1 }); i >= 0 {
		tb.Fatalf("%v: item %d is packed %d times", p, i, seen[i])
	}
}
