// Package pool bounds how much work runs at once and how much may wait, and
// shares the cores among what runs. It knows nothing of routing.
//
// A worker is a permit, not a goroutine: a task runs on the goroutine that
// brought it, so nothing is handed over and nothing outlives its caller.
package pool

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"
)

// Lane is a set of workers with its own queue.
type Lane int

const (
	// Main is for tasks that may take long. They share the cores.
	Main Lane = iota
	// Quick is for tasks of about a millisecond, which never wait behind the others.
	Quick
	// Remote is for tasks that wait for another service, and so need no core.
	Remote
)

// Lanes lists every lane.
var Lanes = [...]Lane{Main, Quick, Remote}

func (l Lane) String() string { return [...]string{"main", "quick", "remote"}[l] }

const (
	// quickQueueSize is a fraction of a second of quick work.
	quickQueueSize = 256
	// remoteWorkers bounds the memory of replies that are being gathered. A task in the queue holds none.
	remoteWorkers, remoteQueueSize = 16, 256
)

// The ways in which a task is refused.
var (
	ErrQueueFull   = errors.New("the queue is full")
	ErrWaitedLong  = errors.New("the wait in the queue passed its limit")
	ErrPoolClosing = errors.New("the pool is closing")
)

// Config sizes a pool.
type Config struct {
	// Workers and QueueSize are those of the main lane.
	Workers, QueueSize int
	// MaxWait is the longest that a task waits for a worker.
	MaxWait time.Duration
	// Cores is how many the main lane shares out, and the quick lane's workers.
	Cores int
}

// Task is a piece of work.
type Task struct {
	Lane Lane
	// MaxCores is the most cores that it wants; 0 means all.
	MaxCores int
	// Background is for a task that no client waits for. It takes no place in the
	// queue, and waits for a worker until its context ends. Whoever brings such
	// tasks keeps them to fewer than the main lane's workers, or to one.
	Background bool
	Run        func(Grant) error
}

// Grant is what a running task is given.
type Grant struct {
	// Waited is the time spent in the queue.
	Waited time.Duration
	// Cores says how many cores the task may keep busy now: from 1 to MaxCores.
	// It is cheap, and safe to call from any goroutine.
	Cores    func() int
	MaxCores int
}

// Load is the state of a lane at one moment.
type Load struct{ Workers, Busy, Queued int }

// Pool runs tasks. It is safe for concurrent use.
type Pool struct {
	lanes [len(Lanes)]lane
	// beside has a worker for a background task where the main lane has only
	// one, which stays free for the others.
	beside  lane
	cores   coreShares
	maxWait time.Duration
	closed  atomic.Bool
	closing chan struct{}
}

type lane struct {
	// Each running task holds a place in busy. Blocked senders go first in, first out.
	busy chan struct{}
	// Each waiting task holds a place in queue.
	queue chan struct{}
}

// New returns an idle pool.
func New(config Config) *Pool {
	p := &Pool{cores: coreShares{total: config.Cores}, maxWait: config.MaxWait, closing: make(chan struct{})}
	p.lanes[Main] = lane{busy: make(chan struct{}, config.Workers), queue: make(chan struct{}, config.QueueSize)}
	p.lanes[Quick] = lane{busy: make(chan struct{}, config.Cores), queue: make(chan struct{}, quickQueueSize)}
	p.lanes[Remote] = lane{busy: make(chan struct{}, remoteWorkers), queue: make(chan struct{}, remoteQueueSize)}
	p.beside = lane{busy: make(chan struct{}, 1)}
	return p
}

// Do waits for a worker, runs the task and returns its error; a panic becomes
// one. The context ends only the wait: once it runs, the task must watch it.
func (p *Pool) Do(ctx context.Context, task Task) (err error) {
	lane, await := &p.lanes[task.Lane], p.await
	if task.Background {
		lane, await = p.backgroundLane(task.Lane), awaitPatiently
	}
	waited, err := await(ctx, lane)
	if err != nil {
		return err
	}
	defer func() {
		<-lane.busy
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	if task.Lane != Main {
		return task.Run(Grant{Waited: waited, Cores: func() int { return 1 }, MaxCores: 1})
	}
	share := p.cores.join(task.MaxCores)
	defer p.cores.leave(share)
	return task.Run(Grant{Waited: waited, Cores: share.current, MaxCores: share.most})
}

// await takes a worker of the lane.
func (p *Pool) await(ctx context.Context, lane *lane) (waited time.Duration, err error) {
	switch {
	case p.Closing():
		return 0, ErrPoolClosing
	case take(lane.busy):
		return 0, nil
	case !take(lane.queue):
		return 0, ErrQueueFull
	}
	defer func() { <-lane.queue }()
	began := time.Now()
	select {
	case lane.busy <- struct{}{}:
		return time.Since(began), nil
	case <-time.After(p.maxWait):
		return 0, ErrWaitedLong
	case <-p.closing:
		return 0, ErrPoolClosing
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}

func awaitPatiently(ctx context.Context, lane *lane) (waited time.Duration, err error) {
	began := time.Now()
	select {
	case lane.busy <- struct{}{}:
		return time.Since(began), nil
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}

func (p *Pool) backgroundLane(of Lane) *lane {
	if of == Main && cap(p.lanes[Main].busy) == 1 {
		return &p.beside
	}
	return &p.lanes[of]
}

// FreeForBackground reports whether a worker of the main lane is idle.
func (p *Pool) FreeForBackground() bool {
	main := p.Load(Main)
	return !p.Closing() && main.Busy < main.Workers
}

func take(places chan<- struct{}) bool {
	select {
	case places <- struct{}{}:
		return true
	default:
		return false
	}
}

// Close refuses the tasks that wait and all new ones. Those that run go on.
func (p *Pool) Close() {
	if !p.closed.Swap(true) {
		close(p.closing)
	}
}

// Closing reports whether Close has been called.
func (p *Pool) Closing() bool { return p.closed.Load() }

// Load reports the state of a lane.
func (p *Pool) Load(of Lane) Load {
	lane := &p.lanes[of]
	return Load{Workers: cap(lane.busy), Busy: len(lane.busy), Queued: len(lane.queue)}
}

// Idle reports whether no task is keeping a core busy.
func (p *Pool) Idle() bool { return p.Load(Main).Busy+p.Load(Quick).Busy == 0 }
