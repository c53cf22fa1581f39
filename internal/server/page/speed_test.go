package page_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"

	"example.com/milkrun/internal/server/page"
)

// BenchmarkAThousandStops reports the time from dropping a stop until the frame after the new plan is drawn, for
// neighbouring lists and for the first and the last. It also reports the time for one frame of a map that is panned.
func BenchmarkAThousandStops(t *testing.B) {
	b := openPage(t, desktop, listen(t, service(page.Config{})))
	b.drop("orders.csv", madeUpDay(1000))
	b.sees("#order-count", "1,000 orders")
	b.click("#next")
	b.enterDrivers(b.click)
	for range 17 {
		b.click("#add-driver")
	}
	b.choose("#seconds", "5")
	b.plans("#next")
	b.click("#to-change")
	b.screenshot("plan")
	b.eval(`addEventListener("pointerup", (drop) => { window.answer = new Promise((resolve) => new MutationObserver(() => {
		if (document.querySelector("#news").textContent) requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - drop.timeStamp)));
	}).observe(document.querySelector("#news"), {childList: true})) })`)
	milliseconds := func(text string) float64 {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	call(b, performance.Enable, performance.EnableParams{})
	last := b.eval(`[...document.querySelectorAll(".list[data-driver]:has(li.stop ~ li.stop ~ li.stop)")].at(-1).dataset.driver`)
	var near, far, began, busy float64
	// drag goes from the head of one list to the foot of another.
	drag := func(from, to string) float64 {
		b.drag(b.reach(item(b.day(from)[0])), func() point {
			stops := b.day(to)
			at := b.reach(item(stops[len(stops)-2]))
			began = b.threadSeconds()
			return at
		})
		took := milliseconds(b.eval("answer"))
		busy += 1000 * (b.threadSeconds() - began)
		return took
	}
	for t.Loop() {
		near += drag("Aino", "Ben") + drag("Ben", "Aino")
		far += drag("Aino", last) + drag(last, "Aino")
	}
	t.ReportMetric(0, "ns/op")
	t.ReportMetric(near/float64(2*t.N), "ms/near-drag")
	t.ReportMetric(far/float64(2*t.N), "ms/far-drag")
	t.ReportMetric(busy/float64(4*t.N), "cpu-ms/drag")
	t.ReportMetric(milliseconds(b.eval(`import("./assets/map/map.js").then(async ({camera, paint}) => {
		const frames = %s, start = performance.now();
		for (let i = 0; i < frames; i++) { camera.pan(i %% 2 ? 5 : -5, 0); paint(); await new Promise(requestAnimationFrame); }
		return (performance.now() - start) / frames;
	})`, fmt.Sprint(60))), "ms/frame")
}

// threadSeconds is the processor time that the page's main thread has used.
func (b *tab) threadSeconds() float64 {
	metrics := call(b, performance.GetMetrics, cdp.Empty{}).Metrics
	return metrics[slices.IndexFunc(metrics, func(m *performance.Metric) bool { return m.Name == "ThreadTime" })].Value
}
