package network

import (
	"flag"
	"slices"
	"testing"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/vrp"
	"example.com/milkrun/internal/vrp/vrptest"
)

var rounds = flag.Uint64("rounds", 1, "multiplies the number of problems")

func always() bool { return true }

// witness holds a network to the invariant of the package.
type witness struct {
	*Network
	relaxation *cvrp.Relaxation
	fleetOf    []int // by vehicle
}

func newWitness(p *vrp.Problem, wholeDays bool, mostArcs int) witness {
	r, options := cvrp.Derive(p, nil), Options{WholeDays: wholeDays, MostArcs: mostArcs, Proceed: always}
	r.Price(always)
	w := witness{Network: Derive(r, options), relaxation: r, fleetOf: make([]int, len(p.Vehicles))}
	for fleet, classes := range (&deriver{Options: options, source: p, relaxation: r}).fleets() {
		for _, vehicle := range slices.Concat(classes...) {
			w.fleetOf[vehicle] = fleet
		}
	}
	return w
}

// skeleton keeps only the depot and some places.
func (w witness) skeleton(kept ...int) witness {
	omitted := make(Places, w.Cost.Size)
	for place := 1; place < len(omitted); place++ {
		omitted[place] = !slices.Contains(kept, place)
	}
	w.Network = w.Skeleton(omitted, always)
	return w
}

// trace has a fleet drive a path under all the rules: in its first class if it is an opening route, and else in its last.
func (w witness) trace(fleet int, opening bool, path cvrp.Route) (trip Trip, found bool) {
	places := make([]uint16, len(path)+2)
	for i, place := range path {
		places[i+1] = uint16(place)
	}
	classes := slices.DeleteFunc(slices.Clone(w.Classes), func(c *Class) bool { return c.Fleet != fleet })
	c := classes[len(classes)-1]
	if opening {
		c = classes[0]
	}
	return c.Trace(c.Rules, places)
}

// dayCost is what the network charges for a vehicle's routes. It reports false if it has no room for them.
func (w witness) dayCost(vehicle int, day []vrp.Route) (cost int64, allowed bool) {
	paths, fleet, work := w.Paths(w.relaxation, day), w.Fleets[w.fleetOf[vehicle]], int32(0)
	if len(paths) > 0 {
		cost = fleet.Fixed
	}
	for i, path := range paths {
		opening := i == 0 && day[0].Depot == vrp.FromStart && len(w.Paths(w.relaxation, day[:1])) > 0
		trip, found := w.trace(w.fleetOf[vehicle], opening, path)
		if !found {
			return 0, false
		}
		cost, work = cost+trip.Cost, work+trip.Work
	}
	return cost, len(paths) <= fleet.Paths && work <= FullDay
}

func (w witness) check(t *testing.T, solution vrp.Solution) {
	t.Helper()
	p, total := w.relaxation.Source(), int64(0)
	for vehicle, day := range p.Days(solution.Routes) {
		cost, allowed := w.dayCost(vehicle, day)
		if !allowed {
			t.Fatalf("the network has no paths for the valid day %+v", day)
		}
		total += cost
	}
	served := p.Served(solution.Routes)
	for _, skip := range w.Skips {
		if w.IsSkeleton() {
			skip.Place = slices.Index(w.placeOf, skip.Place)
		}
		if !served[w.relaxation.IndexAt(skip.Place)] {
			total += skip.Cost
		}
	}
	if cost := w.TrueCost(total, solution.Unassigned); cost > solution.Cost || total >= w.Ceiling {
		t.Fatalf("the network charges %d for %+v", cost, solution)
	}
}

// checkSolutions holds each kind of network of a tiny problem to all of its solutions, and counts those.
func checkSolutions(t *testing.T, p *vrp.Problem) (count int) {
	t.Helper()
	witnesses := []witness{newWitness(p, false, 1e6), newWitness(p, true, 1e6), newWitness(p, false, 0), newWitness(p, true, 0)}
	for kept := 1; kept < witnesses[0].Cost.Size; kept++ {
		witnesses = append(witnesses, witnesses[kept%2*2].skeleton(kept, kept+2))
	}
	for solution := range vrptest.Solutions(p) {
		for _, w := range witnesses {
			w.check(t, solution)
		}
		count++
	}
	return count
}

