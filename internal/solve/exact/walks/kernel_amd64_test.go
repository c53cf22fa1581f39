//go:build !purego

package walks

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// eachProcessor runs a test as if the processor had no vector instructions, and then with each kind that it has.
func eachProcessor(t *testing.T, run func()) {
	t.Helper()
	avx2, avx512 := hasAVX2, hasAVX512
	defer func() { hasAVX2, hasAVX512 = avx2, avx512 }()
	for _, has := range [][2]bool{{false, false}, {avx2, false}, {avx2, avx512}} {
		hasAVX2, hasAVX512 = has[0], has[1]
		run()
	}
}

func TestEveryProcessorFillsTheSameTable(t *testing.T) {
	for seed := range uint64(40) {
		g, prices := pricedTown(seed)
		var cells []cell
		var through []halves
		eachProcessor(t, func() {
			table := filled(g, prices, 3+4*int(seed))
			own, met := slices.Concat(table.forward.cells, table.back.cells), table.meet(table.levels)
			if cells == nil {
				cells, through = own, met
			}
			if !slices.Equal(own, cells) || !slices.Equal(met, through) {
				t.Fatalf("seed %d: the table differs with AVX2 %t and AVX-512 %t", seed, hasAVX2, hasAVX512)
			}
		})
	}
}

func TestTheLeastSumIsFoundAtEachIndex(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	eachProcessor(t, func() {
		for length := 1; length < 70; length++ {
			for at := range length {
				// Lower costs lie on both sides of the lists.
				a, b := slices.Repeat([]int32{-99}, length+2)[1:], make([]int32, length+1)
				for i := range length {
					a[i], b[i] = rng.Int32N(50), rng.Int32N(50)
				}
				if a[at] = -1 - b[at]; leastSum(a[:length], b) != -1 {
					t.Fatalf("AVX2 %t misses index %d of %d", hasAVX2, at, length)
				}
			}
		}
	})
}
