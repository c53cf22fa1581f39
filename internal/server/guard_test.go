package server

import (
	"net/http"
	"net/netip"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"

	"example.com/milkrun/api"
)

// from is a request from a peer, with headers given as names and values in turn.
func from(t *testing.T, peer, method, path string, headers ...string) *http.Request {
	r := request(t.Context(), method, path, `{"stops": []}`)
	for r.RemoteAddr = peer; len(headers) > 0; headers = headers[2:] {
		r.Header.Add(headers[0], headers[1])
	}
	return r
}

func TestRateLimitIsForEachKeyOrAddress(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		config := testConfig()
		config.APIKeys, config.Rate = []string{"one", "two"}, RateLimit{PerSecond: 0.5, Burst: 1}
		s := New(config, zap.NewNop())
		for i, c := range []struct {
			after           time.Duration
			peer, key, path string
			want            int
		}{
			{0, "192.0.2.1:1", "one", "/v1/solve", 200},
			{0, "192.0.2.2:1", "one", "/v1/solve", 429},
			{0, "192.0.2.1:1", "two", "/v1/solve", 200},
			{0, "192.0.2.1:1", "guess", "/v1/solve", 401},
			{0, "192.0.2.1:2", "again", "/v1/solve", 429},
			{0, "192.0.2.1:2", "", "/healthz", 405},
			{0, "[2001:db8::1]:1", "", "/v1/solve", 401},
			{0, "[2001:db8::2]:1", "", "/v1/solve", 429},
			{0, "[2001:db8:1::2]:1", "", "/v1/solve", 401},
			{2 * time.Second, "192.0.2.1:1", "one", "/v1/solve", 200},
		} {
			time.Sleep(c.after)
			got := serve(s, from(t, c.peer, http.MethodPost, c.path, "Authorization", "Bearer "+c.key))
			if got.Code != c.want || c.want == 429 && (got.Header().Get("Retry-After") != "2" || decode[api.Problem](t, got.Body).Code != api.CodeRateLimited) {
				t.Errorf("request %d got %d %v, want %d", i, got.Code, got.Header(), c.want)
			}
		}
	})
}

func TestForwardedHeadersAreBelievedOnlyFromProxies(t *testing.T) {
	s := &Server{config: Config{Proxies: []netip.Prefix{netip.MustParsePrefix("198.51.100.0/24")}}}
	for _, c := range [][5]string{
		// peer, X-Forwarded-For, X-Forwarded-Prefix; the client and its prefix
		{"192.0.2.1:1", "203.0.113.9", "/routing", "192.0.2.1", ""},
		{"198.51.100.1:1", "", "", "198.51.100.1", ""},
		{"198.51.100.1:1", "203.0.113.9", "/routing/", "203.0.113.9", "/routing"},
		{"[::ffff:198.51.100.1]:1", "203.0.113.7, 203.0.113.9:80, 198.51.100.2", "//example.com", "203.0.113.9", ""},
		{"198.51.100.1:1", "203.0.113.7, unknown", "https://example.com", "198.51.100.1", ""},
	} {
		got := s.clientOf(from(t, c[0], http.MethodGet, "/", "X-Forwarded-For", c[1], "X-Forwarded-Prefix", c[2]))
		if got.addr.String() != c[3] || got.prefix != c[4] {
			t.Errorf("%q gave %v and %q", c, got.addr, got.prefix)
		}
	}
}

func TestAJobsLocationHasTheGatewaysPrefix(t *testing.T) {
	config := testConfig()
	config.Proxies = []netip.Prefix{netip.MustParsePrefix("198.51.100.1/32")}
	path := submit(t, withJobs(t, config), from(t, "198.51.100.1:1", http.MethodPost, "/v1/jobs", "X-Forwarded-Prefix", "/routing"))
	if !strings.HasPrefix(path, "/routing/v1/jobs/") {
		t.Errorf("got %s", path)
	}
}

func TestOnlyListedOriginsMayCall(t *testing.T) {
	const app = "https://app.example.com"
	for _, origins := range [][]string{nil, {app}} {
		config := testConfig()
		config.APIKeys, config.Origins = []string{"key"}, origins
		s := New(config, zap.NewNop())
		for _, origin := range []string{app, "https://other.example.com"} {
			preflight := serve(s, from(t, "192.0.2.1:1", http.MethodOptions, "/v1/jobs", "Origin", origin,
				"Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "authorization,content-type,idempotency-key"))
			refusal := serve(s, from(t, "192.0.2.1:1", http.MethodPost, "/v1/solve", "Origin", origin))
			for _, header := range []http.Header{preflight.Header(), refusal.Header()} {
				if allowed := header.Get("Access-Control-Allow-Origin") != ""; allowed != (origins != nil && origin == app) {
					t.Errorf("with %v, %s got %v", origins, origin, header)
				}
			}
			if refusal.Code != http.StatusUnauthorized || origins != nil && preflight.Code != http.StatusNoContent {
				t.Errorf("with %v, %s got %d and then %d", origins, origin, preflight.Code, refusal.Code)
			}
		}
	}
}
