package planner

import (
	"context"
	"fmt"
	"testing"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
)

func TestProgressGivesWholePlansThatMayBeKept(t *testing.T) {
	request := api.SolveRequest{Capacity: new(90.0), Depot: &api.Depot{}, Options: api.Options{TimeLimit: new(60.0)}}
	request.Depot.Location = &api.Location{X: new(0.0), Y: new(0.0)}
	for stop := range 300 {
		at := &api.Location{X: new(float64(stop * stop % 997)), Y: new(float64(stop * stop * stop % 991))}
		request.Stops = append(request.Stops, api.Stop{Place: api.Place{Location: at}, Demand: float64(1 + stop%9)})
	}
	routing, err := testConfig.PrepareSolve(&format.SolveInput{Request: request})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen []*api.Plan
	last, err := routing.Run(ctx, Worker{Progress: func(sofar *api.Plan) {
		if seen = append(seen, sofar); len(seen) == 2 {
			cancel()
		}
	}})
	if err != nil || len(seen) < 2 || last.Stats.StoppedBy != api.StoppedByCancel || len(routing.paths) != len(last.Routes) {
		t.Fatalf("got %v after %d plans", err, len(seen))
	}
	for _, plan := range seen {
		body := with(toJSON(t, request), fmt.Sprintf(`"routes": %s`, toJSON(t, plan.Routes)))
		if checked := expectViolations(t, body); checked.Cost != plan.Cost || plan.Status != api.StatusFeasible || plan.Stats.StoppedBy != "" {
			t.Errorf("a plan of %v is said to be %s at %v, with %+v", checked.Cost, plan.Status, plan.Cost, plan.Stats)
		}
	}
}
