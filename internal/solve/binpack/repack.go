package binpack

// The local search from above. It empties bins into a pool until the pool would
// have to fit in one bin for the packing to be better, and then trades a few
// items at a time between the pool and a bin, never overfilling one (after
// Buljubašić and Vasquez, 2016).
//
// A trade must move weight out of the pool. An item's weight starts as its size,
// so trades make bins fuller. When none is left, the items in the pool gain
// weight, so those that are hard to place push out those that are easy. Tight
// fits need small gains and awkward items need large ones, so the search runs in
// spells, each with fresh weights and a boldness of its own.

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

const (
	enoughLots    = 64 // subsets of one heap that are looked at
	lotPlaces     = 32 // items of one heap that they are drawn from
	shortestSpell = 50 // in raises
	firstBoldness = 4
	mostBoldness  = 32
)

type repacker struct {
	items
	rng     *rand.Rand
	bins    []heap
	pool    heap
	weights []float64

	offers []lot // the pool's best lots, by rising size and weight
	lots   []lot
	next   int // the bin to look at
	idle   int // bins looked at since the last trade or raise

	raises   int
	spellEnd int
	boldness float64 // the largest raise, in units of the mean room in a bin
}

// heap is the content of a bin or of the pool.
type heap struct {
	items []int
	load  int64
}

// lot is a few items of a heap, given as a bit for each place in it.
type lot struct {
	size   int64
	weight float64
	places uint32
}

// newRepacker starts from a packing in three bins or more.
func newRepacker(it items, bins [][]int, rng *rand.Rand) *repacker {
	r := &repacker{items: it, rng: rng, weights: make([]float64, len(it.sizes))}
	for _, bin := range bins {
		h := heap{items: slices.Clone(bin)}
		for _, item := range bin {
			h.load += it.sizes[item]
		}
		r.bins = append(r.bins, h)
	}
	r.dissolveLightest()
	r.aimLower()
	return r
}

// aimLower gives up one more bin.
func (r *repacker) aimLower() {
	r.dissolveLightest()
	r.raises = 0
	r.startSpell(firstBoldness)
	r.listOffers()
}

// startSpell resets the weights. Spells grow slowly longer.
func (r *repacker) startSpell(boldness float64) {
	for item, size := range r.sizes {
		r.weights[item] = float64(size)
	}
	r.boldness, r.spellEnd = boldness, r.raises+shortestSpell+r.raises/16
}

func (r *repacker) dissolveLightest() {
	lightest := 0
	for b, bin := range r.bins {
		if bin.load < r.bins[lightest].load {
			lightest = b
		}
	}
	r.pool.items = append(r.pool.items, r.bins[lightest].items...)
	r.pool.load += r.bins[lightest].load
	r.bins = slices.Delete(r.bins, lightest, lightest+1)
}

// run searches for about so much work, and returns a packing with fewer bins
// than the last, or nil.
func (r *repacker) run(work int) [][]int {
	for work > 0 && r.pool.load > r.capacity {
		r.next = (r.next + 1) % len(r.bins)
		traded := r.trade(&r.bins[r.next])
		work -= 20 + 15*len(r.lots)
		if r.idle++; traded || r.idle >= len(r.bins) {
			if !traded {
				r.raiseWeights()
			}
			r.listOffers()
			r.idle = 0
			work -= 80 * len(r.lots)
		}
	}
	if r.pool.load > r.capacity {
		return nil
	}
	var bins [][]int
	for _, h := range append(r.bins, r.pool) {
		if len(h.items) > 0 {
			bins = append(bins, slices.Clone(h.items))
		}
	}
	return bins
}

func (r *repacker) raiseWeights() {
	var room float64
	for _, bin := range r.bins {
		room += float64(r.capacity - bin.load)
	}
	most := r.boldness * room / float64(len(r.bins))
	for _, item := range r.pool.items {
		r.weights[item] += most * r.rng.Float64()
	}
	if r.raises++; r.raises >= r.spellEnd {
		r.startSpell(math.Pow(mostBoldness, r.rng.Float64()))
	}
}

// listLots sets r.lots to subsets of a heap, those with the fewest items first.
// A heap with too many is shuffled, so that each has its chance.
func (r *repacker) listLots(h *heap) {
	if len(h.items) >= bits.Len(enoughLots) {
		r.rng.Shuffle(len(h.items), func(i, j int) { h.items[i], h.items[j] = h.items[j], h.items[i] })
	}
	items := h.items[:min(len(h.items), lotPlaces)]
	lots := r.lots[:0]
	lots = append(lots, lot{})
	for i := 0; i < len(lots) && len(lots) < enoughLots; i++ {
		base := lots[i]
		for place := bits.Len32(base.places); place < len(items); place++ {
			item := items[place]
			lots = append(lots, lot{base.size + r.sizes[item], base.weight + r.weights[item], base.places | 1<<place})
		}
	}
	r.lots = lots
}

// listOffers keeps the lots of the pool that outweigh every smaller one.
func (r *repacker) listOffers() {
	r.listLots(&r.pool)
	slices.SortFunc(r.lots, func(a, b lot) int { return cmp.Compare(a.size, b.size) })
	r.offers = append(r.offers[:0], r.lots[0])
	for _, l := range r.lots {
		if l.weight > r.offers[len(r.offers)-1].weight {
			r.offers = append(r.offers, l)
		}
	}
}

// bestOffer is the heaviest lot of the pool that fits in room. The binary search
// masks by a sign bit, since a branch there could not be predicted.
func (r *repacker) bestOffer(room int64) *lot {
	low := 0
	for n := len(r.offers); n > 1; n -= n / 2 {
		low += n / 2 & int((r.offers[low+n/2].size-room-1)>>63)
	}
	return &r.offers[low]
}

// trade makes the best exchange between a bin and the pool, if any gains weight.
func (r *repacker) trade(bin *heap) bool {
	r.listLots(bin)
	var out, in *lot
	gain := 0.0
	for i := range r.lots {
		l := &r.lots[i]
		if offer := r.bestOffer(r.capacity - bin.load + l.size); offer.weight-l.weight > gain {
			out, in, gain = l, offer, offer.weight-l.weight
		}
	}
	if in == nil {
		return false
	}
	bin.give(*out, &r.pool)
	r.pool.give(*in, bin)
	return true
}

// give moves a lot to the end of another heap, whose lots stay valid.
func (h *heap) give(l lot, to *heap) {
	for places := l.places; places != 0; {
		place := bits.Len32(places) - 1
		places &^= 1 << place
		to.items = append(to.items, h.items[place])
		h.items = slices.Delete(h.items, place, place+1)
	}
	h.load -= l.size
	to.load += l.size
}
