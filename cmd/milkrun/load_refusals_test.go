//go:build linux

package main

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dustin/go-humanize"

	"example.com/milkrun/api"
)

const (
	slowestRefusal = time.Second
	// refusalMemory is the least with which the largest body is the usual one.
	refusalMemory = humanize.GiByte
	// longestBody leaves a little of that for the rest of a request.
	longestBody = 63 * humanize.MiByte
)

// filled is the longest body that goes on with one piece.
func filled(start, piece string) func() []byte {
	return func() []byte { return []byte(start + repeated(piece, longestBody)) }
}

// numbered is filled for a piece that has its number in it.
func numbered(start, piece string) func() []byte {
	return func() []byte {
		text := []byte(start)
		for i := 0; len(text) < longestBody; i++ {
			text = fmt.Appendf(text, piece, i)
		}
		return text
	}
}

// bomb is a workbook whose sheet unpacks to 4 GiB, and says that it has some size.
func bomb(b *testing.B, says uint64) func() []byte {
	return func() []byte {
		var block bytes.Buffer
		packer, err := flate.NewWriter(&block, flate.BestCompression)
		must(b, err)
		_, err = packer.Write(make([]byte, humanize.MiByte))
		must(b, errors.Join(err, packer.Flush()))
		return bookOf(orders(5)).packed(b, func(archive *zip.Writer) {
			blocks := bytes.Repeat(block.Bytes(), 4096)
			part, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, CompressedSize64: uint64(len(blocks)), UncompressedSize64: says})
			must(b, err)
			_, err = part.Write(blocks)
			must(b, err)
		})
	}
}

func formOf(name string, content []byte) []byte {
	return slices.Concat([]byte("--b\r\nContent-Disposition: form-data; name=\""+name+"\"\r\n\r\n"), content, []byte("\r\n--b--\r\n"))
}

func bodiesPastALimit(b *testing.B) []call {
	const solve = "/v1/solve"
	return []call{
		{"bytes", solve, func() []byte { return make([]byte, 200<<20) }},
		{"bytes in gzip", solve, func() []byte { return bytes.Repeat(gzipped(b, make([]byte, 100<<20)), 100) }},
		{"digits in gzip", solve, func() []byte { return bytes.Repeat(gzipped(b, numbered("", "%d,")()[:3<<20]), 22) }},
		{"bytes in gzip in a form", solve, func() []byte { return formOf("stops", bytes.Repeat(gzipped(b, make([]byte, 1<<20)), 200)) }},
		{"bytes once in UTF-8", solve, filled(`{"metadata":"`, "\x80")},
		{"nested lists", solve, filled(`{"metadata":`, "[")},
		{"nested objects in gzip", solve, func() []byte { return gzipped(b, filled("", `{"a":`)()) }},
		{"keys", solve, numbered(`{"metadata":{`, `"%d":0,`)},
		{"a key's length", solve, func() []byte { return append(filled(`{"`, "k")(), `":0}`...) }},
		{"stops", solve, filled(`{"stops":[`, "{},")},
		{"stops after their matrix", solve, func() []byte {
			return []byte(`{"matrix":` + matrixText(5500) + `,"stops":[` + strings.Repeat("{},", 5500))
		}},
		{"stops after lists that never close", solve, func() []byte {
			return append(filled(`{"stops":[`, "["+strings.Repeat(" ", 64)+"}")(), strings.Repeat("{},", 5500)...)
		}},
		{"vehicles", solve, filled(`{"vehicles":[`, "{},")},
		{"depots", solve, filled(`{"depots":[`, "{},")},
		{"profiles", solve, numbered(`{"profiles":{`, `"%d":{},`)},
		{"skills", solve, filled(`{"stops":[{"skills":[`, `"a",`)},
		{"vehicles of all stops", solve, func() []byte {
			return []byte(`{"stops":[` + strings.Repeat(`{"vehicles":[`+strings.Repeat("1,", 4999)+"1]},", 4999) + "{}]}")
		}},
		{"a million parts", solve, func() []byte {
			return []byte(`{"capacity":1,"matrix":[[0,1],[1,0]],"stops":[{"demand":1e6,"split":true}]}`)
		}},
		{"a million parts in a table", solve + "?capacity=1&depot=60.2,24.6", func() []byte { return []byte("name,lat,lon,demand,split\nsand,60.1,24.5,1000000,yes\n") }},
		{"vehicles in the query", solve + "?vehicles=1000000", func() []byte { return encoded(b, scattered(5, 1)) }},
		{"matrices of speed factors", solve, func() []byte {
			day := withFleet(scattered(5000, 1))
			eachVehicle(day, 1, func(i int, v *api.Vehicle) { v.SpeedFactor = new(1 + float64(i%30)/100) })
			return encoded(b, day)
		}},
		{"stops in CSV", solve, numbered("name,x,y\n", "%d,1,1\n")},
		{"stops in VRPLIB", solve, numbered("TYPE : TSP\nDIMENSION : 5000000\nNODE_COORD_SECTION\n", "%d 1 1\n")},
		{"stops to read", "/v1/read", numbered("name,x,y\n", "%d,1,1\n")},
		{"stops to evaluate", "/v1/evaluate", filled(`{"routes":[[`, "1,")},
		{"routes to evaluate", "/v1/evaluate", filled(`{"routes":[`, "[],")},
		{"points to render", "/v1/render", func() []byte {
			return append(filled(`{"routes":[{"geometry":{"coordinates":[`, "[0,0],")(), "[0,0]]}}]}"...)
		}},
		{"VROOM's jobs", "/vroom", filled(`{"jobs":[`, "{},")},
		{"VROOM's shipments", "/vroom", filled(`{"shipments":[`, "{},")},
		{"VROOM's vehicles", "/vroom", filled(`{"vehicles":[`, "{},")},
		{"VROOM's steps", "/vroom", filled(`{"vehicles":[{"steps":[`, "{},")},
		{"VROOM's skills", "/vroom", filled(`{"jobs":[{"skills":[`, "1,")},
		{"VROOM's jobs after their matrix", "/vroom", func() []byte {
			return []byte(`{"matrix":` + matrixText(5500) + `,"jobs":[` + strings.Repeat("{},", 5500) + "{}]}")
		}},
	}
}

