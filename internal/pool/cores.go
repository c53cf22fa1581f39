package pool

import (
	"slices"
	"sync"
	"sync/atomic"
)

// coreShares deals the cores out anew whenever a task starts or ends.
type coreShares struct {
	total int

	mutex  sync.Mutex
	shares []*share // those that want the fewest cores first
}

type share struct {
	most  int
	cores atomic.Int64
}

func (s *share) current() int { return int(s.cores.Load()) }

func (c *coreShares) join(most int) *share {
	if most <= 0 || most > c.total {
		most = c.total
	}
	joined := &share{most: most}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	position, _ := slices.BinarySearchFunc(c.shares, most, func(s *share, most int) int { return s.most - most })
	c.shares = slices.Insert(c.shares, position, joined)
	c.deal()
	return joined
}

func (c *coreShares) leave(left *share) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.shares = slices.DeleteFunc(c.shares, func(s *share) bool { return s == left })
	c.deal()
}

// deal gives each task an equal part, and at least one core. What a modest
// task leaves goes to the others.
func (c *coreShares) deal() {
	free := c.total
	for dealt, s := range c.shares {
		cores := max(1, min(s.most, free/(len(c.shares)-dealt)))
		s.cores.Store(int64(cores))
		free -= cores
	}
}
