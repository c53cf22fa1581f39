package server

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"go.uber.org/zap/zaptest/observer"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
	"example.com/milkrun/internal/testfiles"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// testConfig has one worker and no queue.
func testConfig() Config {
	return Config{
		Limits:   format.Limits{Body: 1 << 20, Stops: 200, Vehicles: 5},
		Timeouts: Timeouts{Header: time.Minute, Body: time.Minute, Idle: time.Minute},
		Planner:  planner.Config{MaxTimeLimit: time.Hour},
		Pool:     pool.Config{Workers: 1, MaxWait: time.Minute, Cores: 2},
	}
}

// endless is a request that is not proven within its time limit of an hour.
func endless() string { return scattered(200) }

func scattered(size int) string {
	random := rand.New(rand.NewPCG(1, 2))
	stops := make([]string, size)
	for i := range stops {
		stops[i] = fmt.Sprintf(`{"demand": %d, "location": {"x": %d, "y": %d}}`, 1+random.IntN(9), random.IntN(999), random.IntN(999))
	}
	return `{"depot": {"location": {"x": 0, "y": 0}}, "capacity": 90, "options": {"time_limit": 3600}, "stops": [` + strings.Join(stops, ",") + "]}"
}

func request(ctx context.Context, method, target, body string) *http.Request {
	return httptest.NewRequestWithContext(ctx, method, target, strings.NewReader(body))
}

func serve(h http.Handler, r *http.Request) *httptest.ResponseRecorder {
	recorder := httptest.NewRecorder()
	h.ServeHTTP(recorder, r)
	return recorder
}

func decode[A api.Plan | api.Problem | api.Job](t *testing.T, body io.Reader) (answer A) {
	t.Helper()
	var text json.RawMessage
	if err := json.NewDecoder(body).Decode(&text); err != nil {
		t.Fatal(err)
	}
	if err := api.Unmarshal(text, &answer); err != nil {
		t.Fatal(err)
	}
	return answer
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("it never came about that %s", what)
		}
	}
}

func (s *Server) solving() bool { return s.pool.Load(pool.Main).Busy > 0 }

