//go:build linux

package main

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"
)

// tableSettings complete a table of orders.
const tableSettings = "capacity=900&depot=43.74,7.42&shift=6:00-20:00"

// orders is a table of stops as a dispatcher keeps it, with its header. They lie on the map of the stand-ins.
func orders(stops int) (rows [][]string) {
	rows = append(rows, strings.Split("Id,Customer,Address,Lat,Lon,Weight (kg),Service (min),Time window,Phone,Notes", ","))
	for i := range stops {
		rows = append(rows, strings.Split(fmt.Sprintf("%d,Customer %[1]d,%[1]d Mill Lane,%.4f,%.4f,%d,%d,%d:00-%d:00,555 %04[1]d,Ring twice at door %[1]d",
			i+1, 43.72+float64(i*613%999)/2e4, 7.4+float64(i*271%997)/2e4, 1+i%90, 5+i%10, 8+i%4, 13+i%4), ","))
	}
	return rows
}

func csvOf(rows [][]string) (text []byte) {
	for _, row := range rows {
		text = append(append(text, strings.Join(row, ",")...), '\n')
	}
	return text
}

// book is what varies among the parts of a workbook: the XML of its rows, shared texts and cell styles.
type book struct{ rows, texts, styles string }

// bookOf keeps its texts in the shared list, as Excel does.
func bookOf(table [][]string) book {
	var rows, texts strings.Builder
	shared := 0
	for number, row := range table {
		fmt.Fprintf(&rows, `<row r="%d">`, number+1)
		for _, cell := range row {
			if _, err := strconv.ParseFloat(cell, 64); err == nil {
				fmt.Fprintf(&rows, `<c><v>%s</v></c>`, cell)
				continue
			}
			fmt.Fprintf(&rows, `<c t="s"><v>%d</v></c>`, shared)
			fmt.Fprintf(&texts, `<si><t>%s</t></si>`, cell)
			shared++
		}
		rows.WriteString("</row>")
	}
	return book{rows: rows.String(), texts: texts.String()}
}

// packed gives the .xlsx file. Each of more writes a further part.
func (k book) packed(t testing.TB, more ...func(*zip.Writer)) []byte {
	const (
		space    = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		relate   = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" Type="` + relation + `/%s" Target="%s"/></Relationships>`
	)
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, part := range [...][2]string{
		{"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`},
		{"_rels/.rels", fmt.Sprintf(relate, "officeDocument", "xl/workbook.xml")},
		{"xl/_rels/workbook.xml.rels", fmt.Sprintf(relate, "worksheet", "worksheets/sheet1.xml")},
		{"xl/workbook.xml", `<workbook` + space + ` xmlns:r="` + relation + `"><sheets><sheet name="Orders" sheetId="1" r:id="r"/></sheets></workbook>`},
		{"xl/styles.xml", `<styleSheet` + space + `><fonts><font/></fonts><fills><fill/></fills><borders><border/></borders><cellXfs>` + cmp.Or(k.styles, "<xf/>") + `</cellXfs></styleSheet>`},
		{"xl/sharedStrings.xml", `<sst` + space + `>` + k.texts + `</sst>`},
		{"xl/worksheets/sheet1.xml", `<worksheet` + space + `><sheetData>` + k.rows + `</sheetData></worksheet>`},
	} {
		w, err := archive.Create(part[0])
		must(t, err)
		_, err = io.WriteString(w, part[1])
		must(t, err)
	}
	for _, add := range more {
		add(archive)
	}
	must(t, archive.Close())
	return packed.Bytes()
}

// vroomDay is a request in VROOM's protocol, whose jobs share so many sites. Each vehicle has steps, for plan mode, if options ask for that.
func vroomDay(jobs, sites int, options string) []byte {
	var listed, vehicles, matrix []string
	for i := range jobs {
		listed = append(listed, fmt.Sprintf(`{"id":%d,"location_index":%d,"service":5,"delivery":[%d],"skills":[%d],"time_windows":[[%d,%d]]}`,
			i, 1+i%(sites-1), 1+i%9, i%2, i*37%8000, i*37%8000+3000))
	}
	for v := range jobs / stopsPerVehicle {
		var steps []string
		for i := 0; i < stopsPerVehicle && strings.Contains(options, `"c"`); i++ {
			steps = append(steps, fmt.Sprintf(`{"type":"job","id":%d}`, v*stopsPerVehicle+i))
		}
		vehicle := fmt.Sprintf(`{"id":%d,"start_index":0,"end_index":0,"capacity":[90],"skills":[0,1],"time_window":[0,%d],"breaks":[{"id":1,"service":30,"time_windows":[[4000,6000]]}]`, v, shiftLength)
		if steps != nil {
			vehicle += `,"steps":[` + strings.Join(steps, ",") + "]"
		}
		vehicles = append(vehicles, vehicle+"}")
	}
	for from := range sites {
		row := []byte("[")
		for to := range sites {
			seconds := math.Hypot(float64(from*613%499-to*613%499), float64(from*271%491-to*271%491))
			row = append(strconv.AppendInt(row, int64(seconds), 10), ',')
		}
		matrix = append(matrix, string(row[:len(row)-1])+"]")
	}
	return fmt.Appendf(nil, `{"options":{%s},"jobs":[%s],"vehicles":[%s],"matrices":{"car":{"durations":[%s]}}}`,
		options, strings.Join(listed, ","), strings.Join(vehicles, ","), strings.Join(matrix, ","))
}

// vroomOnTheMap is a request in VROOM's protocol, whose places lie on the map of the stand-ins.
func vroomOnTheMap(jobs int, options string) []byte {
	var listed, vehicles []string
	for i, row := range orders(jobs)[1:] {
		listed = append(listed, fmt.Sprintf(`{"id":%d,"location":[%s,%s],"delivery":[1]}`, i, row[4], row[3]))
	}
	for v := range jobs / stopsPerVehicle {
		vehicles = append(vehicles, fmt.Sprintf(`{"id":%d,"start":[7.42,43.74],"end":[7.42,43.74],"capacity":[%d]}`, v, stopsPerVehicle))
	}
	return fmt.Appendf(nil, `{"options":{%s},"jobs":[%s],"vehicles":[%s]}`, options, strings.Join(listed, ","), strings.Join(vehicles, ","))
}

// matrixText is a matrix in JSON with one digit for each cost, which is the most cells that a body can hold.
func matrixText(side int) string {
	row := "[" + strings.Repeat("7,", side-1) + "7]"
	return "[" + strings.Repeat(row+",", side-1) + row + "]"
}

// withField adds a field to an object in JSON.
func withField(object []byte, name, value string) []byte {
	return fmt.Appendf(nil, `{%q:%s,%s`, name, value, object[1:])
}
