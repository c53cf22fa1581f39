package layout

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

// town has straight roads between random places, up to a length.
func town(size int, longest float64) (places []r2.Vec, cost Cost) {
	random := rand.New(rand.NewPCG(1, 2))
	for range size {
		places = append(places, r2.Vec{X: 100 * random.Float64(), Y: 60 * random.Float64()})
	}
	return places, func(from, to int) float64 {
		if length := math.Sqrt(r2.Norm2(r2.Sub(places[from], places[to]))); length <= longest {
			return length
		}
		return math.Inf(1)
	}
}

func TestAPlaneIsRecovered(t *testing.T) {
	for _, c := range []struct {
		size               int
		longest, tolerance float64
	}{{2, 999, 1e-6}, {3, 999, 1e-6}, {9, 999, 1e-6}, {400, 999, 1e-6}, {400, 15, 0.08}} {
		places, cost := town(c.size, c.longest)
		points := Points(c.size, cost)
		var off, total float64
		for a := range places {
			for b := range a {
				want := r2.Norm(r2.Sub(places[a], places[b]))
				off, total = off+math.Abs(r2.Norm(r2.Sub(points[a], points[b]))-want), total+want
			}
		}
		if !(off/total < c.tolerance) || points[0] != (r2.Vec{}) {
			t.Errorf("%+v: distances are off by %v, and place 0 is at %v", c, off/total, points[0])
		}
	}
}

func TestOddMatricesGiveFinitePoints(t *testing.T) {
	for name, cost := range map[string]Cost{
		"no roads":  func(int, int) float64 { return math.Inf(1) },
		"all free":  func(int, int) float64 { return 0 },
		"all alike": func(int, int) float64 { return 1e9 - 1 },
		"a line":    func(from, to int) float64 { return math.Abs(float64(from - to)) },
		"islands":   func(from, to int) float64 { return 1 / float64((from+to+1)%2) },
	} {
		for _, size := range []int{1, 2, 5, 60} {
			for place, point := range Points(size, cost) {
				if !(r2.Norm(point) < 1e11) {
					t.Fatalf("%s, %d places: %d is at %v", name, size, place, point)
				}
			}
		}
	}
}

func BenchmarkPoints(b *testing.B) {
	for name, longest := range map[string]float64{"all roads": 999, "short roads": 5} {
		b.Run(name, func(b *testing.B) {
			_, cost := town(5001, longest)
			for b.Loop() {
				Points(5001, cost)
			}
		})
	}
}
