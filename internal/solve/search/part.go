package search

import (
	"math"
	"slices"

	"example.com/milkrun/internal/vrp"
)

// part is a problem of its own, cut from the whole and small enough for the cache.
// Its first nodes are depots, starts and ends. Every other is a stop or, with
// capacity alone, a run of stops that is kept together. Times and loads are exact.
// Costs are scaled, those of arcs to 32 bits; only the checker's are exact.
type part struct {
	*model
	nodes     []node
	sites     []site   // those of the nodes, side by side for the inner loops, with the least service of any vehicle
	traits    []traits // likewise
	firstStop int32
	nodeOf    []int32 // by stop; none unless it is the first of a node
	depotNode []int32 // by depot; none unless a class of the part loads there
	// demand and net are by node, then dimension. Net is by how much a visit raises the load.
	demand, net []int64
	near        [][]int32  // by node: itself, then its neighbours
	ranks       [][7]int32 // by node: its insertionRanks
	// reach is by node: the cost of the way to the last of its nearest neighbours.
	reach []float64
	// stopNodes lists the nodes from firstStop on.
	stopNodes []int32
	// tourClasses is by class, and nil for those that have no tour here.
	tourClasses []*tourClass
	metrics     []*metric
	// scale is the part's cost of one unit of true cost.
	scale float64
	// triangular says that a detour seems never to save much, so inserting only adds cost.
	triangular bool
	// simple is what isSimple said.
	simple bool
	// isWhole says that it has all of its model's stops and classes.
	isWhole    bool
	spareTails []tail // the memory of latestBegin
}

// none stands for no node or tour.
const none = -1

// site is the span of a node's windows, and its time apart from a setup that may be saved.
type site struct{ earliest, latest, service int64 }

// traits are what a stop asks of the trip that it is on.
type traits struct {
	ready int64
	vrp.Company
	delivers, collects bool // it has a demand, and a collection for the route's end
}

type node struct {
	site
	traits
	setup, due int64
	windows    []vrp.Window // nil unless there are several
	lateRate   float64
	partner    int32
	pickup     bool
	required   bool
	// Leaving it out adds lack to a solution's rank, and skipCost to its cost.
	lack     int64
	skipCost float64
	// remoteness is the time there and back from a depot, and weight its share of a full load.
	remoteness, weight float64
	arriveAt, leaveAt  int // places
	door, depot        int
	stops              []int
}

// newPart makes a part for runs of stops and for vehicles of some classes. Arcs
// that cost more than dearest are of no interest, and are cut off there.
func (m *model) newPart(runs [][]int, classes []int, dearest float64) *part {
	_, bits := math.Frexp(max(dearest, 1))
	pt := &part{
		model: m, scale: math.Ldexp(1, costBits-bits), tourClasses: make([]*tourClass, len(m.classes)),
		nodeOf: slices.Repeat([]int32{none}, len(m.problem.Stops)), depotNode: slices.Repeat([]int32{none}, len(m.problem.Depots)),
		nodes: make([]node, 0, len(runs)+4),
	}
	for _, index := range classes {
		if pt.tourClasses[index] == nil {
			pt.tourClasses[index] = pt.newTourClass(index)
		}
	}
	pt.firstStop = int32(len(pt.nodes))
	for i, run := range runs {
		pt.nodeOf[run[0]] = pt.firstStop + int32(i)
		pt.stopNodes = append(pt.stopNodes, pt.nodeOf[run[0]])
	}
	for _, run := range runs {
		pt.nodes = append(pt.nodes, pt.stopNode(run, len(runs)))
	}
	pt.loadGoods()
	pt.sites, pt.traits, pt.ranks = make([]site, len(pt.nodes)), make([]traits, len(pt.nodes)), make([][7]int32, len(pt.nodes))
	for i := range pt.nodes {
		pt.sites[i], pt.traits[i], pt.ranks[i] = pt.nodes[i].site, pt.nodes[i].traits, pt.nodes[i].insertionRanks()
		if stops := pt.nodes[i].stops; stops != nil && pt.problem.Stops[stops[0]].ByType != nil {
			pt.sites[i].service = pt.problem.Stops[stops[0]].LeastService()
		}
	}
	pt.loadNeighbours()
	for _, c := range pt.tourClasses {
		if c != nil {
			pt.admit(c)
		}
	}
	for _, metric := range pt.metrics {
		metric.prepare(pt)
	}
	pt.triangular, pt.simple = pt.seemsTriangular(), pt.isSimple()
	if !m.capacityOnly {
		pt.findReach()
	}
	return pt
}

