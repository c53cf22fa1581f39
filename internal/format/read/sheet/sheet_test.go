package sheet_test

import (
	"errors"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/format/read/readtest"
	"example.com/milkrun/internal/testfiles"
)

// readPair reads stops and any matrix, and gives the faults that were noted as an error.
func readPair(stops, matrix string) (*format.SolveInput, error) {
	return tables{stops: stops, matrix: matrix}.read()
}

// tables are the files and the query of a request.
type tables struct{ stops, matrix, vehicles, query string }

func (f tables) read() (*format.SolveInput, error) {
	optional := func(text string) *read.Text {
		if text == "" {
			return nil
		}
		return &read.Text{Bytes: []byte(text)}
	}
	input, err := read.Upload{
		Stops: read.Text{Bytes: []byte(f.stops)}, Matrix: optional(f.matrix), Vehicles: optional(f.vehicles), Settings: format.ParseQuery(f.query, new(fault.List)),
	}.Read(readtest.Limits)
	if err != nil {
		return nil, err
	}
	return input, input.Faults.Err(api.CodeInvalid)
}

func mustReadPair(t *testing.T, stops, matrix string) *format.SolveInput {
	t.Helper()
	input, err := readPair(stops, matrix)
	if err != nil {
		t.Fatalf("reading %q and %q: %v", stops, matrix, err)
	}
	return input
}

func TestEveryColumnIsRead(t *testing.T) {
	input := mustReadPair(t, "Stop ID;Address;Name;Load (kg);Latitude;LNG;Service time;Window start;Window end;Late rate;Due;Type\n"+
		"007;Main St;School;1 200,5;60,123;24,5;10;8:30;1:05 PM;2;08:45:00;customer\n"+
		"d;;Store;;60;24;15;7:00;16:00;;;Depot\n", "")
	want := api.SolveRequest{
		Depot:    &api.Depot{Place: api.Place{ID: "d", Name: "Store", Location: &api.Location{Lat: new(60.0), Lon: new(24.0)}}, ReloadTime: new(15.0)},
		Vehicles: []api.Vehicle{{Shift: api.Shift{Start: "07:00", End: "16:00"}}},
		Stops: []api.Stop{{
			Place:  api.Place{ID: "007", Name: "School", Address: "Main St", Location: &api.Location{Lat: new(60.123), Lon: new(24.5)}},
			Demand: 1200.5, ServiceTime: new(10.0), TimeWindow: api.TimeWindow{Earliest: "08:30", Latest: "13:05"}, LateRate: new(2.0), Due: "08:45",
		}},
	}
	if !reflect.DeepEqual(input.Request, want) {
		t.Errorf("got %+v, want %+v", input.Request, want)
	}
	if len(input.Warnings) != 1 || !strings.Contains(input.Warnings[0].Message, "Are they minutes?") {
		t.Errorf("warnings are %+v", input.Warnings)
	}
}

func TestLoadsAsPeopleWriteThem(t *testing.T) {
	for _, c := range []struct {
		stops, query string
		want         float64
	}{
		{"name,load\nD,0\na,1.234\n", "", 1.234},
		{"name,load\nD,0\na,\"1,234.5\"\n", "", 1234.5},
		{"name,load\nD,0\na,\"1,234,567\"\n", "", 1234567},
		{"name;load\nD;0\na;1.234,5\n", "", 1234.5},
		{"name;load\nD;0\na;1,234\nb;0,5\n", "", 1.234},
		{"name\tload\nD\t\na\t0,125\n", "", 0.125},
		{"name,load\nD,\na,35%\n", "", 0.35},
		{"name,load\nD,\na,35 %\n", "capacity=0.7", 0.245},
		{"name,load (%)\nD,\na,35\n", "capacity=200", 70},
		{"name,load\nD,\n12\" pipe,3\n", "", 3},
		{"name,load\nD,\n \"a, b\" , 3\n", "", 3},
	} {
		input, err := tables{stops: c.stops, query: c.query}.read()
		if err != nil || input.Request.Stops[0].Demand != c.want {
			t.Errorf("%q: got %+v and %v, want a load of %v", c.stops, input, err, c.want)
		}
	}
}

func TestOnlyATrueTotalIsNoStop(t *testing.T) {
	for total, stops := range map[string]int{"3.5": 2, "4": 3} {
		input := mustReadPair(t, "name,load\nD,0\na,1\nb,2.5\nTotal,"+total+"\n", "")
		if len(input.Request.Stops) != stops || len(input.Warnings) != 3-stops {
			t.Errorf("a total of %s: got %+v", total, input)
		}
	}
}

