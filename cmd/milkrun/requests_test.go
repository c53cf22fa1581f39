//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"example.com/milkrun/api"
)

// scattered is a request that is not proven in a test's time, from about 200 stops.
func scattered(stops int, seconds float64) *api.SolveRequest {
	random := rand.New(rand.NewPCG(1, 2))
	place := func() api.Place {
		return api.Place{Location: &api.Location{X: new(float64(random.IntN(999))), Y: new(float64(random.IntN(999)))}}
	}
	request := &api.SolveRequest{Depot: &api.Depot{Place: place()}, Capacity: new(90.0), Options: api.Options{TimeLimit: &seconds, Threads: new(1)}}
	for range stops {
		request.Stops = append(request.Stops, api.Stop{Place: place(), Demand: float64(1 + random.IntN(9))})
	}
	return request
}

func endless() *api.SolveRequest { return scattered(200, 3600) }

// withMatrix adds costs that differ by direction, with one decimal each.
func withMatrix(request *api.SolveRequest) *api.SolveRequest {
	random, places := rand.New(rand.NewPCG(3, 4)), []*api.Location{request.Depot.Location}
	for _, stop := range request.Stops {
		places = append(places, stop.Location)
	}
	for _, from := range places {
		var row []float64
		for _, to := range places {
			row = append(row, math.Round(math.Hypot(*from.X-*to.X, *from.Y-*to.Y)*(10+2*random.Float64()))/10)
		}
		request.Matrix = append(request.Matrix, row)
	}
	return request
}

func encoded[Request api.SolveRequest | api.EvaluateRequest | api.PackRequest](t testing.TB, request *Request) []byte {
	body, err := api.Marshal(request)
	must(t, err)
	return body
}

func gzipped(t testing.TB, body []byte) []byte {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, err := writer.Write(body)
	must(t, errors.Join(err, writer.Close()))
	return packed.Bytes()
}

// file reads a file of the project, by its path from the root.
func file(t testing.TB, path string) []byte {
	text, err := os.ReadFile("../../" + path)
	must(t, err)
	return text
}

// withWindows makes a day of a request, for ten vehicles.
func withWindows(request *api.SolveRequest) *api.SolveRequest {
	request.Vehicles, request.AllowUnassigned = make([]api.Vehicle, 10), true
	for i := range request.Stops {
		opens := float64(i * 37 % 4000)
		request.Stops[i].TimeWindow = api.TimeWindow{Earliest: api.At(opens), Latest: api.At(opens + 1500)}
	}
	return request
}
