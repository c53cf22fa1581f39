package exact

import (
	"math"

	"example.com/milkrun/internal/solve/exact/pricing"
)

// The duals of an LP with long routes swing widely, and the columns that are priced at them are of little
// use. So pricing looks at a point between them and the best duals so far (Wentges, 1997). Each time that this
// gives the LP nothing, it moves closer to the LP's own (Pessoa, Sadykov, Uchoa and Vanderbeck, 2018).

// centerWeights has the weight of the center for each effort. By the time of an exact pricing, the LP's own duals are nearly as good.
var centerWeights = [...]float64{pricing.Hasty: 0.85, pricing.Careful: 0.85, pricing.Exact: 0.5}

// smoothing has the best duals so far as its center, or nil. It lasts only until the LP is next solved
// to the end or gains cuts, since its duals are steady from then on.
type smoothing struct {
	center map[*row]float64
	// worth is about the bound that they give, as pricing with an effort has found.
	worth  float64
	effort pricing.Effort
}

func (m *master) setCenter(duals []float64) {
	if m.center == nil {
		m.center = make(map[*row]float64, len(duals))
	}
	clear(m.center)
	for i, y := range duals {
		m.center[m.rows[i]] = y
	}
}

// smoothedDuals is the duals to price after so many that gave nothing, and whether they are the LP's own.
func (w *Worker) smoothedDuals(effort pricing.Effort, misses int) (duals []float64, own bool) {
	m := w.master
	duals = m.duals()
	if m.center == nil || misses >= 2 {
		return duals, true
	}
	if effort > m.effort {
		m.effort, m.worth = effort, math.Inf(-1)
	}
	weight := centerWeights[effort] / float64(1+misses)
	if value := m.program.Objective(); value-m.worth < 1e-5*value {
		return duals, true
	}
	for i, r := range m.rows {
		duals[i] += weight * (m.center[r] - duals[i])
	}
	return duals, false
}

// noteDuals makes some duals the center, if they are the best so far. It returns about the best bound
// that they or the center give. Only the most thorough effort so far is trusted to move the center.
func (w *Worker) noteDuals(duals []float64, priced *multipliers, saving int64, effort pricing.Effort) float64 {
	m := w.master
	// A plan seldom has as many routes as it may.
	routes := min(max(w.flow.routes(), float64(w.tree.task.MinRoutes))/float64(max(w.tree.task.MaxRoutes, 1)), 1)
	worth := (float64(priced.base) - routes*float64(saving)) / w.tree.scale.unit
	if m.center == nil {
		return worth
	}
	if effort < m.effort {
		return max(worth, m.worth)
	}
	if worth > m.worth {
		m.worth = worth
		m.setCenter(duals)
	}
	return m.worth
}
