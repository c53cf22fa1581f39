package json

import (
	"reflect"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
)

const (
	// detailsPerStop and leastDetails bound the skills, windows, allowed vehicles and the like of a whole request.
	detailsPerStop, leastDetails = 200, 100_000
	// detailSize is about the memory that one of them takes beside its text.
	detailSize = 48
)

func (r *reader) list(target reflect.Value, most int) error {
	if entered, err := r.open('[', "a list"); !entered {
		return err
	}
	room := 0
	if target.Type() == reflect.TypeFor[[]api.Stop]() { // A stop is large, and so is slow to move as its list grows.
		room = r.stops
	}
	target.Set(reflect.MakeSlice(target.Type(), 0, room))
	for position := 0; r.decoder.PeekKind() != ']'; position++ {
		if err := r.admit(target, most); err != nil {
			return err
		}
		target.Grow(1)
		target.SetLen(position + 1)
		if err := r.value(target.Index(position), 0); err != nil {
			return err
		}
	}
	return r.close()
}

// admit refuses an entry past the limits: three bytes of JSON can take a hundred of memory.
func (r *reader) admit(list reflect.Value, most int) error {
	if most > 0 {
		return r.admitDetail(list.Len(), most)
	}
	if list.Type() == reflect.TypeFor[[]api.Vehicle]() {
		if list.Len() >= r.limits.Vehicles {
			return r.limits.TooManyVehicles()
		}
		return nil
	}
	if list.Len() >= r.limits.Stops {
		switch list.Interface().(type) {
		case []api.Stop:
			return r.limits.TooMany("stops")
		case []api.Route:
			if list.Len() >= r.limits.Stops+r.limits.Vehicles { // an opening route may be empty
				return r.limits.TooMany("routes")
			}
		case []api.Item:
			return r.limits.TooMany("items")
		}
	}
	if r.entries++; r.entries > mostEntries(r.limits) {
		return r.limits.TooMany("stops in the routes given")
	}
	return nil
}

// mostEntries bounds the lists that grow with the stops. A stop is listed once, and again in a plan, which may be out of date.
func mostEntries(limits format.Limits) int {
	const entriesPerStop, spare = 5, 1000
	return entriesPerStop*(limits.Stops+1) + spare
}

// admitDetail refuses one more entry for a list or an object that has a limit of its own.
func (r *reader) admitDetail(entries, most int) error {
	if entries >= most {
		var faults fault.List
		faults.Addf(string(r.decoder.StackPointer().Parent()), "has more than %d entries; send fewer", most)
		return faults.Err(api.CodeTooLarge)
	}
	r.notes.Prose += detailSize
	r.details++
	if all := max(leastDetails, detailsPerStop*r.limits.Stops); r.details > all {
		return fault.Newf(api.CodeTooLarge,
			"the lists of skills, allowed vehicles, time windows and the like have more than %d entries together; send fewer, or raise --max-stops", all)
	}
	return nil
}
