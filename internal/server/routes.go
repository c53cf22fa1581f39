package server

import (
	"io"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"example.com/milkrun"
	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/server/page"
)

// route gives each path its handler.
func (s *Server) route() {
	s.router.NotFound(handle(notFound))
	s.router.MethodNotAllowed(handle(s.methodNotAllowed))
	s.router.Post("/v1/solve", handle(s.admitted(s.solve)))
	s.router.Post("/v1/read", handle(s.admitted(s.read)))
	s.router.Post("/v1/evaluate", handle(s.admitted(s.evaluate)))
	s.router.Post("/v1/render", handle(s.admitted(s.render)))
	s.router.Post("/v1/pack", handle(s.admitted(s.pack)))
	s.router.Post("/v1/geocode", handle(s.admitted(s.geocode)))
	s.router.Post("/v1/qr", handle(s.admitted(s.drawQRCode)))
	s.routeJobs()
	s.routeVROOM()
	s.router.Get("/healthz", handle(healthy))
	s.router.Get("/readyz", handle(s.ready))
	s.router.Get("/openapi.yaml", handle(describeAPI))
	s.router.Get("/metrics", s.metrics.handler().ServeHTTP)
	pages := page.New(s.config.Page, handle(notFound))
	for _, pattern := range page.Patterns() {
		s.router.Get(pattern, pages.ServeHTTP)
	}
}

func healthy(w http.ResponseWriter, _ *http.Request) error {
	w.Header().Set("Content-Type", "application/json")
	_, err := io.WriteString(w, `{"status":"ok"}`+"\n")
	return err
}

func (s *Server) ready(w http.ResponseWriter, r *http.Request) error {
	if s.pool.Closing() {
		return fault.Newf(api.CodeUnavailable, "the service is shutting down")
	}
	return healthy(w, r)
}

func describeAPI(w http.ResponseWriter, _ *http.Request) error {
	w.Header().Set("Content-Type", "application/yaml")
	_, err := io.WriteString(w, milkrun.OpenAPI)
	return err
}

func notFound(_ http.ResponseWriter, r *http.Request) error {
	return fault.Newf(api.CodeNotFound, "there is nothing at %s; post to /v1/solve, /v1/jobs, /v1/evaluate, /v1/render or /v1/pack, as /openapi.yaml describes", fault.Quote(r.URL.Path))
}

func (s *Server) methodNotAllowed(w http.ResponseWriter, r *http.Request) error {
	var allowed []string
	for _, method := range [...]string{http.MethodGet, http.MethodPost, http.MethodDelete} {
		if !s.router.Match(chi.NewRouteContext(), method, r.URL.Path) {
			continue
		}
		if allowed = append(allowed, method); method == http.MethodGet {
			allowed = append(allowed, http.MethodHead)
		}
	}
	if len(allowed) == 0 {
		return notFound(w, r)
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	return fault.Newf(api.CodeMethodNotAllowed, "use %s for %s", strings.Join(allowed, " or "), r.URL.Path)
}

// refuseQuery is for the calls that take none.
func refuseQuery(r *http.Request, cure string) error {
	if r.URL.RawQuery == "" {
		return nil
	}
	return fault.Newf(api.CodeInvalid, "this call takes no query; %s", cure)
}
