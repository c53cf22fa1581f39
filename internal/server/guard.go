package server

import (
	"context"
	"math"
	"net/http"
	"strconv"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

// guard applies the rate limit and the keys to everything under /v1, and to VROOM's
// routes. A request without a good key is counted against its address.
func (s *Server) guard() func(http.Handler) http.Handler {
	ring, limiter := newKeyRing(s.config.APIKeys), newLimiter(s.config.Rate)
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !strings.HasPrefix(r.URL.Path, "/v1/") && !speaksVROOM(r) {
				next.ServeHTTP(w, r)
				return
			}
			key := bearerOf(r)
			who := callerAt(s.clientOf(r).addr)
			known := len(ring) > 0 && ring.holds(key)
			if known {
				who, r = caller{key: key}, r.WithContext(context.WithValue(r.Context(), apiKeyKey{}, key))
			}
			switch wait := limiter.delay(who); {
			case wait > 0:
				s.metrics.refusals.WithLabelValues(refusedRate).Inc()
				w.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(wait.Seconds()))))
				writeProblem(w, r, fault.Newf(api.CodeRateLimited,
					"this client may make %v requests a second (--rate-limit); try again after Retry-After", s.config.Rate.PerSecond))
			case known || len(ring) == 0:
				next.ServeHTTP(w, r)
			case key == "":
				w.Header().Set("WWW-Authenticate", "Bearer")
				writeProblem(w, r, fault.Newf(api.CodeUnauthorized, "this server needs an API key; send the header Authorization: Bearer KEY"))
			default:
				w.Header().Set("WWW-Authenticate", `Bearer error="invalid_token"`)
				writeProblem(w, r, fault.Newf(api.CodeUnauthorized, "the API key is not one of this server's (--api-keys); check it"))
			}
		})
	}
}