func TestEveryMatrixShape(t *testing.T) {
	const named, numbered = "name\nD\na\nb\n", "id\n7\n8\n9\n"
	for _, c := range [][2]string{
		{named, "0,1,2\n3,0,4\n5,6,0\n"},
		{named, ",1,2\n3,,4\n5,6,\n"},
		{named, "Minutes\n\n,,,\n,-,1,2\n,3,-,4\n,5,6,-\n"},
		{named, "from/to,B,d,A\na,4,3,x\nD,2,x,1\nb,x,5,6\n"},
		{named, "D,a,b\n0,1,2\n3,0,4\n5,6,0\n"},
		{named, "D,a,b\nD,0,1,2\na,3,0,4\nb,5,6,0\n"},
		{named, "b,0,5,6\nD,2,0,1\na,4,3,0\n"},
		{named, ",0,1,2\n0,0,1,2\n1,3,0,4\n2,5,6,0\n"},
		{named, "0,1,2\n0,1,2\n3,0,4\n5,6,0\n"},
		{numbered, ",9,7,8\n7,2,0,1\n8,4,3,0\n9,0,5,6\n"},
		{numbered, "7,8,9\n0,1,2\n3,0,4\n5,6,0\n"},
		{numbered, "7,0,1,2\n8,3,0,4\n9,5,6,0\n"},
		{"id\ndepot\n1\n2\n", ",depot,1,2\ndepot,0,1,2\n1,3,0,4\n2,5,6,0\n"},
		{"name,depot\na,\nD,yes\nb,\n", "0,3,4\n1,0,2\n6,5,0\n"},
		{"name,index\nD,0\na,1\nb,3\n", "0,1,9,2\n3,0,9,4\n9,9,0,9\n5,6,9,0\n"},
	} {
		expectCosts(t, c[0], c[1])
	}
}

// expectCosts holds if the costs between three places, the depot first, are 1 to 6.
func expectCosts(t *testing.T, stops, matrix string) *format.SolveInput {
	t.Helper()
	input := mustReadPair(t, stops, matrix)
	request := input.Request
	rows := []int{*request.Depot.Index, *request.Stops[0].Index, *request.Stops[1].Index}
	var got []float64
	for _, from := range rows {
		for _, to := range rows {
			got = append(got, request.Matrix[from][to])
		}
	}
	if !reflect.DeepEqual(got, []float64{0, 1, 2, 3, 0, 4, 5, 6, 0}) {
		t.Errorf("%.80q is read as %v", matrix, got)
	}
	return input
}

func TestColumnsBesideTheCosts(t *testing.T) {
	const named, numbered, both = "name\nD\na\nb\n", "id\n7\n8\n9\n", "id,name\n7,D\n8,a\n9,b\n"
	for _, c := range []struct{ stops, matrix, unused string }{
		{named, "D,a,b,From\n5,6,0,b\n0,1,2,D\n3,0,4,a\n", ""},
		{named, "0,5,6,b\n2,0,1,D\n4,3,0,a\n", ""},
		{named, "D,From,a,b\n5,b,6,-\n-,D,1,2\n3,a,-,4\n", ""},
		{named, "No,From,D,a,b\n1,b,5,6,0\n2,D,0,1,2\n3,a,3,0,4\n", `"No" (column 1)`},
		{named, "No,From,D,a,b\n,b,5,6,0\n,D,0,1,2\n,a,3,0,4\n", `"No" (column 1)`},
		{named, "From,Postcode,D,a,b\nb,02100,5,6,0\nD,02200,0,1,2\na,02100,3,0,4\n", `"Postcode" (column 2)`},
		{named, "Area,From,D,a,b\nEast,b,5,6,0\nWest,D,0,1,2\nEast,a,3,0,4\n", `"Area" (column 1)`},
		{named, ",D,a,b,Remarks\nD,0,1,2,\na,3,0,4,\"bridge, shut\"\nb,5,6,0,12\n", `"Remarks" (column 5)`},
		{named, ",Remarks,D,a,b\nD,,0,1,2\na,,3,0,4\nb,,5,6,0\n", `"Remarks" (column 2)`},
		{named, "Remarks,D,a,b\n,0,1,2\nslow,3,0,4\n,5,6,0\n", `"Remarks" (column 1)`},
		{named, "0,1,2\n3,0,4,slow\n5,6,0\n", "column 4"},
		{numbered, "7,8,9,Id\n5,6,0,9\n0,1,2,7\n3,0,4,8\n", ""},
		{numbered, "7,0,1,2\n8,3,0,4,slow\n9,5,6,0\n", "column 5"},
		{numbered, ",7,8,9,Remarks\n9,5,6,0\n7,0,1,2,slow\n8,3,0,4\n", `"Remarks" (column 5)`},
		{both, "Id,Name,7,8,9\n9,b,5,6,0\n7,D,0,1,2\n8,a,3,0,4\n", `"Name" (column 2)`},
		{both, "Id,Name,D,a,b\n9,b,5,6,0\n7,D,0,1,2\n8,a,3,0,4\n", `"Id" (column 1)`},
	} {
		input := expectCosts(t, c.stops, c.matrix)
		input.Warnings = slices.DeleteFunc(input.Warnings, func(w api.Warning) bool { return w.Code == api.WarningDepotGuessed })
		var want []api.Warning
		if c.unused != "" {
			want = []api.Warning{{Code: api.WarningUnusedInput, Message: "these columns of the matrix file were not used: " + c.unused}}
		}
		if !slices.Equal(input.Warnings, want) {
			t.Errorf("%q: the warnings are %+v, want %+v", c.matrix, input.Warnings, want)
		}
	}
}

