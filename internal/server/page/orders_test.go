package page_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"example.com/milkrun/internal/server/page"
)

func TestAColumnIsCorrectedAndRemembered(t *testing.T) {
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	const table = "name,lat,lon,weight,\"Zorp: a, b\"\nSchool,60.2,24.8,5,70\nShop,60.3,24.9,6,80\n"
	b.drop("monday.csv", table)
	b.sees(`tr[data-stop="1"] .figure`, "5")
	b.choose("#column-5", "demand")
	b.sees(`tr[data-stop="1"] .figure`, "70")
	b.choose("#date", "2031-03-30")
	b.waitFor(`import("./assets/state/store.js").then(({state}) => window.zero = state.orders.request.time_zero) && window.zero?.startsWith("2031-03-30")`)
	b.reload()
	b.sees("#order-file", "monday.csv")
	b.drop("tuesday.csv", strings.ReplaceAll(table, "70", "90"))
	b.sees(`tr[data-stop="1"] .figure`, "90")
	b.click("#restore")
	b.sees("#order-file", "monday.csv")
}

func TestWeightAndVolumeBothCount(t *testing.T) {
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	b.drop("orders.csv", "name,lat,lon,Weight (kg),Volume (m3)\nSchool,60.2,24.8,5,2\nShop,60.3,24.9,6,3\n")
	b.choose("#column-5", "further load")
	b.sees(`tr[data-stop="1"] .figure`, "5 kg + 2 m3")
	b.click("#next")
	b.enter("#depot-0-place", depotAt)
	b.enter("#driver-0-size-0", "100")
	b.enter("#driver-0-size-1", "4")
	b.plans("#next")
	b.sees("#totals", "2 trips")
}

func TestAFaultNamesItsCell(t *testing.T) {
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	b.drop("orders.csv", "name,lat,lon,weight\nSchool,60.2,24.8,5\nShop,60.3,24.9,heavy\nInn,60.3,24.8,7\n")
	b.sees("#trouble", "Cell D3: ")
	b.screenshot("fault")
	b.click("#trouble li button")
	b.waitFor(`((e) => e.value?.slice(e.selectionStart, e.selectionEnd))(document.activeElement) == "Shop,60.3,24.9,heavy"`)
	b.press("Shop,60.3,24.9,-6")
	b.click("dialog .primary")
	b.sees("#order-count", "3 orders")
	b.counts("#trouble:empty", 1)

	b.click("#next")
	b.enter("#depot-0-place", depotAt)
	b.enter("#driver-0-size-0", "100")
	b.click("#next")
	b.sees("#trouble", "Cell D3, Shop: The load must be at least 0, not -6.")
	b.click("#trouble li button")
	b.enter("#order-load-0", "6")
	b.click("dialog .primary")
	b.counts("#trouble:empty", 1)

	b.drop("tuesday.csv", "name,lat,lon,delivery date\nSchool,60.2,24.8,2027-03-02\n")
	b.sees("#trouble", "None of its orders is for Monday 1 March")
	b.choose("#date", "2027-03-02")
	b.sees("#order-file", "tuesday.csv")
}

// The page knows the server's sentences by their words, so this fails if one of them changes.
func TestABadCellIsExplainedInADispatchersWords(t *testing.T) {
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	for _, c := range []struct{ heading, good, bad, want string }{
		{"Weight (kg)", "5", "heavy", "Cell D3: “heavy” is not a load. Write a number"},
		{"Weight", "5", "", "Cell D3: The load is missing."},
		{"Weight", "5 kg", "3 pallets", "“3 pallets” is in pallets, but the other loads are in kg. Write it in kg."},
		{"Weight", "5", `"1,234"`, "Write 1234 if you mean thousands"},
		{"Service time", "10", "a while", "“a while” is not a length of time."},
		{"Service time", "10", "15:00", "Write it with its unit"},
		{"Time window", "8:00-9:00", "soonish", "“Time window”, is not used. Cell D3: “soonish” is not a window."},
		{"Earliest", "8:00", "8.15", "“8.15” is not a time of day. Write it with a colon, like 8:15."},
		{"Earliest", "8:00", "25:99", "“25:99” is not a time of day."},
		{"Earliest", "8:00", "9", "“9” is not a time of day."},
		{"Delivery date", "2027-03-01", "soon", "“soon” is not a date. Write it"},
		{"Delivery date", "04/05/2027", "05/06/2027", "could be 4 May or 5 April. Write the year first, like 2027-05-04."},
		{"priority", "1", "vip", "“vip” is not a priority."},
		{"split", "yes", "perhaps", "“perhaps” is neither yes nor no."},
		{"skip_cost", "1", "lots", "“lots” is not a number that fits"},
		{"deliver_to", "", "Inn", "“Inn” is not the number of another order"},
		{"depot", "yes", "perhaps", "leave the cell empty for an order."},
		{"depot", "yes", "yes", "Row 3: This row and row 2 are both marked"},
		{"lat", "1", "2", "Cell D1: Two columns have the heading “lat”."},
		{"Notes", "", "a,b", "Cell E3: “b” is in a column with no heading."},
		{"Notes", "", `"a`, "A quotation mark opens here"},
	} {
		b.drop("orders.csv", fmt.Sprintf("name,lat,lon,%s\nSchool,60.2,24.8,%s\nShop,60.3,24.9,%s\n", c.heading, c.good, c.bad))
		b.sees("body", c.want)
	}
	for table, want := range map[string]string{
		"name,lat,lon\nA,60,24\nB,north,24\n":   "Cell B3: “north” is not a coordinate.",
		"name,Coordinates\nA,\"60,24\"\nB,60.1": "“60.1” is not a place.",
		"name,lat,lon\n":                        "Row 1: There is nothing under these headings.",
	} {
		b.drop("orders.csv", table)
		b.sees("#trouble", want)
	}
}

