package sheet

import (
	"errors"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// readStopRules reads the other fields of a stop, each only where it can take effect.
func (t *stopsTable) readStopRules(fleet *fleetTable) {
	request := &t.input.Request
	t.readLateRates()
	readBest(t.table, heading.SkipCost, readSize, func(row int, cost float64) { t.places[row].SkipCost = &cost })
	readBest(t.table, heading.Split, readTruth, func(row int, split bool) { t.places[row].Split = split })
	if t.takesEffect(request.AllowUnassigned, heading.Priority, "a priority says which stops to leave out last, and needs the setting allow_unassigned") {
		if c := readBest(t.table, heading.Priority, readPriority, func(row, priority int) { t.places[row].Priority = priority }); c != nil && c.hasDigits() {
			c.guess = "was read with the highest number as the most important"
		}
	}
	if t.takesEffect(fleet != nil && fleet.has(heading.Skills), heading.Skills, "skills need a table of vehicles with a column of skills") {
		readBest(t.table, heading.Skills, readWords, func(row int, skills []string) { t.places[row].Skills = skills })
	}
	if t.takesEffect(fleet != nil, heading.Allowed, "it names vehicles, and there is no table of them") {
		readNames := readIDs // of the vehicles that the client will add
		if fleet != nil {
			readNames = fleet.readNames
		}
		readBest(t.table, heading.Allowed, readNames, func(row int, ids []api.ID) { t.places[row].Vehicles = ids })
	}
	if request.KeepApart != nil && !t.has(heading.Kind) {
		for _, c := range t.columns {
			if c.Field == heading.Type {
				c.Field, c.used = heading.Kind, false
			}
		}
	}
	if t.takesEffect(request.KeepApart != nil, heading.Kind, "a kind needs the setting keep_apart") {
		readBest(t.table, heading.Kind, readText, func(row int, kind string) { t.places[row].Kind = knownSpelling(kind, request.KeepApart) })
	}
	if t.takesEffect(t.has(heading.Collect) && len(t.dimensions(fleet)) > 0, heading.DeliverTo, "it needs a column named collect, and a capacity") {
		readBest(t.table, heading.DeliverTo, t.partnerReader(), func(row int, id api.ID) { t.places[row].DeliverTo = id })
	}
}

// takesEffect reports whether a field of stops alone is to be read, and else notes why not.
func (t *stopsTable) takesEffect(effective bool, field heading.Field, why string) bool {
	for _, c := range t.candidates(field) {
		for _, row := range t.depots {
			c.cells[row] = ""
		}
	}
	if effective = effective || t.input.Settings.Partial; !effective {
		t.passOver(why, field)
	}
	return effective
}

func (t *stopsTable) readLateRates() {
	c := readBest(t.table, heading.LateRate, readNumber, func(row int, rate float64) { t.places[row].LateRate = &rate })
	for _, row := range t.depots {
		if rate := t.places[row].LateRate; rate != nil && *rate != 0 {
			t.refuseOnDepot(row, c, "cannot be late")
		}
	}
}

func readPriority(e entry) (int, error) {
	const highest = 100
	for priority, word := range [...]string{"low", "medium", "high"} {
		if heading.Is(e.text, word) {
			return priority, nil
		}
	}
	priority, err := readWhole(e)
	if err != nil || priority > highest {
		return 0, errors.New("must be low, medium, high or a whole number from 0 to 100")
	}
	return priority, nil
}

// readStopID reads the id of a row.
func (t *stopsTable) readStopID(e entry) (api.ID, error) {
	row, known := t.keys(heading.ID).place[nameKey(e.text)]
	if !known {
		return "", errors.New("must be the id of another row")
	}
	return api.ID(t.text(row, heading.ID)), nil
}

// knownSpelling gives a kind as the setting keep_apart spells it.
func knownSpelling(kind string, pairs [][2]string) string {
	for _, pair := range pairs {
		for _, known := range pair {
			if strings.EqualFold(known, kind) {
				return known
			}
		}
	}
	return kind
}

// partnerReader reads the ids of other stops, each of which is in one pair.
func (t *stopsTable) partnerReader() func(entry) (api.ID, error) {
	paired := make([]bool, len(t.rows))
	return func(e entry) (api.ID, error) {
		other, known := t.keys(heading.ID).place[nameKey(e.text)]
		if !known || other == e.row || t.isDepot(other) || paired[other] || paired[e.row] {
			return "", errors.New("must be the id of another stop, and each stop may be in only one pair")
		}
		paired[other], paired[e.row] = true, true
		return api.ID(t.text(other, heading.ID)), nil
	}
}
