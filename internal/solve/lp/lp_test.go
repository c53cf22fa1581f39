package lp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func always() bool { return true }

// model is a dense copy of an LP, edited in step with it.
type model struct {
	lp                 LP
	rng                *rand.Rand
	cost, upper        []float64
	rows               [][]float64
	rowLower, rowUpper []float64
}

func sparse(values []float64) []Entry {
	var entries []Entry
	for i, value := range values {
		if value != 0 {
			entries = append(entries, Entry{int32(i), float32(value)})
		}
	}
	return entries
}

func (m *model) coefficients(count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = []float64{0, 0, 0, 1, 1, 2, -1}[m.rng.IntN(7)]
	}
	return values
}

func (m *model) addColumn() {
	values := m.coefficients(len(m.rows))
	for i, value := range values {
		m.rows[i] = append(m.rows[i], value)
	}
	cost, upper := float64(m.rng.IntN(9)-3), float64(m.rng.IntN(4))
	m.cost, m.upper = append(m.cost, cost), append(m.upper, upper)
	m.lp.AddColumn(cost, upper, sparse(values))
}

func (m *model) addRow() {
	values, limit := m.coefficients(len(m.cost)), float64(m.rng.IntN(3))
	limits := [][2]float64{{limit, limit}, {limit, Inf}, {-Inf, limit}, {limit - 1, limit + 1}}[m.rng.IntN(4)]
	m.rows = append(m.rows, values)
	m.rowLower, m.rowUpper = append(m.rowLower, limits[0]), append(m.rowUpper, limits[1])
	m.lp.AddRow(limits[0], limits[1], sparse(values))
}

func (m *model) oneOf(count int) []bool {
	drop := make([]bool, count)
	if count > 0 {
		drop[m.rng.IntN(count)] = true
	}
	return drop
}

func (m *model) edit(maxRows, maxColumns int) {
	switch choice := m.rng.IntN(9); {
	case choice < 3 && len(m.rows) < maxRows:
		m.addRow()
	case choice < 6 && len(m.cost) < maxColumns:
		m.addColumn()
	case choice == 6:
		drop := m.oneOf(len(m.rows))
		m.rows, m.rowLower, m.rowUpper = Without(m.rows, drop), Without(m.rowLower, drop), Without(m.rowUpper, drop)
		m.lp.RemoveRows(drop)
	case choice == 7:
		drop := m.oneOf(len(m.cost))
		m.cost, m.upper = Without(m.cost, drop), Without(m.upper, drop)
		for i := range m.rows {
			m.rows[i] = Without(m.rows[i], drop)
		}
		m.lp.RemoveColumns(drop)
	default:
		m.lp.SetBasis(m.lp.Basis())
	}
}

func (m *model) feasible(x []float64) bool {
	for j, value := range x {
		if value < -1e-6 || value > m.upper[j]+1e-6 {
			return false
		}
	}
	for i, row := range m.rows {
		if activity := dot(row, x); activity < m.rowLower[i]-1e-6 || activity > m.rowUpper[i]+1e-6 {
			return false
		}
	}
	return true
}

// bestVertex tries every point where as many limits meet as there are columns.
func (m *model) bestVertex() float64 {
	var planes [][]float64
	for j, upper := range m.upper {
		unit := make([]float64, len(m.cost))
		unit[j] = 1
		planes = append(planes, append(slices.Clone(unit), 0), append(unit, upper))
	}
	for i, row := range m.rows {
		for _, limit := range []float64{m.rowLower[i], m.rowUpper[i]} {
			if !math.IsInf(limit, 0) {
				planes = append(planes, append(slices.Clone(row), limit))
			}
		}
	}
	var choose func(chosen, rest [][]float64) float64
	choose = func(chosen, rest [][]float64) float64 {
		if len(chosen) == len(m.cost) {
			if x, ok := intersect(chosen); ok && m.feasible(x) {
				return dot(m.cost, x)
			}
			return Inf
		}
		if len(rest) == 0 {
			return Inf
		}
		return min(choose(append(chosen, rest[0]), rest[1:]), choose(chosen, rest[1:]))
	}
	return choose(nil, planes)
}

func intersect(planes [][]float64) ([]float64, bool) {
	size := len(planes)
	a := make([][]float64, size)
	for i := range a {
		a[i] = slices.Clone(planes[i])
	}
	for k := range size {
		found := slices.IndexFunc(a[k:], func(row []float64) bool { return math.Abs(row[k]) > 1e-9 })
		if found < 0 {
			return nil, false
		}
		a[k], a[k+found] = a[k+found], a[k]
		for i := range a {
			if i != k {
				addScaledPortable(a[i], -a[i][k]/a[k][k], a[k])
			}
		}
	}
	x := make([]float64, size)
	for k := range x {
		x[k] = a[k][size] / a[k][k]
	}
	return x, true
}

