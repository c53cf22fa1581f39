package binpack

// Reduction by dominance (Martello and Toth, 1990). If no set of items that
// fits beside an item is larger than the largest single one that does, then
// some best packing has those two alone in a bin: whatever shared the bin can
// trade places with that one.

import "slices"

// reduction splits items into bins that some best packing has, and the rest.
type reduction struct {
	fixed [][]int
	rest  items
	// origin gives the position before the reduction of each item in rest.
	origin []int
}

// reduce fixes what bins it can. The result is valid even if pace stops it.
func (it items) reduce(pace *meter) reduction {
	r := reduction{rest: items{slices.Clone(it.sizes), it.capacity}, origin: make([]int, len(it.sizes))}
	for i := range r.origin {
		r.origin[i] = i
	}
	for item := 0; item < len(r.origin) && pace.spend(len(r.origin)); {
		size, bin := r.rest.sizes[item], []int{r.origin[item]}
		partner, dominant := r.rest.bestPartner(item)
		if !dominant {
			item = firstAtMost(r.rest.sizes, size-1)
			continue
		}
		if partner < len(r.origin) {
			bin = append(bin, r.origin[partner])
			r.remove(max(item, partner))
			item = min(item, partner)
		}
		r.remove(item)
		r.fixed = append(r.fixed, bin)
	}
	return r
}

func (r *reduction) remove(item int) {
	r.rest.sizes = slices.Delete(r.rest.sizes, item, item+1)
	r.origin = slices.Delete(r.origin, item, item+1)
}

// complete turns a packing of the rest into one of all the items.
func (r *reduction) complete(bins [][]int) [][]int {
	all := slices.Grow(slices.Clone(r.fixed), len(bins))
	for _, bin := range bins {
		restated := make([]int, len(bin))
		for i, item := range bin {
			restated[i] = r.origin[item]
		}
		all = append(all, restated)
	}
	return all
}

// bestPartner returns the largest other item that fits beside item, or
// len(it.sizes) if none does, and whether it is sure that no set does better.
// The sets that it rules out may hold item itself, which errs on the safe side.
func (it items) bestPartner(item int) (partner int, dominant bool) {
	sizes, n := it.sizes, len(it.sizes)
	room := it.capacity - sizes[item]
	if partner = firstAtMost(sizes, room); partner == item {
		partner++
	}
	if partner == n || sizes[partner] == room {
		return partner, true
	}
	if n >= 3 && sizes[n-1]+sizes[n-2]+sizes[n-3] <= room {
		return partner, false
	}
	for large, small := firstAtMost(sizes, room-sizes[n-1]), n-1; large < small; {
		switch pair := sizes[large] + sizes[small]; {
		case pair > room:
			large++
		case pair > sizes[partner]:
			return partner, false
		default:
			small--
		}
	}
	return partner, true
}
