package server

import (
	"context"
	"errors"
	"net"
	"net/http"
	"runtime"
	"sync"
	"time"

	"go.uber.org/zap"

	"example.com/milkrun/internal/planner"
)

const (
	headerTimeout = 10 * time.Second
	// idleTimeout is longer than those of common gateways, so that they close first.
	idleTimeout = 120 * time.Second
	// flushTimeout is how long interrupted solves have to send their answers.
	flushTimeout = 2 * time.Second
	// heapFloor is allocated and never touched, since Go has no setting for a
	// least heap. Without it, small requests set off a collection every few dozen.
	heapFloor = 32 << 20
)

// Serve answers on the listener until the context ends. Then it refuses new
// work, puts its jobs back in the queue, gives running solves the grace period
// to finish, and after that has them answer with their best plan.
func (s *Server) Serve(ctx context.Context, listener net.Listener, grace time.Duration) error {
	defer runtime.KeepAlive(make([]byte, heapFloor))
	work, interrupt := context.WithCancelCause(context.WithoutCancel(ctx))
	defer interrupt(planner.ErrShutdown)
	web := &http.Server{
		Handler:           s,
		BaseContext:       func(net.Listener) context.Context { return work },
		ReadHeaderTimeout: headerTimeout,
		IdleTimeout:       idleTimeout,
		ErrorLog:          zap.NewStdLog(s.log),
	}
	defer s.startJobs(ctx)()
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	s.log.Info("shutting down", zap.Duration("grace", grace))
	s.pool.Close()
	s.drain(grace)
	interrupt(planner.ErrShutdown)

	flush, cancel := context.WithTimeout(context.WithoutCancel(ctx), flushTimeout)
	defer cancel()
	err := web.Shutdown(flush)
	if errors.Is(err, context.DeadlineExceeded) {
		return web.Close()
	}
	return err
}

// startJobs runs jobs until the context ends. The function that it returns
// stops them too, and waits until they are back in the queue.
func (s *Server) startJobs(ctx context.Context) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var working sync.WaitGroup
	if service := s.config.Jobs.Service; service != nil {
		working.Go(func() { service.Work(ctx, jobRunner{s}) })
	}
	return func() { cancel(); working.Wait() }
}

// drain waits for the running solves, at most for the grace period. The
// listener stays open meanwhile, so that clients get a 503 and not a reset.
func (s *Server) drain(grace time.Duration) {
	const poll = 10 * time.Millisecond
	for end := time.Now().Add(grace); (!s.pool.Idle() || s.answering.Load() > 0) && time.Now().Before(end); {
		time.Sleep(poll)
	}
}
