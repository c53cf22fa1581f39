//go:build linux

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"runtime"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/dustin/go-humanize"
	"go.uber.org/zap"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/server"
	"example.com/milkrun/internal/travel/osrm/osrmtest"
)

// uncounted is what a request may hold without taking it from a budget.
const uncounted = 4 * humanize.MiByte

// inProcess is the service as milkrun serve sets it up, with no listener and no jobs.
func inProcess(b *testing.B, flags ...string) http.Handler {
	command, err := newParser(b.Context(), streams{}).Parse(append([]string{"serve", "--no-jobs"}, flags...))
	must(b, err)
	return server.New(command.Selected().Target.Interface().(serveCommand).config, zap.NewNop())
}

// call is a request to a route, whose body is made only when it is needed.
type call struct {
	name, target string
	body         func() []byte
}

// hearer keeps just the beginning of an answer, and tells when each part of it is written.
type hearer struct {
	*httptest.ResponseRecorder

	onWrite func()
}

func (h hearer) Write(data []byte) (int, error) {
	h.onWrite()
	_, err := h.ResponseRecorder.Write(data[:min(len(data), 600)])
	return len(data), err
}

func postTo(b *testing.B, service http.Handler, w http.ResponseWriter, target string, body []byte) {
	service.ServeHTTP(w, httptest.NewRequestWithContext(b.Context(), http.MethodPost, target, bytes.NewReader(body)))
}

// liveHeap collects the garbage, and gives what is left. That includes all that was allocated meanwhile.
func liveHeap() int64 {
	runtime.GC()
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

var reservedSeries = regexp.MustCompile(`milkrun_memory_reserved_bytes\{budget="\w+"\} (\S+)`)

func reserved(b *testing.B, service http.Handler) (sum int64) {
	page := httptest.NewRecorder()
	service.ServeHTTP(page, httptest.NewRequestWithContext(b.Context(), http.MethodGet, "/metrics", nil))
	for _, series := range reservedSeries.FindAllStringSubmatch(page.Body.String(), -1) {
		size, _ := strconv.ParseFloat(series[1], 64)
		sum += int64(size)
	}
	return sum
}

// moment is what a request held, and what it had reserved by then.
type moment struct{ held, reserved int64 }

// follow collects the garbage again and again while a request is answered.
func follow(b *testing.B, service http.Handler, c call) (moments []moment) {
	body := c.body()
	liveHeap() // The second collection empties the pools.
	idle := liveHeap()
	var looking sync.Mutex
	look := func() {
		looking.Lock()
		defer looking.Unlock()
		before := reserved(b, service)
		moments = append(moments, moment{liveHeap() - idle, max(before, reserved(b, service))})
	}
	var answered atomic.Bool
	var following sync.WaitGroup
	following.Go(func() {
		for !answered.Load() {
			look()
		}
	})
	got := hearer{httptest.NewRecorder(), look}
	postTo(b, service, got, c.target, body)
	answered.Store(true)
	following.Wait()
	runtime.KeepAlive(body)
	if got.Code != http.StatusOK {
		b.Errorf("got %d %s", got.Code, got.Body)
	}
	return moments
}

// expectWithin fails if a request ever held more than it had reserved, beside the memory of its proof.
func expectWithin(b *testing.B, moments []moment, proof int64) {
	peak := slices.MaxFunc(moments, func(x, y moment) int { return cmp.Compare(x.held, y.held) })
	closest := slices.MaxFunc(moments, func(x, y moment) int { return cmp.Compare(x.held-x.reserved, y.held-y.reserved) })
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(peak.held)/humanize.MiByte, "peak-MiB")
	b.ReportMetric(float64(peak.reserved+proof)/humanize.MiByte, "estimate-MiB")
	if closest.held > max(closest.reserved, uncounted)+proof {
		b.Errorf("it held %s when it had reserved %s, and its proof may hold %s", ibytes(closest.held), ibytes(closest.reserved), ibytes(proof))
	}
}

// planOf is a poor plan for many stops, as /v1/render takes it.
func planOf(b *testing.B, stops int) []byte {
	day := withFleet(onTheMap(scattered(stops, 1), 0))
	got := httptest.NewRecorder()
	postTo(b, inProcess(b), got, "/v1/evaluate", encoded(b, evaluationOf(day)))
	plan := regexp.MustCompile(`"(valid":\w+|violations":\[\]),?`).ReplaceAll(got.Body.Bytes(), nil)
	return withField(bytes.Replace(plan, []byte(",}\n"), []byte("}"), 1), "status", `"feasible"`)
}

