package vroom

import (
	"errors"
	"reflect"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	readjson "example.com/milkrun/internal/format/read/json"
)

// mostBreaks is what one of milkrun's vehicles may have.
const mostBreaks = 8

// These bound the numbers of a request, outside its matrices.
const numbersPerTask, leastNumbers = 200, 100_000

// Read reads and checks a request. Its errors are for the client.
func Read(text []byte, limits format.Limits) (*Problem, error) {
	var given request
	tooManyTasks := limits.TooMany("tasks")
	if readjson.CountStops(text, "jobs") > limits.Stops { // so that no matrix before them is read in vain
		return nil, tooManyTasks
	}
	err := json.Unmarshal(text, &given, json.WithUnmarshalers(json.JoinUnmarshalers(
		json.UnmarshalFromFunc(readID),
		atMost[job](limits.Stops, tooManyTasks),
		atMost[shipment](limits.Stops/2, tooManyTasks),
		atMost[whole](max(leastNumbers, numbersPerTask*limits.Stops), limits.TooMany("tasks' worth of skills, amounts and time windows")),
		atMost[vehicle](limits.Vehicles, limits.TooManyVehicles()),
		atMost[vehicleBreak](mostBreaks*limits.Vehicles, refusef("Too many breaks: a vehicle may have %d.", mostBreaks)),
		atMost[givenStep](limits.Stops+(mostBreaks+2)*limits.Vehicles, limits.TooMany("steps")),
	)))
	if err != nil {
		return nil, wordFault(err)
	}
	if len(given.Jobs)+2*len(given.Shipments) > limits.Stops {
		return nil, tooManyTasks
	}
	return newProblem(&given)
}

// atMost limits the entries of all the lists of one type together, before they take memory.
func atMost[T any](most int, tooMany error) *json.Unmarshalers {
	return json.UnmarshalFromFunc(func(*jsontext.Decoder, *T) error {
		if most--; most < 0 {
			return tooMany
		}
		return errors.ErrUnsupported // which has the entry read as usual
	})
}

// wordFault names the place of what could not be read.
func wordFault(err error) error {
	if problem, ok := errors.AsType[*api.Problem](err); ok {
		return problem
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return refusef("Invalid JSON: %v. (offset: %d)", syntax.Err, syntax.ByteOffset)
	}
	misfit, ok := errors.AsType[*json.SemanticError](err)
	switch {
	case !ok:
		return refusef("Invalid JSON: %v.", err)
	case misfit.JSONPointer == "":
		return refusef("Input root is not an object.")
	case misfit.Err != nil && misfit.GoType.PkgPath() != "":
		return refusef("Invalid %s: %v.", misfit.JSONPointer, misfit.Err)
	}
	return refusef("Invalid %s: must be %s.", misfit.JSONPointer, wordType(misfit.GoType))
}

func wordType(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return wordType(t.Elem())
	case reflect.Uint64:
		return "a whole number from 0 to 18446744073709551615"
	case reflect.Float64:
		return "a number"
	case reflect.String:
		return "a string"
	case reflect.Slice:
		return "an array"
	default:
		return "an object"
	}
}
