package server

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// spareThreads answer at once while solves keep every core busy. Without them a
	// request waits ten milliseconds for Go's scheduler at each of its steps.
	spareThreads = 2
	// heapFloor is allocated and never touched, since Go has no setting for a
	// least heap. Without it, small requests set off a collection every few dozen.
	heapFloor = 64 << 20
	// garbagePercent is half of Go's. The heap is mostly matrices, which are large and cost nothing to trace.
	garbagePercent = 50
)

// TuneRuntime fits Go's runtime to a server with so many cores and bytes of heap,
// until the function that it returns is called. GOGC and GOMEMLIMIT win over it.
func TuneRuntime(cores int, heap int64) (undo func()) {
	threads := runtime.GOMAXPROCS(cores + spareThreads)
	limit, percent := debug.SetMemoryLimit(-1), debug.SetGCPercent(garbagePercent)
	if os.Getenv("GOGC") != "" {
		debug.SetGCPercent(percent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(heap)
	}
	floor := make([]byte, min(heapFloor, heap/32))
	return func() {
		runtime.KeepAlive(floor)
		debug.SetMemoryLimit(limit)
		debug.SetGCPercent(percent)
		runtime.GOMAXPROCS(threads)
	}
}