// withProfiles gives the vehicles so many profiles, whose matrices together fill the largest body.
func withProfiles(b *testing.B, day *api.SolveRequest, profiles, side int) []byte {
	day.Depot.Index = new(0)
	eachStop(day, 1, func(i int, s *api.Stop) { s.Index = new(1 + i%(side-1)) })
	eachVehicle(day, 1, func(i int, v *api.Vehicle) { v.Profile, v.MaxDistance = fmt.Sprint("p", i%profiles), new(9000.0) })
	var tables []string
	for i := range profiles {
		tables = append(tables, fmt.Sprintf(`"p%d":{"matrix":%s,"distances":%[2]s}`, i, matrixText(side)))
	}
	return withField(encoded(b, day), "profiles", "{"+strings.Join(tables, ",")+"}")
}

// hardPacking has three or four items to a bin, in sizes of many digits.
func hardPacking(b *testing.B, items int, seconds float64) []byte {
	request := api.PackRequest{Capacity: 1e6, Options: api.Options{TimeLimit: &seconds}}
	for i := range items {
		request.Items = append(request.Items, api.Item{Size: new(float64(200_000 + i*104_729%200_000))})
	}
	return encoded(b, &request)
}

// largestCalls are the largest of each kind that the default limits let in, and the largest that the search copies whole.
func largestCalls(b *testing.B) []call {
	const side = 1400
	stops, seconds := format.DefaultLimits.Stops, solveTime.Seconds()
	slow := 20 * seconds // The first plan for so many stops under every rule takes a minute of a core.
	table := fmt.Sprintf("%s&vehicles=500&allow_unassigned=true&threads=1&time_limit=%v", tableSettings, seconds)
	rows := int(format.DefaultLimits.Body) - humanize.MiByte
	withOrders := func(change func(*book)) func() []byte {
		return func() []byte {
			k := bookOf(orders(100))
			change(&k)
			return k.packed(b)
		}
	}
	calls := []call{
		{"capacity alone", "/v1/solve", func() []byte { return encoded(b, scattered(stops, seconds)) }},
		{"every rule", "/v1/solve", func() []byte { return encoded(b, richDay(stops, slow)) }},
		{"every rule on two cores", "/v1/solve?threads=2", func() []byte { return encoded(b, richDay(stops, slow)) }},
		{"every rule at 1,000 stops", "/v1/solve?threads=2", func() []byte { return encoded(b, richDay(1000, seconds)) }},
		{"windows on one-way roads", "/v1/solve?threads=2", func() []byte { return encoded(b, withMatrix(withWindows(scattered(1000, seconds)))) }},
		{"many tariffs", "/v1/solve?threads=2", func() []byte {
			day := withFleet(scattered(1000, seconds))
			eachVehicle(day, 1, func(i int, v *api.Vehicle) { v.Costs = &api.Costs{PerDistance: new(0.1 * float64(1+i%20))} })
			return encoded(b, day)
		}},
		{"a matrix", "/v1/solve", func() []byte { return withField(encoded(b, scattered(stops, seconds)), "matrix", matrixText(stops+1)) }},
		{"profiles", "/v1/solve", func() []byte { return withProfiles(b, withFleet(scattered(side, seconds)), 8, side) }},
		{"one stop in parts", "/v1/solve", func() []byte {
			day := scattered(1, seconds)
			day.Stops[0].Split, day.Stops[0].Demand, day.Stops[0].Metadata = true, float64(stops)**day.Capacity, []byte(strconv.Quote(strings.Repeat("x", 10_000)))
			return encoded(b, day)
		}},
		{"road times and shapes", "/v1/solve?geometry=true", func() []byte { return encoded(b, onTheMap(scattered(1000, seconds), 0)) }},
		{"workbook in and out", "/v1/solve?format=xlsx&" + table, func() []byte { return bookOf(orders(stops)).packed(b) }},
		{"evaluate", "/v1/evaluate", func() []byte { return encoded(b, evaluationOf(richDay(stops, 1))) }},
		{"VROOM", "/vroom", func() []byte { return vroomDay(stops, 4000, fmt.Sprint(`"t":1,"l":`, seconds)) }},
		{"VROOM at 1,000 jobs", "/vroom", func() []byte { return vroomDay(1000, 1001, fmt.Sprint(`"t":2,"l":`, seconds)) }},
		{"VROOM with road times and shapes", "/vroom", func() []byte { return vroomOnTheMap(1000, fmt.Sprint(`"g":true,"t":1,"l":`, seconds)) }},
		{"VROOM's plan mode", "/vroom", func() []byte { return vroomDay(stops, 4000, `"c":true`) }},
		{"pack", "/v1/pack", func() []byte { return hardPacking(b, stops, seconds) }},
		{"read a table", "/v1/read?" + table, func() []byte { return csvOf(orders(stops)) }},
		{"read a matrix", "/v1/read", func() []byte { return withField(encoded(b, scattered(stops, 1)), "matrix", matrixText(stops+1)) }},
		{"read a workbook", "/v1/read?" + table, func() []byte { return bookOf(orders(stops)).packed(b) }},
		{"read a workbook of texts", "/v1/read?" + table, withOrders(func(k *book) { k.texts += repeated("<si><t>a</t></si>", rows) })},
		{"read a workbook of one long text", "/v1/read?" + table, func() []byte {
			k := bookOf(orders(stops))
			k.rows, k.texts = strings.ReplaceAll(k.rows, "</row>", fmt.Sprintf(`<c t="s"><v>%d</v></c></row>`, strings.Count(k.texts, "<si>"))), k.texts+"<si><t>"+repeated("note ", 2500)+"</t></si>"
			return k.packed(b)
		}},
		{"read a workbook of styles", "/v1/read?" + table, withOrders(func(k *book) { k.styles = repeated("<xf/>", 5<<20) })},
	}
	plan := sync.OnceValue(func() []byte { return planOf(b, stops) })
	for _, form := range api.Formats() {
		calls = append(calls, call{"render as " + string(form), "/v1/render?format=" + string(form), plan})
	}
	return calls
}

