package server

import (
	"testing"

	"go.uber.org/zap"

	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

func TestASolveGetsTheCoresThatThereIsMemoryFor(t *testing.T) {
	config := testConfig()
	config.Pool.Cores, config.Pool.Memory[pool.Solves] = 8, 1000
	s := New(config, zap.NewNop())
	for _, c := range []struct {
		needs   planner.Needs
		cores   int
		memory  int64
		refused bool
	}{
		{planner.Needs{Memory: 100}, 8, 100, false},
		{planner.Needs{Memory: 100, PerCore: 10, MaxCores: 3}, 3, 130, false},
		{planner.Needs{Memory: 100, PerCore: 200}, 4, 900, false},
		{planner.Needs{Memory: 100, PerCore: 2000}, 1, 2100, false},
		{planner.Needs{Memory: 1100, PerCore: 10}, 1, 1110, true},
	} {
		cores, memory := s.fitCores(c.needs)
		if err := s.refuseOversize(c.needs); cores != c.cores || memory != c.memory || (err != nil) != c.refused {
			t.Errorf("%+v: got %d cores, %d bytes and %v", c.needs, cores, memory, err)
		}
	}
}
