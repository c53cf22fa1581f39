package page_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/milkrun/internal/server/page"
)

// The walk is by mouse on the desktop, and by touch on the phone.
func TestFromASpreadsheetToADriversPhone(t *testing.T) {
	onBothScreens(t, func(t *testing.T, s screen) {
		url, _ := serveJobs(t, "", withPublicURL)
		b := openPage(t, s, url)
		b.inspect("0-empty")
		b.drop("orders.csv", madeUpDay(80))
		b.sees("#order-count", "80 orders")
		b.sees("#order-table", hostile)
		b.sees("#caption", "--tile-url")
		b.inspect("1-orders")

		b.click("#next")
		b.enterDrivers(b.click)
		b.inspect("2-drivers")
		b.click("#next")
		b.stopsAt("80")
		b.sees("#totals", "km")
		b.sees("#verdict", "roven")
		b.counts(".lane .serve", 80)
		b.inspect("3-plan")

		b.click("#next")
		link := b.copies("#link-0", b.click)
		if b.clicks > 6 || !strings.HasPrefix(link, publicURL+"/driver#1.") {
			t.Errorf("%d clicks gave the link %s", b.clicks, link)
		}
		b.sees(".handout .code", "")
		b.inspect("5-handout")

		b.click("#step-change")
		b.choosesEverywhere()
		b.dragsAndUndoes()
		b.click("#next")
		b.drivesTheDayOf(b.stored(`state.work.plan.routes.find(({stops}) => stops.some(({id}) => id == "A102")).vehicle`))
	})
}

func (b *tab) choosesEverywhere() {
	b.t.Helper()
	b.clickAt(b.marker("A105"))
	b.counts(`li.chosen, .serve.chosen, .row.chosen`, 3)
	b.click(item("A108") + " button")
	b.counts(`.serve.chosen[data-stop="A108"], .window.chosen[data-stop="A108"]`, 2)
}

// busiest names the two drivers with the most stops in their first trip.
func (b *tab) busiest() (first, second string) {
	b.t.Helper()
	first, second, _ = strings.Cut(b.stored(`state.work.plan.routes.filter(({vehicle}, i, all) => vehicle != all[i - 1]?.vehicle)
		.sort((x, y) => y.stops.length - x.stops.length).slice(0, 2).map(({vehicle}) => vehicle).join("\n")`), "\n")
	return first, second
}

func (b *tab) dragsAndUndoes() {
	b.t.Helper()
	from, to := b.busiest()
	before := b.day(to)
	stop := b.day(from)[2]
	b.drag(b.reach(item(stop)+" .grip"), func() point {
		p := b.reach(item(before[2]))
		return point{p.x, p.y + 10}
	})
	b.sees("#news", "of driving")
	if got, want := b.day(to), slices.Insert(slices.Clone(before), 3, stop); !slices.Equal(got, want) {
		b.t.Errorf("after the drag, %s has %v, want %v", to, got, want)
	}
	b.eval(`document.querySelector("#panel").scrollTop = 0`)
	b.inspect("4-change")
	b.click("#undo")
	b.counts(listOf(from)+" "+item(stop), 1)
	b.sees("#verdict", "roven")
}

func (b *tab) drivesTheDayOf(driver string) {
	b.t.Helper()
	card := `.handout[aria-label="` + driver + `"]`
	b.sees(card+" a[href]", "Preview")
	stops := strings.Split(b.stored(`state.work.plan.routes.find(({vehicle}) => vehicle == %s).stops.map(({name}) => name).join("\n")`, driver), "\n")
	b.do(chromedp.Navigate(b.eval("document.querySelector(%s).href", card+" a")))
	b.sees("h1", driver)
	b.sees(".entries", hostile)
	b.sees("#next .goods li:first-child", stops[len(stops)-1])
	b.sees("#next .goods li:last-child", stops[0])
	b.inspect("6-loading")
	b.click("#advance")
	b.sees("#next h2", stops[0])
	b.sees("#next .address", "Road")
	b.counts(`#next a[href^="tel:+120255501"], #next a[href*="destination=60."], img`, 2)
	b.inspect("7-stop")
}

func TestByKeyboardAlone(t *testing.T) {
	url, _ := serveJobs(t, "", withPublicURL)
	b := openPage(t, desktop, url)
	enter := func(selector string) {
		b.sees(selector, "")
		b.tabTo(selector)
		b.press(kb.Enter)
	}
	enter("#paste")
	b.enter("#pasted", madeUpDay(80))
	enter("dialog .primary")
	b.sees("#order-count", "80 orders")
	b.tabTo("tbody .name")
	b.press(kb.ArrowDown)
	b.sees("tr.chosen", hostile)
	enter("#next")
	b.enterDrivers(enter)
	enter("#next")
	b.stopsAt("80")
	enter("#to-change")

	driver, _ := b.busiest()
	day := b.day(driver)
	b.tabTo(item(day[0]) + " button")
	b.press(kb.ArrowDown)
	b.shift("ArrowUp")
	b.sees("#news", "is moved")
	if got := b.day(driver); got[0] != day[1] || got[1] != day[0] {
		t.Errorf("%v became %v", day, got)
	}
	b.shift("ArrowRight")
	b.counts(listOf(driver)+" "+item(day[1]), 0)
	b.focusIsOn(item(day[1]) + " button")
	enter("#pin")
	b.sees(item(day[1]), "Pinned")

	b.tabTo("#canvas")
	before := b.marker("A101")
	b.press(kb.ArrowLeft)
	if after := b.marker("A101"); after.x < before.x+50 {
		t.Errorf("the left arrow moved a stop from %v to %v", before, after)
	}
	enter("#step-handout")
	contains(t, "the link", b.copies("#link-0", enter), "/driver#1.")
	if b.clicks > 0 {
		t.Errorf("it took %d clicks", b.clicks)
	}
}

func TestTheMapPansAndZooms(t *testing.T) {
	onBothScreens(t, func(t *testing.T, s screen) {
		b := openPage(t, s, listen(t, service(page.Config{})))
		b.drop("two.csv", "name,lat,lon\nWest,60.2,24.8\nEast,60.2,24.9\n")
		b.until("the map to have its size", func() bool { return b.marker("2").x-b.marker("1").x > 100 })
		west, east := b.marker("1"), b.marker("2")
		middle := point{(west.x + east.x) / 2, west.y}
		b.drag(middle, func() point { return point{middle.x, middle.y + 40} })
		if got := b.marker("1"); got.y < west.y+39 || got.y > west.y+41 {
			t.Errorf("a drag of 40 moved a stop from %v to %v", west, got)
		}
		b.click("#zoom-out")
		b.until("the map to zoom out", func() bool { return b.marker("2").x-b.marker("1").x < 0.51*(east.x-west.x) })
		b.zoomsIn(middle)
		b.until("the map to zoom in again", func() bool { return math.Abs(b.marker("2").x-b.marker("1").x-(east.x-west.x)) < 1 })
	})
}
