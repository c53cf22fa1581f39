package planner

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/vrp"
)

// vehicle is a vehicle of the request, with its id filled in.
type vehicle struct {
	api.Vehicle

	// rules has its times in millionths.
	rules vrp.Vehicle
}

// fleet is a request's vehicles. It is never empty.
type fleet []vehicle

func fleetOf(request *api.SolveRequest) fleet {
	all := make(fleet, max(len(request.Vehicles), 1))
	nextStart := 1 + len(request.Stops)
	for index := range all {
		v := &all[index]
		if index < len(request.Vehicles) {
			v.Vehicle = request.Vehicles[index]
		}
		v.ID = idOr(v.ID, index+1)
		v.rules = vrp.Vehicle{End: vrp.Never, MaxRoutes: valueOr(v.MaxRoutes, 0)}
		if v.Start != nil {
			v.rules.Start, v.rules.Closed = nextStart, v.Start.Onboard != nil
			nextStart++
		}
	}
	return all
}

func vehiclePointer(index int) string { return fmt.Sprintf("/vehicles/%d", index) }

func (f fleet) label(index int) string { return labelOf("vehicle", f[index].ID, f[index].Name) }

// startingAt is the vehicle whose start a place is, or -1.
func (f fleet) startingAt(place int) int {
	return slices.IndexFunc(f, func(v vehicle) bool { return v.Start != nil && v.rules.Start == place })
}

// carrying is the vehicle that has a stop on board, or -1.
func (f fleet) carrying(stop int) int {
	return slices.IndexFunc(f, func(v vehicle) bool { return slices.Contains(v.rules.Onboard, stop) })
}

// mostRoutes is how many routes the vehicles may drive together, if each has a limit.
func (f fleet) mostRoutes() (most int, limited bool) {
	const plenty = 1 << 20 // keeps the sum from overflowing
	for _, v := range f {
		if v.MaxRoutes == nil {
			return 0, false
		}
		most += min(*v.MaxRoutes, plenty)
	}
	return most, true
}

// rulesIn gives the vehicles in the solver's unit.
func (f fleet) rulesIn(unit costUnit) []vrp.Vehicle {
	rules := make([]vrp.Vehicle, len(f))
	for index, v := range f {
		rules[index] = v.rules
		rules[index].Begin, rules[index].End = unit.count(v.rules.Begin), unit.count(v.rules.End)
	}
	return rules
}

// readFleet validates the vehicles, and completes their rules.
func (r *Routing) readFleet(request *api.SolveRequest, faults *fault.List) {
	if request.Vehicles != nil && len(request.Vehicles) == 0 {
		faults.Addf("/vehicles", "is empty; list at least one, or leave it out for a single vehicle")
	}
	ids := make([]api.ID, len(r.fleet))
	listedAt := map[int]string{}
	for index := range r.fleet {
		ids[index] = r.fleet[index].ID
		r.readShift(index, faults)
		if r.fleet[index].Start != nil {
			r.readOnboard(index, listedAt, faults)
			r.checkCargo(index, request.Capacity != nil, faults)
		}
	}
	r.vehicleOf = indexIDs(ids, vehiclePointer, faults)
}

func (r *Routing) readShift(index int, faults *fault.List) {
	v := &r.fleet[index]
	if v.Shift == (api.Shift{}) {
		return
	}
	startAt, endAt := vehiclePointer(index)+"/shift/start", vehiclePointer(index)+"/shift/end"
	v.rules.Begin = r.schedule.point(v.Shift.Start, 0, startAt, faults)
	v.rules.End = r.schedule.point(v.Shift.End, vrp.Never, endAt, faults)
	r.schedule.checkOrder(v.rules.Begin, v.rules.End, startAt, endAt, faults)
}

// readOnboard finds a vehicle's stops. listedAt has the pointer of each stop that is on board already.
func (r *Routing) readOnboard(index int, listedAt map[int]string, faults *fault.List) {
	v := &r.fleet[index]
	for position, id := range v.Start.Onboard {
		pointer := fmt.Sprintf("%s/start/onboard/%d", vehiclePointer(index), position)
		stop, known := r.stopOf(id)
		switch {
		case !known:
			faults.Addf(pointer, "%s is not the id of a stop; add it to stops, or remove it here if it is delivered", fault.Quote(id))
		case listedAt[stop] != "":
			faults.Addf(pointer, "%s is already on board at %s; list it once, on one vehicle", r.places.label(stop), listedAt[stop])
		default:
			listedAt[stop] = pointer
			v.rules.Onboard = append(v.rules.Onboard, stop)
		}
	}
}

func (r *Routing) checkCargo(index int, limited bool, faults *fault.List) {
	v, pointer := r.fleet[index], vehiclePointer(index)+"/start"
	if v.rules.Closed && v.Start.Load != nil {
		r.warnOf(api.WarningUnusedInput, "start.load has no effect beside start.onboard; keep one of them", []string{r.fleet.label(index)})
	}
	if !limited || faults.Covers("/capacity") {
		return
	}
	load := decimal.Zero
	for _, stop := range v.rules.Onboard {
		load = load.Add(decimal.NewFromFloat(r.demands[stop]))
	}
	if !fits(load, r.capacity) {
		faults.Addf(pointer+"/onboard", "these stops need %v, which is more than the capacity of %v; take some off, or raise the capacity",
			finite(load), r.capacity)
	}
	if stock := r.stock(index); !fits(decimal.NewFromFloat(stock), r.capacity) {
		faults.Addf(pointer+"/load", "is %v, which is more than the capacity of %v; lower it, or leave it out for a full vehicle", stock, r.capacity)
	}
}

// stock is the most that a vehicle's opening route can deliver.
func (r *Routing) stock(index int) float64 {
	if v := r.fleet[index]; !v.rules.Closed {
		return valueOr(v.Start.Load, r.capacity)
	}
	return r.capacity
}
