package planner

import (
	"cmp"
	"fmt"

	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/solve"
)

// obstacles names what makes a request infeasible. The list is never empty.
func (r *Routing) obstacles(proof *solve.InfeasibleError) fault.List {
	var faults fault.List
	for _, stop := range proof.Stops {
		r.blameStop(stop, proof.Obstacle, &faults)
	}
	if len(faults) == 0 {
		r.blameCount(proof, &faults)
	}
	return faults
}

func (r *Routing) blameStop(stop int, obstacle solve.Obstacle, faults *fault.List) {
	pointer, label := r.places.pointer(stop), r.places.label(stop)
	switch obstacle {
	case solve.TooLarge:
		faults.Addf(pointer+"/demand", "%s needs %v, which is more than the capacity of %v; split it into several stops, or raise the capacity",
			label, r.demands[stop], r.capacity)
	case solve.Unreachable:
		faults.Addf(pointer, "no roads lead from the depot to %s; check its column in the matrix, or remove it", label)
	case solve.NoWayBack:
		faults.Addf(pointer, "no roads lead from %s back to the depot; check its row in the matrix, or remove it", label)
	default:
		faults.Addf(pointer, "%s fits on no route that the roads and the capacity allow; add roads to and from it, or remove it", label)
	}
}

func (r *Routing) blameCount(proof *solve.InfeasibleError, faults *fault.List) {
	count, exact := r.routeCount.Exact()
	most := valueOr(r.maxRoutes, cmp.Or(count, r.needs.Size))
	var pointer, wish string
	switch {
	case exact && count > r.needs.Size:
		faults.Addf("/route_count", "is %d, but there are %d stops and each route serves at least one; ask for fewer routes", count, r.needs.Size)
		return
	case exact && count > most:
		faults.Addf("/route_count", "is %d, but max_routes is %d; change one of them", count, most)
		return
	case exact:
		pointer, wish = "/route_count", fmt.Sprintf("route_count is %d", count)
	case most < r.needs.Size:
		pointer, wish = "/max_routes", fmt.Sprintf("max_routes is %d", most)
	default:
		faults.Addf("/matrix", "too many roads are missing for any plan to serve each stop once within the capacity; add roads")
		return
	}
	if proof.Obstacle == solve.TooFewRoutes {
		faults.Addf(pointer, "the loads need at least %d routes, but %s; allow more routes, or raise the capacity", proof.RoutesNeeded, wish)
	} else {
		faults.Addf(pointer, "the roads and the capacity allow no plan while %s; change it, or add missing roads", wish)
	}
}
