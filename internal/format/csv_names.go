package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"example.com/milkrun/internal/fault"
)

// nameKey is the same for names that differ only in case, spacing or how accents are stored.
func nameKey(name string) string {
	return norm.NFC.String(cases.Fold().String(strings.Join(strings.Fields(name), " ")))
}

// keys gives the key of each place's id or name.
func (t *stopsTable) keys(f field) []string {
	keys := make([]string, len(t.places))
	for place := range keys {
		keys[place] = nameKey(t.text(place, f))
	}
	return keys
}

func setOf(keys []string) map[string]bool {
	set := make(map[string]bool, len(keys))
	for _, key := range keys {
		set[key] = key != ""
	}
	return set
}

// naming tells whether the names are the places' ids or their names, and how many are.
func (t *stopsTable) naming(names []string) (best field, matches int) {
	matches = -1
	for _, f := range []field{fieldID, fieldName} {
		known := setOf(t.keys(f))
		count := countOf(names, func(name string) bool { return known[nameKey(name)] })
		if count > matches || count == matches && !t.has(best) {
			best, matches = f, count
		}
	}
	return best, matches
}

func (t *stopsTable) knowsAll(names []string) bool {
	_, matches := t.naming(names)
	return matches == len(names)
}

// counts reports whether the labels are just 0, 1, 2… or 1, 2, 3…, as a data frame writes them.
func counts(labels []string) bool {
	start := 0
	if len(labels) > 0 && labels[0] == "1" {
		start = 1
	}
	for i, text := range labels {
		if text != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

// matchEdge gives the position of each name on an edge, and notes those that name no place.
func (m *matrixTable) matchEdge(edge []label, by field) map[string]int {
	keys := m.stops.keys(by)
	known, positions := setOf(keys), make(map[string]int, len(edge))
	for position, l := range edge {
		key := nameKey(l.text)
		_, repeated := positions[key]
		switch {
		case m.faults.Full():
		case repeated:
			m.faults.Add(m.sheet.faultf(l.row, l.column, "%s is repeated; name each place once along an edge", fault.Quote(l.text)))
		case !known[key]:
			m.faults.Add(m.sheet.faultf(l.row, l.column, "%s matches no place in the stops file; %s", fault.Quote(l.text), m.cureOf(key, keys, by)))
		default:
			positions[key] = position
		}
	}
	return positions
}

func (m *matrixTable) cureOf(key string, keys []string, by field) string {
	if near := nearest(key, keys); near != "" {
		return "did you mean " + fault.Quote(m.stops.text(slices.Index(keys, near), by)) + "?"
	}
	return "spell it as that file does, add it there, or remove its row and column"
}

// matchNames gives each place its row, and puts the columns in the order of the rows.
func (m *matrixTable) matchNames() {
	left, top := m.left, m.top
	if left == nil {
		left = top
	}
	by, _ := m.stops.naming(textsOf(left))
	rows := m.matchEdge(left, by)
	columns := rows
	if m.left != nil && top != nil {
		columns = m.matchEdge(top, by)
	}
	for place, key := range m.stops.keys(by) {
		row, hasRow := rows[key]
		column, hasColumn := columns[key]
		if hasRow && hasColumn {
			m.stops.place(place).Index, m.columns[row] = &row, column
			continue
		}
		missing, name := "row", cmp.Or(m.stops.text(place, by), m.stops.text(place, fieldName))
		if hasRow {
			missing = "column"
		}
		found := m.stops.sheet.faultf(m.stops.places[place].number, m.stops.column(by)+1,
			"%s has no %s in the matrix; add one, or spell it the same in both files", fault.Quote(name), missing)
		if key == "" {
			found.Detail = "has no " + string(by[1:]) + " to find it by in the matrix; add one"
		}
		found.Pointer = m.stops.pointer(place)
		m.faults.Add(found)
	}
}
