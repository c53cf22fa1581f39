package planner

import (
	"testing"

	"example.com/milkrun/internal/planner/units"
	"example.com/milkrun/internal/vrp"
)

func TestRatesInProportionAreOnePrice(t *testing.T) {
	for _, c := range []struct {
		// rates are each vehicle's for travel time, distance and service time.
		rates [][3]float64
		want  int
	}{
		{[][3]float64{{1, 0, 0}, {2, 0, 0}, {7.5, 0, 0}}, 1},
		{[][3]float64{{1, 0.5, 0}, {2, 1, 0}, {2, 0.5, 0}}, 2},
		{[][3]float64{{1, 0, 0}, {100, 0, 0}, {0, 0, 0}, {0, 0, 0}}, 3},
		{[][3]float64{{1, 0, 1}, {1, 0, 1}, {2, 0, 1}, {1, 0, 2}}, 3},
	} {
		vehicles := make([]vrp.Vehicle, len(c.rates))
		for i, rates := range c.rates {
			vehicles[i].Tariff = vrp.Tariff{PerTravelTime: units.RateOf(rates[0]), PerDistance: units.RateOf(rates[1]), PerServiceTime: units.RateOf(rates[2])}
		}
		if got := countArcPrices(vehicles); got != c.want {
			t.Errorf("%v: got %d, want %d", c.rates, got, c.want)
		}
	}
}
