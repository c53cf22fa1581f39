package validate

import (
	"fmt"
	"maps"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/planner/units"
	"example.com/milkrun/internal/vrp"
)

// Loads is the form of a request's amounts.
type Loads struct {
	// Dimensions is 0 where no vehicle has a capacity. Names has one for each, in order, unless amounts are numbers.
	Dimensions int
	Names      []string
	// Capacity is the request's own, if it has one.
	Capacity *api.Amount

	// formAt points at the capacity that sets the form. It is empty if none could be read.
	formAt string
}

// Amount writes a load in the request's form.
func (l *Loads) Amount(load units.Amount) api.Amount {
	if l.Names == nil {
		return api.Amount{Number: units.Float(load.At(0))}
	}
	named := make(api.Named, len(l.Names))
	for dimension, name := range l.Names {
		named[name] = units.Float(load.At(dimension))
	}
	return api.Amount{Named: named}
}

// Word writes one dimension of a load for a message.
func (l *Loads) Word(load units.Amount, dimension int) string {
	word := fmt.Sprint(units.Float(load.At(dimension)))
	if l.Names != nil {
		word += " " + l.Names[dimension]
	}
	return word
}

// capacityOf is the one that holds for a vehicle, or nil, and its pointer.
func (r *reader) capacityOf(vehicle int) (*api.Amount, string) {
	if own := r.Vehicles[vehicle].Given.Capacity; own != nil {
		return own, VehiclePointer(vehicle) + "/capacity"
	}
	return r.Loads.Capacity, "/capacity"
}

func (r *reader) readLoads() {
	r.readForm()
	if l := &r.Loads; l.Capacity != nil {
		r.inForm(*l.Capacity, "/capacity")
	}
	for vehicle := range r.Vehicles {
		if capacity, pointer := r.capacityOf(vehicle); capacity != nil && r.inForm(*capacity, pointer) {
			r.Vehicles[vehicle].Capacity = r.exact(*capacity)
		}
	}
	// For each dimension, the first stop that uses it.
	loaded, users := vrp.None, slices.Repeat([]int{vrp.None}, len(r.Loads.Names))
	for stop := range r.Stops {
		s := &r.Stops[stop]
		demand, collect := s.Given.DemandAmount(), ValueOr(s.Given.Collect, api.Amount{})
		pointer := func() string { return r.StopPointer(stop) }
		if s.Demand, s.Collect = r.load(demand, pointer, "/demand"), r.load(collect, pointer, "/collect"); loaded == vrp.None && (isLoad(demand) || isLoad(collect)) {
			loaded = stop
		}
		for dimension, user := range users {
			if user == vrp.None && (!s.Demand.At(dimension).IsZero() || !s.Collect.At(dimension).IsZero()) {
				users[dimension] = stop
			}
		}
	}
	if loaded != vrp.None {
		r.requireCapacities(loaded, users)
	}
}

func isLoad(amount api.Amount) bool {
	for _, value := range amount.Named {
		amount.Number += value
	}
	return amount.Number > 0
}

// readForm takes the form from the first capacity that holds for a vehicle, and the names from all of those.
func (r *reader) readForm() {
	l, names, named := &r.Loads, map[string]bool{}, false
	l.Capacity = r.given.CapacityAmount()
	for vehicle := range r.Vehicles {
		switch capacity, pointer := r.capacityOf(vehicle); {
		case capacity == nil || r.faults.Covers(pointer):
		case capacity.Named != nil && len(capacity.Named) == 0:
			r.faults.Addf(pointer, `is empty; write a number, or named numbers such as {"kg": 1200}`)
		default:
			if l.formAt == "" {
				l.formAt, l.Dimensions, named = pointer, 1, capacity.Named != nil
			}
			for name := range capacity.Named {
				names[name] = true
			}
			if len(names) > vrp.MaxDimensions {
				r.faults.Addf(pointer, "brings the names of loads to more than %d; use fewer", vrp.MaxDimensions)
				l.formAt, l.Dimensions = "", 0
				return
			}
		}
	}
	if named {
		l.Names, l.Dimensions = slices.Sorted(maps.Keys(names)), len(names)
	}
}

// inForm reports whether an amount can be read, and notes a fault if it has the other form.
func (r *reader) inForm(amount api.Amount, pointer string) bool {
	switch l := &r.Loads; {
	case l.formAt == "":
	case amount.Named != nil && l.Names == nil:
		r.faults.Addf(pointer, "has names, but %s is a number; use one form throughout", l.formAt)
	case amount.Named == nil && l.Names != nil:
		r.faults.Addf(pointer, "is a number, but %s has names; use one form throughout, as in {%s: %v}", l.formAt, fault.Quote(l.Names[0]), amount.Number)
	default:
		return true
	}
	return false
}

func (r *reader) exact(amount api.Amount) units.Amount {
	if r.Loads.Names == nil {
		return units.Amount{units.Exact(amount.Number)}
	}
	exact := make(units.Amount, len(r.Loads.Names))
	for dimension, name := range r.Loads.Names {
		exact[dimension] = units.Exact(amount.Named[name])
	}
	return exact
}

