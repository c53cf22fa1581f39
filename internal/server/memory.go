package server

// What a request takes from the pool's budgets before it has a worker.

import (
	"context"
	"fmt"

	"github.com/dustin/go-humanize"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

const (
	// textGrowth bounds the memory that parsing takes for each byte of text. The worst
	// is half of a symmetric matrix, where two bytes fill two cells.
	textGrowth = 8
	// smallBody is the most that takes nothing of the budgets, and so never waits
	// behind large bodies. The number of claims bounds the sum of those.
	smallBody = 64 << 10
	// smallText is the same for what is made of a body: a request or an answer.
	smallText = textGrowth * smallBody
	// smallSolve is the same for a solve. The number of workers bounds the sum of those.
	smallSolve = 4 << 20
)

// parseMemory is the most that reading and validating a text of some size takes.
func parseMemory(size int64, limits format.Limits) int64 {
	// A stop takes the same room however few of its fields are given.
	const stopBytes, shortestStop = 3 << 10, int64(len(`{"demand":1},`))
	return textGrowth*size + stopBytes*min(size/shortestStop, int64(limits.Stops))
}

// reserveText waits for memory to parse a text in, in place of what the claim had for that.
func reserveText(ctx context.Context, claim *pool.Claim, memory int64) error {
	if claim.Shrink(pool.Requests, 0); memory <= smallText {
		return nil
	}
	return claim.Reserve(ctx, pool.Requests, memory)
}

// shortOfMemoryError has the bytes that [Server.parse] must wait for.
type shortOfMemoryError int64

func (e shortOfMemoryError) Error() string { return fmt.Sprintf("it needs %d bytes", int64(e)) }

// holdParsed leaves a claim with just the memory for what is made of its body, which may be far more than the
// body took: a hundred bytes can split a stop into thousands. It is called while the body is parsed, and so cannot wait.
func holdParsed(claim *pool.Claim, memory int64) error {
	if claim.Shrink(pool.Requests, memory); memory > smallText && claim.Extend(pool.Requests, memory) != nil {
		return shortOfMemoryError(memory)
	}
	return nil
}

// holdTask holds the memory of a valid request, unless it could never run.
func (s *Server) holdTask(claim *pool.Claim, needs planner.Needs) error {
	if err := s.refuseOversize(needs); err != nil {
		return err
	}
	return holdParsed(claim, needs.Held)
}

// fitCores gives a task as many of the cores that it wants as there could be memory for, and the memory that it then needs.
func (s *Server) fitCores(needs planner.Needs) (cores int, memory int64) {
	if cores = s.config.Pool.Cores; needs.MaxCores > 0 {
		cores = min(cores, needs.MaxCores)
	}
	if size := s.pool.Size(pool.Solves); size > 0 && needs.PerCore > 0 {
		cores = max(1, min(cores, int((size-needs.Memory)/needs.PerCore)))
	}
	return cores, needs.Memory + int64(cores)*needs.PerCore
}

// refuseOversize refuses what could never run within the process's memory.
func (s *Server) refuseOversize(needs planner.Needs) error {
	if size := s.pool.Size(pool.Solves); size > 0 && needs.Memory > size {
		return fault.Newf(api.CodeTooLarge, "a request of this size needs about %s to solve, and the server has %s for that; send fewer stops, or raise --memory and the container's limit",
			humanize.IBytes(uint64(needs.Memory)), humanize.IBytes(uint64(size)))
	}
	return nil
}
