package subgradient

import (
	"math"
	"slices"
	"testing"
)

// The function is minus the distance from a top, with slopes of very different sizes. The last multiplier may not reach its top.
func TestTheMeanNearsTheTopFromAfar(t *testing.T) {
	tops, slopes, want := []float64{0.3, -40, 7, 2, -3}, []float64{1, 1, 20, 0.5, 1}, []float64{0.3, -40, 7, 2, 0}
	c := New(make([]float64, 3), []float64{1, 1, 1})
	c.Extend(1)
	c.Extend(1)
	const steps = 600
	for step := range steps {
		for i, top := range tops {
			c.Gradient[i] = math.Copysign(slopes[i], top-c.Trial[i])
		}
		c.Step(2*(1-float64(step)/steps), 0)
	}
	for i := range want {
		if math.Abs(c.Mean[i]-want[i]) > 0.05 {
			t.Fatalf("the mean is %v, want %v", c.Mean, want)
		}
	}
	if c.Idle(3) || !c.Idle(4) {
		t.Errorf("only the last is idle, but got %t and %t", c.Idle(3), c.Idle(4))
	}
	kept := slices.Delete(slices.Clone(c.Mean), 3, 4)
	if c.Remove([]bool{3: true, 4: false}); !slices.Equal(c.Mean, kept) || !c.Idle(3) {
		t.Errorf("after a removal the mean is %v, want %v", c.Mean, kept)
	}
}
