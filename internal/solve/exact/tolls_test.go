package exact

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milkrun/internal/solve/exact/pricing"
)

func TestALinkPaysTheTollOfEachSetThatHoldsItWhateverTheirSizes(t *testing.T) {
	const places = 2 * largeSet
	rng, all := rand.New(rand.NewPCG(1, 2)), tolls{}
	for range 2 {
		prices, want := pricing.Prices{Enter: make([]int64, places), Leave: make([]int64, places)}, [places][places]int64{}
		all.clear()
		for range 200 {
			stops := slices.DeleteFunc(everyPlace(places)[1:], func(uint16) bool { return rng.IntN(2) == 0 })
			toll := rng.Int64N(1000)
			all.add(&prices, &row{kind: capacityRow, tails: stops, heads: stops}, toll)
			for _, from := range stops {
				for _, to := range stops {
					want[from][to] += toll
				}
			}
		}
		if len(prices.Tolls) != 64 {
			t.Fatalf("got %d large sets, and want as many as fit", len(prices.Tolls))
		}
		for from := range places {
			for to, toll := range want[from] {
				if got := prices.Link(from, to); got != toll {
					t.Fatalf("from %d to %d: got %d, want %d", from, to, got, toll)
				}
			}
		}
	}
}
