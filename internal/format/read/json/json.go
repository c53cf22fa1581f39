// Package json reads requests and earlier answers from JSON.
package json

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/scan"
)

// reader fills the api types from JSON by their tags. jsontext checks the
// syntax; this adds what no unmarshaller offers, which is to go on after a wrong
// type or an unknown field. Its methods fail only where reading cannot go on.
type reader struct {
	decoder *jsontext.Decoder
	text    []byte
	// matrices are those of the text that are still to be read. The decoder sees them empty.
	matrices []span
	// skipped is how many bytes of the text, all behind it, the decoder has not seen.
	skipped int
	// stops is how many the request lists.
	stops  int
	limits format.Limits
	notes  *format.Notes
	faults *fault.List
	// largest is the most that a load may be.
	largest float64
	// entries counts those of the lists that grow with the stops, and details those of the lists that have a limit of their own.
	entries, details int
	// points counts those of all road shapes.
	points int
}

// Read fills a request from a text, and notes the faults in its fields.
func Read[Request api.SolveRequest | api.EvaluateRequest | api.PackRequest | api.GeocodeRequest | api.Plan](text []byte, limits format.Limits, request *Request, notes *format.Notes) error {
	found, err := checkBounds(text, limits)
	if err != nil {
		return err
	}
	r := reader{text: text, limits: limits, stops: found.stops, notes: notes, faults: &notes.Faults, largest: math.MaxFloat64}
	if _, routing := fieldsOf(reflect.TypeFor[Request]()).byName["matrix"]; routing {
		r.matrices, r.largest = found.matrices, largestLoad
	}
	// Given a bytes.Buffer, the decoder reads the text in place.
	r.decoder = decoders.Get().(*jsontext.Decoder)
	r.decoder.Reset(bytes.NewBuffer(without(text, r.matrices)))
	defer r.release()
	if err := r.object(reflect.ValueOf(request).Elem(), r.refuseUnknown); err != nil {
		return explain(text, r.skipped, err)
	}
	if rest := bytes.TrimLeft(text[r.offset():], " \t\r\n"); len(rest) > 0 {
		return scan.ProblemAt(api.CodeMalformed, text, len(text)-len(rest), "there is more after the end of the JSON; send one object")
	}
	return nil
}

// decoders are used again, for the tables in which they look for repeated keys.
var decoders = sync.Pool{New: func() any { return new(jsontext.Decoder) }}

// release gives the decoder back without its text. One that has read a long text may have grown with it, and is dropped.
func (r *reader) release() {
	const longestKept = 64 << 10
	if len(r.text) <= longestKept {
		r.decoder.Reset(new(bytes.Buffer))
		decoders.Put(r.decoder)
	}
}

// offset is how far the text has been read.
func (r *reader) offset() int { return r.skipped + int(r.decoder.InputOffset()) }

// faultf notes a fault in the value that was read last.
func (r *reader) faultf(format string, args ...any) {
	r.faults.Addf(string(r.decoder.StackPointer()), format, args...)
}

// value reads the next value into target. A list may have a limit of its own, which is otherwise 0.
func (r *reader) value(target reflect.Value, most int) error {
	if r.faults.Full() {
		return r.faults.Err(api.CodeInvalid)
	}
	if target.Kind() == reflect.Pointer {
		target.Set(reflect.New(target.Type().Elem()))
		target = target.Elem()
	}
	switch typed := target.Addr().Interface().(type) {
	case *api.ID:
		return r.id(typed)
	case *api.Matrix:
		return r.matrix(typed)
	case *map[string]api.Profile:
		return r.profiles(typed, most)
	case *[][2]float64:
		return r.shape(typed)
	case *[2]string:
		return r.pair(typed)
	case *api.Amount:
		return r.amount(typed)
	case *api.Details:
		return r.texts(typed)
	case *api.End:
		return r.end(typed)
	case *api.TimeZone:
		return r.zone(typed)
	case *time.Time:
		return r.instant(typed)
	case *api.PlannedRoute:
		return r.route(typed)
	case *api.PlannedStop:
		return r.shortOrLong(target, reflect.ValueOf(&typed.ID).Elem())
	case json.Unmarshaler:
		return r.custom(typed)
	}
	switch target.Kind() {
	case reflect.Struct:
		return r.object(target, r.refuseUnknown)
	case reflect.Slice:
		return r.list(target, most)
	default:
		return r.scalar(target)
	}
}

// route reads a route in either shape, and notes which it was.
func (r *reader) route(route *api.PlannedRoute) error {
	plain := r.decoder.PeekKind() == '['
	err := r.shortOrLong(reflect.ValueOf(route).Elem(), reflect.ValueOf(&route.Stops).Elem())
	if plain {
		if r.notes.PlainLists == nil {
			r.notes.PlainLists = map[string]bool{}
		}
		r.notes.PlainLists[string(r.decoder.StackPointer())] = true
	}
	return err
}

