package format

import (
	"cmp"
	"errors"
	"maps"
	"net/url"
	"reflect"
	"slices"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

// Override replaces the request's settings by those that are set here.
func (in *SolveInput) Override(options api.Options, count api.RouteCount) {
	own := &in.Request.Options
	own.TimeLimit = cmp.Or(options.TimeLimit, own.TimeLimit)
	own.GapLimit = cmp.Or(options.GapLimit, own.GapLimit)
	own.Threads = cmp.Or(options.Threads, own.Threads)
	own.Seed = cmp.Or(options.Seed, own.Seed)
	in.Request.RouteCount = cmp.Or(count, in.Request.RouteCount)
}

// ApplyQuery lets a URL's query win over the body, and notes its faults.
func (in *SolveInput) ApplyQuery(query string) {
	known := commonParameters(&in.Request.Options)
	known["route_count"] = in.Request.RouteCount.UnmarshalText
	known.apply(query, &in.Faults)
}

// ApplyQuery lets a URL's query win over the body, and notes its faults.
func (in *PackInput) ApplyQuery(query string) {
	commonParameters(&in.Request.Options).apply(query, &in.Faults)
}

// parameters holds, for each query parameter, the function that takes its value.
type parameters map[string]func(value []byte) error

func commonParameters(options *api.Options) parameters {
	return parameters{
		"time_limit": numberInto(&options.TimeLimit),
		"gap_limit":  numberInto(&options.GapLimit),
		"threads":    numberInto(&options.Threads),
		"seed":       numberInto(&options.Seed),
		"format": func(value []byte) error {
			if string(value) != "json" {
				return errors.New(`must be "json"`)
			}
			return nil
		},
	}
}

func numberInto[Number float64 | int | int64](field **Number) func([]byte) error {
	return func(value []byte) error {
		number := new(Number)
		if err := setNumber(reflect.ValueOf(number).Elem(), value); err != nil {
			return err
		}
		*field = number
		return nil
	}
}

func (known parameters) apply(query string, faults *fault.List) {
	values, err := url.ParseQuery(query)
	if err != nil {
		faults.Addf("", "the query cannot be read (%v); write it as name=value&name=value", err)
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		set, given := known[name], values[name]
		switch {
		case name == "":
			faults.Addf("", "the query has a value without a name; write it as name=value")
		case set == nil:
			faults.AddParameter(name, "unknown; "+suggest(name, slices.Sorted(maps.Keys(known))))
		case len(given) > 1:
			faults.AddParameter(name, "is repeated; give it once")
		default:
			if err := set([]byte(given[0])); err != nil {
				faults.AddParameter(name, err.Error()+", not "+fault.Quote(given[0]))
			}
		}
	}
}
