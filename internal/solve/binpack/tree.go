package binpack

// Branch and bound by bin completion (Korf, 2003), with the pattern LP as bound
// and guide. It answers one question: does the stock fit in so many bins?
//
// A node fills one bin, so each node is again a plain packing problem. It first
// tries the patterns that the LP uses, which makes the first descent a dive.
// Then it tries each pattern around the largest item, except those that
//   - are worth too little, by volume or by prices, for the rest to fit;
//   - an item from outside would improve, since the two can trade places;
//   - have failed at this node or above it, since any packing that had such a
//     bin would have been found there.
//
// A search that meets too many dead ends starts again with other choices and
// twice the patience. A stop or a restart is never taken for a failure.

import (
	"math/rand/v2"
	"slices"
)

// verdict is the answer to whether a stock fits in a number of bins.
type verdict int

const (
	refuted verdict = iota
	packed
	undecided
)

const (
	firstPatience    = 16  // dead ends before the first restart
	restartNoise     = 0.5 // how far a restart may stray from the LP's favourite
	maxSwapLength    = 12  // the longest pattern whose pairs are tested for dominance
	volumeTableBytes = 1 << 20
	bytesPerBan      = 96 // apart from the items
)

type tree struct {
	left     stock
	master   *master  // nil if the LP would be too large
	byVolume knapsack // serves every node that has no prices of its own
	pace     *meter
	rng      *rand.Rand
	spare    int64 // bytes that nodes may still claim
	nodes    int64

	path      []pattern
	banned    map[string]bool
	patience  int // dead ends left before a restart
	noise     float64
	rootBound int // may be well above the bins that were asked for
}

// newTree prepares a search of a stock within about so many bytes.
func newTree(s stock, bytes int64, rng *rand.Rand, pace *meter) *tree {
	t := &tree{left: s, pace: pace, rng: rng, spare: bytes, banned: map[string]bool{}}
	t.byVolume.pace = pace
	t.byVolume.tabulate(s, s.sizes, min(bytes/8, volumeTableBytes))
	t.spare -= t.byVolume.bytes()
	if len(s.sizes) <= maxRows && masterBytes(s) <= bytes/4 {
		t.master = newMaster(len(s.sizes), bytes/4, pace)
		t.spare -= bytes / 2
	}
	return t
}

// suggest starts the LP with known patterns, and those likely in a packing in
// so many bins.
func (t *tree) suggest(known []pattern, bins int) {
	if t.master == nil {
		return
	}
	seen := map[string]bool{}
	for _, p := range known {
		if key := p.key(); !seen[key] {
			seen[key] = true
			t.master.add(p)
		}
	}
	t.master.seed(t.byVolume.fork(t.left.volumePrices().leastPerBin(t.left, bins)))
}

// decide returns a packing in at most so many bins, or else a lower bound above
// that. If it is stopped it returns nil and 0.
func (t *tree) decide(bins int) (packing []pattern, bound int) {
	t.noise = 0
	for patience := firstPatience; packing == nil && bound == 0 && !t.pace.stopped; patience *= 2 {
		packing, bound = t.attempt(bins, patience)
		t.noise = restartNoise
	}
	return packing, bound
}

// attempt is like decide, but also gives up after so many dead ends.
func (t *tree) attempt(bins, patience int) (packing []pattern, bound int) {
	t.patience, t.path = patience, nil
	switch t.search(bins) {
	case packed:
		return t.path, 0
	case refuted:
		return nil, max(bins+1, t.rootBound)
	default:
		return nil, 0
	}
}

// search solves a node. It leaves t.left as it found it.
func (t *tree) search(bins int) verdict {
	t.nodes++
	if t.left.largest() < 0 {
		return packed
	}
	bound := t.bound(bins)
	if t.pace.stopped || t.patience <= 0 {
		return undecided
	}
	if len(t.path) == 0 {
		t.rootBound = bound
	}
	if bound > bins {
		t.patience--
		return refuted
	}
	n := node{tree: t, bins: bins}
	defer n.liftBans()
	return n.branch()
}

