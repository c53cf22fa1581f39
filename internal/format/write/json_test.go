package write

import (
	"bytes"
	stdjson "encoding/json"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/go-json-experiment/json"

	"example.com/milkrun/api"
)

// filler gives random values to about two in three fields of an answer.
type filler struct {
	*rand.Rand

	// names has some loads named.
	names bool
}

func pick[Choice any](f filler, choices ...Choice) Choice { return choices[f.IntN(len(choices))] }

func (f filler) fill(value reflect.Value) {
	if f.IntN(3) == 0 {
		return
	}
	switch typed := value.Addr().Interface().(type) {
	case *api.Named:
		if f.names {
			*typed = api.Named{"kg": f.Float64(), `"m3"`: 2}
		}
	case *stdjson.RawMessage:
		*typed = []byte(pick(f, `{"b": [1.50, "<"], "a": null}`, "7"))
	case *time.Time:
		*typed = pick(f, time.Time{}, time.Unix(1.8e9, 5)).In(time.FixedZone("", 3600*f.IntN(2)))
		if f.names {
			*typed = typed.UTC()
		}
	default:
		f.fillByKind(value)
	}
}

func (f filler) fillByKind(value reflect.Value) {
	switch value.Kind() {
	case reflect.Pointer:
		value.Set(reflect.New(value.Type().Elem()))
		f.fill(value.Elem())
	case reflect.Struct:
		for _, field := range value.Fields() {
			f.fill(field)
		}
	case reflect.Slice:
		length := f.IntN(3)
		value.Set(reflect.MakeSlice(value.Type(), length, length))
		fallthrough
	case reflect.Array:
		for index := range value.Len() {
			f.fill(value.Index(index))
		}
	case reflect.Map:
		entry := reflect.New(value.Type().Elem()).Elem()
		f.fill(entry)
		value.Set(reflect.MakeMap(value.Type()))
		value.SetMapIndex(reflect.ValueOf("key"), entry)
	case reflect.String:
		value.SetString(pick(f, "plain", "Mäkkylä <&>", "\"\\\n\x01\u2028", "cut \xc3"))
	case reflect.Float64:
		value.SetFloat(pick(f, 7, -12, 0.35, f.NormFloat64(), 1e-7, 1<<53, 1<<63, 1e21, math.MaxFloat64))
	case reflect.Bool:
		value.SetBool(true)
	default:
		value.SetInt(f.Int64N(2000) - 1000)
	}
}

// expectAsMarshalled holds random answers to the library's text, and those with names to the meaning of api.Marshal's.
func expectAsMarshalled[Message any](t *testing.T, write func(*Message) ([]byte, error)) {
	for seed := range uint64(200) {
		f, answer := filler{rand.New(rand.NewPCG(seed, 1)), seed%2 == 0}, new(Message)
		f.fillByKind(reflect.ValueOf(answer).Elem())
		got, err := write(answer)
		want, wantErr := json.Marshal(answer, anyBytes)
		if f.names {
			want, wantErr = api.Marshal(answer)
			got, want = canonical(t, got), canonical(t, want)
		}
		if err != nil || wantErr != nil || !bytes.Equal(bytes.TrimSpace(got), want) {
			t.Fatalf("%T, seed %d: got %s (%v), want %s (%v)", answer, seed, got, err, want, wantErr)
		}
	}
}

// canonical sorts the keys. It also takes an empty list for null, since api.Marshal keeps the two apart.
func canonical(t *testing.T, text []byte) []byte {
	var value any
	if err := stdjson.Unmarshal(text, &value); err != nil {
		t.Fatal(err)
	}
	text, err := stdjson.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return bytes.ReplaceAll(text, []byte("[]"), []byte("null"))
}

func TestEveryAnswerIsWrittenAsItsTagsSay(t *testing.T) {
	expectAsMarshalled(t, jsonLine[*api.Plan])
	expectAsMarshalled(t, jsonLine[*api.Evaluation])
	expectAsMarshalled(t, jsonLine[*api.Packing])
	expectAsMarshalled(t, jsonLine[*api.Problem])
	expectAsMarshalled(t, jsonLine[*api.Job])
	expectAsMarshalled(t, jsonLine[*api.Progress])
	expectAsMarshalled(t, jsonLine[*api.Reading])
	expectAsMarshalled(t, jsonLine[*api.Lookup])
	expectAsMarshalled(t, jsonLine[*api.Geocoding])
}

func TestWhatJSONCannotHoldIsAnError(t *testing.T) {
	for _, plan := range []*api.Plan{{Gap: math.NaN()}, {Cost: math.Inf(1)}, {Metadata: []byte("{")}} {
		if err := JSON(io.Discard, plan); err == nil {
			t.Errorf("%+v was written", plan)
		}
	}
	if err := JSON(io.Discard, day()); err != nil {
		t.Errorf("the next answer failed with %v", err)
	}
}

func BenchmarkJSON(b *testing.B) {
	plan := day()
	plan.Routes[0].Stops = slices.Repeat(plan.Routes[0].Stops, 10)
	plan.Routes = slices.Repeat(plan.Routes[:1], 100)
	for b.Loop() {
		if err := JSON(io.Discard, plan); err != nil {
			b.Fatal(err)
		}
	}
}