// repeated is a piece as often as it fits a length.
func repeated(piece string, length int) string { return strings.Repeat(piece, length/len(piece)) }

// BenchmarkMemory holds the largest request of each kind to what it has reserved, at every stage.
func BenchmarkMemory(b *testing.B) {
	const proof = humanize.MiByte
	roads := osrmtest.Start(b, osrmtest.Options{}).URL
	for _, c := range largestCalls(b) {
		b.Run(c.name, func(b *testing.B) {
			flags := []string{"--memory", "4GiB", "--solve-memory", ibytes(proof), "--max-time-limit", "1h"}
			if strings.Contains(c.name, "shapes") {
				flags = append(flags, "--osrm-url", roads, "--osrm-cache-ttl", "0", "--osrm-wait", "10m")
			}
			expectWithin(b, follow(b, inProcess(b, flags...), c), proof)
		})
	}
}

// BenchmarkProofMemory holds each way of proving to --solve-memory.
func BenchmarkProofMemory(b *testing.B) {
	seconds := solveTime.Seconds()
	longRoutes := func(stops int) *api.SolveRequest {
		day := scattered(stops, seconds)
		day.Capacity = new(150.0)
		return day
	}
	// Below the small limits, the garbage that is made during one collection is as large as the proof.
	small, forAscent := []int64{usualProof, 4 * usualProof}, []int64{384 * humanize.MiByte}
	for _, c := range []struct {
		name   string
		day    *api.SolveRequest
		limits []int64
	}{
		{"100 stops", scattered(100, seconds), small},
		{"200 stops on long routes", longRoutes(200), small},
		{"400 stops", scattered(400, seconds), small},
		{"1000 stops", scattered(1000, seconds), small},
		{"16 stops under every rule", richDay(16, seconds), small},
		{"100 stops with windows", withWindows(scattered(100, seconds)), small},
		{"400 stops with windows", withWindows(scattered(400, seconds)), small[1:]},
		{"1000 stops on long routes", longRoutes(1000), forAscent},
		{"1000 stops with windows", withWindows(scattered(1000, seconds)), forAscent},
	} {
		for _, proof := range c.limits {
			b.Run(c.name+" in "+ibytes(proof), func(b *testing.B) {
				service := inProcess(b, "--solve-memory", ibytes(proof), "--max-time-limit", "1h")
				expectWithin(b, follow(b, service, call{target: "/v1/solve?threads=2", body: func() []byte { return encoded(b, c.day) }}), proof)
			})
		}
	}
}