// load reads an amount that is carried. It is nil for nothing, which may be written in either form.
func (r *reader) load(amount api.Amount, owner func() string, field string) units.Amount {
	l := &r.Loads
	if amount.Number == 0 && len(amount.Named) == 0 || l.formAt == "" || (amount.Named == nil) != (l.Names == nil) && !r.inForm(amount, owner()+field) {
		return nil
	}
	var unknown []string
	for name := range amount.Named {
		if !slices.Contains(l.Names, name) {
			unknown = append(unknown, name)
		}
	}
	slices.Sort(unknown)
	for _, name := range unknown {
		r.faults.Addf(member(owner()+field, name), "no vehicle's capacity has %s, only %s; add it to the capacities, or correct the name", fault.Quote(name), Quoted(l.Names))
	}
	if !isLoad(amount) {
		return nil
	}
	return r.exact(amount)
}

// requireCapacities sees that every vehicle has a limit on all that the stops use.
func (r *reader) requireCapacities(loaded int, users []int) {
	what := func() string {
		if isLoad(r.Stops[loaded].Given.DemandAmount()) {
			return r.StopLabel(loaded) + " has a demand"
		}
		return r.StopLabel(loaded) + " collects"
	}
	someHaveOne := slices.ContainsFunc(r.Vehicles, func(v Vehicle) bool { return v.Given.Capacity != nil })
	for vehicle := range r.Vehicles {
		switch capacity, pointer := r.capacityOf(vehicle); {
		case capacity == nil && !someHaveOne:
			r.faults.Addf(pointer, "is required, since %s; say what one route can carry", what())
		case capacity == nil && !r.faults.Covers(pointer):
			r.faults.Addf(VehiclePointer(vehicle)+"/capacity", "is required, since %s and the request has no capacity; say what the vehicle can carry", what())
		case capacity != nil && capacity.Named != nil:
			for dimension, name := range r.Loads.Names {
				if _, has := capacity.Named[name]; !has && users[dimension] != vrp.None {
					r.faults.Addf(pointer, "lacks %s, which %s uses; add it, as 0 if none can be carried", fault.Quote(name), r.StopLabel(users[dimension]))
				}
			}
		}
	}
}

// readCargo works out what a vehicle has on board at its start.
func (r *reader) readCargo(vehicle int, pointer string) {
	v, start := &r.Vehicles[vehicle], r.Rules.Vehicles[vehicle].Start
	given, owner := v.Given.Start, func() string { return pointer }
	stock, about := given.LoadAmount(), []Mention{{pointer, r.VehicleLabel(vehicle)}}
	if start.Closed && stock != nil {
		r.Warnings.AddCases(api.WarningUnusedInput, "start.load has no effect beside start.onboard; keep one of them", about)
	}
	if v.Capacity == nil {
		if given.Collected != nil || stock != nil && !start.Closed {
			r.Warnings.AddCases(api.WarningUnusedInput, "start.load and start.collected have no effect without a capacity", about)
		}
		return
	}
	v.Collected = r.load(ValueOr(given.Collected, api.Amount{}), owner, "/collected")
	switch {
	case start.Closed:
		for _, stop := range start.Onboard {
			v.Stock = v.Stock.Plus(r.Stops[stop].Demand)
		}
	case stock != nil:
		v.Stock = r.load(*stock, owner, "/load")
	default:
		for _, room := range v.Capacity.Minus(v.Collected) {
			v.Stock = append(v.Stock, room.AtLeast(units.Decimal{}))
		}
	}
	r.checkCargo(vehicle, pointer)
}

// checkCargo refuses a vehicle under way whose own goods exceed the request's one capacity.
// Any other overload is no fault of form: it has no plan, or keeps a parked vehicle out of use.
func (r *reader) checkCargo(vehicle int, pointer string) {
	v, rules := &r.Vehicles[vehicle], &r.Rules.Vehicles[vehicle]
	switch simple := v.Given.Capacity == nil && r.Loads.Names == nil && rules.UnderWay() && !v.Stock.Fits(v.Capacity); {
	case simple && rules.Start.Closed:
		r.faults.Addf(pointer+"/onboard", "these stops need %s, which is more than the capacity of %s; take some off, or raise the capacity",
			r.Loads.Word(v.Stock, 0), r.Loads.Word(v.Capacity, 0))
	case simple:
		r.faults.Addf(pointer+"/load", "is %s, which is more than the capacity of %s; lower it, or leave it out for a full vehicle",
			r.Loads.Word(v.Stock, 0), r.Loads.Word(v.Capacity, 0))
	case !rules.MustDrive() && r.Overloaded(vehicle) != "":
		r.Warnings.Addf(api.WarningUnusedInput, pointer, "%s, so it is not used", r.Overloaded(vehicle))
	}
}

// Overloaded says how a vehicle has too much on board at its start. It is empty if it has not.
func (r *Request) Overloaded(vehicle int) string {
	v := &r.Vehicles[vehicle]
	aboard := v.Stock.Plus(v.Collected)
	dimension, over := aboard.Excess(v.Capacity)
	if !over {
		return ""
	}
	return fmt.Sprintf("%s has %s on board at its start, and can carry %s", r.VehicleLabel(vehicle), r.Loads.Word(aboard, dimension), r.Loads.Word(v.Capacity, dimension))
}