func TestLaterFaultsAreLocatedPastUnusedColumns(t *testing.T) {
	input := mustReadPair(t, "name\nD\na\n", "Remarks,a,D,From\nslow,-1,0,D\n,0,1,a\n")
	later := fault.List{{Pointer: "/matrix/0/1"}}
	if err := input.Locate(later.Err(api.CodeInvalid)); !strings.Contains(err.Error(), "matrix file, row 2, column 2") {
		t.Errorf("got %v", err)
	}
}

func TestASheetOfPaddingIsRead(t *testing.T) {
	expectCosts(t, "name,load\nD,0\na,0\nb,0\n"+strings.Repeat(",\r\n", 1<<20), "0;1;2\n3;0;4\n5;6;0\n"+strings.Repeat(";;\n", 1<<20))
}

func TestCSVFaultsAreLocated(t *testing.T) {
	const stops = "name\nDepot\nSchool\n"
	for _, c := range [][3]string{
		{"name,load\nD,0\na,\"1,234\"\n", "", `stops file, row 3, column 2 ("load"): "1,234" is ambiguous`},
		{"name;load\nD;0\na;1.234\n", "", `row 3, column 2 ("load"): "1.234" is ambiguous`},
		{"Title\n\nname,latest\n\"D\nyard\",\na,8.30\n", "", `row 5, column 2: "latest" must be written 8:30`},
		{"name,latest\nD,\na,9\nb,8:30\n", "", `row 3, column 2 ("latest"): "9" is ambiguous`},
		{"name,load\nD,0\na,\n", "", `row 3, column 2 ("load"): the load is empty`},
		{"name,load\nD,0\na,5 km\n", "", `row 3, column 2: "load" must be a number`},
		{"name,load\nD,0\na,0,25\n", "", `row 3, column 3: "25" has no heading`},
		{"name,load\na,1\nb,1\n", "", `row 2, column 2 ("load"): this row is the depot`},
		{"name,depot\na,1\nb,1\n", "", "row 3: is marked as the depot, and so is row 2"},
		{"name,load,Load\na,0,0\n", "", `row 1, column 3: the column "Load" is repeated`},
		{"name,load\nD,0\n\"a,1\nb,2\n", "", "row 3, column 1: a quote is not closed"},
		{"Depot,0\na,1\n", "", "has no header"},
		{"name,demandD,0a,1", "", "--data-binary"},
		{"name,addressDepot,Quay RoadInn,Hill RoadShop,Mill Lane", "", "--data-binary"},
		{"name,demand,lat,lon\n", "", "row 1: nothing follows the header; add a row for each stop"},
		{"Customer;Address;Weight (kg)", "", "row 1: nothing follows the header"},
		{"Depot,60.1,24.9\n", "", "has no header"},
		{stops, ",Depot,Schol\nDepot,0,1\nSchool,1,0\n", `matrix file, row 1, column 3: "Schol" matches no place in the stops file; did you mean "School"?`},
		{stops + "Pool\n", ",Depot,School\nDepot,0,1\nSchool,1,0\n", `stops file, row 4, column 1 ("name"): "Pool" has no row`},
		{stops, ",Depot,School\nDepot,0,1\nSchool,,0\n", "matrix file, row 3, column 2: the cost is empty"},
		{stops, ",Depot,School\nDepot,0,\nSchool,1,0\n", "matrix file, row 2, column 3: the cost is empty"},
		{stops, "0;1,234\n1;0\n", `matrix file, row 1, column 2: "1,234" is ambiguous`},
		{stops, "Depot,School,\n0,,Depot\n1,0,School\n", "matrix file, row 2, column 2: the cost is empty"},
		{stops, "Depot,School,\n0,1,Depot\n1,0,Schol\n", `matrix file, row 3, column 3: "Schol" matches no place`},
		{stops, "From,Depot,School,Nearest\nDepot,0,1,School\nSchool,1,0,Depot\n", "row 2, column 4: this column and column 1 both name the rows"},
		{"id\n1\n2\n3\n", "slow,,2,5,2\n,5,3,,3\n,5,1,2,\n", "matrix file"},
		{stops, ",Depot,School,Pool\nDepot,0,1,7\nSchool,1,0,8\n", `row 1, column 4: "Pool" matches no place`},
		{stops, ",Depot,School,Remarks\nYard,0,1,a\nGym,1,0,b\n", `row 2, column 1: "Yard" matches no place`},
		{stops, "0,1,5\n1,0\n", "matrix file, row 1, column 3: this row has 3 costs"},
		{stops, "0,1,2\n1,0,3\n2,3,0\n", "has 3 rows of costs, but the stops file has 2 places"},
		{"id\n1\n2\n3\n", ",1,2\n1,0,5\n2,5,0\n", `"3" has no row`},
	} {
		if _, err := readPair(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q and %q: got %v, want %q", c[0], c[1], err, c[2])
		}
	}
}

