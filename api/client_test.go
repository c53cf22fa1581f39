package api

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// script answers each request with its next reply, with no network.
type script struct {
	replies []reply
	keys    []string
}

type reply struct {
	status           int // 0 is a connection that fails
	retryAfter, body string
}

func (s *script) RoundTrip(r *http.Request) (*http.Response, error) {
	next := s.replies[len(s.keys)]
	if s.keys = append(s.keys, r.Header.Get("Idempotency-Key")); next.status == 0 {
		return nil, io.ErrUnexpectedEOF
	}
	recorder := httptest.NewRecorder()
	recorder.Header().Set("Retry-After", next.retryAfter)
	recorder.WriteHeader(next.status)
	recorder.Body.WriteString(next.body)
	response := recorder.Result()
	response.Request = r
	return response, nil
}

func (s *script) client() *Client {
	return &Client{BaseURL: "http://milkrun.test", HTTPClient: &http.Client{Transport: s}, MaxTries: 5}
}

func TestClientWaitsAsToldAndSubmitsOneJob(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		server := &script{replies: []reply{
			{429, "7", `{"code": "busy"}`},
			{503, began.Add(time.Minute).UTC().Format(http.TimeFormat), `{"code": "unavailable"}`},
			{502, "", "<html>"},
			{},
			{202, "", `{"id": "J"}`},
		}}
		job, err := server.client().SubmitJob(t.Context(), &SolveRequest{}, "")
		if err != nil || job.ID != "J" || time.Since(began) != time.Minute+2*brokenPause {
			t.Errorf("got %v and %v after %v", job, err, time.Since(began))
		}
		if keys := slices.Compact(server.keys); len(keys) != 1 || keys[0] == "" {
			t.Errorf("the idempotency keys were %q", keys)
		}
	})
}

func TestClientGivesUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for code, replies := range map[ErrorCode][]reply{
			CodeInvalid:     {{422, "1", `{"code": "invalid"}`}},
			CodeUnavailable: {{503, "", `{"code": "unavailable"}`}},
			CodeBusy:        slices.Repeat([]reply{{429, "1", `{"code": "busy"}`}}, 5),
		} {
			server := &script{replies: replies}
			_, err := server.client().Solve(t.Context(), &SolveRequest{})
			if problem, ok := errors.AsType[*Problem](err); !ok || problem.Code != code || len(server.keys) != len(replies) {
				t.Errorf("%s: got %v after %d tries", code, err, len(server.keys))
			}
		}
	})
}

func TestWatchOpensABrokenStreamAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server := &script{replies: []reply{
			{200, "", ": heartbeat\n\nevent: progress\ndata: {\"cost\": 9}\n\nevent: end\ndata: {\"sta"},
			{200, "", "event: progress\ndata: {\"cost\": 8}\n\nevent: end\ndata: {\"state\": \"done\"}\n\n"},
		}}
		var costs []float64
		job, err := server.client().WatchJob(t.Context(), "J", func(p Progress) { costs = append(costs, p.Cost) })
		if err != nil || job.State != JobDone || !slices.Equal(costs, []float64{9, 8}) {
			t.Errorf("got %v and %v, with the costs %v", job, err, costs)
		}
	})
}
