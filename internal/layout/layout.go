// Package layout draws a cost matrix on a plane, so that distances resemble costs.
//
// Landmark multidimensional scaling (de Silva and Tenenbaum, 2004) gives a first
// drawing from the costs to a few far-apart places. Stress majorisation against
// those and each place's nearest neighbours then sharpens it. The matrix is read
// once, and all else takes time in proportion to the number of places.
package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
)

const (
	mostLandmarks = 40
	sweeps        = 40
)

// Cost is that of the road from one place to another, or +Inf if there is none.
type Cost func(from, to int) float64

// landmark is a place with its distance to every place.
type landmark struct {
	place     int
	distances []float64
}

// Points gives each place a point, with place 0 at the origin and the longer
// side of the drawing along x. The same costs give the same points.
func Points(size int, cost Cost) []r2.Vec {
	if size < 2 {
		return make([]r2.Vec, size)
	}
	near := nearestRoads(size, cost)
	landmarks := chooseLandmarks(near, cost)
	points := scale(landmarks)
	for range sweeps {
		relax(points, landmarks, near)
	}
	origin := points[0]
	for place := range points {
		points[place] = r2.Sub(points[place], origin)
	}
	return points
}

// chooseLandmarks takes place 0, then each time the place farthest from those taken.
func chooseLandmarks(near roads, cost Cost) []landmark {
	landmarks := make([]landmark, min(len(near), mostLandmarks))
	apart := slices.Repeat([]float64{math.Inf(1)}, len(near))
	next := 0
	for i := range landmarks {
		landmarks[i] = landmark{next, near.distancesFrom(next, cost)}
		for place, distance := range landmarks[i].distances {
			apart[place] = min(apart[place], distance)
		}
		apart[next] = -1
		next = slices.Index(apart, slices.Max(apart))
	}
	settleUnreached(landmarks)
	return landmarks
}

// settleUnreached puts places that no roads join as far apart as any that are joined.
func settleUnreached(landmarks []landmark) {
	var farthest float64
	for _, l := range landmarks {
		for _, distance := range l.distances {
			if !math.IsInf(distance, 1) {
				farthest = max(farthest, distance)
			}
		}
	}
	for _, l := range landmarks {
		for place := range l.distances {
			l.distances[place] = min(l.distances[place], farthest)
		}
	}
}

// scale is classical scaling of the landmarks, from which every place is then triangulated.
func scale(landmarks []landmark) []r2.Vec {
	count := len(landmarks)
	squared := func(i, j int) float64 {
		return landmarks[i].distances[landmarks[j].place] * landmarks[j].distances[landmarks[i].place]
	}
	means, grandMean := make([]float64, count), 0.0
	for i := range count {
		for j := range count {
			means[i] += squared(i, j) / float64(count)
		}
		grandMean += means[i] / float64(count)
	}
	centred := mat.NewSymDense(count, nil)
	for i := range count {
		for j := range i + 1 {
			centred.SetSym(i, j, (means[i]+means[j]-squared(i, j)-grandMean)/2)
		}
	}
	points := make([]r2.Vec, len(landmarks[0].distances))
	for i, axis := range mainAxes(centred) {
		for place, distance := range landmarks[i].distances {
			points[place] = r2.Add(points[place], r2.Scale((means[i]-distance*distance)/2, axis))
		}
	}
	return points
}

// mainAxes gives the two leading eigenvectors, each divided by the root of its
// eigenvalue. An axis along which the places do not spread is zero.
func mainAxes(centred *mat.SymDense) []r2.Vec {
	var eigen mat.EigenSym
	if !eigen.Factorize(centred, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil) // ascending
	last := len(values) - 1
	component := func(row, column int) float64 {
		if values[column] <= 1e-9*math.Abs(values[last]) {
			return 0
		}
		return vectors.At(row, column) / math.Sqrt(values[column])
	}
	axes := make([]r2.Vec, len(values))
	for row := range axes {
		axes[row] = r2.Vec{X: component(row, last), Y: component(row, last-1)}
	}
	return axes
}

// relax moves each place to the mean of where its landmarks and neighbours would
// have it. The nearer one is, the more it counts.
func relax(points []r2.Vec, landmarks []landmark, near roads) {
	for place, at := range points {
		var sum r2.Vec
		var weights float64
		pull := func(other int, distance float64) {
			wish, away := points[other], r2.Sub(at, points[other])
			if length := math.Sqrt(r2.Norm2(away)); length > 0 {
				wish = r2.Add(wish, r2.Scale(distance/length, away))
			}
			weight := 1 / (distance + 1e-9)
			sum, weights = r2.Add(sum, r2.Scale(weight, wish)), weights+weight
		}
		for _, l := range landmarks {
			if l.place != place {
				pull(l.place, l.distances[place])
			}
		}
		for _, road := range near[place] {
			pull(road.to, road.length)
		}
		points[place] = r2.Scale(1/weights, sum)
	}
}
