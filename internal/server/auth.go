package server

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

type apiKeyKey struct{}

// apiKeyOf is the key that a request came with, or "" where the server has none.
func apiKeyOf(r *http.Request) string {
	key, _ := r.Context().Value(apiKeyKey{}).(string)
	return key
}

// requireKey guards everything under /v1, if there are keys.
func requireKey(keys []string) func(http.Handler) http.Handler {
	ring := make(keyRing, len(keys))
	for i, key := range keys {
		ring[i] = sha256.Sum256([]byte(key))
	}
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if len(ring) == 0 || !strings.HasPrefix(r.URL.Path, "/v1/") {
				next.ServeHTTP(w, r)
				return
			}
			scheme, key, _ := strings.Cut(r.Header.Get("Authorization"), " ")
			switch key = strings.TrimSpace(key); {
			case !strings.EqualFold(scheme, "Bearer") || key == "":
				w.Header().Set("WWW-Authenticate", "Bearer")
				writeProblem(w, r, fault.Newf(api.CodeUnauthorized, "this server needs an API key; send the header Authorization: Bearer KEY"))
			case !ring.holds(key):
				w.Header().Set("WWW-Authenticate", `Bearer error="invalid_token"`)
				writeProblem(w, r, fault.Newf(api.CodeUnauthorized, "the API key is not one of this server's (--api-keys); check it"))
			default:
				next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), apiKeyKey{}, key)))
			}
		})
	}
}

// keyRing holds digests, so that the time of a comparison does not tell even a key's length.
type keyRing [][sha256.Size]byte

func (ring keyRing) holds(key string) bool {
	digest, matches := sha256.Sum256([]byte(key)), 0
	for _, known := range ring {
		matches |= subtle.ConstantTimeCompare(known[:], digest[:])
	}
	return matches == 1
}
