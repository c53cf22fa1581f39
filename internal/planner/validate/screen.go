package validate

// The validator takes as long over a field that is left out as over one that is
// given, and most are left out. So a body is first screened by the same tags, on the
// given fields alone. Only one that fails is validated whole, for the places of its faults.

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"sync"
)

// screen has the fields of a struct that have a rule, or hold a struct that has one.
type screen []screenedField

type screenedField struct {
	index int
	// tag is the field's own rule, and mayBeZero says that its zero value keeps that.
	tag       string
	mayBeZero bool
	// sure has the numbers or lengths that keep the rule, which need not be put to the validator.
	sure interval
	// inner is for the structs that the field holds.
	inner screen
}

var screens sync.Map // of each body's reflect.Type

func passes(body reflect.Value) bool {
	s, known := screens.Load(body.Type())
	if !known {
		s, _ = screens.LoadOrStore(body.Type(), newScreen(body.Type()))
	}
	return s.(screen).passes(body)
}

func newScreen(of reflect.Type) (s screen) {
	for index := range of.NumField() {
		field := of.Field(index)
		if !field.IsExported() {
			continue
		}
		f, held := screenedField{index: index, tag: field.Tag.Get("validate")}, field.Type
		if held.Kind() == reflect.Pointer {
			held = held.Elem()
		} else if own, dives := strings.CutSuffix(f.tag, "dive"); dives && held.Kind() == reflect.Slice && held.Elem().Kind() == reflect.Struct {
			f.tag, held = strings.TrimSuffix(own, ","), held.Elem()
		}
		if held.Kind() == reflect.Struct {
			f.inner = newScreen(held)
		}
		if f.sure, f.mayBeZero = intervalOf(f.tag), tags.Var(reflect.Zero(field.Type).Interface(), f.tag) == nil; f.tag != "" || f.inner != nil {
			s = append(s, f)
		}
	}
	return s
}

func (f *screenedField) keepsTag(value reflect.Value) bool {
	if value.IsZero() {
		return f.mayBeZero
	}
	return f.sure.holds(reflect.Indirect(value)) || tags.Var(value.Interface(), f.tag) == nil
}

// interval has both of its ends.
type interval struct{ least, most float64 }

// intervalOf is for values that are not zero. It is empty for a tag that says more than how large they may be.
func intervalOf(tag string) interval {
	within := interval{math.Inf(-1), math.Inf(1)}
	for rule := range strings.SplitSeq(tag, ",") {
		name, parameter, _ := strings.Cut(rule, "=")
		switch limit, _ := strconv.ParseFloat(parameter, 64); name {
		case "omitnil", "required":
		case "gte":
			within.least = limit
		case "gt":
			within.least = math.Nextafter(limit, math.Inf(1))
		case "lte", "max":
			within.most = limit
		default:
			return interval{1, 0}
		}
	}
	return within
}

// holds measures a text in bytes, which are no fewer than its characters.
func (i interval) holds(value reflect.Value) bool {
	size := math.NaN()
	switch value.Kind() {
	case reflect.Float64:
		size = value.Float()
	case reflect.Int, reflect.Int64:
		size = float64(value.Int())
	case reflect.String, reflect.Slice, reflect.Map:
		size = float64(value.Len())
	default:
	}
	return i.least <= size && size <= i.most
}

func (s screen) passes(value reflect.Value) bool {
	switch value.Kind() {
	case reflect.Pointer:
		return value.IsNil() || s.passes(value.Elem())
	case reflect.Slice:
		for index := range value.Len() {
			if !s.passes(value.Index(index)) {
				return false
			}
		}
	default:
		for i := range s {
			f, field := &s[i], value.Field(s[i].index)
			if f.tag != "" && !f.keepsTag(field) || f.inner != nil && !f.inner.passes(field) {
				return false
			}
		}
	}
	return true
}
