package json

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/scan"
)

const (
	deepestJSON = 100
	longestKey  = 1000
	// keysPerStop leaves room for a plan and for metadata, beside a stop's own keys.
	keysPerStop, leastKeys = 100, 100_000
)

// checkBounds refuses JSON whose shape would take far more time or memory to read
// than its length does: every key is remembered, to find one that is repeated.
// It also counts the stops, vehicles and routes, so that no matrix before them is built
// in vain, and finds the matrices.
func checkBounds(text []byte, limits format.Limits) (*survey, error) {
	s := &survey{text: text, stopsField: "stops", mostKeys: max(leastKeys, keysPerStop*limits.Stops), most: counts{limits.Stops, limits.Vehicles, mostEntries(limits) + limits.Vehicles}}
	excess := s.findExcess()
	switch {
	case s.stops > limits.Stops:
		return nil, limits.TooMany("stops")
	case s.vehicles > limits.Vehicles:
		return nil, limits.TooManyVehicles()
	case s.routes > s.most.routes:
		return nil, limits.TooMany("routes")
	case excess == "":
		return s, nil
	}
	// A missing quote or bracket further up would be the better answer.
	_, err := jsontext.NewDecoder(bytes.NewBuffer(text[:s.at]), jsontext.AllowDuplicateNames(true)).ReadValue()
	if err == nil {
		return s, nil // the reader says that there is more after the end
	}
	if !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, explain(text, 0, err)
	}
	return nil, scan.ProblemAt(api.CodeTooLarge, text, s.at, excess)
}

// CountStops counts the objects in a list of the outermost one, in a fraction of the time that it takes to read them.
func CountStops(text []byte, field string) int {
	s := survey{text: text, stopsField: field, mostKeys: len(text), most: counts{len(text), len(text), len(text)}}
	s.findExcess()
	return s.stops
}

// The depths of the outermost object, and of the entries of its lists and objects.
const requestDepth, entryDepth = 1, 3

// survey is one quick pass over JSON, which does not check its syntax.
type survey struct {
	counts

	text         []byte
	at, mostKeys int
	most         counts
	// stopsField is the name of the list of stops.
	stopsField string

	depth, keys, depots, profiles int
	// quoted is the last string, and field the last key of the outermost object.
	quoted, field []byte
	// inProfiles is set within the object of that name.
	inProfiles bool
	matrices   []span
	// matrixDepth is that of the matrix that is open, and otherwise 0.
	matrixDepth int
}

// counts are the entries of the lists that the operator's limits bound.
type counts struct{ stops, vehicles, routes int }

func (c counts) exceed(most counts) bool {
	return c.stops > most.stops || c.vehicles > most.vehicles || c.routes > most.routes
}

// findExcess stops at the first place that is past a bound. It says how, unless the counts do.
func (s *survey) findExcess() string {
	for ; s.at < len(s.text); s.at++ {
		switch s.text[s.at] {
		case '"':
			end := stringEnd(s.text, s.at)
			s.quoted, s.at = s.text[s.at+1:end], end
		case ':':
			if len(s.quoted) > longestKey {
				s.at = bytes.LastIndexByte(s.text[:s.at], '"') - len(s.quoted) - 1
				return fmt.Sprintf("a key is longer than %d bytes; shorten it", longestKey)
			}
			if s.keys++; s.keys > s.mostKeys {
				return fmt.Sprintf("there are more than %d keys; send less metadata, or raise --max-stops", s.mostKeys)
			}
			s.key()
		case '[', '{':
			if s.depth++; s.depth > deepestJSON {
				return fmt.Sprintf("lists and objects are nested more than %d deep; flatten the metadata, or send it as a string", deepestJSON)
			}
			if excess := s.enter(); excess != "" || s.exceed(s.most) {
				return excess
			}
		case ']', '}':
			if s.depth == s.matrixDepth && s.depth > 0 {
				s.matrices[len(s.matrices)-1].end, s.matrixDepth = s.at, 0
			}
			s.depth--
		}
	}
	return ""
}

// key notes a field of the request, and a matrix there or in a profile.
func (s *survey) key() {
	if s.matrixDepth > 0 || s.depth != requestDepth && (s.depth != entryDepth || !s.inProfiles) {
		return
	}
	name, value := s.quoted, s.at+1
	if bytes.IndexByte(name, '\\') >= 0 {
		name, _ = jsontext.AppendUnquote(nil, `"`+string(name)+`"`) // the reader reports a bad escape
	}
	for value < len(s.text) && scan.IsSpace(s.text[value]) {
		value++
	}
	opens := func(bracket byte) bool { return value < len(s.text) && s.text[value] == bracket }
	if s.depth == requestDepth {
		s.field, s.inProfiles = name, string(name) == "profiles" && opens('{')
	}
	if opens('[') && (string(name) == "matrix" || string(name) == "distances" || string(name) == "tolls" && s.depth == entryDepth) {
		s.matrices, s.matrixDepth = append(s.matrices, span{value + 1, len(s.text)}), s.depth+1
	}
}

// The limits that the tags of a request give these two.
var (
	mostDepots   = fieldsOf(reflect.TypeFor[api.SolveRequest]()).byName["depots"].most
	mostProfiles = fieldsOf(reflect.TypeFor[api.SolveRequest]()).byName["profiles"].most
)

// enter counts an entry of a list, and passes over the numbers at the start of a list.
func (s *survey) enter() (excess string) {
	if s.depth == entryDepth && (string(s.field) == "routes" || string(s.field) == "initial_routes") {
		s.routes++
	}
	switch {
	case s.text[s.at] == '[':
		s.at += plainRun(s.text[s.at+1:])
	case s.depth != entryDepth:
	case string(s.field) == s.stopsField:
		s.stops++
	case string(s.field) == "vehicles":
		s.vehicles++
	case string(s.field) == "depots":
		if s.depots++; s.depots > mostDepots {
			return fmt.Sprintf("there are more than %d depots; send fewer", mostDepots)
		}
	case s.inProfiles:
		if s.profiles++; s.profiles > mostProfiles {
			return fmt.Sprintf("there are more than %d profiles; send fewer", mostProfiles)
		}
	}
	return ""
}

// stringEnd finds the quote that closes a string, or else the end of the text.
func stringEnd(text []byte, at int) int {
	for at++; at < len(text) && text[at] != '"'; at++ {
		if text[at] == '\\' {
			at++
		}
	}
	return min(at, len(text))
}

// plainRun is a length of text that holds no bracket and no quote. It passes over a row of a matrix many times faster
// than a look at each byte. It looks in pieces that double, so that a mark which never comes costs no more than the run.
func plainRun(text []byte) (length int) {
	const worthwhile = 64
	if len(text) < worthwhile || bytes.IndexByte(text[:worthwhile], ']') >= 0 {
		return 0
	}
	for size := worthwhile; ; size *= 2 {
		piece := text[length:min(length+size, len(text))]
		for _, mark := range []byte(`]["{}`) {
			if end := bytes.IndexByte(piece, mark); end >= 0 {
				piece = piece[:end]
			}
		}
		if length += len(piece); len(piece) < size {
			return length
		}
	}
}
