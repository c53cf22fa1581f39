package sheet

import (
	"errors"
	"math"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

func isCoordinates(text string) bool {
	_, _, ok := cell.Coordinates(text)
	return ok && !isNumber(text)
}

// onPlane reports whether the places have x and y.
func (t *stopsTable) onPlane() bool {
	given := func(field heading.Field, fixed bool) bool {
		return slices.ContainsFunc(t.columns, func(c *column) bool { return c.Field == field && c.filled() > 0 && (c.fixed || c.named || !fixed) })
	}
	if given(heading.Lat, true) || given(heading.X, true) {
		return !given(heading.Lat, true)
	}
	return !given(heading.Lat, false) && (given(heading.X, false) || slices.ContainsFunc(t.columns, holdsXY))
}

func holdsXY(c *column) bool {
	return c.Field == heading.Location && heading.Has(c.title, "x") && !heading.Has(c.title, "lat")
}

func (t *stopsTable) readLocations() {
	var at []api.Location
	onPlane := t.onPlane()
	if onPlane {
		at = make([]api.Location, len(t.rows))
		x := readBest(t.table, heading.X, readNumber, func(row int, x float64) { at[row].X = &x })
		y := readBest(t.table, heading.Y, readNumber, func(row int, y float64) { at[row].Y = &y })
		at = whenPaired(x, y, at)
	} else {
		at = readLatLon(t.table, heading.Lat, heading.Lon)
	}
	half := func(l api.Location) bool { return (l.Lat == nil) != (l.Lon == nil) || (l.X == nil) != (l.Y == nil) }
	if t.hasMatrix && !t.strict && !t.hasFixed(heading.Lat) && !t.hasFixed(heading.X) && slices.ContainsFunc(at, half) {
		t.markUnused("a row has one coordinate without the other", heading.Lat, heading.Lon, heading.X, heading.Y)
		return
	}
	for row := range at {
		if at[row] != (api.Location{}) {
			t.places[row].Location = &at[row]
		}
	}
	for _, c := range t.candidates(heading.Location) {
		if at == nil && t.readCoordinates(c, onPlane) {
			return
		}
	}
}

// readCoordinates reads a column with both. The latitude is first, unless the heading or the cells have it otherwise.
func (t *stopsTable) readCoordinates(c *column, onPlane bool) bool {
	fits := func(lonFirst bool) bool {
		return c.all(func(text string) bool { _, ok := locationOf(text, onPlane, lonFirst); return ok })
	}
	lonFirst := heading.Before(c.title, "lon", "lat")
	if !fits(lonFirst) && fits(!lonFirst) {
		lonFirst, c.guess = !lonFirst, "was read with its coordinates in the other order, since no latitude is past 90"
	}
	return readInto(t.table, c, func(e entry) (*api.Location, error) {
		at, ok := locationOf(e.text, onPlane, lonFirst)
		if !ok {
			return nil, errors.New("must be a latitude and a longitude, such as 60.17, 24.94")
		}
		return at, nil
	}, func(row int, at *api.Location) { t.places[row].Location = at })
}

// degreesReader reads a latitude or a longitude. Those have no thousands, so 60,123 is not ambiguous.
// The planner checks the range under a fixed heading.
func degreesReader(c *column, isLat bool) func(entry) (float64, error) {
	return func(e entry) (float64, error) {
		value, ok := decimalOf(e.text)
		if !ok {
			angle, isAngle := cell.Degrees(e.text)
			value, ok = angle.Degrees, isAngle && (isLat && !angle.IsLon || !isLat && !angle.IsLat)
		}
		if !ok || !c.fixed && (math.Abs(value) > 180 || isLat && math.Abs(value) > 90) {
			return 0, errors.New("must be in degrees, such as 60.1699")
		}
		return value, nil
	}
}

// locationOf reads two coordinates in one cell.
func locationOf(text string, onPlane, lonFirst bool) (*api.Location, bool) {
	first, second, ok := cell.Coordinates(text)
	if onPlane {
		return &api.Location{X: &first.Degrees, Y: &second.Degrees}, ok
	}
	lat, lon := cell.LatLon(first, second, lonFirst)
	return &api.Location{Lat: &lat, Lon: &lon}, ok && math.Abs(lat) <= 90 && math.Abs(lon) <= 180
}

// readLatLon reads a pair of columns, or neither. It gives nil or a location for each row.
func readLatLon(t *table, latField, lonField heading.Field) []api.Location {
	at := make([]api.Location, len(t.rows))
	read := func(field heading.Field, set func(row int, degrees float64)) *column {
		for _, c := range t.candidates(field) {
			if readInto(t, c, degreesReader(c, field == latField), set) {
				return c
			}
		}
		return nil
	}
	lat := read(latField, func(row int, degrees float64) { at[row].Lat = &degrees })
	lon := read(lonField, func(row int, degrees float64) { at[row].Lon = &degrees })
	return whenPaired(lat, lon, at)
}

// whenPaired drops one coordinate that has no other. Under a fixed heading, the planner refuses it instead.
func whenPaired(first, second *column, at []api.Location) []api.Location {
	if first != nil && second != nil {
		return at
	}
	for _, c := range [...]*column{first, second} {
		if c != nil && (c.fixed || c.named) {
			return at
		} else if c != nil {
			c.used, c.note = false, "the other coordinate has no column"
		}
	}
	return nil
}
