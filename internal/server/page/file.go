package page

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"sync"
	"time"
)

// contentTypes is fixed, since the system's table may be missing or wrong, and
// browsers refuse a module of the wrong type.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".svg":  "image/svg+xml",
	".json": "application/json",
	".csv":  "text/csv; charset=utf-8",
	".vrp":  "text/plain; charset=utf-8",
}

// file is a static file, read when it is first asked for.
type file struct {
	contentType string
	load        func() (content []byte, etag string)
}

func newFile(name string, read func() []byte) *file {
	return &file{contentType: contentTypes[path.Ext(name)], load: sync.OnceValues(func() ([]byte, string) {
		content := read()
		return content, fmt.Sprintf(`"%.12x"`, sha256.Sum256(content))
	})}
}

func embeddedFile(files fs.FS, name string) *file {
	return newFile(name, func() []byte { return must(fs.ReadFile(files, name)) })
}

// gzippedFile is the file that is stored as name.gz.
func gzippedFile(files fs.FS, name string) *file {
	return newFile(name, func() []byte {
		packed := bytes.NewReader(must(fs.ReadFile(files, name+".gz")))
		return must(io.ReadAll(must(gzip.NewReader(packed))))
	})
}

// ServeHTTP has browsers ask each time whether their copy is current, so that
// an upgrade never leaves them with a mix of old and new modules.
func (f *file) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	content, etag := f.load()
	w.Header().Set("Content-Type", f.contentType)
	w.Header().Set("Cache-Control", "no-cache")
	w.Header().Set("ETag", etag)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
}
