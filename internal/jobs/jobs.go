// Package jobs keeps long solves in NATS JetStream, embedded or shared, so that
// they outlive their request and their process.
//
// A job is three things. Its record is the truth: every change to it is a
// compare-and-set, and a finished record never changes. Its ticket in a work
// queue brings it to a worker, and comes round again if the worker stops renewing
// it. Its request and its best plan are blobs, which the record names.
//
// The record is written last when a job is accepted, and removed first when it
// is deleted. So a crash leaves at worst a blob or a ticket that no record
// names, and those are swept up. A worker writes only while the record names it
// as the holder, so one that was taken for dead cannot finish a job twice.
package jobs

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/zap"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

const (
	// pollEvery is how soon a change to a record is noticed.
	pollEvery = 200 * time.Millisecond
	// checkEvery is how soon lost streams are made again, and Stats is current.
	checkEvery = time.Second
)

// Config is what the operator decides.
type Config struct {
	// DataDir is for the embedded NATS, which runs unless Remote has a URL.
	DataDir string
	Remote  Remote
	// Workers is how many jobs this process takes at once. It may be 0.
	Workers int
	// Backlog is the most jobs that are not finished.
	Backlog int
	// StoreSize is the bytes beyond which no job is accepted.
	StoreSize int64
	// Retention is how long a finished job is kept.
	Retention time.Duration
	// Lease is how long a worker may be silent before its job goes to another.
	Lease time.Duration
}

// Stats is for the metrics. The counts of events are this process's own.
type Stats struct {
	// Available says whether the last check reached the store.
	Available bool
	// Backlog and StoreBytes are of all processes, as of that check.
	Backlog, StoreBytes int64
	Running             int64

	Accepted, Refused, Done, Failed, Cancelled, TakenOver int64
}

// Service accepts jobs, answers for them and runs them. It is safe for concurrent use.
type Service struct {
	config Config
	log    *zap.Logger
	conn   *nats.Conn
	// hangUp closes the connection, and the embedded server if there is one.
	hangUp func()
	// store is nil until the streams exist.
	store atomic.Pointer[store]
	// arriving counts the bytes that are admitted, but not yet stored.
	arriving atomic.Int64

	stopKeeping context.CancelFunc
	keeping     sync.WaitGroup

	statsMutex sync.Mutex
	stats      Stats
}

// Open starts the embedded NATS, or connects to the remote one. A remote one
// that is down is no error: jobs are unavailable until it is up.
func Open(config Config, log *zap.Logger) (*Service, error) {
	s := &Service{config: config, log: log}
	var err error
	if config.Remote.URL == "" {
		s.conn, s.hangUp, err = embed(config.DataDir, log)
	} else {
		s.conn, s.hangUp, err = config.Remote.connect(log)
	}
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	s.stopKeeping = stop
	s.check(ctx)
	s.keeping.Go(func() {
		for pause(ctx, checkEvery) {
			s.check(ctx)
		}
	})
	s.keeping.Go(func() { s.keepSweeping(ctx) })
	return s, nil
}

// Close lets go of NATS. Work must have returned.
func (s *Service) Close() {
	s.stopKeeping()
	s.keeping.Wait()
	s.hangUp()
}

// Stats gives the numbers as they are now.
func (s *Service) Stats() Stats {
	s.statsMutex.Lock()
	defer s.statsMutex.Unlock()
	return s.stats
}

func (s *Service) count(change func(*Stats)) {
	s.statsMutex.Lock()
	defer s.statsMutex.Unlock()
	change(&s.stats)
}

// check measures the store, and sets it up if it is not there: NATS may have
// been down at the start, or have come back empty.
func (s *Service) check(ctx context.Context) {
	backlog, size, err := s.measure(ctx)
	if err != nil && s.conn.IsConnected() {
		var st *store
		if st, err = setUp(ctx, s.conn, s.config); err == nil {
			s.store.Store(st)
			backlog, size, err = s.measure(ctx)
		} else if ctx.Err() == nil {
			s.log.Warn("the job store cannot be set up; NATS needs JetStream, and as many servers as --nats-replicas", zap.Error(err))
		}
	}
	s.count(func(stats *Stats) {
		if stats.Available = err == nil; stats.Available {
			stats.Backlog, stats.StoreBytes = backlog, size
		}
	})
}

func (s *Service) measure(ctx context.Context) (backlog, size int64, err error) {
	st, err := s.reach()
	if err != nil {
		return 0, 0, err
	}
	if backlog, err = st.backlog(ctx); err != nil {
		return 0, 0, err
	}
	size, err = st.size(ctx)
	return backlog, size, err
}

var errNoStore = errors.New("NATS is not connected, or its streams are not set up")

// reach gives the store, or fails at once if it is known to be away.
func (s *Service) reach() (*store, error) {
	if st := s.store.Load(); st != nil && s.conn.IsConnected() {
		return st, nil
	}
	return nil, errNoStore
}

// explain words an error for the client. What is not a problem already is NATS's.
func (s *Service) explain(ctx context.Context, err error) error {
	if _, worded := errors.AsType[*api.Problem](err); worded || err == nil {
		return err
	}
	if errors.Is(context.Cause(ctx), context.Canceled) {
		return context.Canceled
	}
	if !errors.Is(err, errNoStore) {
		s.log.Warn("a call to the job store failed", zap.Error(err))
	}
	return fault.Newf(api.CodeUnavailable, "the job store (NATS) is not answering; try again after Retry-After, or use /v1/solve, which does not need it")
}

// pause waits, and reports whether the context is still alive.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-time.After(length):
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}
