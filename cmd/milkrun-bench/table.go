package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"example.com/milkrun/api"
)

// row is one instance under one seed.
type row struct {
	instance  instance
	seed      int64
	own, peer result
}

// table prints each row as it comes, since a run can take an hour.
type table struct {
	out      io.Writer
	withPeer bool
	rows     []row
}

const (
	ownColumns  = "%-30s %4s  %-13s %6s %12s %8s %7s %8s"
	peerColumns = "  | %6s %12s %8s  %s"
)

func (t *table) printHeader() {
	fmt.Fprintf(t.out, ownColumns, "instance", "seed", "status", "routes", "cost", "above %", "gap %", "seconds")
	if t.withPeer {
		fmt.Fprintf(t.out, peerColumns, "routes", "cost", "above %", "peer")
	}
	fmt.Fprintln(t.out)
}

func (t *table) add(r row) {
	t.rows = append(t.rows, r)
	routes, cost, above := r.own.cells(r.instance.best)
	gap := "-"
	if r.own.found != nil {
		gap = fmt.Sprintf("%.2f", 100*r.own.gap)
	}
	fmt.Fprintf(t.out, ownColumns, r.instance.name(), strconv.FormatInt(r.seed, 10), r.own.status,
		routes, cost, above, gap, fmt.Sprintf("%.3f", r.own.seconds))
	if t.withPeer {
		routes, cost, above = r.peer.cells(r.instance.best)
		fmt.Fprintf(t.out, peerColumns, routes, cost, above, r.peer.status)
	}
	if r.own.rulesOut(r.instance.best) {
		fmt.Fprint(t.out, "  FALSE PROOF")
	}
	fmt.Fprintln(t.out)
}

func (r result) cells(best *score) (routes, cost, above string) {
	routes, cost, above = "-", "-", "-"
	if r.found != nil {
		routes, cost = strconv.Itoa(r.found.routes), strconv.FormatFloat(r.found.cost, 'f', -1, 64)
	}
	if percent, ok := r.above(best); ok {
		above = fmt.Sprintf("%.3f", percent)
	}
	return routes, cost, above
}

// above is the percentage by which the cost exceeds the best known. A plan
// with more routes than were needed cannot be compared by cost.
func (r result) above(best *score) (percent float64, ok bool) {
	if best == nil || best.cost == 0 || r.found == nil || r.fewest && r.found.routes > best.routes {
		return 0, false
	}
	return 100 * (r.found.cost/best.cost - 1), true
}

// rulesOut reports whether the result claims that the best known answer cannot exist.
func (r result) rulesOut(best *score) bool {
	const rounding = 1e-4
	if best == nil || r.bound == nil {
		return best != nil && r.status == string(api.CodeInfeasible)
	}
	sameKind := !r.fewest || r.found.routes == best.routes
	return r.bound.routes > best.routes || sameKind && r.bound.cost > best.cost+rounding
}

// summarise prints the totals, and fails if a proof contradicts a known answer.
func (t *table) summarise() error {
	var proven, falseProofs int
	var own, peer, gaps, seconds, peerSeconds []float64
	for _, r := range t.rows {
		if r.own.status == string(api.StatusOptimal) {
			proven++
		}
		if r.own.rulesOut(r.instance.best) {
			falseProofs++
		}
		if percent, ok := r.own.above(r.instance.best); ok {
			own = append(own, percent)
		}
		if percent, ok := r.peer.above(r.instance.best); ok {
			peer = append(peer, percent)
		}
		if r.own.found != nil {
			gaps = append(gaps, 100*r.own.gap)
		}
		if r.peer.found != nil {
			peerSeconds = append(peerSeconds, r.peer.seconds)
		}
		seconds = append(seconds, r.own.seconds)
	}
	fmt.Fprintf(t.out, "\nproven: %d of %d\n", proven, len(t.rows))
	t.printMean("mean above best known", own)
	if t.withPeer {
		t.printMean("peer's mean above best known", peer)
		t.printMatches()
	}
	t.printMean("mean gap", gaps)
	t.printMedian("median seconds", seconds)
	t.printMedian("peer's median seconds, with its start-up", peerSeconds)
	if falseProofs > 0 {
		return fmt.Errorf("%d proofs contradict best.csv", falseProofs)
	}
	return nil
}

func (t *table) printMean(title string, percents []float64) {
	if len(percents) == 0 {
		fmt.Fprintf(t.out, "%s: -\n", title)
		return
	}
	var sum float64
	for _, percent := range percents {
		sum += percent
	}
	fmt.Fprintf(t.out, "%s: %.3f%% (over %d of %d)\n", title, sum/float64(len(percents)), len(percents), len(t.rows))
}

func (t *table) printMedian(title string, values []float64) {
	if count := len(values); count > 0 {
		slices.Sort(values)
		fmt.Fprintf(t.out, "%s: %.3f\n", title, (values[(count-1)/2]+values[count/2])/2)
	}
}

// printMatches counts, of the instances that the peer has a plan for, those where milkrun's is no worse.
func (t *table) printMatches() {
	var matched, compared int
	for _, r := range t.rows {
		own, peer := r.own.found, r.peer.found
		switch {
		case peer == nil:
			continue
		case own == nil || r.own.fewest && own.routes > peer.routes:
		case r.own.fewest && own.routes < peer.routes || own.cost <= peer.cost+1e-6:
			matched++
		}
		compared++
	}
	fmt.Fprintf(t.out, "as cheap as the peer: %d of %d\n", matched, compared)
}
