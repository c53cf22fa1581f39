package solve

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"example.com/milkrun/internal/solve/binpack"
	"example.com/milkrun/internal/solve/crew"
	"example.com/milkrun/internal/solve/search"
	"example.com/milkrun/internal/vrp"
)

// Pack packs items into the fewest bins that it can before ctx ends.
func Pack(ctx context.Context, p binpack.Problem, options Options) (binpack.Packing, error) {
	packing := binpack.Quick(p)
	goodEnough := func(found binpack.Packing) bool {
		return float64(len(found.Bins)-found.LowerBound) <= options.GapLimit*float64(len(found.Bins))
	}
	if goodEnough(packing) {
		return packing, nil
	}
	hands := crew.New(ctx, options.cores)
	hands.Go(fixedShare(1), func(hand *crew.Hand) {
		report := func(found binpack.Packing) {
			if goodEnough(found) {
				hands.Stop()
			}
		}
		packing = binpack.Improve(p, packing, binpack.Options{Proceed: hand.Proceed, Report: report, Seed: options.Seed, Memory: options.memory()})
	})
	err := hands.Wait()
	return packing, err
}

// fewestBins is exact, and meant for a tiny problem.
func fewestBins(p *vrp.Problem) int {
	items := binpack.Problem{Sizes: p.Demand[1:], Capacity: p.Capacity}
	return binpack.Improve(items, binpack.Quick(items), binpack.Options{}).LowerBound
}

// cargo is a day's loads as items to pack: each opening route with what it must
// carry, and then the other stops, lightest first. Whichever stops a plan leaves
// out, it needs as many bins as if they were the last ones.
type cargo struct {
	day      *vrp.Day
	items    []vrp.Route
	sizes    []int64
	openings int
}

func newCargo(day *vrp.Day) *cargo {
	c := &cargo{day: day}
	for _, v := range day.Vehicles {
		if v.Start != vrp.Depot {
			c.items = append(c.items, append(vrp.Route{v.Start}, v.Onboard...))
		}
	}
	c.openings = len(c.items)
	for stop, carrier := range day.Carriers() {
		if stop != vrp.Depot && carrier < 0 {
			c.items = append(c.items, vrp.Route{stop})
		}
	}
	slices.SortStableFunc(c.items[c.openings:], func(a, b vrp.Route) int { return cmp.Compare(day.Demand[a[0]], day.Demand[b[0]]) })
	for _, item := range c.items {
		c.sizes = append(c.sizes, min(day.Load(item), day.Capacity))
	}
	return c
}

// without is the items that are left if so many stops are left out.
func (c *cargo) without(spare int) binpack.Problem {
	return binpack.Problem{Sizes: c.sizes[:len(c.sizes)-spare], Capacity: c.day.Capacity}
}

// routeBound is a number of routes that every plan needs that leaves out so many stops.
func (c *cargo) routeBound(spare int) int {
	return max(binpack.Quick(c.without(spare)).LowerBound, c.openings)
}

// leftOutBound is a number of stops that the routes have no room for. The search
// returns one more than a number that it found too few, so it needs no monotony.
func (c *cargo) leftOutBound() int {
	return sort.Search(len(c.items)-c.openings, func(spare int) bool { return c.routeBound(spare) <= c.day.MaxRoutes })
}

// routes makes a plan of a packing. Starts that share a bin part ways.
func (c *cargo) routes(packing binpack.Packing) []vrp.Route {
	var openings, others []vrp.Route
	for _, bin := range packing.Bins {
		var route vrp.Route
		opened := false
		for _, item := range slices.Sorted(slices.Values(bin)) {
			if opened && (item < c.openings || c.closed(route[0])) {
				openings, route, opened = append(openings, route), nil, false
			}
			route, opened = append(route, c.items[item]...), opened || item < c.openings
		}
		if opened {
			openings = append(openings, route)
		} else {
			others = append(others, route)
		}
	}
	slices.SortStableFunc(others, func(a, b vrp.Route) int { return len(b) - len(a) })
	if c.day.Optional {
		others = others[:min(len(others), c.day.MaxRoutes-len(openings))]
	}
	return search.FromPacking(&c.day.Problem, openings, others)
}

func (c *cargo) closed(start int) bool {
	return slices.ContainsFunc(c.day.Vehicles, func(v vrp.Vehicle) bool { return v.Start == start && v.Closed })
}

// startPacking makes a first plan at once, and goes on packing while fewer bins would matter.
func (d *driver) startPacking() {
	spare := 0
	if d.day.Optional {
		spare = d.cargo.leftOutBound()
		d.board.update(func() { d.board.leftOutBound = spare })
		d.board.offer(vrp.Plan{Routes: search.FromPacking(&d.day.Problem, vrp.Plan{Routes: d.cargo.items[:d.cargo.openings]}.Clone().Routes, nil)})
	}
	use := func(packing binpack.Packing) {
		d.board.offer(vrp.Plan{Routes: d.cargo.routes(packing)})
		d.board.notePacking(spare, max(len(packing.Bins), d.cargo.openings), max(packing.LowerBound, d.cargo.openings))
	}
	items := d.cargo.without(spare)
	quick := binpack.Quick(items)
	use(quick)
	enough := d.cargo.openings
	if !d.day.Fewest {
		enough = d.day.MaxRoutes
	}
	if len(quick.Bins) <= max(quick.LowerBound, enough) {
		return
	}
	d.crew.Go(fixedShare(packingShare), func(hand *crew.Hand) {
		proceed := func() bool { return hand.Proceed() && !d.board.packingIsSettled(enough) }
		use(binpack.Improve(items, quick, binpack.Options{Proceed: proceed, Report: use, Enough: enough, Seed: d.options.Seed, Memory: d.options.memory() / 8}))
	})
}
