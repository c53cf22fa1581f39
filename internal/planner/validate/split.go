package validate

// An order that no vehicle can carry is cut into full loads and a rest. Each part is
// a stop of its own from here on, and the parts of a stop follow each other.

import (
	"slices"

	"github.com/shopspring/decimal"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/planner/units"
	"example.com/milkrun/internal/vrp"
)

// cut is so many full loads, which leave a rest above 0.
type cut struct {
	full  units.Amount
	loads int
}

// split counts all the parts before it makes any.
func (r *reader) split(maxStops int) error {
	var cuts map[int]cut
	stops := len(r.Stops)
	for stop := range r.Stops {
		if !r.Stops[stop].Given.Split || !r.Divisible(stop) {
			continue
		}
		full, loads := r.fullLoads(stop)
		if !loads.IsPositive() {
			continue
		}
		if loads.GreaterThan(decimal.NewFromInt(int64(maxStops - stops))) {
			var faults fault.List
			faults.Addf(r.StopPointer(stop)+"/split", "%s would be cut into %v parts, which makes more than %d stops; check its demand and the capacity, or raise --max-stops",
				r.StopLabel(stop), units.Float(units.FromWide(loads))+1, maxStops)
			return faults.Err(api.CodeTooLarge)
		}
		if cuts == nil {
			cuts = map[int]cut{}
		}
		cuts[stop] = cut{full, int(loads.IntPart())}
		stops += cuts[stop].loads
	}
	if cuts != nil {
		r.renumber(r.makeParts(cuts))
	}
	return nil
}

// Divisible reports whether split can cut a stop: it is in no pair, and not on board.
func (r *Request) Divisible(stop int) bool {
	return r.Rules.Stops[stop].Partner() == vrp.None && r.Carrier(stop) == vrp.None
}

// Carrier is the vehicle that has a stop on board, or vrp.None.
func (r *Request) Carrier(stop int) int {
	return slices.IndexFunc(r.Rules.Vehicles, func(v vrp.Vehicle) bool { return v.Start != nil && slices.Contains(v.Start.Onboard, stop) })
}

// share is the part of an order that a capacity holds, as a fraction.
type share struct{ capacity, demand decimal.Decimal }

func (s share) below(other share) bool {
	return s.capacity.Mul(other.demand).LessThan(other.capacity.Mul(s.demand))
}

// shareOf is the share in the dimension that binds.
func shareOf(demand, capacity units.Amount) (least share) {
	for dimension := range demand {
		if own := (share{capacity[dimension].Wide(), demand[dimension].Wide()}); !own.demand.IsZero() && (least.demand.IsZero() || own.below(least)) {
			least = own
		}
	}
	return least
}

// fullLoads finds the greatest share of a stop's demand that a vehicle which may serve it can carry,
// and how many of those leave a rest that fits. That is none if it fits whole, or not at all.
func (r *reader) fullLoads(stop int) (full units.Amount, loads decimal.Decimal) {
	demand, best, carrier := r.Stops[stop].Demand, share{decimal.Zero, decimal.NewFromInt(1)}, vrp.None
	for vehicle, v := range r.Vehicles {
		if !r.Rules.MayServe(vehicle, &r.Rules.Stops[stop]) {
			continue
		}
		if demand.Fits(v.Capacity) {
			return nil, decimal.Zero
		}
		if own := shareOf(demand, v.Capacity); best.below(own) {
			best, carrier = own, vehicle
		}
	}
	if carrier == vrp.None {
		return nil, decimal.Zero
	}
	loads, rest := best.demand.Sub(units.Tolerated(units.FromWide(best.capacity))).QuoRem(best.capacity, 0)
	if !rest.IsZero() {
		loads = loads.Add(decimal.NewFromInt(1))
	}
	for dimension, amount := range demand {
		full = append(full, units.FromWide(decimal.Min(best.of(amount.Wide()), r.Vehicles[carrier].Capacity[dimension].Wide())))
	}
	return full, loads
}

// of is the share of an amount, to more digits than the tolerance tells apart.
func (s share) of(amount decimal.Decimal) decimal.Decimal {
	const digits = 15
	if amount.Equal(s.demand) {
		return s.capacity
	}
	magnitude := func(d decimal.Decimal) int32 { return int32(d.NumDigits()) + d.Exponent() }
	product := amount.Mul(s.capacity)
	return product.DivRound(s.demand, digits-1-magnitude(product)+magnitude(s.demand))
}

// makeParts repeats each stop that is cut. It returns the new index of each stop, and one past the last.
func (r *reader) makeParts(cuts map[int]cut) (first []int) {
	depots := len(r.Rules.Depots)
	whole, rules, places := r.Stops, r.Rules.Stops, r.Places
	r.Stops, r.Rules.Stops, r.Places = nil, nil, slices.Clone(places[:depots])
	for index, stop := range whole {
		first = append(first, len(r.Stops))
		c, place := cuts[index], places[depots+index]
		for part := range c.loads + 1 {
			own := stop
			if c.loads > 0 {
				own.Parts, place.Part = c.loads+1, part+1
			}
			if part < c.loads {
				own.Demand, own.Collect, stop.Demand = c.full, nil, stop.Demand.Minus(c.full)
				for dimension, left := range stop.Demand {
					stop.Demand[dimension] = left.AtLeast(units.Decimal{}) // Rounded shares may add up to a hair more.
				}
			}
			rules[index].Place = len(r.Places)
			r.Stops, r.Rules.Stops, r.Places = append(r.Stops, own), append(r.Rules.Stops, rules[index]), append(r.Places, place)
		}
	}
	r.Places = append(r.Places, places[depots+len(whole):]...)
	return append(first, len(r.Stops))
}

// renumber mends all that refers to a stop, or to a place after the stops.
func (r *reader) renumber(first []int) {
	added := len(r.Stops) - (len(first) - 1)
	partsOf := func(stops []int) (parts []int) {
		for _, stop := range stops {
			for part := first[stop]; part < first[stop+1]; part++ {
				parts = append(parts, part)
			}
		}
		return parts
	}
	for stop := range r.Rules.Stops {
		if s := &r.Rules.Stops[stop]; s.DeliverTo != vrp.None {
			s.DeliverTo = first[s.DeliverTo]
		} else if s.PickupAt != vrp.None {
			s.PickupAt = first[s.PickupAt]
		}
	}
	for vehicle := range r.Rules.Vehicles {
		v := &r.Rules.Vehicles[vehicle]
		if v.NextStops = partsOf(v.NextStops); v.Start != nil {
			v.Start.Place, v.Start.Onboard = v.Start.Place+added, partsOf(v.Start.Onboard)
		}
		if r.Vehicles[vehicle].EndsAtPlace() {
			v.End += added
		}
	}
	for place, p := range r.Places {
		if p.ID != "" && p.Part <= 1 {
			r.placeOf[p.ID] = place
		}
	}
}