// bound is a number of bins that t.left needs, unless the meter has stopped. It
// does no more work than it takes to learn whether that is above bins.
func (t *tree) bound(bins int) int {
	if t.master == nil {
		rest := t.left.items()
		t.pace.spend(100 * len(rest.sizes))
		return rest.lowerBound(bins + 1)
	}
	if bound := t.left.volumePrices().bound(t.left); bound > bins {
		return bound
	}
	return t.master.solve(t.left, bins).bound(t.left)
}

// node is the state of one call of search.
type node struct {
	*tree
	bins int
	bans []string
}

// branch follows the LP first. If that fails, it solves the LP again, which the
// nodes below have changed, for the prices that narrow the other branches.
func (n *node) branch() verdict {
	if n.master == nil {
		return n.tryAllByVolume()
	}
	noise := func() float64 { return n.noise * n.rng.Float64() }
	if first := n.master.favourite(n.left, n.allowed, noise); first != nil {
		if v := n.try(first); v != refuted {
			return v
		}
		n.master.solve(n.left, n.bins)
	}
	allowance := n.spare / int64(2*n.bins)
	if allowance < leastTableBytes*int64(len(n.left.sizes)) {
		return n.tryAllByVolume()
	}
	p, _ := n.master.price(n.left)
	if n.pace.stopped {
		return undecided
	}
	k := &knapsack{pace: n.pace, need: p.leastPerBin(n.left, n.bins)}
	k.tabulate(n.left, p.values, allowance)
	n.spare -= k.bytes()
	defer func() { n.spare += k.bytes() }()
	return n.tryAll(k)
}

func (n *node) tryAllByVolume() verdict { return n.tryAll(n.byVolume.fork(n.leastLoad())) }

// leastLoad is what each bin holds at least, if the rest is to fit.
func (n *node) leastLoad() int64 { return n.left.volumePrices().leastPerBin(n.left, n.bins) }

// tryAll tries each bin for the largest item that k finds and a packing may need.
func (n *node) tryAll(k *knapsack) verdict {
	mostRoom := n.left.capacity - n.leastLoad()
	v := refuted
	k.each(n.left.largest(), func(bin pattern, _ int64) bool {
		if n.left.room(bin) <= mostRoom && !n.dominated(bin) && n.allowed(bin) {
			v = n.try(slices.Clone(bin))
		}
		return v == refuted
	})
	if v == refuted && n.pace.stopped {
		return undecided
	}
	return v
}

// try searches below a bin, and bans it if that fails.
func (n *node) try(bin pattern) verdict {
	n.path = append(n.path, bin)
	n.left.adjust(bin, -1)
	v := n.search(n.bins - 1)
	n.left.adjust(bin, 1)
	if v == refuted {
		n.path = n.path[:len(n.path)-1]
		n.ban(bin)
	}
	return v
}

func (n *node) ban(bin pattern) {
	if key := bin.key(); n.spare >= banBytes(key) {
		n.spare -= banBytes(key)
		n.banned[key], n.bans = true, append(n.bans, key)
	}
}

func (n *node) liftBans() {
	for _, key := range n.bans {
		n.spare += banBytes(key)
		delete(n.banned, key)
	}
}

func banBytes(key string) int64 { return int64(bytesPerBan + len(key)) }

func (t *tree) allowed(bin pattern) bool { return !t.banned[bin.key()] }

// dominated reports whether an item from outside can join a bin, replace a
// smaller item, or replace two that are no larger together. The first item
// stays. Among the packings, take one whose bin with that item is fullest, and
// then has the fewest items: that bin is not dominated.
func (t *tree) dominated(bin pattern) bool {
	s := t.left
	s.adjust(bin, -1)
	defer s.adjust(bin, 1)
	t.pace.spend(len(s.sizes) + 50*len(bin))
	room := s.room(bin)
	if s.hasBetween(1, room) {
		return true
	}
	for i := 1; i < len(bin); i++ {
		size := s.sizes[bin[i]]
		if s.hasBetween(size+1, size+room) {
			return true
		}
		for j := 1; j < i && len(bin) <= maxSwapLength; j++ {
			if pair := size + s.sizes[bin[j]]; s.hasBetween(pair, pair+room) {
				return true
			}
		}
	}
	return false
}
