package format

import (
	"fmt"
	"reflect"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"
)

// fieldSet is the fields of a struct by their JSON names.
type fieldSet struct {
	names []string
	index map[string][]int
}

var fieldSets sync.Map // reflect.Type to *fieldSet

func fieldsOf(structType reflect.Type) *fieldSet {
	cached, _ := fieldSets.Load(structType)
	if fields, ok := cached.(*fieldSet); ok {
		return fields
	}
	fields := &fieldSet{index: map[string][]int{}}
	for _, field := range reflect.VisibleFields(structType) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" {
			fields.names = append(fields.names, name)
			fields.index[name] = field.Index
		}
	}
	fieldSets.Store(structType, fields)
	return fields
}

// suggest offers the known name that is nearest to an unknown one, or all of
// them if none is near.
func suggest(unknown string, known []string) string {
	if near := nearest(unknown, known); near != "" {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return "remove it, or use one of: " + strings.Join(known, ", ")
}

// nearest is the known name that an unknown one may be a slip for, or "".
func nearest(unknown string, known []string) (near string) {
	const longest = 40
	start := func(name string) string { return strings.ToLower(name[:min(len(name), longest)]) }
	unknown = start(unknown)
	least := 2 + len(unknown)/4
	for _, name := range known {
		if distance := levenshtein.ComputeDistance(unknown, start(name)); distance < least && name != "" {
			near, least = name, distance
		}
	}
	return near
}
