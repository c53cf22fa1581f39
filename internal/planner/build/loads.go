package build

import (
	"cmp"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/planner/units"
	"example.com/milkrun/internal/planner/validate"
	"example.com/milkrun/internal/vrp"
)

// countLoads gives the stops and the vehicles their loads.
func (m *Model) countLoads() error {
	p, dimensions := m.Problem, m.Loads.Dimensions
	if dimensions == 0 {
		return nil
	}
	block := make(vrp.Load, dimensions*(2*len(p.Stops)+3*len(p.Vehicles)))
	next := func() (load vrp.Load) {
		load, block = block[:dimensions:dimensions], block[dimensions:]
		return load
	}
	for index, stop := range m.Stops {
		if stop.Demand != nil {
			p.Stops[index].Demand = next()
		}
		if stop.Collect != nil {
			p.Stops[index].Collect = next()
		}
	}
	for index := range p.Vehicles {
		v := &p.Vehicles[index]
		if v.Capacity = next(); v.Start != nil {
			v.Start = new(*v.Start)
			v.Start.Stock, v.Start.Room = next(), next()
		}
	}
	for dimension := range dimensions {
		m.countDimension(dimension)
	}
	return cmp.Or(m.refuseVanished(), m.refuseRoundedBreakLoads())
}

// countBreakLoads adds a dimension to the limits of a vehicle's breaks.
func (m *Model) countBreakLoads(vehicle, dimension int, whole units.Loads) {
	given := &m.Vehicles[vehicle]
	for index, most := range given.BreakLoads {
		if b := &m.Problem.Vehicles[vehicle].Breaks[index]; given.Given.Breaks[index].MaxLoad != nil {
			b.MaxLoad = append(b.MaxLoad, whole.Room(units.Tolerated(most.At(dimension))))
		}
	}
}

// refuseRoundedBreakLoads refuses limits that loads could seem to keep only because they were rounded down.
func (m *Model) refuseRoundedBreakLoads() error {
	var faults fault.List
	for vehicle := range m.Vehicles {
		if m.rounded && m.Problem.Vehicles[vehicle].LoadLimited() != 0 {
			faults.Addf(validate.VehiclePointer(vehicle)+"/breaks", "a max_load needs loads that add up exactly, and these have too many digits; round the demands")
		}
	}
	return faults.Err(api.CodeInvalid)
}

func (m *Model) countDimension(dimension int) {
	amounts, largest := make([]units.Decimal, 0, len(m.Stops)), m.Vehicles[0].Capacity.At(dimension)
	for _, v := range m.Vehicles[1:] {
		largest = largest.AtLeast(v.Capacity.At(dimension))
	}
	for _, stop := range m.Stops {
		for _, amount := range [...]units.Amount{stop.Demand, stop.Collect} {
			if amount != nil {
				amounts = append(amounts, amount[dimension])
			}
		}
	}
	whole := units.WholeLoads(amounts, largest)
	m.rounded = m.rounded || whole.Rounded

	// What fits of all demands, and of all collections, is the most stock and room that can be of use.
	sizes, useful := whole.Sizes, [2]int64{}
	for index := range m.Problem.Stops {
		s := &m.Problem.Stops[index]
		for side, load := range [...]vrp.Load{s.Demand, s.Collect} {
			if load == nil {
				continue
			}
			if load[dimension], sizes = sizes[0], sizes[1:]; load[dimension] <= whole.Capacity {
				useful[side] += load[dimension]
			}
		}
	}
	for index, given := range m.Vehicles {
		v, capacity := &m.Problem.Vehicles[index], given.Capacity.At(dimension)
		if v.Capacity[dimension] = whole.Capacity; given.Capacity != nil && capacity.Compare(largest) != 0 {
			v.Capacity[dimension] = whole.Room(units.Tolerated(capacity))
		}
		m.countBreakLoads(index, dimension, whole)
		if v.Start != nil && given.Capacity != nil {
			m.countCargo(index, dimension, whole, useful[0], useful[1])
		}
	}
}

func (m *Model) countCargo(vehicle, dimension int, whole units.Loads, demands, collections int64) {
	given, v := &m.Vehicles[vehicle], &m.Problem.Vehicles[vehicle]
	stock := whole.Room(units.Tolerated(given.Stock.At(dimension)))
	if v.Start.Closed {
		stock = 0
		for _, stop := range v.Start.Onboard {
			stock += m.Problem.Stops[stop].Demand.At(dimension)
		}
	}
	room := whole.Room(units.Tolerated(given.Capacity[dimension]).Sub(given.Stock.Plus(given.Collected).At(dimension).Wide()))
	if whole.Rounded && room >= 0 {
		room += int64(len(m.Stops)) // Each delivery frees up to one more than its size.
	}
	v.Start.Stock[dimension], v.Start.Room[dimension] = min(stock, demands, v.Capacity[dimension]), min(room, collections, v.Capacity[dimension])
}

