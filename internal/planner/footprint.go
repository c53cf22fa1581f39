package planner

import (
	"math"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/vrp"
)

const (
	// A road has a time and a length.
	givenCellBytes, roadCellBytes = 8, 8
	// entryBytes is about what a stop or an item takes, from the request to the answer,
	// and nameBytes what each name of a load adds, beside its text.
	entryBytes, nameBytes = 2 << 10, 512
	// shapeBytes is for the road to a stop, at 200 points, as they arrive and as they are written.
	shapeBytes = 12 << 10
	// echoes is how often a name or metadata is held at once: as read, and twice as it is written.
	echoes = 3
	// loadsPerVisit counts the amounts in the answer for a stop, and for a route that it may have to itself.
	loadsPerVisit = 5
)

// answerBytes is about what so many stops or items hold, with so much text of the client's own.
func answerBytes(entries int, text int64) int64 { return entryBytes*int64(entries) + echoes*text }

// estimateMemory fills in the memory that a routing request needs and that its proof may hold, given the length of its text.
func (r *Routing) estimateMemory(prose int64) {
	places := int64(len(r.request.Places))
	r.needs.Answer = answerBytes(int(places), prose+r.partsText()+places*r.visitText()) + places*nameBytes*int64(len(r.request.Loads.Names))
	r.needs.Held = r.needs.Answer + givenCellBytes*r.request.Travel.GivenCells
	var excess int64
	r.options.Memory, excess = solve.ShareProofMemory(r.options.Memory, r.needs.Size)
	if r.needs.Memory = r.needs.Held + solve.Footprint(r.shape) + excess; r.awaitsMap {
		r.needs.Memory += roadCellBytes * places * places * int64(len(r.request.Travel.MapProfiles()))
	}
	if r.geometry && r.mapService != nil {
		r.needs.addShapes(places)
	}
}

// addSearch counts the tables of a search under rules. For each way to price an arc, it copies the costs and times of a part
// of the problem. It needs one copy at least. A core may hold up to three parts, and one-way roads double each.
func (n *Needs) addSearch(places, arcPrices int) {
	const largestPart, arcBytes, mostCopies = 1100, 12, 6
	side := int64(min(places, largestPart))
	oneCopy := arcBytes * side * side * int64(arcPrices)
	n.Memory, n.PerCore = n.Memory+oneCopy, mostCopies*oneCopy
}

// countArcPrices counts as one the vehicles whose rates are in proportion and of a like size, as the search does.
func countArcPrices(vehicles []vrp.Vehicle) int {
	type price struct {
		table, vehicleType      int
		distanceShare, size     float64
		perServiceTime, perToll vrp.Rate
	}
	prices := map[price]bool{}
	for index := range vehicles {
		v := &vehicles[index]
		own := price{table: v.Table, size: v.PerTravelTime.Float() + v.PerDistance.Float(), perServiceTime: v.PerServiceTime, perToll: v.PerToll}
		if own.size > 0 {
			own.distanceShare = v.PerDistance.Float() / own.size
		}
		if !v.PerServiceTime.IsZero() {
			own.vehicleType = v.Type
		} else if v.PerToll.IsZero() {
			own.size = math.Floor(math.Log2(own.size) / 4)
		}
		prices[own] = true
	}
	return len(prices)
}

// addShapes counts the roads to so many places, which come once the solver has let go of its memory.
func (n *Needs) addShapes(places int64) {
	n.Answer += shapeBytes * places
	n.Memory = max(n.Memory, n.Answer)
}

// ReadingMemory is about what a request holds until it has been written back as it was read.
func ReadingMemory(input *format.SolveInput) int64 {
	request := &input.Request
	cells := cellsOf(request.Matrix, request.Distances)
	for _, profile := range request.Profiles {
		cells += cellsOf(profile.Matrix, profile.Distances, profile.Tolls)
	}
	entries := len(request.Stops) + len(request.Vehicles) + len(request.Depots) + len(request.InitialRoutes)
	return 2*answerBytes(entries, input.Prose) + givenCellBytes*cells // The text is copied as it grows.
}

func cellsOf(matrices ...api.Matrix) (cells int64) {
	for _, matrix := range matrices {
		for _, row := range matrix {
			cells += int64(len(row))
		}
	}
	return cells
}

// visitText is the most that a form repeats for each route or visit: its vehicle, a depot at both ends, and the names of loads.
func (r *Routing) visitText() int64 {
	var depot, vehicle, names int
	for _, place := range r.request.Places[:len(r.request.Rules.Depots)] {
		depot = max(depot, len(place.ID)+len(place.Name))
	}
	for _, v := range r.request.Vehicles {
		vehicle = max(vehicle, len(v.ID)+len(v.Given.Name))
	}
	for _, name := range r.request.Loads.Names {
		names += len(name)
	}
	return int64(vehicle + 2*depot + loadsPerVisit*names)
}

// partsText is what the later parts of split stops repeat.
func (r *Routing) partsText() (text int64) {
	for index := range r.request.Places {
		if place := &r.request.Places[index]; place.Part > 1 {
			text += int64(len(place.ID) + len(place.Name) + len(place.Address) + len(place.Metadata))
			for name, detail := range place.Details {
				text += int64(len(name) + len(detail))
			}
		}
	}
	return text
}
