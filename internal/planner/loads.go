package planner

import (
	"math"
	"math/big"

	"github.com/shopspring/decimal"

	"example.com/milkrun/internal/vrp"
)

// tolerance lets a load exceed the capacity by one part in 10^12, so that
// three of 0.6666666666666667 fit 2.
var tolerance = decimal.New(1_000_000_000_001, -12)

// loads are the demands of stops or the sizes of items.
type loads struct {
	// exact holds the decimals that the client wrote.
	exact []decimal.Decimal
	// A set of loads fits just when its sizes add up to at most capacity. A load
	// that does not fit alone has the size capacity+1.
	sizes    []int64
	capacity int64
	// rounded is set if the sizes were rounded down. Then a set that seems to
	// fit may not, and must be held to firstBeyond.
	rounded bool
}

// tooFine words the refusal of a load that fits only once it is rounded.
const tooFine = "the loads have too many digits to tell whether %s fits beside others; round them all to the same 12 decimals or fewer"

// wholeLoads counts loads in the largest unit that loses nothing, since small
// numbers make quick proofs. If their sum would then overflow, which takes 19
// significant digits, it rounds them down to 2^-62 of that sum: whatever fits
// by the contract still fits, so every bound stays true.
//
// The last amounts are 0, one for each stock, and stand for the vehicles'
// starts. Their size is the room that the stock lacks.
func wholeLoads(amounts []float64, capacity float64, stocks ...float64) loads {
	l := loads{exact: make([]decimal.Decimal, len(amounts)), sizes: make([]int64, len(amounts))}
	for i, amount := range amounts {
		l.exact[i] = decimal.NewFromFloat(amount)
	}
	sizes, room, exponent := commonScale(l.exact, tolerated(capacity))

	var unit, total big.Int
	var oversize int64
	for _, size := range sizes {
		if size.Cmp(room) > 0 {
			oversize++
		} else {
			unit.GCD(nil, nil, &unit, size)
			total.Add(&total, size)
		}
	}
	usable := room
	if total.Cmp(room) < 0 {
		usable = &total
	}
	l.rounded = coarsen(&unit, &total, usable, oversize+int64(len(stocks))) && total.Sign() > 0

	l.capacity = max(1, new(big.Int).Quo(usable, &unit).Int64())
	for i, size := range sizes {
		if size.Cmp(room) > 0 {
			l.sizes[i] = l.capacity + 1
		} else {
			l.sizes[i] = size.Quo(size, &unit).Int64()
		}
	}
	for i, stock := range stocks {
		held := tolerated(stock).Shift(-exponent).BigInt()
		if held.Cmp(usable) < 0 {
			l.sizes[len(amounts)-len(stocks)+i] = l.capacity - held.Quo(held, &unit).Int64()
		}
	}
	return l
}

// tolerated is the most that fits a capacity.
func tolerated(capacity float64) decimal.Decimal {
	return decimal.NewFromFloat(capacity).Mul(tolerance)
}

func fits(load decimal.Decimal, capacity float64) bool {
	return load.LessThanOrEqual(tolerated(capacity))
}

// commonScale multiplies amounts and a limit by the power of ten that makes them all whole.
func commonScale(amounts []decimal.Decimal, limit decimal.Decimal) (sizes []*big.Int, room *big.Int, exponent int32) {
	exponent = limit.Exponent()
	for _, amount := range amounts {
		exponent = min(exponent, amount.Exponent())
	}
	sizes = make([]*big.Int, len(amounts))
	for i, amount := range amounts {
		sizes[i] = amount.Shift(-exponent).BigInt()
	}
	return sizes, limit.Shift(-exponent).BigInt(), exponent
}

// coarsen raises the unit, if it must, until all the sizes add up within vrp.MaxTotalLoad.
func coarsen(unit, total, capacity *big.Int, oversize int64) (raised bool) {
	least := big.NewInt(oversize)
	least.Mul(least, capacity).Add(least, total)
	least.Quo(least, big.NewInt(vrp.MaxTotalLoad-2*oversize)).Add(least, big.NewInt(1))
	if raised = unit.Cmp(least) < 0; raised {
		unit.Set(least)
	}
	return raised
}

func (l loads) fitsAlone(i int) bool { return l.sizes[i] <= l.capacity }

// sum adds up the chosen loads without the dust of binary fractions: 0.1 and 0.2 make 0.3.
func (l loads) sum(chosen []int) decimal.Decimal {
	sum := decimal.Zero
	for _, i := range chosen {
		sum = sum.Add(l.exact[i])
	}
	return sum
}

// firstBeyond finds the first of the chosen loads with which their exact sum no longer fits.
func (l loads) firstBeyond(chosen []int, capacity float64) (i int, found bool) {
	room := tolerated(capacity)
	for _, i := range chosen {
		if room = room.Sub(l.exact[i]); room.IsNegative() {
			return i, true
		}
	}
	return 0, false
}

// finite is a load as a number that JSON can hold, however overloaded a client's route is.
func finite(load decimal.Decimal) float64 { return min(load.InexactFloat64(), math.MaxFloat64) }
