package units

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/travel"
	"example.com/milkrun/internal/vrp"
)

func wholeOf(amounts []float64, capacity float64) Loads {
	var exact Amount
	for _, amount := range amounts {
		exact = append(exact, Exact(amount))
	}
	return WholeLoads(exact, Exact(capacity))
}

func TestLoadsSurviveTheRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		for _, load := range []float64{float64(random.IntN(1e6)) / 1000, random.Float64(), math.Ldexp(random.Float64(), random.IntN(1800)-900)} {
			if exact := Exact(load); !exact.Wide().Equal(decimal.NewFromFloat(load)) || Float(exact) != load {
				t.Fatalf("%v became %v, and then %v", load, exact, Float(exact))
			}
		}
	}
}

func TestNarrowLoadsAgreeWithWideOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		// The largest scale reaches the limit of what is narrow, where the tolerance is whole millionths.
		scale := int64(math.Pow10(random.IntN(15)))
		draw := func() Decimal {
			return Decimal{millionths: scale*random.Int64N(10) + random.Int64N(2)*random.Int64N(min(scale, 1000))}
		}
		narrow := []Decimal{draw(), draw(), draw(), draw()}
		var wide []Decimal
		for _, load := range narrow {
			wide = append(wide, FromWide(load.Wide()))
		}
		sum, wideSum := narrow[1].Add(narrow[2]).Sub(narrow[3]), wide[1].Add(wide[2]).Sub(wide[3])
		if sum.Compare(wideSum) != 0 || Float(sum) != Float(wideSum) || sum.IsZero() != wideSum.IsZero() ||
			Fits(sum, narrow[0]) != Fits(wideSum, wide[0]) || Fits(narrow[0], sum) != Fits(wide[0], wideSum) {
			t.Fatalf("%v: the sum is %v, or wide %v", narrow, sum.Wide(), wideSum.Wide())
		}
		got, want, limit := WholeLoads(narrow[1:], narrow[0]), WholeLoads(wide[1:], wide[0]), Tolerated(draw())
		if !slices.Equal(got.Sizes, want.Sizes) || got.Capacity != want.Capacity || got.Rounded != want.Rounded || got.Room(limit) != want.Room(limit) {
			t.Fatalf("%v: got %+v, want %+v", narrow, got, want)
		}
	}
}

func TestCostsAreCountedInTheLargestUnitThatKeepsThemWhole(t *testing.T) {
	for _, c := range []struct {
		sum     int64
		charges []Charge
		unit    Unit
		first   vrp.Rate
	}{
		{0, []Charge{{RateOf(1), 5 * Million}}, 5 * Million, vrp.Rate{Whole: 1}},
		{12 * Million, []Charge{{RateOf(1.5), 4 * Million}, {RateOf(0.02), 100 * Million}}, 2 * Million, vrp.Rate{Whole: 3}},
		{0, []Charge{{RateOf(0.35), 10}}, Millionth, vrp.Rate{Whole: 3, Parts: vrp.RateParts / 2}},
		{0, []Charge{{RateOf(1e6), 1e14}}, 1e18, vrp.Rate{Whole: 100}},
		{1, []Charge{{RateOf(1e6), 1e14}}, Millionth, vrp.Rate{Whole: vrp.MaxCost + 1}},
	} {
		if unit := CostUnit(c.sum, c.charges); unit != c.unit || c.charges[0].In(unit) != c.first {
			t.Errorf("%+v: got the unit %d and the rate %v", c, unit, c.charges[0].In(unit))
		}
	}
}

func TestLoadsBecomeSmallIntegers(t *testing.T) {
	for _, c := range []struct {
		amounts  []float64
		capacity float64
		sizes    []int64
		room     int64
	}{
		{[]float64{0.25, 0.35, 0.55}, 1, []int64{5, 7, 11}, 20},
		{[]float64{2000, 4000, 4000}, 7777.7, []int64{1, 2, 2}, 3},
		{[]float64{0.3333333333333333, 0.6666666666666666, 0.6666666666666666}, 1, []int64{1, 2, 2}, 3},
		{[]float64{1, 2}, 1e300, []int64{1, 2}, 3},
		{[]float64{0, 0}, 1, []int64{0, 0}, 1},
		{[]float64{0, 1e300}, 1, []int64{0, 2}, 1},
	} {
		if got := wholeOf(c.amounts, c.capacity); !slices.Equal(got.Sizes, c.sizes) || got.Capacity != c.room {
			t.Errorf("%v in %v: got %v in %d, want %v in %d", c.amounts, c.capacity, got.Sizes, got.Capacity, c.sizes, c.room)
		}
	}
}

func TestLoadsOfManyDigitsNeitherOverflowNorStopFitting(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	amounts := []float64{1e-300}
	for range 1500 {
		part := random.Float64()
		amounts = append(amounts, part, 1-part, 1+1e-11)
	}
	got := wholeOf(amounts, 1)
	var total big.Int
	for _, size := range got.Sizes {
		total.Add(&total, big.NewInt(size))
	}
	if total.Cmp(big.NewInt(vrp.MaxLoad)) > 0 {
		t.Errorf("the sizes add up to %v", &total)
	}
	for i := 1; i < len(amounts); i += 3 {
		if got.Sizes[i]+got.Sizes[i+1] > got.Capacity || got.Sizes[i+2] <= got.Capacity {
			t.Fatalf("%v became %v in %d", amounts[i:i+3], got.Sizes[i:i+3], got.Capacity)
		}
	}
}

func TestCostsAreCountedInTheirLargestUnit(t *testing.T) {
	// The unit is unknown after the first row, and shrinks in each later one.
	given := travel.Given{Matrix: api.Matrix{{0, 0, api.NoRoad}, {30, 0, 60}, {4.5, 3.0000004, 0}}, Rows: []int{0, 1, 2}}
	matrix, unit, ok := Matrices([]travel.Table{given}, 3, 0, func() bool { return true })
	if want := []int64{0, 0, vrp.NoRoad, 20, 0, 40, 3, 2, 0}; !ok || !slices.Equal(matrix[0].Cells, want) || unit.Decimal(1) != 1.5 {
		t.Errorf("got %v in units of %v, want %v in units of 1.5", matrix[0].Cells, unit.Decimal(1), want)
	}
	if _, _, ok := Matrices([]travel.Table{given}, 3, 0, func() bool { return false }); ok {
		t.Error("building went on after the time was up")
	}
}

func TestCostsSurviveTheRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 20_000 {
		step := 1 + random.Int64N(int64(1)<<random.IntN(40))
		cost := func() float64 { return float64(step*random.Int64N(1e15/step)) / Million }
		given := travel.Given{Matrix: api.Matrix{{0, cost()}, {cost(), 0}}, Rows: []int{0, 1}}
		matrix, unit, _ := Matrices([]travel.Table{given}, 2, 0, func() bool { return true })
		if unit.Decimal(matrix[0].At(0, 1)) != given.Matrix[0][1] || unit.Decimal(matrix[0].At(1, 0)) != given.Matrix[1][0] {
			t.Fatalf("%v became %v in units of %d", given.Matrix, matrix[0].Cells, unit)
		}
	}
}
