package units

import (
	"bytes"
	"cmp"
	"math"
	"strconv"

	"github.com/shopspring/decimal"
)

// Decimal is a load in one dimension, as the client wrote it. Its sums have no dust
// of binary fractions: 0.1 and 0.2 make 0.3. The zero value is 0.
type Decimal struct {
	// Nearly every load is a whole number of millionths, and those add up without allocating. Any other is wide.
	millionths int64
	wide       *decimal.Decimal
}

// narrowLimit keeps millionths to 15 digits, so that each has a float64 of its own.
const narrowLimit = 1e15

// Exact is the shortest decimal that reads as the number, and so the one that the client wrote.
func Exact(number float64) Decimal {
	if millionths := math.Round(number * Million); math.Abs(millionths) < narrowLimit && millionths/Million == number {
		return Decimal{millionths: int64(millionths)}
	}
	var buffer [32]byte // decimal.NewFromFloat gives the same, but far more slowly.
	mantissa, power, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], number, 'e', -1, 64), []byte("e"))
	whole, fraction, _ := bytes.Cut(mantissa, []byte("."))
	digits, _ := strconv.ParseInt(string(whole)+string(fraction), 10, 64)
	exponent, _ := strconv.ParseInt(string(power), 10, 16)
	return FromWide(decimal.New(digits, int32(exponent)-int32(len(fraction))))
}

// FromWide undoes [Decimal.Wide].
func FromWide(wide decimal.Decimal) Decimal { return Decimal{wide: &wide} }

// Wide is the load in a form that can be multiplied and divided.
func (d Decimal) Wide() decimal.Decimal {
	if d.wide != nil {
		return *d.wide
	}
	return decimal.New(d.millionths, -6)
}

// Add is the sum.
func (d Decimal) Add(other Decimal) Decimal {
	return d.ifNarrow(other, d.millionths+other.millionths, decimal.Decimal.Add)
}

// Sub is the difference.
func (d Decimal) Sub(other Decimal) Decimal {
	return d.ifNarrow(other, d.millionths-other.millionths, decimal.Decimal.Sub)
}

// ifNarrow takes a result in millionths if that holds, and otherwise works it out wide.
func (d Decimal) ifNarrow(other Decimal, millionths int64, otherwise func(a, b decimal.Decimal) decimal.Decimal) Decimal {
	if d.wide == nil && other.wide == nil && max(millionths, -millionths) < narrowLimit {
		return Decimal{millionths: millionths}
	}
	return FromWide(otherwise(d.Wide(), other.Wide()))
}

// Compare is -1, 0 or 1 as the load is below, at or above another.
func (d Decimal) Compare(other Decimal) int {
	if d.wide == nil && other.wide == nil {
		return cmp.Compare(d.millionths, other.millionths)
	}
	return d.Wide().Cmp(other.Wide())
}

// AtLeast is the greater of two loads.
func (d Decimal) AtLeast(least Decimal) Decimal {
	if d.Compare(least) < 0 {
		return least
	}
	return d
}

// IsZero reports whether the load is nothing.
func (d Decimal) IsZero() bool { return d.millionths == 0 && (d.wide == nil || d.wide.IsZero()) }

// toleranceParts lets a load exceed the capacity by one part in so many, so that three of 0.6666666666666667 fit 2.
const toleranceParts = 1_000_000_000_000

var tolerance = decimal.New(toleranceParts+1, -12)

// Tolerated is the most that fits a capacity.
func Tolerated(capacity Decimal) decimal.Decimal { return capacity.Wide().Mul(tolerance) }

// toleratedMillionths is Tolerated, rounded down, for a capacity that is narrow and not below 0.
func toleratedMillionths(capacity Decimal) (millionths int64, ok bool) {
	return capacity.millionths + capacity.millionths/toleranceParts, capacity.wide == nil && capacity.millionths >= 0
}

// Fits reports whether a load fits a capacity.
func Fits(load, capacity Decimal) bool {
	if room, ok := toleratedMillionths(capacity); ok && load.wide == nil {
		return load.millionths <= room
	}
	return load.Wide().LessThanOrEqual(Tolerated(capacity))
}

// Float is a load as a number that JSON can hold, however overloaded a client's route is.
func Float(load Decimal) float64 {
	if load.wide == nil {
		return float64(load.millionths) / Million // Both are exact, so one division rounds correctly.
	}
	return max(min(load.wide.InexactFloat64(), math.MaxFloat64), -math.MaxFloat64)
}
