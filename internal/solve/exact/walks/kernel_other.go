//go:build !amd64 || purego

package walks

func extend(cells []cell, earlier, row int, level int32, arrivals []arrival, links []link) bool {
	return extendPortable(cells, earlier, row, level, arrivals, links)
}

func join(costs, levels, there, home []cell, level int32) {
	joinPortable(costs, levels, there, home, level)
}

func leastSum(a, b []int32) int32 { return leastSumPortable(a, b) }
