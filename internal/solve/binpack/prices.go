package binpack

// The bound from multipliers (Farley, 1990). Give each kind any value that is
// not negative. If no pattern is worth more than perBin, then the stock needs
// at least its worth divided by perBin bins. This holds for any values at all,
// so the LP that suggests them is never trusted, and the rest is done in integers.

// fullPrice is the integer for a multiplier of 1. Sums of prices cannot
// overflow below 1<<27 items.
const fullPrice = 1 << 36

// prices are values by kind, with the most that one bin can be worth.
type prices struct {
	values []int64
	perBin int64
}

// roundPrice makes any multiplier, even NaN, a value from 0 to fullPrice.
func roundPrice(multiplier float64) int64 {
	if multiplier > 0 {
		return int64(min(multiplier, 1) * fullPrice)
	}
	return 0
}

// volumePrices value each item at its size.
func (s stock) volumePrices() prices { return prices{s.sizes, s.capacity} }

// bound is a number of bins that the stock needs.
func (p prices) bound(s stock) int { return binsFor(s.worth(p.values), p.perBin) }

// leastPerBin is what each bin is worth at least, if the stock is packed in so
// many bins: the others cannot take more than perBin each.
func (p prices) leastPerBin(s stock, bins int) int64 {
	if p.bound(s) < bins {
		return 0
	}
	return s.worth(p.values) - int64(bins-1)*p.perBin
}
