package write

// Answers are written by the tags of their types, as requests are read. No marshaller can put
// a load with names under the key of its number, and this takes a third of the time of one.

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
)

// encoder holds the JSON that is written so far, and the first error.
type encoder struct {
	text []byte
	err  error
}

// encoding writes a value of one type. The value must be addressable.
type encoding func(*encoder, reflect.Value)

var encodings sync.Map // of each answer's reflect.Type

func (e *encoder) encode(answer reflect.Value) {
	known, found := encodings.Load(answer.Type())
	if !found {
		known, _ = encodings.LoadOrStore(answer.Type(), encodingOf(answer.Type()))
	}
	known.(encoding)(e, answer)
}

func encodingOf(of reflect.Type) encoding {
	switch kind := of.Kind(); {
	case kind == reflect.Pointer:
		return pointerEncoding(encodingOf(of.Elem()))
	case of == reflect.TypeFor[api.Amount]():
		return (*encoder).amount
	case of.Implements(reflect.TypeFor[json.Marshaler]()):
		return (*encoder).marshal
	case kind == reflect.Struct:
		return membersOf(of).encode
	case kind == reflect.Slice, kind == reflect.Array:
		return listEncoding(encodingOf(of.Elem()))
	case kind == reflect.String:
		return (*encoder).quote
	case kind == reflect.Float64:
		return func(e *encoder, value reflect.Value) { e.number(value.Float()) }
	case kind == reflect.Int, kind == reflect.Int64:
		return func(e *encoder, value reflect.Value) { e.text = strconv.AppendInt(e.text, value.Int(), 10) }
	default:
		return (*encoder).marshal
	}
}

func pointerEncoding(target encoding) encoding {
	return func(e *encoder, pointer reflect.Value) {
		if pointer.IsNil() {
			e.text = append(e.text, "null"...)
		} else {
			target(e, pointer.Elem())
		}
	}
}

func listEncoding(entry encoding) encoding {
	return func(e *encoder, list reflect.Value) {
		e.text = append(e.text, '[')
		for index := range list.Len() {
			if index > 0 {
				e.text = append(e.text, ',')
			}
			entry(e, list.Index(index))
		}
		e.text = append(e.text, ']')
	}
}

// marshal leaves a value to the library.
func (e *encoder) marshal(value reflect.Value) {
	text, err := json.Marshal(value.Addr().Interface(), anyBytes, json.Deterministic(true))
	e.text, e.err = append(e.text, text...), cmp.Or(e.err, err)
}

func (e *encoder) quote(text reflect.Value) {
	e.text, _ = jsontext.AppendQuote(e.text, text.String()) // It mends what is not UTF-8, as under anyBytes.
}

func (e *encoder) number(number float64) {
	const exact = 1 << 53
	switch size := math.Abs(number); {
	case size < exact && float64(int64(number)) == number:
		e.text = strconv.AppendInt(e.text, int64(number), 10)
	case size <= math.MaxFloat64:
		e.text = jsontext.AppendFloat(e.text, number, 64)
	default:
		e.err = fmt.Errorf("JSON has no number %v", number)
	}
}

func (e *encoder) amount(value reflect.Value) {
	if amount, _ := reflect.TypeAssert[*api.Amount](value.Addr()); amount.Named != nil {
		e.marshal(value)
	} else {
		e.number(amount.Number)
	}
}

// members are those of the object for a struct.
type members []member

type member struct {
	// key has its quotes and its colon.
	key   string
	index []int
	// twin, unless it is nil, is the field for a load with names, which is written instead if it is set.
	twin     []int
	encoding encoding
	// omits is nil for a member that is always written.
	omits func(reflect.Value) bool
}

func membersOf(object reflect.Type) (all members) {
	for _, field := range reflect.VisibleFields(object) {
		name, option, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Tag.Get("named") != "" { // A twin follows its number.
			all[len(all)-1].twin = field.Index
		} else if name != "" && name != "-" {
			all = append(all, member{key: `"` + name + `":`, index: field.Index, encoding: encodingOf(field.Type), omits: omission(option, field.Type)})
		}
	}
	return all
}

func omission(option string, of reflect.Type) func(reflect.Value) bool {
	switch {
	case option == "":
		return nil
	case option == "omitempty":
		return func(list reflect.Value) bool { return list.Len() == 0 }
	case of == reflect.TypeFor[time.Time]():
		return func(instant reflect.Value) bool { return instant.Addr().Interface().(*time.Time).IsZero() }
	default:
		return reflect.Value.IsZero
	}
}

func (all members) encode(e *encoder, object reflect.Value) {
	e.text = append(e.text, '{')
	opened := len(e.text)
	for i := range all {
		m := &all[i]
		value, encode := object.FieldByIndex(m.index), m.encoding
		if m.twin != nil && !object.FieldByIndex(m.twin).IsNil() {
			value, encode = object.FieldByIndex(m.twin), (*encoder).marshal
		} else if m.omits != nil && m.omits(value) {
			continue
		}
		if len(e.text) > opened {
			e.text = append(e.text, ',')
		}
		e.text = append(e.text, m.key...)
		encode(e, value)
	}
	e.text = append(e.text, '}')
}
