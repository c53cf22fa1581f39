package units

import (
	"math/big"

	"github.com/shopspring/decimal"

	"example.com/milkrun/internal/vrp"
)

// Loads are amounts in one dimension, or the sizes of items, as whole numbers.
type Loads struct {
	// A set of loads fits just when its Sizes add up to at most Capacity. A load
	// that does not fit alone has the size Capacity+1.
	Sizes    []int64
	Capacity int64
	// Rounded is set if the sizes were rounded down. Then a set that seems to
	// fit may not, and must be held to its exact sum.
	Rounded bool

	// A size of 1 is unit times ten to the exponent.
	unit     *big.Int
	exponent int32
}

// TooFine words the refusal of a load that fits only once it is rounded.
const TooFine = "the loads have too many digits to tell whether %s fits beside others; round them all to the same 12 decimals or fewer"

// WholeLoads counts loads in the largest unit that loses nothing. If their sum
// would then overflow, which takes 19 significant digits, it rounds them down to
// 2^-62 of that sum: whatever fits by the contract still fits, so every bound stays true.
func WholeLoads(amounts []Decimal, capacity Decimal) Loads {
	if loads, ok := narrowLoads(amounts, capacity); ok {
		return loads
	}
	return wideLoads(amounts, capacity)
}

// narrowLoads counts in millionths, if all the loads are such, each fits alone, and their sum is far from overflowing.
func narrowLoads(amounts []Decimal, capacity Decimal) (l Loads, ok bool) {
	room, ok := toleratedMillionths(capacity)
	var unit, total int64
	for _, amount := range amounts {
		if amount.wide != nil || amount.millionths > room || total > vrp.MaxLoad/4 {
			return l, false
		}
		unit, total = vrp.GCD(unit, amount.millionths), total+amount.millionths
	}
	if !ok || total == 0 {
		return l, false
	}
	l = Loads{Sizes: make([]int64, len(amounts)), Capacity: min(total, room) / unit, unit: big.NewInt(unit), exponent: -6}
	for i, amount := range amounts {
		l.Sizes[i] = amount.millionths / unit
	}
	return l, true
}

func wideLoads(amounts []Decimal, capacity Decimal) Loads {
	sizes, room, exponent := commonScale(amounts, Tolerated(capacity))
	l := Loads{Sizes: make([]int64, len(amounts)), unit: new(big.Int), exponent: exponent}
	var total big.Int
	var oversize int64
	for _, size := range sizes {
		if size.Cmp(room) > 0 {
			oversize++
		} else {
			l.unit.GCD(nil, nil, l.unit, size)
			total.Add(&total, size)
		}
	}
	usable := room
	if total.Cmp(room) < 0 {
		usable = &total
	}
	l.Rounded = coarsen(l.unit, &total, usable, oversize+1) && total.Sign() > 0

	l.Capacity = max(1, new(big.Int).Quo(usable, l.unit).Int64())
	for i, size := range sizes {
		if size.Cmp(room) > 0 {
			l.Sizes[i] = l.Capacity + 1
		} else {
			l.Sizes[i] = size.Quo(size, l.unit).Int64()
		}
	}
	return l
}

// Room is the most size that keeps within a limit, up to Capacity. It is -1 for a limit below 0.
func (l Loads) Room(limit decimal.Decimal) int64 {
	if limit.IsNegative() {
		return -1
	}
	room := limit.Shift(-l.exponent).BigInt()
	if room.Quo(room, l.unit); !room.IsInt64() {
		return l.Capacity
	}
	return min(room.Int64(), l.Capacity)
}

// commonScale multiplies amounts and a limit by the power of ten that makes them all whole.
func commonScale(amounts []Decimal, limit decimal.Decimal) (sizes []*big.Int, room *big.Int, exponent int32) {
	exponent = limit.Exponent()
	for _, amount := range amounts {
		exponent = min(exponent, amount.Wide().Exponent())
	}
	sizes = make([]*big.Int, len(amounts))
	for i, amount := range amounts {
		if sizes[i] = new(big.Int); !amount.IsZero() {
			sizes[i] = amount.Wide().Shift(-exponent).BigInt()
		}
	}
	return sizes, limit.Shift(-exponent).BigInt(), exponent
}

// coarsen raises the unit, if it must, until the total and so many capacities add up within vrp.MaxLoad.
func coarsen(unit, total, capacity *big.Int, capacities int64) (raised bool) {
	least := big.NewInt(capacities)
	least.Mul(least, capacity).Add(least, total)
	least.Quo(least, big.NewInt(vrp.MaxLoad-2*capacities)).Add(least, big.NewInt(1))
	if raised = unit.Cmp(least) < 0; raised {
		unit.Set(least)
	}
	return raised
}
