package search

import (
	"slices"
	"sync"
	"time"
)

// breeding searches a small problem, where one long annealing soon has nothing
// more to give. Short ones fill a population; from then on each starts from a
// child of two members, which has one parent's tours around a random stop and the
// other's elsewhere (Nagata and Kobayashi, 2010). Hints from the proof's LP take
// turns with the children.
type breeding struct {
	*Search
	mu       sync.Mutex
	attempts int
	// penalties are in true cost, as the last run that found a valid solution left them.
	penalties   penalties
	population  population
	archive     archive
	recombining bool
	recombineAt time.Time
}

const (
	// recombineShare is the share of the time so far that one recombination may take.
	recombineShare = 0.25
	// strictChance is how often a run with rules beyond capacity stays strict.
	strictChance = 0.5
	// pliantChance is how often a strict run is pliant, on a small problem with a mixed fleet.
	pliantChance = 0.7
	// childHeat is the share of an annealer's heat that these short runs can bear.
	childHeat = 0.6
)

var (
	firstCooling = cooling{hot: 0.4, cold: 0.02}
	childCooling = cooling{hot: 0.15, cold: 0.02}
)

// run is one annealing of the whole problem.
type run struct {
	attempt   int
	aim       Aim
	tours     []sequence
	fresh     bool // it starts from the savings tours, or from nothing
	cooling   cooling
	penalties penalties
	steps     int
}

func (b *breeding) work(a *annealer, proceed func() bool) bool {
	if b.recombine(proceed) {
		return true
	}
	next := b.nextRun(&a.rng)
	if !b.begin(a, next, proceed) {
		b.offerBest(a)
		return false
	}
	if a.strict && a.found && a.mixed && !a.capacityOnly && len(b.stops) <= smallStops && a.rng.fraction() < pliantChance {
		a.setPliant()
	}
	batches, began, heat := next.steps/batchSize+1, time.Now(), max(a.heat*childHeat, 1)
	for batch := 0; batch < batches && proceed(); batch++ {
		progress := max(float64(batch)/float64(batches), b.timeSpent(began))
		if a.batch(a.typicalLeg*next.cooling.at(progress, heat), proceed); 3*batch > batches && b.task.Recombine != nil {
			b.archive.note(a)
		}
	}
	b.finishRun(a)
	return true
}

// begin brings an annealer to where a run's cooling starts. It reports false if told to stop.
func (b *breeding) begin(a *annealer, next run, proceed func() bool) bool {
	if b.savings != nil {
		next.tours = b.joined(next.tours, next.aim.Most)
	}
	a.loadWhole(b.modelFor(next.aim, next.attempt), next.tours, next.aim)
	if a.setStrict(); a.sound() || !next.aim.Complete {
		if !a.construct(next.fresh, proceed) {
			return false
		}
	}
	if !b.Warm() {
		b.admit(a)
	}
	if !b.capacityOnly && next.aim.Complete && next.fresh && next.attempt%2 == 0 {
		a.squeeze(next.steps/2, proceed)
	}
	if next.aim.Complete && b.shrinkable() {
		b.thin(a, next.aim, b.thinningSteps(next), proceed)
	}
	if !next.aim.Complete {
		if next.attempt%4 == 2 && a.found {
			a.squeeze(next.steps, proceed)
			a.restore(a.best)
		}
		return true
	}
	if !b.capacityOnly && a.valid() && a.lack == 0 && a.rng.fraction() < strictChance { // Each way suits some problems.
		return true
	}
	a.setPenalties(next.penalties)
	return a.construct(false, proceed)
}

// thinningSteps gives each worker's first run a long go at shedding routes, and the others a short one.
func (b *breeding) thinningSteps(next run) int {
	if next.attempt/b.task.Workers == 1 {
		return max(next.steps, int(shrinkShare*b.seconds()*b.stepsASecond()/4))
	}
	return next.steps / 4
}

// nextRun starts afresh while the population fills, and then from a child. Every
// third run takes a hint in place of either, if there is one.
func (b *breeding) nextRun(rng *random) run {
	b.mu.Lock()
	defer b.mu.Unlock()
	attempt := b.attempts
	b.attempts++
	next := run{
		attempt: attempt, aim: b.task.Aim(attempt), fresh: true, tours: b.savings,
		cooling: firstCooling, penalties: b.penalties, steps: b.stepsFor(attempt),
	}
	best, known := b.task.Incumbent()
	if known && next.aim.allows(best) && attempt >= populationSize {
		b.population.admit(b.model, b.toursOf(best.Routes), best.Rank, b.timeSpent(b.began))
	}
	var tours []sequence
	if attempt%3 == 0 {
		tours = b.takeHint()
	}
	if tours == nil && attempt >= populationSize {
		tours = b.population.child(b.model, rng)
	}
	if tours != nil {
		next.tours, next.cooling, next.fresh = tours, childCooling, false
	}
	return next
}

// stepsFor makes the first runs short, to have a fair solution at once, and the
// rest long enough that the time allows a set number of them.
func (b *breeding) stepsFor(attempt int) int {
	const runsWanted = 100
	stops := float64(len(b.stops))
	full := min(max(b.seconds()*b.stepsASecond()/runsWanted, 25*stops), 5*stops*stops)
	return int(min(full, 30*stops*float64(int(1)<<min(attempt, 20))))
}

func (b *breeding) finishRun(a *annealer) {
	if a.found && !a.strict {
		b.mu.Lock()
		b.penalties = a.penalties.times(1 / a.scale)
		b.mu.Unlock()
	}
	b.admit(a)
	b.warm.Store(true)
}

// admit offers an annealer's best solution, and lets it into the population.
func (b *breeding) admit(a *annealer) {
	if !a.found {
		return
	}
	tours := a.expand(a.best)
	if rank, valid := b.offer(tours); valid {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.population.admit(b.model, tours, rank, b.timeSpent(b.began))
	}
}

// recombine has the archive's routes recombined if that is due, and reports whether it was.
func (b *breeding) recombine(proceed func() bool) bool {
	b.mu.Lock()
	due := b.task.Recombine != nil && !b.recombining && b.attempts >= populationSize && time.Now().After(b.recombineAt)
	b.recombining = b.recombining || due
	members := slices.Clone(b.population.members)
	b.mu.Unlock()
	if !due {
		return false
	}
	routes := b.archive.routes()
	for _, m := range members {
		for _, s := range m.tours {
			routes = append(routes, s.visits)
		}
	}
	began, age := time.Now(), float64(time.Since(b.began))
	b.task.Recombine(routes, func() bool { return proceed() && float64(time.Since(began)) < recombineShare*age })
	b.mu.Lock()
	defer b.mu.Unlock()
	pause := max(float64(time.Since(began))/recombineShare/float64(b.task.Workers), age/7)
	b.recombining, b.recombineAt = false, time.Now().Add(time.Duration(pause))
	return true
}