// enlarge multiplies times, distances and loads, and so costs. They get no common divisor, so ticks and lanes are rounded.
func enlarge(p *vrp.Problem) {
	const factor = 1<<33 + 12345
	grow := func(numbers ...*int64) {
		for _, n := range numbers {
			if *n != vrp.Never && *n != vrp.Always {
				*n *= factor
			}
		}
	}
	growAll := func(lists ...[]int64) {
		for _, list := range lists {
			for i := range list {
				grow(&list[i])
			}
		}
	}
	growWindows := func(windows []vrp.Window) {
		for i := range windows {
			grow(&windows[i].Earliest, &windows[i].Latest)
		}
	}
	for i := range p.Depots {
		grow(&p.Depots[i].Reload, &p.Depots[i].Window.Earliest, &p.Depots[i].Window.Latest)
	}
	for i := range p.Stops {
		s := &p.Stops[i]
		grow(&s.ReadyAt, &s.Due, &s.SkipCost)
		growAll(s.Demand, s.Collect)
		growWindows(s.Windows)
		s.ChangeService(func(service *vrp.Service) { grow(&service.ServiceTime, &service.SetupTime) })
		if s.Due++; s.Demand.At(0) > 0 {
			s.Demand[0] -= int64(i)
		}
	}
	for i := range p.Vehicles {
		v := &p.Vehicles[i]
		grow(&v.Shift.Earliest, &v.Shift.Latest, &v.MaxDuration, &v.MaxTravelTime, &v.MaxDistance, &v.Fixed)
		if growAll(v.Capacity); v.Start != nil {
			growAll(v.Start.Stock, v.Start.Room)
		}
		for k := range v.Breaks {
			b := &v.Breaks[k]
			grow(&b.Earliest, &b.Latest, &b.Duration)
			growAll(b.MaxLoad)
			growWindows(b.Windows)
		}
	}
	for _, table := range p.Tables {
		growAll(table.Time.Cells, table.Distance.Cells)
	}
}

func TestEverySolutionHasPathsThatCostNoMore(t *testing.T) {
	twists, solutions := vrptest.Twists(), 0
	for seed := range 600 * *rounds {
		var names []string
		for left := seed * 0x9e3779b97f4a7c15 >> 8; seed%4 > 0 && len(names) < 5; left /= uint64(len(twists)) {
			names = append(names, twists[left%uint64(len(twists))], [...]string{"windows", "releases", "shifts"}[seed%3])
		}
		p := vrptest.Random(seed, 1, 3+int(seed%16/15), names...)
		if seed%5 == 0 {
			enlarge(p)
		}
		if !p.AnyStop(func(s *vrp.Stop) bool { return !p.AnyVehicle(func(v *vrp.Vehicle) bool { return v.Holds(s) }) }) {
			t.Run("", func(t *testing.T) {
				t.Logf("seed %d with %q", seed, names)
				solutions += checkSolutions(t, p)
			})
		}
	}
	if solutions < 1000 {
		t.Errorf("only %d solutions were checked", solutions)
	}
}

// oneStop has a stop that is 5 from the depot, and a vehicle with one route.
func oneStop() *vrp.Problem {
	p := &vrp.Problem{
		Depots: []vrp.Depot{{Window: vrp.AnyTime}}, Stops: []vrp.Stop{vrp.NewStop(1)}, Vehicles: []vrp.Vehicle{vrp.NewVehicle()},
		Tables: []vrp.Table{{Time: vrp.Matrix{Size: 2, Cells: []int64{0, 5, 5, 0}}}}, MaxRoutes: vrp.NoLimit,
	}
	p.Vehicles[0].MaxRoutes = 1
	return p
}

func TestRareDaysHavePaths(t *testing.T) {
	for name, change := range map[string]func(*vrp.Problem, *vrp.Stop, *vrp.Vehicle){
		"a wait for the first stop after the depot has closed": func(p *vrp.Problem, s *vrp.Stop, _ *vrp.Vehicle) {
			p.Depots[0].Window.Latest, s.Windows = 8, []vrp.Window{{Earliest: 100, Latest: 110}}
		},
		"a break on the first drive after the depot has closed": func(p *vrp.Problem, _ *vrp.Stop, v *vrp.Vehicle) {
			p.Depots[0].Window.Latest, v.Breaks = 1, []vrp.Break{{Window: vrp.Window{Earliest: 2, Latest: 3}, Duration: 10}}
		},
		"a parked vehicle that fetches the goods of the only stop": func(_ *vrp.Problem, _ *vrp.Stop, v *vrp.Vehicle) {
			v.MaxRoutes, v.Start = 2, &vrp.Start{Parked: true, Closed: true}
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := oneStop()
			if change(p, &p.Stops[0], &p.Vehicles[0]); checkSolutions(t, p) == 0 {
				t.Error("the problem has no solution")
			}
		})
	}
}
