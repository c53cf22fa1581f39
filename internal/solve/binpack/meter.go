package binpack

// workPerCall is the work between two calls of a meter's proceed function. A
// unit of work is about a nanosecond.
const workPerCall = 100_000

// meter paces a method by the work that it does, never by the clock, so that
// a seed always gives the same run.
type meter struct {
	proceed func() bool
	pending int
	stopped bool
}

// spend records work and reports whether to go on. Once false, it stays false.
func (m *meter) spend(work int) bool {
	m.pending += work
	if m.pending >= workPerCall && !m.stopped {
		m.pending = 0
		m.stopped = !m.proceed()
	}
	return !m.stopped
}
