package planner

import (
	"fmt"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

// CheckPlan makes sure that a posted answer has the shape that the writers rely
// on. Without its request, its costs and claims cannot be checked. It reports
// the fields that could not be read along with its own faults.
func CheckPlan(plan *api.Plan, unread fault.List) error {
	const cure = "send an answer of /v1/solve unchanged"
	if plan.Status != api.StatusOptimal && plan.Status != api.StatusFeasible {
		var faults fault.List
		faults.Addf("/status", `must be "optimal" or "feasible"; %s`, cure)
		return faults.Err(api.CodeInvalid)
	}
	faults := slices.Clone(unread)
	checkTags(plan, &faults)
	ids := make([]api.ID, len(plan.Vehicles))
	for index, vehicle := range plan.Vehicles {
		ids[index] = vehicle.ID
	}
	vehicleOf := indexIDs(ids, vehiclePointer, &faults)
	for index, route := range plan.Routes {
		pointer := fmt.Sprintf("/routes/%d", index)
		vehicle, known := vehicleOf[route.Vehicle]
		switch {
		case !known:
			faults.Addf(pointer+"/vehicle", "%s is not the id of one of the vehicles; %s", fault.Quote(route.Vehicle), cure)
		case route.From != api.FromDepot && (route.From != api.FromStart || plan.Vehicles[vehicle].Start == nil):
			faults.Addf(pointer+"/from", `must be "depot", or "start" for a vehicle that has one; %s`, cure)
		}
	}
	return faults.Err(api.CodeInvalid)
}