// refuseVanished refuses a load that was rounded to nothing, where a rule asks whether a stop has one.
func (m *Model) refuseVanished() error {
	p := m.Problem
	if !m.rounded || !p.AnyStop(func(s *vrp.Stop) bool { return s.Collect != nil }) ||
		!p.CollectLast && !p.AnyVehicle(func(v *vrp.Vehicle) bool { return v.Start != nil && v.Start.Closed }) {
		return nil
	}
	var faults fault.List
	for stop, given := range m.Stops {
		if s := &p.Stops[stop]; s.Demand.IsZero() != given.Demand.IsZero() || s.Collect.IsZero() != given.Collect.IsZero() {
			faults.Addf(m.StopPointer(stop), units.TooFine, m.StopLabel(stop))
		}
	}
	return faults.Err(api.CodeInvalid)
}

// Delivered is the sum of a route's demands.
func (m *Model) Delivered(route vrp.Route) (sum units.Amount) {
	for _, stop := range route.Stops {
		sum = sum.Plus(m.Stops[stop].Demand)
	}
	return sum
}

// Carried is all that is on board on leaving each stop of a route, whose demands add up to delivered.
func (m *Model) Carried(route vrp.Route, delivered units.Amount) []units.Amount {
	aboard, carried := delivered, make([]units.Amount, len(route.Stops))
	if v := &m.Vehicles[route.Vehicle]; route.Depot == vrp.FromStart {
		if aboard = v.Stock; !delivered.Fits(v.Stock) {
			aboard = delivered // so that a route which needs more than the stock carries nothing below 0
		}
		aboard = aboard.Plus(v.Collected)
	}
	for position, stop := range route.Stops {
		aboard = aboard.Minus(m.Stops[stop].Demand).Plus(m.Stops[stop].Collect)
		if pickup := m.Rules.Stops[stop].PickupAt; pickup != vrp.None && isAboard(route.Stops[:position], pickup, stop) {
			aboard = aboard.Minus(m.Stops[pickup].Collect)
		}
		carried[position] = aboard
	}
	return carried
}

// isAboard reports whether a pair's load is on board after some stops.
func isAboard(stops []int, pickup, delivery int) bool {
	return LastIndex(stops, pickup) > LastIndex(stops, delivery)
}

// Supply is the most that a route can deliver: general stock, or else the capacity.
func (m *Model) Supply(route vrp.Route) units.Amount {
	if route.Depot == vrp.FromStart && !m.Rules.Vehicles[route.Vehicle].Start.Closed {
		return m.Vehicles[route.Vehicle].Stock
	}
	return m.Vehicles[route.Vehicle].Capacity
}

// HiddenOverloads finds the routes that fit only because their loads were rounded down.
func (m *Model) HiddenOverloads(routes []vrp.Route) (overloads []vrp.Violation) {
	if !m.rounded {
		return nil
	}
	for index, route := range routes {
		if stop, dimension, over := m.Overload(route); over {
			overloads = append(overloads, vrp.Violation{Rule: vrp.Overload, Vehicle: route.Vehicle, Route: index, Stop: stop, Item: dimension})
		}
	}
	return overloads
}

// Overload finds the first stop of a route at which its exact load does not fit.
func (m *Model) Overload(route vrp.Route) (stop, dimension int, over bool) {
	var delivered units.Amount
	for _, stop := range route.Stops {
		delivered = delivered.Plus(m.Stops[stop].Demand)
		if dimension, over = delivered.Excess(m.Supply(route)); over {
			return stop, dimension, true
		}
	}
	for position, carried := range m.Carried(route, delivered) {
		if dimension, over = carried.Excess(m.Vehicles[route.Vehicle].Capacity); over {
			return route.Stops[position], dimension, true
		}
	}
	return vrp.None, vrp.None, false
}

// RefuseRounding refuses a plan with a route that fits only because its loads were rounded down.
func (m *Model) RefuseRounding(routes []vrp.Route) error {
	var faults fault.List
	for _, over := range m.HiddenOverloads(routes) {
		field := "/demand"
		if m.Stops[over.Stop].Demand == nil {
			field = "/collect"
		}
		faults.Addf(m.StopPointer(over.Stop)+field, units.TooFine, m.StopLabel(over.Stop))
	}
	return faults.Err(api.CodeInvalid)
}