// wholePart returns the whole problem as a part: an earlier one, unless its scale no longer suits some tours.
func (m *model) wholePart(earlier *part, tours []sequence) *part {
	dearest := m.dearestUseful(tours, m.absentFrom(tours))
	if earlier != nil && earlier.model == m && dearest*earlier.scale > 1<<costBits/32 && dearest*earlier.scale < 2<<costBits {
		return earlier
	}
	classes := make([]int, len(m.classes))
	for class := range classes {
		classes[class] = class
	}
	pt := m.newPart(alone(m.clustered(m.stops)), classes, dearest)
	pt.isWhole = true
	return pt
}

// alone makes each stop a run of its own.
func alone(stops []int) [][]int {
	runs := make([][]int, len(stops))
	for i := range stops {
		runs[i] = stops[i : i+1 : i+1]
	}
	return runs
}

func (pt *part) isStop(node int32) bool { return node >= pt.firstStop }

// terminal finds or adds the node of a start or an end.
func (pt *part) terminal(place int) int32 {
	index := slices.IndexFunc(pt.nodes, func(n node) bool { return n.depot == vrp.None && n.arriveAt == place })
	if index < 0 {
		index = len(pt.nodes)
		pt.nodes = append(pt.nodes, pt.nodeAt(place, vrp.AnyTime, 0))
	}
	return int32(index)
}

// loading finds or adds the node at which routes load at a depot.
func (pt *part) loading(depot int) int32 {
	if pt.depotNode[depot] == none {
		d := &pt.problem.Depots[depot]
		n := pt.nodeAt(d.Place, d.Window, d.Reload)
		n.depot, pt.depotNode[depot] = depot, int32(len(pt.nodes))
		pt.nodes = append(pt.nodes, n)
	}
	return pt.depotNode[depot]
}

func (pt *part) nodeAt(place int, window vrp.Window, service int64) node {
	window = window.Finite()
	return node{
		site: site{window.Earliest, window.Latest, service}, traits: traits{ready: -vrp.Forever},
		partner: none, arriveAt: place, leaveAt: place, door: pt.problem.Door(place), depot: vrp.None,
	}
}

func (pt *part) stopNode(run []int, stops int) node {
	p, stop := pt.problem, run[0]
	s := &p.Stops[stop]
	n := pt.nodeAt(s.Place, s.Span(), s.ServiceTime+s.SetupTime)
	if pt.sharesDoor[stop] {
		n.service, n.setup = s.ServiceTime, s.SetupTime
	}
	if len(s.Windows) > 1 {
		n.windows = s.Windows
	}
	if s.Partner() != vrp.None {
		n.partner, n.pickup = pt.nodeOf[s.Partner()], s.DeliverTo != vrp.None
	}
	n.stops, n.leaveAt = run, p.Stops[run[len(run)-1]].Place
	n.ready, n.due, n.lateRate = max(s.ReadyAt, n.ready), s.Due, pt.scale*s.LateRate.Float()
	n.Company, n.delivers, n.collects = s.Company, !s.Demand.IsZero(), s.CollectsForEnd()
	n.required, n.lack, n.skipCost = pt.required[stop], pt.lack(stop, stops), pt.scale*float64(s.SkipCost)
	table, depot := &p.Tables[p.Vehicles[0].Table], pt.nodes[0].leaveAt
	n.remoteness = float64(table.Leg(depot, n.arriveAt).Time) + float64(table.Leg(n.leaveAt, depot).Time)
	return n
}

