package binpack

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// uniform draws sizes between two shares of the capacity.
func uniform(seed uint64, count int, capacity int64, low, high float64) Problem {
	rng := rand.New(rand.NewPCG(seed, 2))
	p := Problem{Capacity: capacity}
	for range count {
		p.Sizes = append(p.Sizes, int64(float64(capacity)*(low+rng.Float64()*(high-low))))
	}
	return p
}

// triplets fills each of so many bins exactly with three items.
func triplets(seed uint64, bins int, capacity int64) Problem {
	rng := rand.New(rand.NewPCG(seed, 3))
	p := Problem{Capacity: capacity}
	for range bins {
		first := capacity*38/100 + rng.Int64N(capacity*11/100)
		second := capacity/4 + rng.Int64N((capacity-first)/2-capacity/4+1)
		p.Sizes = append(p.Sizes, first, second, capacity-first-second)
	}
	return p
}

// nearlyFull leaves half a bin of slack in all, as a tight fleet does.
func nearlyFull(seed uint64, count, perBin int) Problem {
	p := uniform(seed, count, 1e9, 0.3, 1)
	p.Capacity = 2 * items{sizes: p.Sizes}.volume() / int64(2*count/perBin-1)
	return p
}

// turns returns a Proceed that agrees so many times.
func turns(count int) func() bool {
	return func() bool {
		count--
		return count >= 0
	}
}

func checkProven(tb testing.TB, p Problem, got Packing, optimum int) {
	tb.Helper()
	checkBins(tb, p, got.Bins)
	if len(got.Bins) != optimum || got.LowerBound != optimum {
		tb.Fatalf("%v: %d bins and a bound of %d, want %d", p, len(got.Bins), got.LowerBound, optimum)
	}
}

func TestQuickSettlesEdgeCases(t *testing.T) {
	for name, c := range map[string]struct {
		p    Problem
		bins int
	}{
		"no items":       {Problem{nil, 1}, 0},
		"only zeros":     {Problem{[]int64{0, 0, 0}, 5}, 1},
		"zeros and full": {Problem{[]int64{0, 1, 0, 1}, 1}, 2},
		"at the limit":   {Problem{[]int64{1<<61 + 1, 1<<61 - 1}, 1 << 62}, 1},
		"one too many":   {Problem{[]int64{1<<61 + 1, 1<<61 - 1}, 1<<62 - 1}, 2},
		"common divisor": {Problem{[]int64{4, 4, 2, 2, 2}, 7}, 3},
	} {
		t.Run(name, func(t *testing.T) { checkProven(t, c.p, Quick(c.p), c.bins) })
	}
}

func TestImproveMatchesBruteForce(t *testing.T) {
	forSmallProblems(1000, func(p Problem, optimum int) {
		quick := Quick(p)
		checkBins(t, p, quick.Bins)
		checkProven(t, p, Improve(p, quick, Options{}), optimum)

		poor := Packing{}
		for i := range p.Sizes {
			poor.Bins, poor.LowerBound = append(poor.Bins, []int{i}), 1
		}
		checkProven(t, p, Improve(p, poor, Options{Memory: 1}), optimum)
	})
}

func TestImproveFindsPlantedPackings(t *testing.T) {
	for seed := range uint64(2) {
		for _, capacity := range []int64{1000, 1e15} {
			p := triplets(seed, 20, capacity)
			checkProven(t, p, Improve(p, Quick(p), Options{Seed: seed}), 20)
		}
		for _, perBin := range []int{4, 20} {
			p := nearlyFull(seed, 200, perBin)
			checkProven(t, p, Improve(p, Quick(p), Options{Seed: seed}), 200/perBin)
		}
	}
}

