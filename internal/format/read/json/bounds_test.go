package json

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
)

func TestAPlainRunEndsAtTheFirstMark(t *testing.T) {
	for length := 64; length < 600; length++ {
		for _, rest := range []string{"", "]]", "[1]", `"]"`, "{}", "} ]"} {
			if got := plainRun([]byte(strings.Repeat("7", length) + rest)); got != length {
				t.Fatalf("got %d for %d digits before %q", got, length, rest)
			}
		}
	}
}

func TestThePointsOfAllShapesAreLimited(t *testing.T) {
	route := `{"geometry": {"coordinates": [` + strings.Repeat("[0,0],", 39_999) + `[0,0]]}, "vehicle": "[["}`
	for routes, refused := range map[int]bool{2: false, 3: true} {
		var plan api.Plan
		err := Read([]byte(`{"routes": [`+strings.Repeat(route+",", routes)+"{}]}"), format.Limits{Stops: 10}, &plan, new(format.Notes))
		if refused != (err != nil) || refused && !strings.Contains(err.Error(), "100000 points") || len(plan.Routes[1].Geometry.Coordinates) != 40_000 {
			t.Errorf("%d routes: got %v", routes, err)
		}
	}
}

func TestJSONIsHeldToItsBounds(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	keyed := func(count int) string {
		keys := make([]string, count)
		for i := range keys {
			keys[i] = fmt.Sprintf(`"%d":0`, i)
		}
		return "{" + strings.Join(keys, ",") + "}"
	}
	row := "[" + strings.Repeat("0,", 100)
	for _, c := range []struct {
		fields string
		code   api.ErrorCode
		detail string
	}{
		{`"metadata": ` + nested(deepestJSON-1), "", ""},
		{`"metadata": "\"` + nested(500) + strings.Repeat(":", 2*leastKeys) + `"`, "", ""},
		{`"metadata": [` + strings.Repeat(row+"0],", 200) + "0]", "", ""},
		{`"metadata": ` + keyed(leastKeys-1), "", ""},
		{`"metadata": ` + nested(deepestJSON), api.CodeTooLarge, "column 113: lists and objects are nested"},
		{`"matrix": ` + strings.Repeat(row, 200), api.CodeTooLarge, "nested"},
		{`"metadata": ` + keyed(leastKeys), api.CodeTooLarge, "--max-stops"},
		{`"` + strings.Repeat("k", longestKey+1) + `": 1`, api.CodeTooLarge, "column 2: a key"},
		{`"matrix": [[1e0, oops]], "stops": [` + strings.Repeat("{},", 10) + "{}]", api.CodeTooLarge, "more than 10 stops"},
		{`"stops": [{"metadata": {"stops": [` + strings.Repeat("{},", 10) + "{}]}}]", "", ""},
		{`"initial_routes": [` + strings.Repeat("[],", 2000) + "oops]", api.CodeTooLarge, "routes"},
		{`"capacity": 1 "metadata": ` + nested(500), api.CodeMalformed, "column 16"},
		{`"matrix": [[` + strings.Repeat("0,", 5000) + "0]]", api.CodeInvalid, "more columns than rows"},
	} {
		err := Read([]byte("{"+c.fields+"}"), format.Limits{Stops: 10}, new(api.SolveRequest), new(format.Notes))
		problem, _ := errors.AsType[*api.Problem](err)
		if (err == nil) != (c.code == "") || err != nil && (problem.Code != c.code || !strings.Contains(problem.Detail, c.detail)) {
			t.Errorf("%.40s: got %v, want %s %s", c.fields, err, c.code, c.detail)
		}
	}
}
