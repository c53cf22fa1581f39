package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"
)

type apiKeyKey struct{}

// apiKeyOf is the key that a request came with, or "" where the server has none.
func apiKeyOf(r *http.Request) string {
	key, _ := r.Context().Value(apiKeyKey{}).(string)
	return key
}

func bearerOf(r *http.Request) string {
	if scheme, key, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(key)
	}
	if speaksVROOM(r) { // The clients of openrouteservice send the key alone.
		return r.Header.Get("Authorization")
	}
	return ""
}

// keyRing holds digests, so that the time of a comparison does not tell even a key's length.
type keyRing [][sha256.Size]byte

func newKeyRing(keys []string) (ring keyRing) {
	for _, key := range keys {
		ring = append(ring, sha256.Sum256([]byte(key)))
	}
	return ring
}

func (ring keyRing) holds(key string) bool {
	digest, matches := sha256.Sum256([]byte(key)), 0
	for _, known := range ring {
		matches |= subtle.ConstantTimeCompare(known[:], digest[:])
	}
	return matches == 1
}
