package walks

// The inner loops, as they are for any processor. On amd64 they have twins that work on a whole cell at once.

// extendPortable makes each arrival's cell in a row the least of its cell in an earlier row, or the same one, and
// the walks over its links. The rows are given by their first cells. It reports whether a link lowered any cost.
func extendPortable(cells []cell, earlier, row int, level int32, arrivals []arrival, links []link) (lowered bool) {
	for _, in := range arrivals {
		before := cells[earlier+int(in.node)]
		own := before
		if uint16(level)-in.open <= in.span {
			for i := in.first; i < in.end; i++ {
				if l := &links[i]; uint16(level)-l.open <= l.span {
					own.lower(&cells[row+int(l.offset)], l)
				}
			}
		}
		cells[row+int(in.node)], lowered = own, lowered || own != before
	}
	return lowered
}

func (c *cell) lower(source *cell, l *link) {
	if source[anyMemory]+l.cost >= c[0] { // A larger set never costs more.
		return
	}
	for set, earlier := range &l.sets {
		if earlier != barred {
			c[set] = min(c[set], source[earlier&anyMemory]+l.cost)
		}
	}
}

// joinPortable lowers each node's costs by the walks that have one set on the way there and none of it on
// the way home. Where it does, it notes the level.
func joinPortable(costs, levels, there, home []cell, level int32) {
	for node := range costs {
		for set, cost := range &there[node] {
			if cost += home[node][anyMemory&^set]; cost < costs[node][set] {
				costs[node][set], levels[node][set] = cost, level
			}
		}
	}
}

// leastSumPortable is the least sum of two costs at the same index. The first list is not empty, and the second is no shorter.
func leastSumPortable(a, b []int32) int32 {
	least := a[0] + b[0]
	for i, cost := range b[:len(a)] {
		least = min(least, a[i]+cost)
	}
	return least
}
