package vroom

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/travel"
)

// profile is a way of travelling that some vehicles have. Its tables are by site.
type profile struct {
	tables

	name         string
	paysDistance bool
}

func (p *Problem) profileNamed(name string) *profile {
	index := slices.IndexFunc(p.profiles, func(known *profile) bool { return known.name == name })
	if index < 0 {
		index, p.profiles = len(p.profiles), append(p.profiles, &profile{name: name})
	}
	return p.profiles[index]
}

// addTables gives each profile the cells of the request's matrices that its sites need.
func (p *Problem) addTables(given *request) error {
	if given.Matrices == nil && given.Matrix != nil {
		given.Matrices = map[string]tables{defaultProfile: {Durations: given.Matrix}}
	}
	custom := false
	for _, t := range given.Matrices {
		custom, p.givesDistances = custom || t != tables{}, p.givesDistances || t.Distances != nil
	}
	if custom && !p.indexed() {
		return refusef("Missing location index: with custom matrices, every place needs one.")
	}
	if !custom && p.indexed() {
		return refusef("Unexpected location index while no custom matrices provided.")
	}
	for _, own := range p.profiles {
		t, name := given.Matrices[own.name], fault.Quote(own.name)
		switch {
		case t.Distances == nil && p.givesDistances:
			return refusef("Missing distances matrix for %s profile.", name)
		case t.Distances != nil && t.Durations == nil:
			return refusef("Custom matrix provided for distances but not for durations for %s profile.", name)
		}
		if err := cmp.Or(p.narrow(&t.Durations, "durations", name), p.narrow(&t.Distances, "distances", name), p.narrow(&t.Costs, "costs", name)); err != nil {
			return err
		}
		own.tables = t
	}
	for _, d := range p.vehicles {
		if d.profile.Costs != nil && d.perHour != hour {
			return refusef("Custom costs are incompatible with using a per_hour value, as %s does.", d.name())
		}
	}
	return nil
}

// narrow replaces a matrix by index with one by site.
func (p *Problem) narrow(m **matrix, kind, profile string) error {
	given := *m
	if given == nil {
		return nil
	}
	if slices.ContainsFunc(p.sites, func(s place) bool { return int(*s.index) >= given.size }) {
		return refusef("location_index exceeding %s matrix size for %s profile.", kind, profile)
	}
	own := &matrix{size: len(p.sites), cells: make([]whole, 0, len(p.sites)*len(p.sites))}
	for _, from := range p.sites {
		row := given.cells[int(*from.index)*given.size:]
		for _, to := range p.sites {
			own.cells = append(own.cells, row[*to.index])
		}
	}
	*m = own
	return nil
}

// Mapped is a profile that needs the map service: for its tables, or else just for the shapes of routes.
type Mapped struct {
	Profile string
	Tables  bool
}

// Mapped lists the profiles that need the map service, and gives the places to ask it about.
func (p *Problem) Mapped(options Options) (profiles []Mapped, places []Coordinates, err error) {
	for _, own := range p.profiles {
		tables := own.Durations == nil || own.Distances == nil && (options.Geometry || own.paysDistance)
		if tables || options.Geometry {
			profiles = append(profiles, Mapped{own.name, tables})
		}
	}
	for _, site := range p.sites {
		if site.at != nil {
			places = append(places, *site.at)
		} else if len(profiles) > 0 {
			return nil, nil, refusef("Missing coordinates for routing engine: the place with index %d has none, and profile %s needs roads.", *site.index, fault.Quote(profiles[0].Profile))
		}
	}
	return profiles, places, nil
}

// SetRoads gives a profile the tables that it lacks, from the seconds and metres between
// the places of Mapped. They are rounded to whole numbers, as VROOM rounds them.
func (p *Problem) SetRoads(profile string, seconds, metres travel.Table) error {
	own := p.profileNamed(profile)
	if metres == nil {
		return RoutingErrorf("The map service gave no distances.")
	}
	durations, err := p.rounded(seconds)
	if err != nil {
		return err
	}
	distances, err := p.rounded(metres)
	own.Durations, own.Distances = cmp.Or(own.Durations, durations), distances
	return err
}

func (p *Problem) rounded(table travel.Table) (*matrix, error) {
	size := len(p.sites)
	m, row := &matrix{size: size, cells: make([]whole, 0, size*size)}, make([]float64, size)
	for from := range size {
		table.Row(from, row)
		for to, cell := range row {
			if cell >= api.NoRoad {
				return nil, RoutingErrorf("Unfound route(s) from location %v to location %v.", *p.sites[from].at, *p.sites[to].at)
			}
			m.cells = append(m.cells, whole(math.Round(cell)))
		}
	}
	return m, nil
}

// Matrices is the most that the problem has or will have.
func (p *Problem) Matrices(options Options) (count int) {
	for _, own := range p.profiles {
		if count++; own.Durations == nil || p.reportsDistances(options) {
			count++
		}
		if own.Costs != nil {
			count++
		}
	}
	return count
}

// Sites is the size of each matrix.
func (p *Problem) Sites() int { return len(p.sites) }

// Paces is the number of ways in which the vehicles' travel times differ.
func (p *Problem) Paces() int {
	type pace struct {
		*profile
		pace int64
	}
	paces := map[pace]bool{}
	for _, d := range p.vehicles {
		paces[pace{d.profile, d.pace}] = true
	}
	return len(paces)
}

// Tariffs is about the number of ways in which the vehicles pay for a drive. Those that pay only by the hour count as one if their rates are of a like size.
func (p *Problem) Tariffs() int {
	type tariff struct {
		*profile
		pace, perHour      int64
		perKm, perTaskHour whole
		vehicleType        string
	}
	tariffs := map[tariff]bool{}
	for _, d := range p.vehicles {
		own := tariff{profile: d.profile, pace: d.pace, perHour: d.perHour, perKm: d.Costs.PerKm, perTaskHour: d.Costs.PerTaskHour}
		if own.perTaskHour > 0 {
			own.vehicleType = d.Type
		} else if own.perKm == 0 {
			own.perHour = int64(bits.Len(uint(d.perHour)) / 4)
		}
		tariffs[own] = true
	}
	return len(tariffs)
}

func (p *Problem) reportsDistances(options Options) bool {
	return options.Geometry || p.givesDistances || slices.ContainsFunc(p.profiles, func(own *profile) bool { return own.paysDistance })
}
