//go:build !purego

package walks

import "golang.org/x/sys/cpu"

var hasAVX2, hasAVX512 = cpu.X86.HasAVX2, cpu.X86.HasAVX512F

//go:noescape
func extendAVX512(earlier, row *cell, level int32, arrivals []arrival, links []link) bool

//go:noescape
func extendAVX2(earlier, row *cell, level int32, arrivals []arrival, links []link) bool

//go:noescape
func joinAVX2(costs, levels, there, home []cell, level int32)

//go:noescape
func leastSumAVX2(a, b []int32) int32

func extend(cells []cell, earlier, row int, level int32, arrivals []arrival, links []link) bool {
	switch {
	case hasAVX512:
		return extendAVX512(&cells[earlier], &cells[row], level, arrivals, links)
	case hasAVX2:
		return extendAVX2(&cells[earlier], &cells[row], level, arrivals, links)
	}
	return extendPortable(cells, earlier, row, level, arrivals, links)
}

func join(costs, levels, there, home []cell, level int32) {
	if count := len(costs); hasAVX2 && count > 0 {
		joinAVX2(costs, levels[:count], there[:count], home[:count], level)
	} else {
		joinPortable(costs, levels, there, home, level)
	}
}

func leastSum(a, b []int32) int32 {
	if hasAVX2 && len(a) >= 8 {
		return leastSumAVX2(a, b[:len(a)])
	}
	return leastSumPortable(a, b)
}
