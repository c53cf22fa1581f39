package page_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestUpload(t *testing.T) {
	examples, err := filepath.Abs("../../../examples")
	if err != nil {
		t.Fatal(err)
	}
	onBothScreens(t, func(t *testing.T, s screen) {
		b := openPlanner(t, s)
		b.upload(filepath.Join(examples, "parmatic-matrix.csv"), filepath.Join(examples, "parmatic-stops.csv"))
		b.enter(`[name="capacity"]`, "1")
		b.solves("3 routes, total cost 122")
		b.fitsTheScreen(s)
		b.upload(filepath.Join(examples, "small.vrp"))
		b.solves("2 routes, total cost 42")
	})
}

func TestDropAndPaste(t *testing.T) {
	b := openPlanner(t, desktop)
	b.eval(`((data) => { data.items.add(new File([%s], "dropped.csv"));
		document.body.dispatchEvent(new DragEvent("drop", {dataTransfer: data, bubbles: true})) })(new DataTransfer())`,
		"name,x,y\nDepot,0,0\nSchool,0,4\n")
	b.sees("#editor h3", "dropped.csv")
	b.solves("total cost 8")

	b.eval(`((data) => { data.setData("text/plain", %s);
		document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData: data, bubbles: true})) })(new DataTransfer())`,
		"name\tx\ty\nDepot\t0\t0\nSchool\t0\t5\n")
	b.sees("#editor h3", "Pasted text")
	b.solves("total cost 10")

	b.click("#paste")
	b.enter("#pasted", `{"stops": [{}], "matrix": [[0, 3], [4, 0]]}`)
	b.click("#paste-dialog .primary")
	b.counts(cell("Stop 1, Id"), 1)
	b.solves("total cost 7")
}

func TestErrorsAppearAtTheirRow(t *testing.T) {
	onBothScreens(t, func(t *testing.T, s screen) {
		b := openPlanner(t, s)
		b.example("parmatic.json")
		b.enter(cell("Stop 4, Load"), "-1"+kb.Enter)
		b.sees(`tr[data-row="4"] + .fault`, "at least 0")
		b.focusIsOn(cell("Stop 4, Load") + "[aria-invalid]")
		b.counts(".fault", 1)
		b.fitsTheScreen(s)
		b.screenshot("error")
		b.enter(cell("Stop 4, Load"), "0.25")
		b.solves("total cost 122")
		b.counts(".fault, #problem li", 0)
	})
}

func TestErrorsInFilesAndSettings(t *testing.T) {
	b := openPlanner(t, desktop)
	b.uploadText("long.csv", "sep=;\r\nMonday\r\n\r\nname;x;y\r\n\"Depot;\nback door\";0;0\r\n"+strings.Repeat("Same;0;1,5\r\n", 60)+"Far;0;north\r\n")
	b.click("#solve")
	b.waitFor("document.activeElement.matches('[aria-invalid]') && document.activeElement.value == 'north'")
	b.press(kb.End + strings.Repeat(kb.Backspace, 5) + "2,5")
	b.enter(`[name="time_limit"]`, "soon"+kb.Enter)
	b.focusIsOn(`[name="time_limit"][aria-invalid]`)
	b.enter(`[name="time_limit"]`, "30")
	b.solves("1 route")
	b.sees("#routes", "Depot;")
	b.counts("#routes .visit", 61)

	b.example("parmatic-stops.csv")
	const cost = `#matrix-file [aria-label="Row 3, Column 2"]`
	b.enter(cost, "far")
	b.click("#solve")
	b.focusIsOn(cost + "[aria-invalid]")

	b.uploadText("repeated.json", "{\"stops\": [],\n\"stops\": []\n}")
	b.click("#solve")
	b.sees("#problem", "repeated")
	b.waitFor("((e) => e.value?.slice(e.selectionStart, e.selectionEnd))(document.activeElement) == %s", `"stops": []`)
}

func TestEditingKeepsWhatTheTableDoesNotShow(t *testing.T) {
	b := openPlanner(t, desktop)
	b.uploadText("kept.json", `{"metadata": {"order": 12345678901234567891}, "vehicles": [{"id": "van", "shift": {"start": 100}}],
		"stops": [{}, {"late_rate": 2, "due": 100, "metadata": "ring twice"}], "matrix": [[0, 1, 20], [1, 0, 5], [30, 5, 0]]}`)
	b.click(`[aria-label="Remove Stop 1"]`)
	b.enter(cell("Stop 1, Name"), "Kept")
	b.solves("total cost 90 (40 for lateness)") // on the third row of the matrix, as before
	answer := strings.Join(strings.Fields(b.download("json", "plan.json")), "")
	for _, want := range [...]string{"12345678901234567891}", "ringtwice", `"id":"2"`, `"vehicle":"van"`, `"name":"Kept"`} {
		if !strings.Contains(answer, want) {
			t.Errorf("the answer lacks %s: %s", want, answer)
		}
	}

	b.click(".add")
	b.click("#solve")
	b.sees(`tr[data-row="2"] + .fault`, "Matrix row")
	b.enter(cell("Stop 2, Matrix row"), "1")
	b.solves("total cost 48")

	b.example("small.vrp")
	b.click("#restore")
	b.click(".switch")
	b.sees("#editor textarea", `"name":"Kept"`)
}

func TestNewTable(t *testing.T) {
	b := openPlanner(t, phone)
	b.screenshot("empty")
	b.enter(cell("Depot, Latitude"), "60.16"+kb.Tab+"24.73")
	b.enter(cell("Stop 1, Latitude"), "60.22"+kb.Tab+"24.71")
	b.solves("1 route")
	b.sees("#notices", "estimate")
}
