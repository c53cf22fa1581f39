package binpack

import (
	"cmp"
	"slices"
)

// bestFit packs by best-fit decreasing (Johnson, 1973): each item, largest
// first, goes to the fullest bin that takes it.
//
// It needs no search tree. A bin too full for the current item sleeps until
// the first item that fits it. It then has less room than any bin awake, so
// the bins awake form a stack with the best fit on top.
func (it items) bestFit() [][]int {
	const none = -1
	n := len(it.sizes)
	rooms := make([]int64, 0, n)
	binOf := make([]int, n)
	awake := make([]int, 0, n)
	firstSleeper := slices.Repeat([]int{none}, n+1) // by the item that wakes it
	nextSleeper := make([]int, n)                   // by bin
	for item, size := range it.sizes {
		woken := len(awake)
		for bin := firstSleeper[item]; bin != none; bin = nextSleeper[bin] {
			awake = append(awake, bin)
		}
		slices.SortFunc(awake[woken:], func(a, b int) int { return cmp.Compare(rooms[b], rooms[a]) })
		if len(awake) == 0 {
			awake = append(awake, len(rooms))
			rooms = append(rooms, it.capacity)
		}
		bin := awake[len(awake)-1]
		binOf[item] = bin
		rooms[bin] -= size
		if rooms[bin] < size {
			awake = awake[:len(awake)-1]
			waker := firstAtMost(it.sizes, rooms[bin])
			nextSleeper[bin], firstSleeper[waker] = firstSleeper[waker], bin
		}
	}
	return groupByBin(binOf, len(rooms))
}

func groupByBin(binOf []int, count int) [][]int {
	lengths := make([]int, count)
	for _, bin := range binOf {
		lengths[bin]++
	}
	bins := make([][]int, count)
	store := make([]int, len(binOf))
	for bin, length := range lengths {
		bins[bin], store = store[:0:length], store[length:]
	}
	for item, bin := range binOf {
		bins[bin] = append(bins[bin], item)
	}
	return bins
}
