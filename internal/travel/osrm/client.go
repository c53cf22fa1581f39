// Package osrm gets road times and road shapes from an OSRM server.
//
// A server limits the size of a table and a gateway the length of a URL, and
// neither says how far. So a table is asked for in blocks that shrink when one
// is refused, and only where the cache has no times.
//
// The server's URL may hold credentials in any of its parts. No error of this
// package repeats it, or any text that the server or the network stack wrote.
package osrm

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"
)

// Config is what the operator decides.
type Config struct {
	// URL is what stands before /table/v1. Its user and its query go with every call.
	URL, Profile string
	// Timeout bounds one call, and Wait all the calls for a table or for a plan's shapes.
	Timeout, Wait time.Duration
	// Backoff is about the first pause before a call is tried again.
	Backoff time.Duration
	// Calls is how many may be under way at once, for all requests together.
	Calls int
	// MaxSnap is how many metres from a road a place may be.
	MaxSnap    float64
	CacheBytes int64
	CacheTTL   time.Duration
}

// Client is safe for concurrent use.
type Client struct {
	config Config
	// base has no query and no final slash.
	base, query string
	web         *http.Client
	turns       *semaphore.Weighted
	cache       *cache

	calls           [len(Outcomes)]atomic.Int64
	cached, fetched atomic.Int64
}

var profileName = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

// New checks the URL and the profile. It does not call the server.
func New(config Config) (*Client, error) {
	base, err := url.Parse(config.URL)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Hostname() == "" || base.Fragment != "" {
		return nil, errors.New("--osrm-url must be like http://127.0.0.1:5000, with any special characters in a password percent-encoded")
	}
	if strings.Contains(base.Path, "/table/v1") || strings.Contains(base.Path, "/route/v1") {
		return nil, errors.New("--osrm-url must end before /table/v1 or /route/v1")
	}
	if !profileName.MatchString(config.Profile) {
		return nil, fmt.Errorf("--osrm-profile must be a name such as driving, not %q", config.Profile)
	}
	c := &Client{config: config, turns: semaphore.NewWeighted(int64(config.Calls)), cache: newCache(config.CacheBytes, config.CacheTTL)}
	c.query, base.RawQuery, base.ForceQuery = base.RawQuery, "", false
	c.base = strings.TrimRight(base.String(), "/")
	c.web = &http.Client{
		// osrm-routed drops a connection that idles for 5 s.
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, MaxIdleConnsPerHost: config.Calls, IdleConnTimeout: 4 * time.Second},
		// A redirect would hand the credentials to wherever it leads.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	return c, nil
}

// MaxSnap is how many metres from a road a place may be.
func (c *Client) MaxSnap() float64 { return c.config.MaxSnap }

// Calls counts the calls that ended in one way.
func (c *Client) Calls(outcome Outcome) int64 { return c.calls[outcome].Load() }

// CachedCells counts the times that came from the cache.
func (c *Client) CachedCells() int64 { return c.cached.Load() }

// FetchedCells counts the times that came from the server.
func (c *Client) FetchedCells() int64 { return c.fetched.Load() }

// CacheBytes is about what the cache holds now.
func (c *Client) CacheBytes() int64 { return c.cache.size() }

// bounded ends a context once the map has had all the time that it gets.
func (c *Client) bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, c.config.Wait, failuref("did not finish within %v (--osrm-wait)", c.config.Wait))
}

// Failure says why the server gave no answer, in words that are fit for a client and a log.
type Failure struct{ reason string }

func (f *Failure) Error() string { return "the map service " + f.reason }

func failuref(format string, args ...any) *Failure {
	return &Failure{reason: fmt.Sprintf(format, args...)}
}

// OffMapError names a place, by its position, for which the server found no road at all.
type OffMapError struct{ Place int }

func (e *OffMapError) Error() string { return "the map has no road near one of the places" }
