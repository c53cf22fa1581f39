package sheet

import (
	"cmp"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/sheet/heading"
	"example.com/milkrun/internal/format/scan"
)

// nameKey is the same for names that differ only in case, spacing or how accents
// are stored. Folding is slow, so a text too long for a name is its own key.
func nameKey(name string) string {
	const longest = 500
	if len(name) > longest {
		return name
	}
	return norm.NFC.String(cases.Fold().String(strings.Join(strings.Fields(name), " ")))
}

// nameFields are what a matrix or a setting may call a place by.
var nameFields = []heading.Field{heading.ID, heading.Name, heading.Address}

// keyList is the keys of one field.
type keyList struct {
	// keys has an entry for each place.
	keys []string
	// place is the first place with each key that is not empty.
	place map[string]int
}

func (l keyList) has(key string) bool {
	_, has := l.place[key]
	return has
}

func (t *stopsTable) listKeys(f heading.Field) keyList {
	l := keyList{keys: make([]string, len(t.rows)), place: make(map[string]int, len(t.rows))}
	for place := range l.keys {
		key := nameKey(t.text(place, f))
		if l.keys[place] = key; key != "" && !l.has(key) {
			l.place[key] = place
		}
	}
	return l
}

// keys gives the keys of the places' ids, names or addresses.
func (t *stopsTable) keys(by heading.Field) keyList {
	if t.named == nil {
		t.named = map[heading.Field]keyList{}
	}
	if _, listed := t.named[by]; !listed {
		t.named[by] = t.listKeys(by)
	}
	return t.named[by]
}

// naming tells whether the names are the places' ids, names or addresses, and how many are.
func (t *stopsTable) naming(names []string) (by heading.Field, matches int) {
	by, matches = heading.Name, -1
	for _, field := range nameFields {
		if t.chosen[field] == nil && field != heading.Name {
			continue
		}
		if count := countOf(names, func(name string) bool { return t.keys(field).has(nameKey(name)) }); count > matches {
			by, matches = field, count
		}
	}
	return by, matches
}

func (t *stopsTable) countKnown(names []string) int {
	_, matches := t.naming(names)
	return matches
}

func (t *stopsTable) knowsAll(names []string) bool { return t.countKnown(names) == len(names) }

func (t *stopsTable) knows(name string) bool { return t.knowsAll([]string{name}) }

// differ reports whether two lists, each of ids or of names, have different places at some position.
func (t *stopsTable) differ(a, b []string) bool {
	byA, _ := t.naming(a)
	byB, _ := t.naming(b)
	listA, listB := t.keys(byA), t.keys(byB)
	for i := range min(len(a), len(b)) {
		keyA, keyB := nameKey(a[i]), nameKey(b[i])
		// Places may share a name, so either may lead to the other.
		if listA.has(keyA) && listB.has(keyB) && listB.keys[listA.place[keyA]] != keyB && listA.keys[listB.place[keyB]] != keyA {
			return true
		}
	}
	return false
}

// isSequence reports whether the labels are just 0, 1, 2… or 1, 2, 3…, as a data frame writes them.
func isSequence(labels []string) bool {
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
func (m *matrixTable) matchEdge(edge []label, by heading.Field) map[string]int {
	known, positions := m.stops.keys(by), make(map[string]int, len(edge))
	for position, l := range edge {
		key := nameKey(l.text)
		_, repeated := positions[key]
		switch {
		case m.faults.Full():
		case repeated:
			m.faults.Add(m.sheet.faultf(l.row, l.column, "%s is repeated; name each place once along an edge", fault.Quote(l.text)))
		case !known.has(key):
			m.faults.Add(m.sheet.faultf(l.row, l.column, "%s matches no place in the stops file; %s", fault.Quote(l.text), m.cureOf(key, by)))
		default:
			positions[key] = position
		}
	}
	return positions
}

// cureOf looks for a near name, but among thousands of places only for the first few faults.
func (m *matrixTable) cureOf(key string, by heading.Field) string {
	const mostComparisons = 25_000
	if known := m.stops.keys(by); len(*m.faults)*len(known.keys) <= mostComparisons {
		if near := scan.Nearest(key, known.keys); near != "" {
			return "did you mean " + fault.Quote(m.stops.text(known.place[near], by)) + "?"
		}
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
	for place, key := range m.stops.keys(by).keys {
		row, hasRow := rows[key]
		column, hasColumn := columns[key]
		if hasRow && hasColumn {
			m.stops.places[place].Index, m.columns[row] = &row, column
			continue
		}
		missing := "row"
		if hasRow {
			missing = "column"
		}
		m.faults.Add(m.stops.lacking(place, by, missing))
	}
}

// lacking is the fault of a place that the matrix has no row or column for.
func (t *stopsTable) lacking(place int, by heading.Field, missing string) api.FieldError {
	name := cmp.Or(t.text(place, by), t.text(place, heading.Name))
	found := t.sheet.faultf(t.rows[place], 0, "%s has no %s in the matrix; add one, or spell it the same in both files", fault.Quote(name), missing)
	if t.text(place, by) == "" {
		found.Detail = "has no " + string(by) + " to find it by in the matrix; add one"
	}
	if found.Pointer = t.pointer(place); t.rows[place] == 0 {
		return api.FieldError{Parameter: "depot", Detail: "the matrix has no " + missing + " for the depot; give the depot by the name that it has there"}
	}
	if c := t.chosen[by]; c != nil {
		found.Column, found.Heading = c.at+1, c.title
	}
	return found
}
