package write

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/format/read/readtest"
)

func twoDrivers(t *testing.T, form api.Format) []byte {
	t.Helper()
	at := func(lat float64) *api.Location { return &api.Location{Lat: &lat, Lon: new(24.5)} }
	plan := &api.Plan{
		TimeUnit: api.Minutes, Depot: api.Site{Place: api.Place{ID: "d", Name: "Yard", Location: at(60)}},
		Vehicles: []api.VehicleSummary{{ID: "1", Name: "Aino/van", Breaks: []api.TakenBreak{{Start: 500, End: 505}}}, {ID: "2", Name: "Stops"}, {ID: "3"}},
		Routes: []api.Route{
			{Vehicle: "1", Departure: 480, Return: 1530, Load: 2, Stops: []api.Visit{{
				ID: "007", Name: "=1+1", Location: at(60.25), Demand: 2, Arrival: 510, Start: 510, Departure: 520,
				Address: "1 Mill Lane", Details: api.Details{"Phone": "+358 40 1"},
			}}},
			{Vehicle: "2", Load: 3, Stops: []api.Visit{{ID: "b", Location: at(60.5), Demand: 3}}},
		},
	}
	packed, err := Plan(plan, form)
	if err != nil {
		t.Fatal(err)
	}
	return packed
}

func TestAWorkbookHasASheetForEachDriverAndTextStaysText(t *testing.T) {
	file, err := excelize.OpenReader(bytes.NewReader(twoDrivers(t, api.FormatXLSX)))
	if err != nil {
		t.Fatal(err)
	}
	if got := file.GetSheetList(); !slices.Equal(got, []string{"Summary", "Stops", "Vehicles", "Aino_van", "Stops (2)"}) {
		t.Errorf("the sheets are %q", got)
	}
	for cell, want := range map[string]string{"A3": "007", "B3": "=1+1", "I3": "+358 40 1"} {
		got, _ := file.GetCellValue("Stops", cell)
		if kind, _ := file.GetCellType("Stops", cell); got != want || kind != excelize.CellTypeSharedString {
			t.Errorf("%s is %q of type %v", cell, got, kind)
		}
	}
}

func TestAPlanCanBeReadAgain(t *testing.T) {
	for form, query := range map[api.Format]string{api.FormatXLSX: "capacity=9", api.FormatCSV: "capacity=9&depot=60,24.5"} {
		input, err := read.Body{Data: twoDrivers(t, form)}.Solve(query, readtest.Limits)
		if err != nil || len(input.Faults) > 0 {
			t.Fatalf("%s: %v, %+v", form, err, input)
		}
		got, _ := api.Marshal(&api.SolveRequest{Stops: input.Request.Stops, Vehicles: input.Request.Vehicles})
		want := `"location":{"lat":60.25,"lon":24.5},"address":"1 Mill Lane","details":{"Phone":"+358 40 1"},` +
			map[api.Format]string{api.FormatXLSX: `"service_time":600,`}[form] + `"demand":2},{"id":"b","location":{"lat":60.5,"lon":24.5},"demand":3}]}`
		if !strings.HasSuffix(string(got), want) || *input.Request.Depot.Location.Lat != 60 {
			t.Errorf("%s is read as %s", form, got)
		}
	}
}

func TestAWorkbookIsReadAgainWithItsVehicles(t *testing.T) {
	at := func(x, y float64) *api.Location { return &api.Location{X: &x, Y: &y} }
	north, south := api.Site{Place: api.Place{ID: "n", Location: at(0, 9)}}, api.Site{Place: api.Place{ID: "s", Location: at(0, -9)}}
	plan := &api.Plan{
		Depot: north, Depots: []api.Site{north, south}, NamedCapacity: api.Named{"kg": 5, "m3": 2},
		Vehicles: []api.VehicleSummary{
			{ID: "van"},
			{ID: "lorry", Capacity: &api.Amount{Named: api.Named{"kg": 70, "m3": 9}}, End: &api.Site{Place: api.Place{Location: at(1.5, -2)}}},
		},
		Routes: []api.Route{
			{Vehicle: "van", Depot: "n", To: api.ToLastStop, Stops: []api.Visit{{ID: "a", Location: at(1, 1), NamedDemand: api.Named{"kg": 4}, Start: 8, Departure: 10.5}}},
			{Vehicle: "lorry", Depot: "s", Stops: []api.Visit{{ID: "b", Location: at(2, 2), NamedDemand: api.Named{"kg": 60, "m3": 1}}}},
		},
	}
	readAgain := func() *format.SolveInput {
		packed, err := Plan(plan, api.FormatXLSX)
		if err != nil {
			t.Fatal(err)
		}
		input, err := read.Body{Data: packed}.Solve("", readtest.Limits)
		if err != nil {
			t.Fatal(err)
		}
		return input
	}
	input := readAgain()
	got, _ := api.Marshal(&input.Request)
	for _, want := range []string{
		`{"id":"a","location":{"x":1,"y":1},"service_time":2.5,"demand":{"kg":4}}`,
		`{"id":"van","end":"last_stop","depot":"n","capacity":{"kg":5,"m3":2}}`,
		`{"id":"lorry","end":{"location":{"x":1.5,"y":-2}},"depot":"s","capacity":{"kg":70,"m3":9}}`,
	} {
		if !strings.Contains(string(got), want) || len(input.Faults) > 0 {
			t.Errorf("want %s in %s: %v", want, got, input.Faults)
		}
	}
	if !slices.ContainsFunc(input.Warnings, func(w api.Warning) bool { return strings.Contains(w.Message, "does not record windows") }) {
		t.Errorf("the warnings are %v", input.Warnings)
	}

	plan.Unassigned = []api.Unassigned{{ID: "c", Location: at(3, 3)}}
	if faults := readAgain().Faults; len(faults) != 1 || !strings.Contains(faults[0].Detail, "the plan left this stop out") {
		t.Errorf("a stop whose load is not known gives %v", faults)
	}
}

func TestLibreOfficeOpensAWorkbook(t *testing.T) {
	office, folder := os.Getenv("TEST_LIBREOFFICE"), t.TempDir()
	if office == "" {
		t.Skip("name LibreOffice's soffice in TEST_LIBREOFFICE")
	}
	if err := os.WriteFile(filepath.Join(folder, "plan.xlsx"), twoDrivers(t, api.FormatXLSX), 0o600); err != nil {
		t.Fatal(err)
	}
	const everySheetAsShown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1"
	convert := exec.CommandContext(t.Context(), office, "-env:UserInstallation=file://"+filepath.ToSlash(folder), "--headless", "--convert-to", everySheetAsShown, "plan.xlsx")
	convert.Dir = folder
	printed, err := convert.CombinedOutput()
	shown, _ := os.ReadFile(filepath.Join(folder, "plan-Aino_van.csv"))
	for _, want := range []string{"1,,08:20,08:25,,break", "1,1,08:30,08:40,=1+1 [007],deliver 2,1 Mill Lane,+358 40 1", "1,,25:30,,Yard"} {
		if err != nil || !strings.Contains(string(shown), want) {
			t.Errorf("want %q in %s: %v, %s", want, shown, err, printed)
		}
	}
}
