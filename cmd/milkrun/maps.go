package main

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/travel/osrm"
)

// firstBackoff triples with each try, so that a call's pauses add up to about three seconds.
const firstBackoff = 250 * time.Millisecond

// mapFlags are shared by serve and solve.
type mapFlags struct {
	URL       string   `name:"osrm-url"        env:"MILKRUN_OSRM_URL"        placeholder:"URL" help:"OSRM server for road times. Without one they are estimated."`
	Profile   string   `name:"osrm-profile"    env:"MILKRUN_OSRM_PROFILE"    default:"driving" help:"Profile in the server's paths."`
	MaxSnap   float64  `name:"osrm-max-snap"   env:"MILKRUN_OSRM_MAX_SNAP"   default:"1000"    help:"Metres that a place may be from a road."`
	Timeout   period   `name:"osrm-timeout"    env:"MILKRUN_OSRM_TIMEOUT"    default:"10s"     help:"Longest wait for one call."`
	Wait      period   `name:"osrm-wait"       env:"MILKRUN_OSRM_WAIT"       default:"60s"     help:"Longest wait for a request's road times, and again for its shapes."`
	Calls     int      `name:"osrm-calls"      env:"MILKRUN_OSRM_CALLS"      default:"4"       help:"Calls under way at once."`
	CacheSize byteSize `name:"osrm-cache-size" env:"MILKRUN_OSRM_CACHE_SIZE" default:"128MiB"  help:"Memory for cached road times."`
	CacheTTL  period   `name:"osrm-cache-ttl"  env:"MILKRUN_OSRM_CACHE_TTL"  default:"1h"      help:"How long a road time is kept; 0 keeps none."`

	// client is set by connect, if there is a URL.
	client *osrm.Client
}

// connect checks the flags and makes the client, which calls nobody yet.
func (f *mapFlags) connect() (err error) {
	switch {
	case f.Timeout == 0 || f.Wait == 0:
		return errors.New("--osrm-timeout and --osrm-wait must be above 0")
	case !(f.MaxSnap > 0):
		return fmt.Errorf("--osrm-max-snap must be above 0 metres, not %v", f.MaxSnap)
	case f.Calls < 1 || f.URL == "":
		return atLeast("--osrm-calls", f.Calls, 1)
	}
	f.client, err = osrm.New(osrm.Config{
		URL: f.URL, Profile: f.Profile, MaxSnap: f.MaxSnap, Calls: f.Calls,
		Timeout: time.Duration(f.Timeout), Wait: time.Duration(f.Wait), Backoff: firstBackoff,
		CacheBytes: int64(f.CacheSize), CacheTTL: time.Duration(f.CacheTTL),
	})
	return err
}

// travelFlags are the options of solve that bear on lat and lon.
type travelFlags struct {
	SpeedKmh *float64 `help:"Speed for estimated travel times (default: the file's, or 30)." placeholder:"KMH"`
	Geometry bool     `help:"Add each route's road shape; needs --osrm-url."`
}

func (f travelFlags) override(options *api.Options) {
	options.SpeedKmh = cmp.Or(f.SpeedKmh, options.SpeedKmh)
	options.Geometry = f.Geometry || options.Geometry
}