func workbooksPastALimit(b *testing.B) []call {
	const solve = "/v1/solve?" + tableSettings
	withOrders := func(change func(*book)) func() []byte {
		return func() []byte {
			k := bookOf(orders(5))
			change(&k)
			return k.packed(b)
		}
	}
	return []call{
		{"a workbook of 4 GiB", solve, bomb(b, 4<<30)},
		{"a workbook of 4 GiB in a form", solve, func() []byte { return formOf("stops", bomb(b, 4<<30)()) }},
		{"a workbook of 4 GiB that says 60 MiB", solve, bomb(b, 60<<20)},
		{"orders in a workbook", solve, func() []byte { return bookOf(orders(130_000)).packed(b) }},
		{"short rows in a workbook", solve, withOrders(func(k *book) { k.rows += repeated("<row><c><v>1</v></c></row>", longestBody) })},
		{"empty rows in a workbook", solve, withOrders(func(k *book) { k.rows += repeated("<row/>", longestBody) })},
		{"cells in a workbook's row", solve, withOrders(func(k *book) { k.rows += "<row>" + repeated("<c><v>1</v></c>", longestBody) + "</row>" })},
		{"cells far to the right in a workbook", solve, withOrders(func(k *book) { k.rows += repeated(`<row><c r="XFD1"><v>1</v></c></row>`, longestBody) })},
	}
}

// BenchmarkRefusals sends the longest bodies that are past each limit, to a process that is held to its memory.
func BenchmarkRefusals(b *testing.B) {
	server := startMilkrun(b, "--no-jobs", "--memory", ibytes(refusalMemory))
	for _, c := range append(bodiesPastALimit(b), workbooksPastALimit(b)...) {
		b.Run(c.name, func(b *testing.B) {
			body := c.body()
			began, before := time.Now(), server.figure("process_cpu_seconds_total")
			got := ask(patient(b), server.url()+c.target, body)
			took, used := time.Since(began), server.figure("process_cpu_seconds_total")-before
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(took.Milliseconds()), "ms")
			b.ReportMetric(1000*used, "CPU-ms")
			// A part that is longer than it says is damage.
			if got.status != http.StatusRequestEntityTooLarge && !strings.Contains(got.body, "workbook is cut off or damaged") {
				b.Errorf("got %d %.300s", got.status, got.body)
			}
			if took >= slowestRefusal {
				b.Errorf("the refusal took %v, and %.2f s of CPU time", took, used)
			}
		})
	}
	if peak := server.peakMemory(); peak >= refusalMemory {
		b.Errorf("the process reached %s", ibytes(peak))
	} else {
		b.Logf("the process reached %s", ibytes(peak))
	}
}
