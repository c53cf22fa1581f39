package exact

// tuning holds the choices that trade one kind of work for another. None of
// them bears on whether a bound is true.
type tuning struct {
	// The route LP takes over from the arc LP if routes have at most routeLength
	// stops on average, and the root's gap is above routeGap, or more for long routes.
	// At a far wider gap, they may be half as long again.
	routeGap, routeLength float64
	// rootRounds limits the rounds of capacity cuts between exact pricings at the root.
	rootRounds int
	// neighbours is how many stops an ng-route remembers at each, itself included.
	// Each round rules out cyclesPerRound cycles, as long as no stop must remember more than mostNeighbours.
	neighbours, cyclesPerRound, mostNeighbours int
	// The ascent takes ascentSteps before the simplex starts. Above simplexStops it is alone.
	// It then makes loneClimbs climbs, of which the first has loneSteps steps.
	ascentSteps, simplexStops, loneClimbs, loneSteps int
	// Cutting ends after stalls rounds that each close less than stallGain of the gap.
	stallGain float64
	stalls    int
	// No subset-row cuts are added once exact pricing takes this much work.
	subsetWork int64
	// From this much work for each class, it is guided by a table of walks.
	guideWork int64
	// Enumeration is given up beyond this many paths or routes, and tried again
	// once the gap has shrunk to the part retry.
	maxPaths, maxRoutes int
	retry               float64
	// Strong branching tries this many candidates, and more near the root, for probeSteps pivots each.
	arcProbes, routeProbes, probeSteps int
	// tamper, if set, distorts each multiplier. Tests use it.
	tamper func(float64) float64
}

var defaultTuning = tuning{
	routeGap: 0.004, routeLength: 20,
	rootRounds: 30,
	neighbours: 7, cyclesPerRound: 16, mostNeighbours: 16,
	ascentSteps: 80, simplexStops: MaxRouteStops, loneClimbs: 3, loneSteps: 300,
	stallGain: 0.05, stalls: 2,
	subsetWork: 60_000_000, guideWork: 1_500_000,
	maxPaths: 250_000, maxRoutes: 60_000, retry: 0.75,
	arcProbes: 8, routeProbes: 10, probeSteps: 30,
}

// probes is how many candidates strong branching tries.
func (t tuning) probes(onArcs bool, depth int) int {
	count := t.routeProbes
	if onArcs {
		count = t.arcProbes
	}
	return count + 2*count>>depth
}