func TestHugeTablesAreRefusedInLittleMemory(t *testing.T) {
	const size = 16 << 20
	for _, c := range [][2]string{
		{"name\nD\n" + strings.Repeat("a\n", size/2), ""},
		{"name,x\nD,0\n" + strings.Repeat(",", size) + "a\n", ""},
		{"name,x\nD,0\n" + strings.Repeat("\"\" ,\n", size/5), ""},
		{"name,x\nD,0\n" + strings.Repeat(" \n", size/2) + "a,1\n", ""},
		{"name\nD\na\n", strings.Repeat("1,", size/2) + "\n1,1\n"},
		{"name\nD\na\n", strings.Repeat("1,1\n", size/4)},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readPair(c[0], c[1])
		runtime.ReadMemStats(&after)
		problem, ok := errors.AsType[*api.Problem](err)
		if used := after.TotalAlloc - before.TotalAlloc; !ok || problem.Code != api.CodeTooLarge || used > 4*size {
			t.Errorf("%.20q and %.20q: got %v after allocating %d bytes", c[0], c[1], err, used)
		}
	}
}

func FuzzStopsCSV(f *testing.F) {
	f.Add([]byte(testfiles.Example(f, "parmatic-stops.csv")))
	f.Add([]byte("sep=;\r\nTitle\r\nid;type;load;lat;lon;open;due;depot\r\n1;;35%;60,1;24;8:30;9;no\r\n\"d\" ;depot;1.234;;;1 pm;;x\r\n"))
	f.Fuzz(func(t *testing.T, body []byte) {
		input, err := read.Solve(read.Text{Bytes: body}, read.CSV, readtest.Limits)
		readtest.Check(t, input, err)
	})
}

func FuzzMatrixCSV(f *testing.F) {
	f.Add([]byte(testfiles.Example(f, "parmatic-stops.csv")), []byte(testfiles.Example(f, "parmatic-matrix.csv")))
	f.Add([]byte("id\n1\n2\n"), []byte(";2;1\n1;1,5;-\n2;;null\n"))
	f.Add([]byte("name,index\na,1\nb,0\n"), []byte("Title\n0,1\n2,0\n"))
	f.Fuzz(func(t *testing.T, stops, matrix []byte) {
		input, err := read.Upload{Stops: read.Text{Bytes: stops}, Matrix: &read.Text{Bytes: matrix}}.Read(readtest.Limits)
		readtest.Check(t, input, err)
	})
}
