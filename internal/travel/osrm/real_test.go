package osrm

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/travel"
	"example.com/milkrun/internal/travel/osrm/osrmtest"
)

// TestRealServer needs a server whose map covers Monaco.
func TestRealServer(t *testing.T) {
	url := os.Getenv("TEST_OSRM_URL")
	if url == "" {
		t.Skip("set TEST_OSRM_URL to an OSRM server with a map of Monaco")
	}
	places := append(osrmtest.Places(1000), travel.LatLon{Lat: 43.745817, Lon: 7.409138},
		travel.LatLon{Lat: 43.738453, Lon: 7.428588}, travel.LatLon{Lat: 7.422527, Lon: 43.749858})
	client := clientOf(t, url)
	whole, table := mustTable(t, client, places)
	pair, _ := mustTable(t, clientOf(t, url), places[1000:1002])
	if got := whole[1000][1001]; got < 60 || got > 3600 || math.Abs(got-pair[0][1]) > 1 || table.Snap(1000) > 1000 || table.Snap(1002) < 1000 {
		t.Errorf("got %v s in blocks and %v s alone, and snaps of %v m and %v m", got, pair[0][1], table.Snap(1000), table.Snap(1002))
	}
	if shape := client.Shapes(t.Context(), [][]travel.LatLon{places[1000:1002]})[0]; shape.Err != nil || len(shape.Line) < 3 {
		t.Errorf("got the shape %v", shape)
	}
}

type recording struct {
	Request string          `json:"request"`
	Status  int             `json:"status"`
	Body    json.RawMessage `json:"body"`
}

func recorded(t *testing.T, name string) (exchange recording) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(os.Getenv("TEST_OSRM_RECORDINGS"), name+".json"))
	if err = cmp.Or(err, json.Unmarshal(text, &exchange)); err != nil {
		t.Fatal(err)
	}
	return exchange
}

// TestRecordedExchanges holds the stand-in to a real server's refusals, and the client to its replies.
func TestRecordedExchanges(t *testing.T) {
	if os.Getenv("TEST_OSRM_RECORDINGS") == "" {
		t.Skip("set TEST_OSRM_RECORDINGS to a directory of recorded exchanges")
	}
	standIn := osrmtest.Start(t, osrmtest.Options{})
	for _, name := range []string{"route", "table", "table-block", "table-off-the-map", "table-bad-coordinate", "table-exponent", "table-one-point", "table-too-big"} {
		exchange, answer := recorded(t, name), httptest.NewRecorder()
		standIn.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, exchange.Request, nil))
		var got, want reply
		if err := cmp.Or(json.Unmarshal(answer.Body.Bytes(), &got), json.Unmarshal(exchange.Body, &want)); err != nil ||
			answer.Code != exchange.Status || got.Code != want.Code || len(got.Durations) != len(want.Durations) {
			t.Errorf("%s: got %d %s (%v), want %d %s", name, answer.Code, got.Code, err, exchange.Status, want.Code)
		}
	}
	replaying := func(name string) *Client {
		exchange := recorded(t, name)
		return clientOf(t, failing(t, 100, answering(exchange.Status, string(exchange.Body))).URL)
	}
	sorted := []travel.LatLon{{Lat: 1}, {Lat: 2}, {Lat: 3}}
	if matrix, table := mustTable(t, replaying("table-off-the-map"), sorted); matrix[0][1] != 759.3 || matrix[1][0] != 760.5 || table.Snap(2) < 5.4e6 {
		t.Errorf("got %v, and the snaps %v", matrix, table.snaps)
	}
	_, err := replaying("table-no-segment").Table(t.Context(), sorted, api.Seconds)
	if off, ok := errors.AsType[*OffMapError](err); !ok || off.Place != 2 {
		t.Errorf("got %v, want the third place off the map", err)
	}
	if shape := replaying("route").Shapes(t.Context(), [][]travel.LatLon{osrmtest.Places(4)})[0]; len(shape.Line) < 100 || shape.Line[0] != [2]float64{7.409138, 43.745817} {
		t.Errorf("got %d points (%v)", len(shape.Line), shape.Err)
	}
}
