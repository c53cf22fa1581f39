package sheet

// The columns of a table of stops that hold text for the driver: addresses and details.

import (
	"cmp"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// readAddresses joins the columns that hold the parts of an address.
func (t *stopsTable) readAddresses() {
	var parts []*column
	if c := t.chosen[heading.Address]; c != nil {
		parts = append(parts, c)
	} else if name := t.chosen[heading.Name]; name != nil && !t.hasMatrix && !t.has(heading.Lat, heading.X, heading.Location, heading.Street) &&
		slices.Contains([]string{"location", "place", "site", "destination", "city"}, heading.Key(name.title)) {
		parts, name.guess = append(parts, name), "was read as the address too, since nothing else says where the places are"
	}
	for _, field := range [...]heading.Field{heading.Address, heading.Street, heading.HouseNumber, heading.Postcode, heading.City, heading.Region, heading.Country} {
		for rank, c := range t.candidates(field) {
			if (c.named || c.Sure() && (field != heading.Address && rank == 0 || c.Nth > 1)) && (c.fitsAsText() || c.filled() == 0) {
				parts, c.used = append(parts, c), true
			}
		}
	}
	// Countries differ in the order of these, and the table has that of its own.
	local := func(c *column) bool {
		return c.Field == heading.Postcode || c.Field == heading.City || c.Field == heading.Region
	}
	if first := slices.IndexFunc(parts, local); first >= 0 {
		count := len(slices.DeleteFunc(slices.Clone(parts), func(c *column) bool { return !local(c) }))
		slices.SortFunc(parts[first:first+count], func(a, b *column) int { return a.at - b.at })
	}
	for row := range t.places {
		t.places[row].Address = addressOf(parts, row)
	}
}

func addressOf(parts []*column, row int) (address string) {
	var last heading.Field
	for _, c := range parts {
		text, mark := strings.Join(strings.Fields(strings.ReplaceAll(unguarded(c.cells[row]), "\n", ", ")), " "), ", "
		if c.Field == heading.HouseNumber || c.Field == heading.City && last == heading.Postcode || c.Field == heading.Postcode && last == heading.Region {
			mark = " "
		}
		repeats := c.Field != heading.HouseNumber && strings.Contains(address+",", " "+text+",")
		if isGiven(text) && !repeats && len(address)+len(mark)+len(text) <= longestText {
			address, last = strings.TrimPrefix(address+mark+text, mark), c.Field
		}
	}
	return address
}

// unguarded drops the apostrophe that keeps a spreadsheet from taking a text for a formula.
func unguarded(text string) string {
	if len(text) > 1 && text[0] == '\'' && strings.ContainsRune("=+-@", rune(text[1])) {
		return text[1:]
	}
	return text
}

// readDetails keeps for the driver the contacts and notes, and any second name or id.
func (t *stopsTable) readDetails() {
	var names []string
	for _, c := range t.candidates(heading.Details, heading.Name, heading.ID) {
		name := cmp.Or(strings.TrimPrefix(c.title, "details_"), c.quoted())
		if c.Field != heading.Details && !c.Sure() || len(names) == api.MostDetails || len(name) > longestHeading || slices.Contains(names, name) {
			continue
		}
		names, c.Field, c.Guess, c.used = append(names, name), heading.Details, false, true
		for row, text := range c.cells {
			if place := &t.places[row]; isGiven(text) {
				if place.Details == nil {
					place.Details = api.Details{}
				}
				place.Details[name] = unguarded(text)
			}
		}
	}
}
