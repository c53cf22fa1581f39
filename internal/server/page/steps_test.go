package page_test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"go.uber.org/zap"

	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
	"example.com/milkrun/internal/server"
	"example.com/milkrun/internal/server/page"
)

func service(config page.Config) http.Handler { return server.New(serverConfig(config), zap.NewNop()) }

func serverConfig(config page.Config) server.Config {
	return server.Config{
		Limits:  format.Limits{Body: 1 << 20, Stops: 500, Vehicles: 5},
		Planner: planner.Config{MaxTimeLimit: time.Hour},
		Pool:    pool.Config{Workers: 4, MaxWait: time.Minute, Cores: 2},
		Page:    config,
	}
}

func listen(t *testing.T, handler http.Handler) string {
	s := httptest.NewServer(handler)
	t.Cleanup(s.Close)
	return s.URL
}

func openPlanner(t *testing.T, s screen) *tab {
	t.Helper()
	return open(t, s, listen(t, service(page.Config{})))
}

func cell(label string) string { return `#stops-file input[aria-label="` + label + `"]` }

func (b *tab) example(file string) {
	b.t.Helper()
	b.choose("#example", file)
	b.sees("#editor h3", file)
}

func (b *tab) upload(paths ...string) {
	b.t.Helper()
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), paths))
	b.sees("#editor h3", filepath.Base(paths[0]))
}

func (b *tab) uploadText(name, content string) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		b.t.Fatal(err)
	}
	b.upload(path)
}

// solves waits for a fresh plan with that headline.
func (b *tab) solves(headline string) {
	b.t.Helper()
	b.click("#solve")
	b.counts("#stale[hidden]", 1)
	b.counts(`#solve[aria-disabled="false"]`, 1)
	b.sees("#headline", headline)
	b.counts("#picture > svg", 1)
}

func (b *tab) fitsTheScreen(s screen) {
	b.t.Helper()
	if width := run(b, chromedp.Evaluate[int64]("document.documentElement.scrollWidth")); width > s.width {
		b.t.Errorf("the page is %d wide on a screen of %d", width, s.width)
	}
}

func (b *tab) permit(name string, setting browser.PermissionSetting) {
	b.t.Helper()
	params := browser.SetPermissionParams{Permission: &browser.PermissionDescriptor{Name: name}, Setting: setting}
	if _, err := chromedp.CallBrowser(b.ctx, browser.SetPermission, params); err != nil {
		b.t.Fatal(err)
	}
}

func (b *tab) download(form, name string) string {
	b.t.Helper()
	dir := b.t.TempDir()
	params := browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir}
	if _, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, params); err != nil {
		b.t.Fatal(err)
	}
	b.choose("#format", form)
	b.click("#download")
	var content []byte
	b.until("the download of "+name, func() bool {
		content, _ = os.ReadFile(filepath.Join(dir, name)) // it is missing until it is whole
		return len(content) > 0
	})
	return string(content)
}

func (b *tab) copyAsCurl() string {
	b.t.Helper()
	b.permit("clipboard-read", "granted")
	b.permit("clipboard-write", "granted")
	b.click("#curl")
	b.sees("#status", "copied")
	return b.eval("navigator.clipboard.readText()")
}
