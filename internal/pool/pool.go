// Package pool bounds how much work runs at once, how much may wait and how much
// memory it holds, and shares the cores among what runs. It knows nothing of routing.
//
// A request first gets a [Claim], through which it takes memory and workers.
// Invariant: it takes them in the order of [Budgets] and a worker last, and waits
// for nothing while it has a worker, so no two claims wait for each other.
package pool

import (
	"context"
	"errors"
	"sync/atomic"
	"time"
)

// spareClaims is how many requests may be under way beside those of the main lane.
const spareClaims = 1024

// The ways in which work is refused.
var (
	ErrCrowded     = errors.New("too many requests are under way")
	ErrQueueFull   = errors.New("the queue is full")
	ErrWaitedLong  = errors.New("the wait for a worker passed its limit")
	ErrNoMemory    = errors.New("no memory came free")
	ErrPoolClosing = errors.New("the pool is closing")
)

// Config sizes a pool.
type Config struct {
	// Workers and QueueSize are those of the main lane.
	Workers, QueueSize int
	// MaxWait is the longest that a request waits, for memory and workers together.
	MaxWait time.Duration
	// Cores is how many the main lane shares out, and the workers of the quick and read lanes.
	Cores int
	// Memory has the bytes of each budget; 0 is no limit.
	Memory [len(Budgets)]int64
}

// Pool admits requests. It is safe for concurrent use.
type Pool struct {
	lanes [len(Lanes)]lane
	// beside has a worker for a background task where the main lane has only
	// one, which stays free for the others.
	beside  lane
	budgets [len(Budgets)]budget
	cores   coreShares
	maxWait time.Duration

	claims     atomic.Int64
	mostClaims int64

	open  context.Context //nolint:containedctx // It ends when the pool closes.
	close context.CancelFunc
}

// New returns an idle pool.
func New(config Config) *Pool {
	p := &Pool{
		cores: coreShares{total: config.Cores}, maxWait: config.MaxWait, beside: newLane(1, 0),
		mostClaims: int64(config.Workers + config.QueueSize + spareClaims),
	}
	p.open, p.close = context.WithCancel(context.Background())
	p.lanes[Main] = newLane(config.Workers, config.QueueSize)
	p.lanes[Quick] = newLane(config.Cores, sideQueueSize)
	p.lanes[Read] = newLane(config.Cores, sideQueueSize)
	p.lanes[Remote] = newLane(remoteWorkers, sideQueueSize)
	p.lanes[Lookup] = newLane(remoteWorkers, sideQueueSize)
	for of, size := range config.Memory {
		p.budgets[of].resize(size)
	}
	return p
}

// Claim is one request's standing in the pool. It serves one goroutine.
type Claim struct {
	pool       *Pool
	background bool
	waited     time.Duration
	held       [len(Budgets)]int64
}

// Admit gives a claim to a request that a client waits for.
func (p *Pool) Admit() (*Claim, error) {
	// It is counted first, so that whoever closes the pool and then counts does not miss it.
	crowded, claim := p.claims.Add(1) > p.mostClaims, &Claim{pool: p}
	switch {
	case p.Closing():
		claim.Release()
		return nil, ErrPoolClosing
	case crowded:
		claim.Release()
		return nil, ErrCrowded
	}
	return claim, nil
}

// Background gives a claim to work that no client waits for. It takes no place in
// a queue, and waits until its context ends. Whoever brings such work keeps it to
// fewer claims than the main lane has workers, or to one.
func (p *Pool) Background() *Claim { return &Claim{pool: p, background: true} }

// Release ends a claim, and frees its memory.
func (c *Claim) Release() {
	for _, of := range Budgets {
		c.Shrink(of, 0)
	}
	if !c.background {
		c.pool.claims.Add(-1)
	}
}

// wait calls take with a context that ends once the claim may wait no longer,
// which is then the error overdue.
func (c *Claim) wait(ctx context.Context, overdue error, take func(context.Context) error) error {
	defer func(began time.Time) { c.waited += time.Since(began) }(time.Now())
	if c.background {
		return take(ctx)
	}
	waiting, stop := context.WithTimeout(ctx, c.pool.maxWait-c.waited)
	defer stop()
	defer context.AfterFunc(c.pool.open, stop)()
	switch err := take(waiting); {
	case err == nil:
		return nil
	case c.pool.Closing():
		return ErrPoolClosing
	case ctx.Err() != nil:
		return ctx.Err()
	default:
		return overdue
	}
}

// Close refuses the requests that wait and all new ones. Those that run go on.
func (p *Pool) Close() { p.close() }

// Closing reports whether Close has been called.
func (p *Pool) Closing() bool { return p.open.Err() != nil }

// Admitted counts the requests that are under way.
func (p *Pool) Admitted() int { return int(p.claims.Load()) }