// occupy keeps a worker busy until the test ends.
func occupy(t *testing.T, s *Server) {
	t.Helper()
	claim, err := s.pool.Admit()
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() {
		defer claim.Release()
		ended <- claim.Do(t.Context(), pool.Task{Run: func(pool.Grant) error {
			<-t.Context().Done()
			return nil
		}})
	}()
	t.Cleanup(func() {
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	eventually(t, "the worker is busy", s.solving)
}

func TestBusyServerRefusesLongWorkAndDoesQuickWork(t *testing.T) {
	for reason, queueSize := range map[string]int{refusedQueueFull: 0, refusedQueueWait: 1} {
		config := testConfig()
		config.Pool.QueueSize, config.Pool.MaxWait = queueSize, time.Millisecond
		s := New(config, zap.NewNop())
		occupy(t, s)
		long := serve(s, request(t.Context(), http.MethodPost, "/v1/solve", endless()))
		quick := serve(s, request(t.Context(), http.MethodPost, "/v1/solve", testfiles.Example(t, "parmatic.json")))
		if long.Code != http.StatusTooManyRequests || long.Header().Get("Retry-After") == "" || quick.Code != http.StatusOK {
			t.Errorf("%s: the long request got %d, and the quick one %d", reason, long.Code, quick.Code)
		}
		expectReply(t, s, postJSON("/v1/evaluate", `{"routes": [], `+endless()[1:], 200, ""), `"valid":false`)
		expectMetrics(t, s, `milkrun_refusals_total{reason="`+reason+`"} 1`, `milkrun_busy_workers{lane="main"} 1`)
	}
}

func expectMetrics(t *testing.T, s *Server, lines ...string) {
	t.Helper()
	page := serve(s, request(t.Context(), http.MethodGet, "/metrics", "")).Body.String()
	for _, line := range lines {
		if !strings.Contains(page, "\n"+line) {
			t.Errorf("the metrics lack %s", line)
		}
	}
}

func TestMetrics(t *testing.T) {
	s := New(testConfig(), zap.NewNop())
	serve(s, request(t.Context(), http.MethodPost, "/v1/solve", testfiles.Example(t, "parmatic.json")))
	serve(s, request(t.Context(), http.MethodPost, "/v1/solve?route_count=1", testfiles.Example(t, "parmatic.json")))
	serve(s, request(t.Context(), "BREW", "/secret", ""))
	expectMetrics(t, s,
		`milkrun_solve_duration_seconds_count{kind="solve",size="0-12",status="optimal"} 1`,
		`milkrun_solve_duration_seconds_count{kind="solve",size="0-12",status="infeasible"} 1`,
		`milkrun_solve_gap_ratio_bucket{kind="solve",le="0"} 1`,
		`milkrun_queue_wait_seconds_count{lane="quick"} 2`,
		`milkrun_queue_depth{lane="main"} 0`,
		`milkrun_tree_nodes_total{kind="solve"}`,
		`milkrun_http_requests_total{code="200",method="POST",route="/v1/solve"} 1`,
		`milkrun_http_requests_total{code="404",method="other",route="unmatched"} 1`,
		"go_goroutines")
}

func TestOneLogLineARequestWithoutNames(t *testing.T) {
	core, logged := observer.New(zap.DebugLevel)
	s := New(testConfig(), zap.New(core))
	for id, kept := range map[string]bool{"gateway-42": true, "has spaces": false, strings.Repeat("x", 200): false} {
		for _, capacity := range []string{"1", "0.1", "-1"} {
			r := request(t.Context(), http.MethodPost, "/v1/solve",
				`{"stops": [{"id": "secret", "name": "secret", "demand": 1}], "matrix": [[0, 1], [1, 0]], "capacity": `+capacity+"}")
			r.Header.Set(requestIDHeader, id)
			r.Header.Set("Authorization", "Bearer secret")
			returned := serve(s, r).Header().Get(requestIDHeader)
			lines := logged.TakeAll()
			if len(lines) != 1 || lines[0].ContextMap()["request_id"] != returned || (returned == id) != kept ||
				strings.Contains(fmt.Sprint(lines[0].ContextMap()), "secret") {
				t.Errorf("sent the id %q, got %q, and logged %v", id, returned, lines)
			}
		}
	}
}

func TestPanicIsA500ForThatRequestAlone(t *testing.T) {
	core, logged := observer.New(zap.ErrorLevel)
	s := New(testConfig(), zap.New(core))
	s.router.Get("/handler", handle(func(http.ResponseWriter, *http.Request) error { panic("boom") }))
	s.router.Get("/worker", handle(s.admitted(func(_ http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
		_, err := perform(r.Context(), s, claim, work{kind: kindSolve}, func(context.Context, planner.Worker) (*api.Plan, error) { panic("boom") })
		return err
	})))
	for _, path := range []string{"/handler", "/worker"} {
		problem := decode[api.Problem](t, serve(s, request(t.Context(), http.MethodGet, path, "")).Body)
		if problem.Code != api.CodeInternal || strings.Contains(problem.Detail, "boom") || s.solving() {
			t.Errorf("%s: got %+v", path, problem)
		}
		if lines := fmt.Sprint(logged.TakeAll()); !strings.Contains(lines, "boom") {
			t.Errorf("%s: the log has %s", path, lines)
		}
	}
}

// listen serves on loopback until stop is called, which waits for the shutdown.
func listen(tb testing.TB, s *Server) (url string, stop func() error) {
	tb.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	ctx, cancel := context.WithCancel(tb.Context())
	var served error
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		served = s.Serve(ctx, listener, 200*time.Millisecond)
	}()
	tb.Cleanup(func() { <-ended })
	return "http://" + listener.Addr().String() + "/v1/solve", func() error {
		cancel()
		<-ended
		return served
	}
}

// post returns the body of the answer, or the error's text.
func post(ctx context.Context, client *http.Client, url, body string) string {
	r, err := http.NewRequestWithContext(ctx, http.MethodPost, url, strings.NewReader(body))
	if err != nil {
		return err.Error()
	}
	response, err := client.Do(r)
	if err != nil {
		return err.Error()
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		return err.Error()
	}
	return string(answer)
}

func TestClientThatLeavesFreesItsWorker(t *testing.T) {
	s := New(testConfig(), zap.NewNop())
	url, _ := listen(t, s)
	ctx, leave := context.WithCancel(t.Context())
	go post(ctx, &http.Client{Transport: &http.Transport{}}, url, endless())
	eventually(t, "the solve runs", s.solving)
	leave()
	eventually(t, "the worker is free", func() bool { return !s.solving() })
}

func TestClientThatLeavesBeforeAnyPlanIsNoFailure(t *testing.T) {
	ctx, leave := context.WithCancel(t.Context())
	leave()
	if got := serve(New(testConfig(), zap.NewNop()), request(ctx, http.MethodPost, "/v1/solve", endless())); got.Code != statusClientLeft {
		t.Errorf("got %d %s", got.Code, got.Body)
	}
}

func TestShutdownAnswersWithTheBestPlan(t *testing.T) {
	s := New(testConfig(), zap.NewNop())
	url, stop := listen(t, s)
	answer := make(chan string, 1)
	go func() { answer <- post(t.Context(), &http.Client{Transport: &http.Transport{}}, url, endless()) }()
	eventually(t, "the solve runs", s.solving)
	if err := stop(); err != nil {
		t.Error(err)
	}
	text := <-answer
	if plan := decode[api.Plan](t, strings.NewReader(text)); plan.Stats.StoppedBy != api.StoppedByShutdown || plan.RouteCount == 0 {
		t.Errorf("got %.300s", text)
	}
}

// BenchmarkParmaticOverHTTP runs clients and server in one process, with the log on.
// Give it several seconds: a fifth of its first goes on touching fresh memory.
func BenchmarkParmaticOverHTTP(b *testing.B) {
	const clientsPerCore = 8
	defer TuneRuntime(testConfig().Pool.Cores, 4<<30)()
	encoder := zapcore.NewJSONEncoder(zap.NewProductionEncoderConfig())
	url, _ := listen(b, New(testConfig(), zap.New(zapcore.NewCore(encoder, zapcore.AddSync(io.Discard), zap.InfoLevel))))
	body := testfiles.Example(b, "parmatic.json")
	b.SetParallelism(clientsPerCore)
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		client := &http.Client{Transport: &http.Transport{}}
		defer client.CloseIdleConnections()
		for pb.Next() {
			if answer := post(b.Context(), client, url, body); !strings.Contains(answer, `"cost":122,`) {
				b.Errorf("got %s", answer)
				return
			}
		}
	})
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "requests/s")
}
