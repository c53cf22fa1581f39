//go:build linux

package main

import (
	"flag"
	"fmt"
	"math"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/dustin/go-humanize"

	"example.com/milkrun/internal/travel/geocode/geocodetest"
	"example.com/milkrun/internal/travel/osrm/osrmtest"
)

// These benchmarks are what make load runs. Each runs once, and fails if it misses a target.
const (
	slowestSmall = 100 * time.Millisecond
	burstMemory  = humanize.GiByte
	// warmUp lets every kind of request come once.
	warmUp = 40 * time.Second
	// queueFills is about how long the queues take to reach their length.
	queueFills = 15 * time.Second
	// mostHeapGrowth allows for what Go keeps of the most goroutines that it has had, and for series of metrics that begin late.
	mostHeapGrowth = humanize.MiByte
	// peakSpread allows for chance in what the queue holds at its fullest.
	peakSpread = 1.25
)

var (
	loadTime   = flag.Duration("load-time", 10*time.Minute, "how long BenchmarkLoad keeps up twice the capacity")
	solveTime  = flag.Duration("solve-time", 8*time.Second, "how long each solve of BenchmarkMemory and BenchmarkProofMemory runs")
	solveLimit = flag.Duration("solve-limit", 1500*time.Millisecond, "the longest time limit in BenchmarkTimeLimit")
)

// figureIn is the number that follows a name in a text.
func figureIn(t testing.TB, text, name string) float64 {
	match := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(name) + `\s+(\S+)`).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("there is no %s in %.300s", name, text)
	}
	value, err := strconv.ParseFloat(match[1], 64)
	must(t, err)
	return value
}

// figure is the value of a series in a server's metrics.
func (p *process) figure(series string) float64 {
	return figureIn(p.t, ask(p.t.Context(), p.url()+"/metrics", nil).body, series)
}

// peakMemory is the most that a process has had resident. Its rusage would count that of its parent too.
func (p *process) peakMemory() int64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.running.Process.Pid))
	must(p.t, err)
	return int64(figureIn(p.t, string(status), "VmHWM:")) * humanize.KiByte
}

// BenchmarkBurst has a hundred clients send large requests at once: twice a matrix of 1,000 stops, and twice one of every kind.
func BenchmarkBurst(b *testing.B) {
	const clients, stops, seconds = 100, 1000, 5
	server := startMilkrun(b)
	matrix := call{"a matrix", "/v1/solve?threads=2", func() []byte { return encoded(b, withMatrix(scattered(stops, seconds))) }}
	mixed := []call{
		matrix,
		{"every rule", "/v1/solve?threads=2", func() []byte { return encoded(b, richDay(stops, seconds)) }},
		{"a workbook", "/v1/solve?format=xlsx&vehicles=100&allow_unassigned=true&" + tableSettings, func() []byte { return bookOf(orders(stops)).packed(b) }},
		{"VROOM", "/vroom", func() []byte { return vroomDay(stops, stops, fmt.Sprint(`"l":`, seconds)) }},
		{"read", "/v1/read", matrix.body},
		{"evaluate", "/v1/evaluate", func() []byte { return encoded(b, evaluationOf(richDay(stops, seconds))) }},
	}
	for _, calls := range [][]call{{matrix}, {matrix}, mixed, mixed} {
		var bodies [][]byte
		for _, c := range calls {
			bodies = append(bodies, c.body())
		}
		var sending sync.WaitGroup
		statuses := make([]int, clients)
		for i := range statuses {
			sending.Go(func() {
				statuses[i] = ask(patient(b), server.url()+calls[i%len(calls)].target, bodies[i%len(calls)]).status
			})
		}
		sending.Wait()
		slices.Sort(statuses)
		answers, _ := slices.BinarySearch(statuses, http.StatusTooManyRequests)
		if b.Logf("%d answers to %d kinds of request", answers, len(calls)); !slices.Equal(slices.Compact(slices.Clone(statuses)), []int{200, 429}) {
			b.Errorf("got the statuses %v", statuses)
		}
	}
	peak := server.peakMemory()
	if b.ReportMetric(float64(peak/humanize.MiByte), "peak-MiB"); peak >= burstMemory {
		b.Errorf("the process reached %s", ibytes(peak))
	}
}

// loaded is a fleet whose replicas have half of the machine's cores each.
type loaded struct {
	*fleet

	b        *testing.B
	workers  int
	profiles []string
}

