package sheet

import (
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

const mostSheets = 20

// Choose gives each sheet of a workbook its part, by its name or else by its headings, and warns of those that get none.
func Choose(sheets []File, limits format.Limits, input *format.SolveInput) (files Files, err error) {
	settings, left := input.Settings, slices.Clone(sheets)
	take := func(score func(File) int) *File {
		best, most := -1, 0
		for at, file := range left {
			// Finding a header takes time, so of many sheets only the first are looked into.
			if at >= mostSheets && file.Sheet != settings.Sheet {
				continue
			}
			if points := score(file); points > most {
				best, most = at, points
			}
		}
		if best < 0 {
			return nil
		}
		file := left[best]
		left = slices.Delete(left, best, best+1)
		return &file
	}
	stops := take(func(file File) int {
		if settings.Sheet != "" {
			return points(strings.EqualFold(file.Sheet, settings.Sheet), 1)
		}
		return stopsScore(file, settings, limits)
	})
	if stops == nil {
		var faults fault.List
		faults.AddParameter("sheet", "the workbook has no sheet of that name with anything in it, only "+sheetNames(sheets))
		return files, faults.Err(api.CodeInvalid)
	}
	files.Stops = *stops
	files.Matrix = take(func(file File) int { return matrixScore(file, limits, input) })
	files.Vehicles = take(func(file File) int { return vehiclesScore(file, settings, limits) })
	if replacesPlannedFleet(files, input, limits) {
		left, files.Vehicles = append(left, *files.Vehicles), nil
	}
	if len(left) > 0 {
		input.WarnUnused("the stops were read from the sheet " + fault.Quote(stops.Sheet) + " (the setting sheet names another), and these sheets were not used: " + sheetNames(left))
	}
	return files, nil
}

// ChooseFor gives the sheet of a workbook that was sent as the matrix or as the vehicles.
func ChooseFor(part string, sheets []File, limits format.Limits, input *format.SolveInput) File {
	score := func(file File) int {
		if part == MatrixFile {
			return matrixScore(file, limits, input)
		}
		return vehiclesScore(file, input.Settings, limits)
	}
	best := slices.MaxFunc(sheets[:min(len(sheets), mostSheets)], func(a, b File) int { return score(a) - score(b) })
	if len(sheets) > 1 {
		input.WarnUnused("of the workbook that was sent as " + part + ", only the sheet " + fault.Quote(best.Sheet) + " was used")
	}
	return best
}

func points(earned bool, points int) int {
	if earned {
		return points
	}
	return 0
}

// stopsScore is at least 1, so that the reader says what the likeliest sheet lacks.
func stopsScore(file File, settings format.Settings, limits format.Limits) int {
	h := stopsKind.findHeader(file, settings.Columns, limits)
	located := h.has(heading.Lat, heading.X, heading.Location, heading.Address, heading.Street)
	called := heading.Has(file.Sheet, "stop", "order", "delivery", "address")
	other := !called && heading.Has(file.Sheet, "vehicle", "driver", "matrix", "distance", "depot", "travel") || vehiclesKind.findHeader(file, nil, limits).says("capacity")
	return 1 + points(h.known > 0, 100+points(!other, 400)+points(located, 200)+points(called, 100)+min(h.known, 50))
}

func vehiclesScore(file File, settings format.Settings, limits format.Limits) int {
	h := vehiclesKind.findHeader(file, settings.Columns, limits)
	// A driver's sheet of a plan is called a vehicle's too, but lists stops.
	if h.known == 0 || h.says("other") && !h.has(heading.Capacity) || h.has(heading.StartLat) && h.says("address") && !h.says("start") && !h.says("capacity") {
		return 0
	}
	return points(heading.Is(file.Sheet, "vehicle") || heading.Is(strings.TrimSuffix(file.Sheet, "s"), "driver") || heading.Has(file.Sheet, "vehicle", "driver") && !strings.ContainsAny(file.Sheet, "0123456789"), 2) +
		points(h.says("capacity", "shift") && !heading.Has(file.Sheet, "depot"), 1)
}

func matrixScore(file File, limits format.Limits, input *format.SolveInput) int {
	if pairs := findPairs(file, limits, input); pairs != nil && !pairs.says("lat", "address", "vehicle", "driver", "capacity", "name") {
		return 4
	}
	s, head := matrixSheet(file, limits)
	g, err := measureGrid(s, head, limits)
	if err != nil || len(g.rows) < 2 || g.width-g.margin < len(g.rows)-1 {
		return 0
	}
	// A sheet with any other name is one only if it has the same names along both edges.
	top, edge := g.names.cells[min(g.margin+1, len(g.names.cells)):], textsOf(g.rows)
	return points(heading.Has(file.Sheet, "matrix", "distance", "travel", "time", "duration") || slices.Equal(top, edge), 2+points(!heading.Has(file.Sheet, "distance"), 1))
}

// says reports whether a heading has a word for one of some concepts.
func (h header) says(concepts ...string) bool {
	return slices.ContainsFunc(h.columns, func(c *column) bool { return heading.Has(c.title, concepts...) })
}

func sheetNames(sheets []File) string {
	var names []string
	for _, file := range sheets[:min(len(sheets), mostListedColumns)] {
		names = append(names, fault.Quote(file.Sheet))
	}
	return strings.Join(names, ", ")
}
