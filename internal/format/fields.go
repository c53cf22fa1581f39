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
	const longest = 40
	unknown = strings.ToLower(unknown[:min(len(unknown), longest)])
	nearest, least := "", 2+len(unknown)/4
	for _, name := range known {
		if distance := levenshtein.ComputeDistance(unknown, strings.ToLower(name)); distance < least {
			nearest, least = name, distance
		}
	}
	if nearest == "" {
		return "remove it, or use one of: " + strings.Join(known, ", ")
	}
	return fmt.Sprintf("did you mean %q?", nearest)
}