func startLoaded(b *testing.B) *loaded {
	cores := max(1, thisMachine().cores/2)
	b.Setenv("GOMAXPROCS", strconv.Itoa(cores))
	l := &loaded{b: b, workers: 2 * cores}
	// The cache of road times is small enough to fill while the replicas warm up.
	outside := []string{
		"--osrm-url", osrmtest.Start(b, osrmtest.Options{Intercept: unreliable}).URL, "--osrm-timeout", "2s", "--osrm-wait", "5s", "--osrm-cache-size", "128KiB",
		"--geocoder-url", geocodetest.Start(b, geocodetest.Options{Intercept: unreliable}).URL, "--geocoder-timeout", "2s", "--geocoder-wait", "5s",
		"--geocoder-rate", "100", "--geocoder-cache-ttl", "0",
	}
	l.fleet = startFleet(b, func() []string {
		l.profiles = append(l.profiles, freeAddr(b))
		return append([]string{"--workers", strconv.Itoa(cores), "--memory", "2GiB", "--job-lease", "15s", "--pprof-addr", l.profiles[len(l.profiles)-1]}, outside...)
	})
	return l
}

// run sends so many times the capacity for as long as a function takes.
func (l *loaded) run(title string, times float64, during func()) []tally {
	streams := mix(l.b, l.gateway, times*float64(l.workers))
	tallies := drive(l.b, streams, times > 1, during)
	tabulate(l.b, title, streams, tallies)
	return tallies
}

// total adds up a series over the replicas.
func (l *loaded) total(series string) (sum int64) {
	for _, replica := range l.replicas {
		sum += int64(replica.figure(series))
	}
	return sum
}

// usage is what both replicas hold together.
type usage struct{ goroutines, bytes int64 }

// atRest gives the goroutines and the live heap with no connection open.
func (l *loaded) atRest() usage {
	l.gateway.kill()
	defer l.gateway.start()
	time.Sleep(5 * time.Second) // Those to the stand-ins close after four.
	// The least of a few looks passes over periodic work.
	least := usage{math.MaxInt64, math.MaxInt64}
	for range 5 {
		var heap int64
		for _, addr := range l.profiles {
			// It takes a second collection to empty the pools, where each look at the metrics leaves a compressor of nearly 1 MiB.
			collect := "http://" + addr + "/debug/pprof/heap?gc=1&debug=1"
			ask(l.b.Context(), collect, nil)
			heap += int64(figureIn(l.b, ask(l.b.Context(), collect, nil).body, "# HeapAlloc ="))
		}
		time.Sleep(130 * time.Millisecond)
		least = usage{min(least.goroutines, l.total("go_goroutines")), min(least.bytes, heap)}
	}
	return least
}

// watch samples the replicas each second, and gives the most goroutines and resident memory.
func (l *loaded) watch(length time.Duration) (most usage) {
	var busy, samples int64
	for end := time.Now().Add(length); time.Now().Before(end); time.Sleep(time.Second) {
		most = usage{max(most.goroutines, l.total("go_goroutines")), max(most.bytes, l.total("process_resident_memory_bytes"))}
		busy, samples = busy+l.total(`milkrun_busy_workers{lane="main"}`), samples+int64(l.workers)
	}
	l.b.Logf("for %v the workers were %d%% busy, with at most %d goroutines and %s resident", length, 100*busy/samples, most.goroutines, ibytes(most.bytes))
	return most
}

// BenchmarkLoad keeps two replicas behind nginx at twice their capacity.
func BenchmarkLoad(b *testing.B) {
	l := startLoaded(b)
	l.run("warming up", 2, func() { time.Sleep(min(warmUp, *loadTime)) })
	before := l.atRest()
	var early, late usage
	tallies := l.run(fmt.Sprintf("%v at twice the capacity of %d workers", *loadTime, l.workers), 2, func() {
		time.Sleep(queueFills)
		early, late = l.watch(*loadTime/2), l.watch(*loadTime/2)
	})
	after := l.atRest()

	b.Logf("at rest: %d goroutines before and %d after; the live heap grew by %d KiB", before.goroutines, after.goroutines, (after.bytes-before.bytes)/humanize.KiByte)
	if after.goroutines > before.goroutines || after.bytes > before.bytes+mostHeapGrowth {
		b.Error("the replicas hold more at rest than they did")
	}
	if float64(late.goroutines) > peakSpread*float64(early.goroutines) || float64(late.bytes) > peakSpread*float64(early.bytes) {
		b.Error("the replicas grew under load")
	}
	for i, name := range []string{"healthz", "Parmatic"} {
		p99 := tallies[i].percentile(0.99)
		if b.ReportMetric(p99.Seconds()*1000, name+"-p99-ms"); p99 >= slowestSmall {
			b.Errorf("%s took %v at the 99th percentile", name, p99)
		}
	}
}

// BenchmarkRollingRestart restarts the replicas under traffic that one of them can bear, and under too much for both.
func BenchmarkRollingRestart(b *testing.B) {
	// nginx tries each replica twice, which carries a waiting request through one roll, so it must have its answer by the next.
	const rolls, between = 3, 25 * time.Second
	l := startLoaded(b)
	for _, times := range []float64{0.4, 2} {
		l.run(fmt.Sprintf("%d rolling restarts at %v times the capacity", rolls, times), times, func() {
			for range rolls {
				time.Sleep(between)
				l.roll()
			}
			time.Sleep(time.Second)
		})
	}
}