func TestWithNoGeocoderPinsArePlacedByHand(t *testing.T) {
	b := openPage(t, phone, listen(t, service(page.Config{})))
	b.drop("orders.csv", "name,address\nSchool,1 Elm Road\nShop,2 Oak Road\n")
	b.sees("#lookup", "--geocoder-url")
	b.sees("#order-count", "2 to check")
	b.click(".place-pin")
	b.click("#canvas")
	b.sees("#order-count", "1 to check")

	b.click("#next")
	b.permit("geolocation", "granted")
	call(b, emulation.SetGeolocationOverride, emulation.SetGeolocationOverrideParams{Latitude: new(33.7), Longitude: new(0.1), Accuracy: new(5.0)})
	b.click("#depot-0-place-here")
	b.waitFor(`document.querySelector("#depot-0-place").value == "33.70000, 0.10000"`)
	b.plans("#next")
	b.sees("#totals", "1 stop")
	b.sees(".left-out", "Place its pin in step 1")
}

func TestExamplesAndRequestsAreSolvedAsTheyAre(t *testing.T) {
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	for _, example := range [][2]string{
		{"parmatic.json", "122 of driving"}, {"builder.json", "322.6 total cost"}, {"courier.json", "120 total cost"}, {"two-drivers.json", "3 trips"},
		{"replan.json", "1 h 34 min of driving"}, {"urgent-site.json", "195 total cost"}, {"monaco.json", "2 trips"}, {"order-picking.json", "1 trip"}, {"small.vrp", "42 of driving"},
	} {
		b.eval(`document.querySelector("#step-orders").click()`)
		b.choose("#example", example[0])
		b.sees("#order-file", example[0])
		b.plans("#step-plan")
		b.sees("#totals", example[1])
		b.sees("#verdict", "Proven best")
		b.screenshot(example[0])
	}
	b.click("#next")
	b.choose("#format", "sol")
	_, solution := b.downloads("#download", "plan.sol")
	contains(t, "the solution", solution, "Cost 42")
}

func TestStopsWithAMatrix(t *testing.T) {
	examples, err := filepath.Abs("../../../examples")
	if err != nil {
		t.Fatal(err)
	}
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{filepath.Join(examples, "parmatic-matrix.csv"), filepath.Join(examples, "parmatic-stops.csv")}))
	b.sees("#order-count", "8 orders")
	b.click("#next")
	b.enter("#driver-0-size-0", "1")
	b.click("#aim-trips")
	b.plans("#next")
	b.sees("#totals", "2 h 02 min of driving")
}

func TestAWorkbookIsReadAndWritten(t *testing.T) {
	workbook, err := filepath.Abs("../../../examples/template.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	b.example("deliveries.csv")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{workbook}))
	b.sees("#order-file", "template.xlsx")
	b.plans("#step-plan")
	b.click("#next")
	b.choose("#format", "xlsx")
	_, written := b.downloads("#download", "plan.xlsx")
	contains(t, "the download", written, "xl/workbook.xml")
}

func TestEditingKeepsWhatThePageDoesNotShow(t *testing.T) {
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	b.eval(`((data) => { data.setData("text/plain", %s);
		document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData: data, bubbles: true})) })(new DataTransfer())`,
		`{"metadata": {"order": 12345678901234567891}, "vehicles": [{"id": "van", "shift": {"start": 100}}],
		"stops": [{}, {"late_rate": 2, "due": 100, "metadata": "ring twice"}], "matrix": [[0, 1, 20], [1, 0, 5], [30, 5, 0]]}`)
	b.click(`[aria-label="Remove Stop 1"]`)
	b.click(`[aria-label="Edit Stop 2"]`)
	b.enter("#order-name", "Kept")
	b.click("dialog .primary")
	b.sees("#order-table", "Kept")
	b.plans("#step-plan")
	b.sees("#totals", "90 total cost") // on the third row of the matrix, as before
	b.click("#next")
	b.choose("#format", "json")
	_, answer := b.downloads("#download", "plan.json")
	contains(t, "the answer", answer, "12345678901234567891}", "ring twice", `"vehicle":"van"`, `"name":"Kept"`)
}
