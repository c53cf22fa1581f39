package binpack

import "testing"

func TestQuickThenImproveMatchBruteForce(t *testing.T) {
	forSmallProblems(2000, func(p Problem, optimum int) {
		quick := Quick(p)
		checkBins(t, p, quick.Bins)
		if quick.LowerBound > optimum {
			t.Fatalf("%v: bound %d is above the optimum %d", p, quick.LowerBound, optimum)
		}
		got := Improve(p, quick, Options{})
		checkBins(t, p, got.Bins)
		if len(got.Bins) != optimum || got.LowerBound != optimum {
			t.Fatalf("%v: %d bins, bound %d, want %d", p, len(got.Bins), got.LowerBound, optimum)
		}
	})
}
