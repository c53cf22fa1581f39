package binpack

import (
	"encoding/binary"
	"slices"
)

// stock counts items by kind. The items of a kind have the same size.
type stock struct {
	sizes    []int64 // falling, and all different
	counts   []int
	capacity int64
}

// pattern is what one bin holds: a kind for each item, in rising order.
type pattern []int

// key is the same for equal patterns only.
func (p pattern) key() string {
	key := make([]byte, 0, 32)
	for _, kind := range p {
		key = binary.AppendUvarint(key, uint64(kind))
	}
	return string(key)
}

func (it items) stock() stock {
	s := stock{capacity: it.capacity}
	for i, size := range it.sizes {
		if i == 0 || size != it.sizes[i-1] {
			s.sizes, s.counts = append(s.sizes, size), append(s.counts, 0)
		}
		s.counts[len(s.counts)-1]++
	}
	return s
}

// items lists what is in stock.
func (s stock) items() items {
	it := items{make([]int64, 0, len(s.sizes)), s.capacity}
	for kind, count := range s.counts {
		for range count {
			it.sizes = append(it.sizes, s.sizes[kind])
		}
	}
	return it
}

// patternOf describes a bin of the items that the stock was made from.
func (s stock) patternOf(it items, bin []int) pattern {
	p := make(pattern, len(bin))
	for i, item := range bin {
		p[i] = firstAtMost(s.sizes, it.sizes[item])
	}
	slices.Sort(p)
	return p
}

// deal fills each pattern with items that the stock was made from.
func (s stock) deal(it items, patterns []pattern) [][]int {
	dealt := make([]int, len(s.sizes))
	bins := make([][]int, len(patterns))
	for b, p := range patterns {
		for _, kind := range p {
			bins[b] = append(bins[b], firstAtMost(it.sizes, s.sizes[kind])+dealt[kind])
			dealt[kind]++
		}
	}
	return bins
}

// largest is the first kind in stock, or -1 if there is none.
func (s stock) largest() int {
	return slices.IndexFunc(s.counts, func(count int) bool { return count > 0 })
}

// adjust adds a pattern to the stock a number of times, which may be negative.
func (s stock) adjust(p pattern, times int) {
	for _, kind := range p {
		s.counts[kind] += times
	}
}

// has reports whether the stock has every item of a pattern.
func (s stock) has(p pattern) bool {
	for i, kind := range p {
		if beyond := i + s.counts[kind]; beyond < len(p) && p[beyond] == kind {
			return false
		}
	}
	return true
}

// worth is the value of the whole stock, given a value for each kind.
func (s stock) worth(values []int64) int64 {
	var sum int64
	for kind, count := range s.counts {
		sum += int64(count) * values[kind]
	}
	return sum
}

// room is what a pattern leaves of a bin.
func (s stock) room(p pattern) int64 {
	room := s.capacity
	for _, kind := range p {
		room -= s.sizes[kind]
	}
	return room
}

// hasBetween reports whether an item in stock has a size from low to high.
func (s stock) hasBetween(low, high int64) bool {
	for kind := firstAtMost(s.sizes, high); kind < len(s.sizes) && s.sizes[kind] >= low; kind++ {
		if s.counts[kind] > 0 {
			return true
		}
	}
	return false
}
