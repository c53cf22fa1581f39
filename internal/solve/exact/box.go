package exact

import (
	"slices"

	"example.com/milkrun/internal/solve/cvrp"
)

// The duals of an LP with long routes swing widely, and the columns that are priced at them are of little use. So a
// box holds each stop's dual near its last good value. Where the LP's optimum presses on a wall, the box
// moves there, and that wall moves further out (Marsten, Hogan and Blankenship, 1975). Once no
// wall is pressed, the solution is that of the LP without them. No bound rests on the box.

// wall is a column that serves a stop once more, or with a sign of -1 once less. Its cost keeps the stop's dual within a width of the center.
type wall struct {
	stop                uint16
	sign, center, width float64
}

func (b *wall) cost() float64 { return b.sign*b.center + b.width }

const (
	// A new box is boxWidth times as wide as the gap is for each stop. The gap counts as leastGap at least.
	boxWidth, leastGap = 15, 0.003
	// A wall that is pressed goes boxGrowth times as far out. Beyond widestBox, only a slip of the simplex can press it.
	boxGrowth, widestBox = 4, 1e6
)

// setBox puts a new box round some duals, of which the first are those of the places.
func (w *Worker) setBox(center []float64) {
	m, width := w.master, boxWidth*max(w.openGap()/max(w.cutoffInLP(), 1), leastGap)
	center = slices.Clone(center)
	for place := range center {
		center[place] = min(center[place], m.relief) // Else relief and a wall together would gain without end.
	}
	if m.moveWalls(center, func(*wall, bool) float64 { return width }) {
		return
	}
	var walls []*column
	for stop := cvrp.Depot + 1; stop < m.places; stop++ {
		for _, sign := range [2]float64{1, -1} {
			walls = append(walls, &column{kind: wallColumn, wall: &wall{uint16(stop), sign, center[stop], width}})
		}
	}
	m.addColumns(walls)
}

// followDuals moves the box to the duals, and widens it where they press on it.
func (m *master) followDuals() {
	m.moveWalls(m.duals(), func(old *wall, pressed bool) float64 {
		if pressed {
			return boxGrowth * old.width
		}
		return old.width
	})
}

// moveWalls reports whether there are any.
func (m *master) moveWalls(center []float64, width func(old *wall, pressed bool) float64) (found bool) {
	for j, c := range m.columns {
		if c.kind == wallColumn {
			moved := &wall{c.wall.stop, c.wall.sign, center[c.wall.stop], width(c.wall, m.program.Value(j) > tolerance)}
			m.columns[j], found = &column{kind: wallColumn, wall: moved}, true
			m.program.SetCost(j, moved.cost())
		}
	}
	return found
}

// pressure is how far the solution is from serving each stop once.
func (m *master) pressure() (sum float64) {
	for j, c := range m.columns {
		if value := m.program.Value(j); c.kind == wallColumn && value > tolerance && c.wall.width < widestBox {
			sum += value
		}
	}
	return sum
}
