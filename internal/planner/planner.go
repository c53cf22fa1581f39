// Package planner turns one request into one answer, for HTTP and the command
// line alike. Its steps are packages. Preparing has validate check a request, and
// is cheap enough to do before a worker is free. Running has build make the solver's
// problem, solves it, and has describe word the result. The map is asked before and
// after that, with no worker: first for addresses and road times, then for the routes' shapes.
//
// An error that is an *api.Problem is for the client; any other is a bug.
package planner

import (
	"errors"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/travel/geocode"
	"example.com/milkrun/internal/travel/roads"
)

const (
	// DefaultTimeLimit applies to a request that sets none.
	DefaultTimeLimit = 5 * time.Second
	// DefaultMemory is the usual Config.Memory.
	DefaultMemory = solve.DefaultMemory
	// NoMaxTimeLimit is a Config.MaxTimeLimit for callers who wait as long as it takes.
	NoMaxTimeLimit = 365 * 24 * time.Hour
)

// ErrShutdown is the cause to cancel a context with, so that a running task
// says that it was stopped by a shutdown.
var ErrShutdown = errors.New("the service is shutting down")

// Config is what the operator decides.
type Config struct {
	// MaxTimeLimit is the longest time limit that a request may ask for.
	MaxTimeLimit time.Duration
	// MaxTimeLimitFlag is what sets it, if that is not --max-time-limit.
	MaxTimeLimitFlag string
	// Memory caps the bytes that one proof holds.
	Memory int64
	// MaxStops limits the stops of a request once they are split; 0 means the default limit.
	MaxStops int
	// Roads is the map service. Without one, times from lat and lon are estimated.
	Roads *roads.Client
	// Geocoder, if there is one, locates the places that have only an address.
	Geocoder *geocode.Client
	// LookupWait bounds the look-up of one request's addresses; 0 is no limit.
	LookupWait time.Duration
}

// Needs is what a scheduler should know of a prepared task.
type Needs struct {
	// Size is the number of stops or items.
	Size int
	// Instant is set if the task is sure to take about a millisecond.
	Instant bool
	// MaxCores is the most that the request allows; 0 means all.
	MaxCores int
	// These are about the bytes that the task holds: now; at most while it runs,
	// beside its proof; and until its answer is sent.
	Held, Memory, Answer int64
	// PerCore is the most that its search adds to Memory for each core that it may use.
	PerCore int64
}

// Worker is what a task runs on. The zero value is one core.
type Worker struct {
	// Cores says how many cores the task may keep busy now, at most MaxCores.
	Cores    func() int
	MaxCores int
	// Waited is how long the task was queued.
	Waited time.Duration
	// Progress, if set, is given a routing task's best plan so far when it or a
	// bound has improved, at most five times a second, and never after Run has
	// returned. It may keep the plan, and holds a core until it returns.
	Progress func(*api.Plan)
}

// Alone is a worker that has the given cores to itself, or as many as the task needs.
func Alone(cores int, needs Needs) Worker {
	if needs.MaxCores > 0 {
		cores = min(cores, needs.MaxCores)
	}
	return Worker{Cores: func() int { return cores }, MaxCores: cores}
}
