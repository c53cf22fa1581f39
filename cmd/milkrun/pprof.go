package main

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/pprof"
	"runtime"
	"sync"
	"time"

	"go.uber.org/zap"
)

// heapSampleBytes is Go's usual distance between the allocations that it samples.
const heapSampleBytes = 512 << 10

// serveProfiles serves Go's profiles until the function that it returns is called.
// It leaves out /debug/pprof/cmdline, since flags may hold keys.
func serveProfiles(ctx context.Context, addr string, headerTimeout time.Duration, log *zap.Logger) (stop func(), err error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
	if err != nil {
		return nil, fmt.Errorf("--pprof-addr: %w", err)
	}
	runtime.MemProfileRate = heapSampleBytes
	routes := http.NewServeMux()
	routes.HandleFunc("/debug/pprof/", pprof.Index)
	routes.HandleFunc("/debug/pprof/profile", pprof.Profile)
	routes.HandleFunc("/debug/pprof/symbol", pprof.Symbol)
	routes.HandleFunc("/debug/pprof/trace", pprof.Trace)
	web := &http.Server{Handler: routes, ReadHeaderTimeout: headerTimeout, ErrorLog: zap.NewStdLog(log)}
	log.Info("serving profiles", zap.Stringer("pprof_addr", listener.Addr()))
	var serving sync.WaitGroup
	serving.Go(func() { _ = web.Serve(listener) }) // it ends when it is closed
	return func() { web.Close(); serving.Wait() }, nil
}
