// Package server is milkrun's HTTP side: routes, middleware, problem bodies
// and metrics. It reads a request, has the planner validate it, and runs it in
// the pool.
package server

import (
	"net/http"
	"net/netip"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"go.uber.org/zap"

	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
	"example.com/milkrun/internal/server/page"
)

// Config is what the operator decides.
type Config struct {
	Limits   format.Limits
	Timeouts Timeouts
	Planner  planner.Config
	Pool     pool.Config
	Page     page.Config
	Jobs     JobsConfig
	// APIKeys guard /v1 and VROOM's routes, if there are any.
	APIKeys []string
	Rate    RateLimit
	// Origins are the sites whose scripts may call the API.
	Origins []string
	// Proxies are the peers whose X-Forwarded headers are believed.
	Proxies []netip.Prefix
	// Version is shown in the metrics.
	Version string
}

// Server is the service as an http.Handler.
type Server struct {
	config  Config
	log     *zap.Logger
	pool    *pool.Pool
	metrics *metrics
	router  *chi.Mux
}

// New returns a server that is ready for requests.
func New(config Config, log *zap.Logger) *Server {
	s := &Server{config: config, log: log, pool: pool.New(config.Pool), router: chi.NewRouter()}
	s.metrics = newMetrics(s.pool, config)

	s.router.Use(config.Timeouts.pace, s.observe, allowOrigins(config.Origins), s.guard(), middleware.GetHead)
	s.route()
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.router.ServeHTTP(w, r) }
