package server

import (
	"cmp"
	"context"
	"crypto/rand"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

const requestIDHeader = "X-Request-Id"

var saneRequestID = regexp.MustCompile(`^[A-Za-z0-9._:/+=@-]{1,128}$`)

// logLine gathers the fields of the one line that a request is logged in.
type logLine struct{ fields []zap.Field }

type logLineKey struct{}

// logLines are used again, since the fields of one take a kilobyte and a half.
var logLines = sync.Pool{New: func() any { return new(logLine) }}

// annotate adds to the request's log line. Never give it anything from the body or the URL.
func annotate(ctx context.Context, fields ...zap.Field) {
	if line, ok := ctx.Value(logLineKey{}).(*logLine); ok {
		line.fields = append(line.fields, fields...)
	}
}

// observe gives each request an id, a log line and a place in the metrics.
func (s *Server) observe(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began := time.Now()
		id := r.Header.Get(requestIDHeader)
		if id == "" || !saneRequestID.MatchString(id) {
			id = rand.Text()
		}
		w.Header().Set(requestIDHeader, id)
		w.Header().Set("X-Content-Type-Options", "nosniff")

		line := logLines.Get().(*logLine)
		recorder := middleware.NewWrapResponseWriter(w, r.ProtoMajor)
		next.ServeHTTP(recorder, r.WithContext(context.WithValue(r.Context(), logLineKey{}, line)))

		took := time.Since(began)
		status := cmp.Or(recorder.Status(), http.StatusOK)
		route := cmp.Or(chi.RouteContext(r.Context()).RoutePattern(), "unmatched")
		method := knownMethod(r.Method)
		s.metrics.requests.WithLabelValues(route, method, strconv.Itoa(status)).Inc()
		s.metrics.requestTime.WithLabelValues(route).Observe(took.Seconds())
		line.fields = slices.Insert(line.fields, 0,
			zap.String("request_id", id),
			zap.String("client", s.clientOf(r).addr.String()),
			zap.String("method", method),
			zap.String("route", route),
			zap.Int("status", status),
			zap.Float64("seconds", took.Seconds()),
			zap.Int("bytes", recorder.BytesWritten()),
		)
		s.log.Log(levelOf(status), "request", line.fields...)
		line.fields = slices.Delete(line.fields, 0, len(line.fields))
		logLines.Put(line)
	})
}

// knownMethod keeps clients from inventing label values.
func knownMethod(method string) string {
	switch method {
	case http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete, http.MethodOptions:
		return method
	default:
		return "other"
	}
}

func levelOf(status int) zapcore.Level {
	if status == http.StatusInternalServerError {
		return zap.ErrorLevel
	}
	return zap.InfoLevel
}