func (pt *part) loadGoods() {
	p, size := pt.problem, len(pt.nodes)*pt.dimensions
	pt.demand, pt.net = make([]int64, max(size, len(pt.nodes))), make([]int64, size)
	for index := range pt.nodes {
		n := &pt.nodes[index]
		for _, stop := range n.stops {
			for dimension, weight := range pt.loadWeights {
				s, at := &p.Stops[stop], index*pt.dimensions+dimension
				pt.demand[at], pt.net[at] = pt.demand[at]+s.Demand.At(dimension), pt.net[at]+p.Net(s, dimension)
				n.weight += weight * float64(max(s.Demand.At(dimension), s.Collect.At(dimension))) / fullLoad
			}
		}
	}
}

func (pt *part) loadNeighbours() {
	ends := slices.Clone(pt.nodeOf)
	for _, node := range pt.stopNodes {
		stops := pt.nodes[node].stops
		ends[stops[len(stops)-1]] = node
	}
	pt.near = make([][]int32, len(pt.nodes))
	all := make([]int32, 0, len(pt.stopNodes)*(neighbourCount+1))
	for _, node := range pt.stopNodes {
		first := len(all)
		all = append(all, node)
		for _, stop := range pt.neighbours[pt.nodes[node].stops[0]] {
			if other := ends[stop]; other != none {
				all = append(all, other)
			}
		}
		pt.near[node] = all[first:]
	}
}

func (pt *part) findReach() {
	pt.reach = make([]float64, len(pt.nodes))
	for _, node := range pt.stopNodes {
		if near := pt.near[node]; len(near) >= nearNeighbours && pt.triangular {
			pt.reach[node] = float64(min(pt.metrics[0].visit(node, near[nearNeighbours-1]).cost, 1<<costBits))
		}
	}
}

// seemsTriangular tries the triangle inequality on stops and pairs of their neighbours.
func (pt *part) seemsTriangular() bool {
	var saved, direct int64
	cost := func(from, to int32) int64 { return int64(pt.metrics[0].visit(from, to).cost) }
	for _, node := range pt.stopNodes[:min(len(pt.stopNodes), eagerNodes)] {
		near := pt.near[node]
		for i := 2; i < min(len(near), 8); i++ {
			if from, to := near[i-1], near[i]; len(pt.nodes[node].stops) == 1 && from != to {
				direct += cost(from, to)
				saved += max(cost(from, to)-cost(from, node)-cost(node, to), 0)
			}
		}
	}
	return saved <= direct/20
}

// dearestUseful is a cost above which an arc can hardly be in a better solution
// than some tours, with round trips to a sample of some absent stops.
func (m *model) dearestUseful(tours []sequence, absent []int) float64 {
	p, total := m.problem, 0.0
	add := func(s sequence) {
		c := &m.classes[s.class]
		for from, to := range m.legs(s) {
			cost := c.LegCost(p.Tables[c.Table].Leg(from, to))
			if cost == vrp.NoRoad {
				cost = dearestFrom(p, &c.Vehicle, from)
			}
			total += float64(cost)
		}
		for stop := range s.stops {
			total += float64(c.PerServiceTime.Of(p.Stops[stop].MostService()))
		}
	}
	for _, s := range tours {
		add(s)
	}
	const sample = 40
	for i := 0; i < len(absent); i += 1 + len(absent)/sample {
		add(sequence{i % len(m.classes), absent[i : i+1]})
	}
	return 2 * total
}

// dearestFrom is the cost of the dearest road that leaves a place.
func dearestFrom(p *vrp.Problem, v *vrp.Vehicle, from int) (dearest int64) {
	for to := range p.Places() {
		if cost := v.LegCost(p.Tables[v.Table].Leg(from, to)); cost != vrp.NoRoad {
			dearest = max(dearest, cost)
		}
	}
	return dearest
}
