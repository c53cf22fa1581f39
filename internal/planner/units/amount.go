package units

import "slices"

// Amount is a load as the client wrote it, with an entry for each dimension. It may be nil for nothing.
type Amount []Decimal

// At is the amount in a dimension.
func (a Amount) At(dimension int) Decimal {
	if a == nil {
		return Decimal{}
	}
	return a[dimension]
}

// IsZero reports whether the amount is nothing in every dimension.
func (a Amount) IsZero() bool {
	return !slices.ContainsFunc(a, func(d Decimal) bool { return !d.IsZero() })
}

// Plus is the sum. It may share the memory of either amount.
func (a Amount) Plus(b Amount) Amount {
	if a == nil {
		return b
	}
	return a.combine(b, Decimal.Add)
}

// Minus is the difference, which may be below 0.
func (a Amount) Minus(b Amount) Amount { return a.combine(b, Decimal.Sub) }

func (a Amount) combine(b Amount, by func(a, b Decimal) Decimal) Amount {
	if b == nil {
		return a
	}
	result := make(Amount, len(b))
	for dimension := range b {
		result[dimension] = by(a.At(dimension), b[dimension])
	}
	return result
}

// Excess is the first dimension in which the amount does not fit a capacity.
func (a Amount) Excess(capacity Amount) (dimension int, found bool) {
	for dimension := range a {
		if !Fits(a[dimension], capacity.At(dimension)) {
			return dimension, true
		}
	}
	return 0, false
}

// Fits reports whether the amount fits a capacity in every dimension.
func (a Amount) Fits(capacity Amount) bool {
	_, over := a.Excess(capacity)
	return !over
}