// shortOrLong reads a part of a plan: either an object from an earlier answer,
// whose other fields are results and not wishes, or its one essential field.
func (r *reader) shortOrLong(whole, essential reflect.Value) error {
	if r.decoder.PeekKind() == '{' {
		return r.object(whole, func(string, *fieldSet) {})
	}
	return r.value(essential, 0)
}

func (r *reader) refuseUnknown(name string, known *fieldSet) {
	if of, cut := strings.CutPrefix(name, "named_"); cut && known.byName[of].twin != nil {
		r.faultf("unknown field %s; call it %q, as api.Marshal and api.Client do in Go", fault.Quote(name), of)
		return
	}
	r.faultf("unknown field %s; %s", fault.Quote(name), scan.Suggest(name, known.names))
}

// open enters an object or a list. If something else is there, it notes that and skips it.
func (r *reader) open(kind jsontext.Kind, wanted string) (entered bool, err error) {
	if r.decoder.PeekKind() == kind {
		_, err = r.decoder.ReadToken()
		return err == nil, err
	}
	raw, err := r.decoder.ReadValue()
	if err == nil {
		r.faultf("must be %s, not %s", wanted, describe(raw))
	}
	return false, err
}

// close leaves an object or a list.
func (r *reader) close() error {
	_, err := r.decoder.ReadToken()
	return err
}

// members reads an object, and calls a function that reads the value of each key.
// The key's bytes last only until its value is read.
func (r *reader) members(wanted string, member func(key []byte) error) error {
	if entered, err := r.open('{', wanted); !entered {
		return err
	}
	for r.decoder.PeekKind() != '}' {
		key, err := r.decoder.ReadValue()
		if err != nil {
			return err
		}
		if err := member(unquote(key)); err != nil {
			return err
		}
		if r.faults.Full() {
			return r.faults.Err(api.CodeInvalid)
		}
	}
	return r.close()
}

func (r *reader) object(target reflect.Value, unknown func(name string, known *fieldSet)) error {
	fields := fieldsOf(target.Type())
	return r.members("an object", func(key []byte) error {
		f, known := fields.byName[string(key)]
		if !known {
			unknown(string(key), fields)
			return r.decoder.SkipValue()
		}
		switch field := target.FieldByIndex(f.index); {
		case r.leftOut(field):
			return r.decoder.SkipValue()
		case f.twin != nil && r.decoder.PeekKind() == '{':
			named, err := r.named()
			target.FieldByIndex(f.twin).Set(reflect.ValueOf(named))
			return err
		default:
			return r.value(field, f.most)
		}
	})
}

// leftOut reports whether the next value is a null that stands for no value.
// A plain number has no such state: an unknown demand must not become 0.
func (r *reader) leftOut(field reflect.Value) bool {
	return r.decoder.PeekKind() == 'n' && !field.CanFloat()
}

func (r *reader) custom(target json.Unmarshaler) error {
	raw, err := r.decoder.ReadValue()
	if err == nil {
		r.unmarshal(raw, target)
	}
	return err
}

func (r *reader) unmarshal(raw jsontext.Value, target json.Unmarshaler) {
	r.notes.Prose += int64(len(raw))
	if err := target.UnmarshalJSON(raw); err != nil {
		r.faultf("%v, not %s", err, describe(raw))
	}
}

// id reads the usual id itself, since its own method would check the string again.
func (r *reader) id(id *api.ID) error {
	raw, err := r.decoder.ReadValue()
	switch {
	case err != nil:
	case raw.Kind() == '"' && len(raw) > len(`""`):
		*id = api.ID(r.unquoted(raw))
	default:
		r.unmarshal(raw, id)
	}
	return err
}

func (r *reader) scalar(target reflect.Value) error {
	raw, err := r.decoder.ReadValue()
	if err != nil {
		return err
	}
	if target.Kind() == reflect.Bool {
		if raw.Kind() != 't' && raw.Kind() != 'f' {
			r.faultf("must be true or false, not %s", describe(raw))
		}
		target.SetBool(raw.Kind() == 't')
		return nil
	}
	if target.Kind() != reflect.String {
		if err := scan.SetNumber(target, raw); err != nil {
			r.faultf("%v, not %s", err, describe(raw))
		}
		return nil
	}
	if raw.Kind() != '"' {
		r.faultf("must be a string, not %s", describe(raw))
		return nil
	}
	target.SetString(r.unquoted(raw))
	return nil
}

// unquoted keeps the text of a string.
func (r *reader) unquoted(raw jsontext.Value) string {
	r.notes.Prose += int64(len(raw))
	return string(unquote(raw))
}

// unquote is the text of a string that the decoder has checked.
func unquote(raw jsontext.Value) []byte {
	if bytes.IndexByte(raw, '\\') < 0 {
		return raw[1 : len(raw)-1]
	}
	text, _ := jsontext.AppendUnquote(nil, raw)
	return text
}
