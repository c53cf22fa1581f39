package network

import (
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
	"example.com/milkrun/internal/vrp"
)

// From a problem to its network. Vehicles that are alike make a fleet. If the fleets are too
// many, those that differ least are merged, and each arc is then the best that any of them has.

const (
	// MaxPlaces is the size beyond which a network takes too long to price.
	MaxPlaces = 1100
	// ArcBytes is about the memory that an arc takes, here and in pricing.
	ArcBytes    = 128
	mostClasses = 16
)

// Options say how to derive a network.
type Options struct {
	// WholeDays asks for paths that are a vehicle's whole day, where vehicles reload against the clock.
	// That is tighter than single routes, and harder to price.
	WholeDays bool
	// Routes is about how many routes a good plan has.
	Routes int
	// MostArcs limits the arcs of all classes together, unless there is just one fleet.
	MostArcs int
	Proceed  func() bool
}

// deriver is what the classes of a network share as they are built.
type deriver struct {
	Options
	source     *vrp.Problem
	relaxation *cvrp.Relaxation
	pins       []int
	timed      bool
	wholeDays  bool
	// tick divides every time of the source.
	tick    int64
	horizon int64
}

// Derive makes the network of a priced relaxation with at most MaxPlaces places. It returns nil if told to stop.
func Derive(r *cvrp.Relaxation, options Options) *Network {
	p := r.Source()
	extent := p.Extent()
	d := &deriver{Options: options, source: p, relaxation: r, pins: p.Pins(), timed: r.KnowsTheClock(), horizon: extent.Horizon}
	d.wholeDays = options.WholeDays && d.timed && !p.AnyVehicle(func(v *vrp.Vehicle) bool { return v.Start != nil })
	if d.timed {
		d.tick = tickOf(p)
	}
	n := &Network{Problem: &r.Problem, WholeDays: d.wholeDays, Skips: d.skips(), Units: r.UnitsBesideVehicles()}
	for _, vehicles := range d.fleets() {
		if !d.addFleet(n, vehicles) {
			return nil
		}
	}
	if slices.ContainsFunc(n.Classes, func(c *Class) bool { return !c.Symmetric }) {
		for _, c := range n.Classes {
			c.Symmetric = false
		}
	}
	n.divide()
	n.Ceiling = extent.CostCeiling.Total()/n.Unit + 1
	return n
}

func (d *deriver) skips() []Skip {
	var skips []Skip
	required := d.source.Required()
	for place := 1; d.relaxation.StopAt(place) != nil; place++ {
		switch s := d.relaxation.StopAt(place); {
		case s.Optional:
			skips = append(skips, Skip{Place: place, Cost: s.SkipCost})
		case !required[d.relaxation.IndexAt(place)]:
			skips = append(skips, Skip{Place: place, Spare: true})
		}
	}
	return skips
}

// fleets groups the classes of vehicles, as finely as the limits allow.
func (d *deriver) fleets() [][][]int {
	p, size := d.source, d.relaxation.Cost.Size
	most := max(min(d.MostArcs/(size*size), mostClasses), 1)
	if p.AnyVehicle(func(v *vrp.Vehicle) bool { return v.Start != nil }) {
		most = max(most/2, 1)
	}
	builtAlike := func(a, b *vrp.Vehicle) bool {
		return a.PaysForArcsAs(b) && a.Fixed == b.Fixed && slices.Equal(a.Capacity, b.Capacity) && slices.Equal(a.Skills, b.Skills)
	}
	classes := p.Classes()
	for _, alike := range []func(a, b *vrp.Vehicle) bool{func(a, b *vrp.Vehicle) bool { return a == b }, builtAlike} {
		var fleets [][][]int
		for _, class := range classes {
			at := slices.IndexFunc(fleets, func(fleet [][]int) bool { return alike(&p.Vehicles[fleet[0][0]], &p.Vehicles[class[0]]) })
			if at < 0 {
				at, fleets = len(fleets), append(fleets, nil)
			}
			fleets[at] = append(fleets[at], class)
		}
		if len(fleets) <= most {
			return fleets
		}
	}
	return [][][]int{classes}
}

// addFleet adds a class for the opening routes of some classes of vehicles, and one for their other routes.
func (d *deriver) addFleet(n *Network, classes [][]int) bool {
	places, all := d.relaxation.Stops(), slices.Concat(classes...)
	fleet, hours := Fleet{Count: min(len(all), places), Paths: 1, Fixed: vrp.MaxCost}, int64(0)
	var openers, loaders []int
	for _, class := range classes {
		v := &d.source.Vehicles[class[0]]
		if fleet.Fixed, hours = min(fleet.Fixed, v.Fixed), max(hours, v.Hours()); !d.wholeDays {
			// Even for a single stop, a parked vehicle may need two routes.
			fleet.Paths = max(fleet.Paths, min(v.MaxRoutes, max(places, 2)))
		}
		if v.Start != nil {
			openers = append(openers, class...)
		}
		if v.Start == nil || v.MaxRoutes > 1 {
			loaders = append(loaders, class[0])
		}
	}
	fleet.Hours = fleet.Paths > 1 && hours != vrp.Never && hours > 0
	for i, vehicles := range [2][]int{openers, loaders} {
		if len(vehicles) == 0 {
			continue
		}
		b := &builder{deriver: d, vehicles: vehicles, owners: all, opening: i == 0, trips: fleet.Paths > 1}
		if b.class = (&Class{Fleet: len(n.Fleets), Most: min(fleet.Count*fleet.Paths, places), Places: places + 1}); b.opening {
			b.class.Most = len(openers)
		}
		if fleet.Hours {
			b.hours = hours
		}
		if !b.build() {
			return false
		}
		n.Classes = append(n.Classes, b.class)
	}
	n.Fleets = append(n.Fleets, fleet)
	return true
}

// costs yields every cost of the network.
func (n *Network) costs(yield func(*int64) bool) {
	for i := range n.Fleets {
		yield(&n.Fleets[i].Fixed)
	}
	for i := range n.Skips {
		yield(&n.Skips[i].Cost)
	}
	for _, c := range n.Classes {
		yield(&c.WaitRate)
		for i := range c.Nodes {
			yield(&c.Nodes[i].LateRate)
		}
		for i := range c.Arcs {
			yield(&c.Arcs[i].Cost)
		}
	}
}

// divide puts the costs in their largest unit.
func (n *Network) divide() {
	var unit int64
	for cost := range n.costs {
		if unit != 1 {
			unit = vrp.GCD(*cost, unit)
		}
	}
	if n.Unit = max(unit, 1); n.Unit > 1 {
		for cost := range n.costs {
			*cost /= unit
		}
	}
}

// Paths restates the routes of a valid solution. A path that is a whole day has the depot at each reload.
func (n *Network) Paths(r *cvrp.Relaxation, routes []vrp.Route) []cvrp.Route {
	switch {
	case n.IsSkeleton():
		return n.keptStops(r.Project(routes))
	case !n.WholeDays:
		return r.Project(routes)
	}
	var paths []cvrp.Route
	for _, day := range r.Source().Days(routes) {
		var path cvrp.Route
		for _, route := range r.Project(day) {
			path = append(append(path, route...), cvrp.Depot)
		}
		if len(path) > 0 {
			paths = append(paths, path[:len(path)-1])
		}
	}
	return paths
}