// Wherever it is stopped, Improve must not take an unfinished search for a proof.
func TestImproveIsTrueWhenStopped(t *testing.T) {
	for _, p := range []Problem{triplets(1, 20, 1000), triplets(1, 70, 1e15)} {
		optimum := len(p.Sizes) / 3
		for allowed := 0; allowed < 200; allowed += 1 + allowed/3 {
			asked := 0
			got := Improve(p, Quick(p), Options{Proceed: func() bool { asked++; return asked <= allowed }})
			checkBins(t, p, got.Bins)
			if got.LowerBound != optimum || asked > allowed+1 {
				t.Fatalf("%d turns: bound %d after %d calls, want %d", allowed, got.LowerBound, asked, optimum)
			}
		}
	}
}

func TestImproveReportsProgressAndKeepsItsInput(t *testing.T) {
	p := uniform(1, 300, 1e15, 0.2, 0.35)
	start := Quick(p)
	last := start
	got := Improve(p, start, Options{Proceed: turns(500), Report: func(next Packing) {
		checkBins(t, p, next.Bins)
		fewer, higher := len(last.Bins)-len(next.Bins), next.LowerBound-last.LowerBound
		if fewer < 0 || higher < 0 || fewer+higher == 0 || next.LowerBound > len(next.Bins) {
			t.Fatalf("report of %d bins, bound %d: %d fewer, %d higher", len(next.Bins), next.LowerBound, fewer, higher)
		}
		last = next
	}})
	if len(got.Bins) >= len(start.Bins) || !reflect.DeepEqual(got.Bins, last.Bins) || got.LowerBound != last.LowerBound {
		t.Errorf("from %d bins to %d, with %d last reported", len(start.Bins), len(got.Bins), len(last.Bins))
	}
	if !reflect.DeepEqual(start, Quick(p)) {
		t.Error("the start was changed")
	}
	if again := Improve(p, start, Options{Proceed: turns(500)}); !reflect.DeepEqual(again, got) {
		t.Error("the same seed gave another packing")
	}
}

func TestImproveStopsAtEnough(t *testing.T) {
	p := triplets(1, 80, 1000)
	start := Quick(p)
	enough := len(start.Bins) - 2
	got := Improve(p, start, Options{Enough: enough})
	checkBins(t, p, got.Bins)
	if len(got.Bins) > enough || len(got.Bins) == got.LowerBound {
		t.Errorf("%d bins with a bound of %d, want to stop near %d", len(got.Bins), got.LowerBound, enough)
	}
}

func TestBestFitMatchesThePlainRule(t *testing.T) {
	for seed := range uint64(100) {
		it := newCatalog(uniform(seed, 60, 50+int64(seed*seed), 0, 0.8)).items
		var want, got []int64
		for _, size := range it.sizes {
			want = append(want, it.capacity)
			slices.Sort(want)
			best, _ := slices.BinarySearch(want, size)
			want[best] -= size
		}
		want = slices.DeleteFunc(want, func(room int64) bool { return room == it.capacity })
		s := it.stock()
		for _, bin := range it.bestFit() {
			got = append(got, s.room(s.patternOf(it, bin)))
		}
		slices.Sort(want)
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("%v: rooms %v, want %v", it, got, want)
		}
	}
}

func Example() {
	p := Problem{Sizes: []int64{5, 4, 4, 3, 2, 2}, Capacity: 10}
	quick := Quick(p)
	best := Improve(p, quick, Options{})
	fmt.Println(len(quick.Bins), len(best.Bins), best.LowerBound)
	// Output: 3 2 2
}

func BenchmarkQuick(b *testing.B) {
	for _, count := range []int{10, 5000} {
		p := uniform(1, count, 1e15, 0.1, 0.7)
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				Quick(p)
			}
		})
	}
}

func BenchmarkImprove(b *testing.B) {
	for name, p := range map[string]Problem{
		"uniform1000":    uniform(1, 1000, 150, 0.135, 0.67),
		"triplets120":    triplets(1, 40, 1000),
		"triplets501":    triplets(1, 167, 1000),
		"nearlyFull200":  nearlyFull(1, 200, 4),
		"nearlyFull1000": nearlyFull(1, 1000, 10),
		"large1000":      uniform(1, 1000, 1e15, 0.25, 0.7),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Improve(p, Quick(p), Options{})
			}
		})
	}
}