// dualBound is the Lagrangian bound of the LP's duals.
func (m *model) dualBound() float64 {
	bound, reduced := 0.0, slices.Clone(m.cost)
	for i, row := range m.rows {
		dual := m.lp.Dual(i)
		if dual > 1e-7 {
			bound += dual * m.rowLower[i]
		} else if dual < -1e-7 {
			bound += dual * m.rowUpper[i]
		}
		addScaledPortable(reduced, -dual, row)
	}
	for j, cost := range reduced {
		bound += min(cost, 0) * m.upper[j]
	}
	return bound
}

func TestSolveMatchesTheBestVertexAfterEveryEdit(t *testing.T) {
	for seed := range uint64(150) {
		m := &model{rng: rand.New(rand.NewPCG(seed, 1))}
		for step := range 25 {
			m.edit(3, 4)
			status, want := m.lp.Solve(always), m.bestVertex()
			if math.IsInf(want, 1) && status == Infeasible {
				continue
			}
			if status != Optimal || math.Abs(m.lp.Objective()-want) > 1e-6 {
				t.Fatalf("seed %d, step %d: status %d at %g, want %g", seed, step, status, m.lp.Objective(), want)
			}
		}
	}
}

func TestLargerOptimaAreFeasibleAndMeetTheirDuals(t *testing.T) {
	optima := 0
	for seed := range uint64(20) {
		m := &model{rng: rand.New(rand.NewPCG(seed, 2))}
		for range 60 {
			m.addColumn()
		}
		for step := range 150 {
			m.edit(30, 90)
			status := m.lp.Solve(always)
			if status == Infeasible {
				continue
			}
			x := make([]float64, len(m.cost))
			for j := range x {
				x[j] = m.lp.Value(j)
			}
			if status != Optimal || !m.feasible(x) || math.Abs(m.lp.Objective()-m.dualBound()) > 1e-5 {
				t.Fatalf("seed %d, step %d: status %d at %g, duals give %g", seed, step, status, m.lp.Objective(), m.dualBound())
			}
			optima++
		}
	}
	if optima < 1000 {
		t.Fatalf("only %d of the programs were feasible", optima)
	}
}

func TestProbePredictsTheOptimumAndLeavesNoTrace(t *testing.T) {
	for seed := range uint64(200) {
		m := &model{rng: rand.New(rand.NewPCG(seed, 3))}
		for range 12 {
			m.addColumn()
		}
		for range 5 {
			m.addRow()
		}
		if m.lp.Solve(always) != Optimal {
			continue
		}
		before := m.lp.Objective()
		probed := m.lp.Probe(0, 3, 4, 1000)
		pivots := m.lp.Pivots()
		if m.lp.Solve(always); math.Abs(m.lp.Objective()-before) > 1e-9 || m.lp.Pivots() != pivots {
			t.Fatalf("seed %d: the probe changed the LP", seed)
		}
		m.lp.SetRowLimits(0, 3, 4)
		want := Inf
		if m.lp.Solve(always) == Optimal {
			want = m.lp.Objective()
		}
		if probed < want-1e-4 {
			t.Fatalf("seed %d: probed %g, below the optimum %g", seed, probed, want)
		}
	}
}

func TestUnbounded(t *testing.T) {
	var program LP
	program.AddRow(1, Inf, nil)
	program.AddColumn(-1, Inf, []Entry{{0, 1}})
	if status := program.Solve(always); status != Unbounded {
		t.Fatalf("status %d, want Unbounded", status)
	}
}

func Example() {
	// Cover three items with pairs that cost 1 each.
	var program LP
	for range 3 {
		program.AddRow(1, Inf, nil)
	}
	for i := range int32(3) {
		program.AddColumn(1, Inf, []Entry{{i, 1}, {(i + 1) % 3, 1}})
	}
	program.Solve(func() bool { return true })
	fmt.Printf("%.1f, dual %.1f\n", program.Objective(), program.Dual(0))
	// Output: 1.5, dual 0.5
}

func TestAddScaledMatchesThePortableVersion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for length := range 40 {
		source, got := make([]float64, length), make([]float64, length)
		for i := range source {
			source[i], got[i] = float64(rng.IntN(99)), float64(rng.IntN(99))
		}
		want := slices.Clone(got)
		if addScaled(got, -3, source) != addScaledPortable(want, -3, source) || !slices.Equal(got, want) {
			t.Fatalf("length %d: got %v, want %v", length, got, want)
		}
	}
}
