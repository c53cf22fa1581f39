package planner

import (
	"context"
	"errors"
	"io"
	"reflect"
	"slices"
	"testing"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/testfiles"
)

func evaluateText(ctx context.Context, body string) (*api.Evaluation, error) {
	input, err := read.Evaluate(read.Text{Bytes: []byte(body)}, format.DefaultLimits)
	if err != nil {
		return nil, err
	}
	evaluation, err := testConfig.PrepareEvaluate(input)
	if err != nil {
		return nil, err
	}
	return evaluation.Run(ctx, Worker{})
}

// expectViolations wants just these, each written as its code and its pointer.
func expectViolations(t *testing.T, body string, want ...string) *api.Evaluation {
	t.Helper()
	answer, err := evaluateText(t.Context(), body)
	if err != nil {
		t.Fatalf("%s: %v", body, err)
	}
	var got []string
	for _, violation := range answer.Violations {
		got = append(got, string(violation.Code)+" "+violation.Pointer)
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) || answer.Valid != (len(want) == 0) {
		t.Errorf("%.200s: got %v, want %q", body, answer.Violations, want)
	}
	return answer
}

func TestAnAnswerEvaluatesToItself(t *testing.T) {
	for _, name := range []string{"parmatic.json", "two-drivers.json", "replan.json", "urgent-site.json", "builder.json", "courier.json"} {
		body := testfiles.Example(t, name)
		plan := mustSolve(t, body)
		answer := expectViolations(t, with(body, `"routes": `+toJSON(t, plan.Routes)))
		if answer.Cost != plan.Cost || answer.LateCost != plan.LateCost || !reflect.DeepEqual(answer.Routes, plan.Routes) {
			t.Errorf("%s: got %s, want %s", name, toJSON(t, answer), toJSON(t, plan))
		}
	}
}

func TestEveryBrokenRuleIsPointedAt(t *testing.T) {
	const body = `{"capacity": 1, "max_routes": 3, "vehicles": [{"id": "v", "max_routes": 1, "shift": {"end": 25}}, {"id": "w"}],
		"stops": [{"id": "a", "demand": 0.6}, {"id": "b", "demand": 0.5, "time_window": {"latest": 15}}, {"id": "c"}, {"id": "d"}],
		"matrix": [[0, 10, 10, 10, 10], [10, 0, 10, 10, 10], [10, 10, 0, null, 10], [10, 10, 10, 0, 10], [10, 10, 10, 10, 0]]}`
	answer := expectViolations(t, with(body, `"routes": [
		{"vehicle": "v", "stops": [{"id": "gone"}, {"id": "a"}, {"id": "b"}, {"id": "c"}, {"id": "c"}]},
		{"vehicle": "v", "stops": []}, {"vehicle": "x", "stops": [{"id": "depot"}]}, {"vehicle": "w", "from": "start", "stops": [{"id": "a"}]}]`),
		"unknown_stop /routes/0/stops/0", "overload /routes/0/stops/2", "time_window /routes/0/stops/2",
		"missing_road /routes/0/stops/4", "repeated_stop /routes/0/stops/4", "shift_end /routes/0",
		"empty_route /routes/1", "vehicle_routes /routes/1", "shift_end /routes/1",
		"unknown_vehicle /routes/2/vehicle", "unknown_stop /routes/2/stops/0",
		"opening_route /routes/3/from", "repeated_stop /routes/3/stops/0", "missing_stop /stops/3", "route_count /routes")
	if answer.Cost != 50 || len(answer.Routes) != 4 || len(answer.Unassigned) != 1 || answer.Unassigned[0].ID != "d" {
		t.Errorf("got %s", toJSON(t, answer))
	}
	expectViolations(t, with(body, `"allow_unassigned": true, "routes": [["b", "a"]]`), "overload /routes/0/1")
}

func TestOpeningRoutesAreFoundAndChecked(t *testing.T) {
	const body = `{"capacity": 1, "stops": [{"id": "a", "demand": 0.5}, {"id": "b", "demand": 0.5}],
		"matrix": [[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, 1, 0]]}`
	for _, c := range []struct {
		start, routes string
		want          []string
	}{
		{`{"onboard": ["b"]}`, `[["b"], ["a"]]`, nil},
		{`{"onboard": ["b"]}`, `[["a"], ["b"]]`, []string{"opening_route /routes/1", "onboard /routes/1/0"}},
		{`{"onboard": ["b"]}`, `[["b", "a"]]`, []string{"onboard /routes/0/1"}},
		{`{"onboard": []}`, `[[], ["a", "b"]]`, nil},
		{`{"onboard": []}`, `[["a", "b"]]`, []string{"opening_route /vehicles/0/start"}},
		{`{}`, `[["a", "b"]]`, nil},
		{`{"load": 0.5}`, `[["a", "b"]]`, []string{"overload /routes/0/1"}},
	} {
		expectViolations(t, with(body, `"vehicles": [{"start": `+c.start+`}], "routes": `+c.routes), c.want...)
	}
}

func TestEvaluateNeedsRoutesAndAValidRequest(t *testing.T) {
	_, err := evaluateText(t.Context(), `{"stops": []}`)
	expectFault(t, err, api.CodeInvalid, "/routes", "required")
	_, err = evaluateText(t.Context(), `{"stops": [{"service_time": -1}], "routes": []}`)
	expectFault(t, err, api.CodeInvalid, "/stops/0/service_time", "at least 0")
}

// FuzzEvaluate wants an answer that can be written, or a problem, from any body.
func FuzzEvaluate(f *testing.F) {
	f.Add(testfiles.Example(f, "edited-plan.json"))
	f.Add(`{"stops":[{"late_rate":2.5,"due":-3},{"demand":1}],"capacity":1,"matrix":[[0,1,1,1],[1,0,null,1],[1,1,0,1],[1,1,1,0]],` +
		`"vehicles":[{"start":{"onboard":[2]}},{"shift":{"end":9}}],"routes":[[2,1,1],[],{"vehicle":2,"from":"start","stops":[{"id":3}]}]}`)
	f.Fuzz(func(t *testing.T, body string) {
		answer, err := evaluateText(t.Context(), body)
		if _, ok := errors.AsType[*api.Problem](err); ok {
			return
		}
		if err != nil || answer.Cost < 0 || write.JSON(io.Discard, answer) != nil {
			t.Fatalf("got %+v, %v", answer, err)
		}
	})
}
