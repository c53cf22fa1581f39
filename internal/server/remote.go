package server

// A request waits for the geocoder and the map service in lanes that take no worker from the solver.

import (
	"context"
	"time"

	"go.uber.org/zap"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

// mapUser is a request that may need road times.
type mapUser interface {
	NeedsMap() bool
	AskMap(context.Context) error
}

// askMap gets a request's road times, if it needs any.
func (s *Server) askMap(ctx context.Context, claim *pool.Claim, routing mapUser) error {
	if routing == nil || !routing.NeedsMap() {
		return nil
	}
	return s.awaitService(ctx, claim, pool.Remote, "map_seconds", func() error {
		defer func(began time.Time) { s.metrics.mapTime.Observe(time.Since(began).Seconds()) }(time.Now())
		return routing.AskMap(ctx)
	})
}

// lookUp locates a request's addresses. It comes before perform, so that the wait holds no memory of a solve's either.
func (s *Server) lookUp(ctx context.Context, claim *pool.Claim, routing *planner.Routing, tell func(api.Lookup)) error {
	if !routing.NeedsLookup() {
		return nil
	}
	return s.askGeocoder(ctx, claim, func() error { return routing.LookUp(ctx, tell) })
}

func ignoreProgress(api.Lookup) {}

func (s *Server) askGeocoder(ctx context.Context, claim *pool.Claim, ask func() error) error {
	return s.awaitService(ctx, claim, pool.Lookup, "geocoder_seconds", ask)
}

// awaitService logs under a name how long the service took, and how it failed.
func (s *Server) awaitService(ctx context.Context, claim *pool.Claim, lane pool.Lane, logAs string, ask func() error) error {
	return claim.Do(ctx, pool.Task{Lane: lane, Run: func(grant pool.Grant) error {
		s.metrics.queueWait.WithLabelValues(lane.String()).Observe(grant.Waited.Seconds())
		began := time.Now()
		err := ask()
		annotate(ctx, zap.Float64(logAs, time.Since(began).Seconds()))
		if err != nil && problemOf(err).Code == api.CodeMapService {
			annotate(ctx, zap.String("map_error", problemOf(err).Detail)) // It names no place, no address and no URL.
		}
		return err
	}})
}
