package tspio

import (
	"math"
	"slices"

	"luciola/solver/tsp"
)

// checkRounding warns if a rule rounds to whole units, and the typical city has
// a neighbour within less than one.
func (s *source) checkRounding(in *tsp.Instance) {
	unit, instead := 1.0, tsp.Euclidean
	switch in.Rule() {
	case tsp.Unrounded, tsp.GreatCircle, tsp.Explicit:
		return
	case tsp.Att:
		unit = math.Sqrt(10)
	case tsp.Xray1, tsp.Xray2:
		unit = 0.01
	case tsp.Geo:
		unit, instead = 1/tsp.EarthRadius, tsp.Haversine
	case tsp.Geom:
		unit, instead = 0.001/tsp.EarthRadius, tsp.Haversine
	}
	if s.Warn == nil {
		return
	}
	points, _ := in.Embedding()
	if gap := typicalGap(points) / unit; gap < 0.99 {
		s.warnf(whole, "%v rounds distances to whole numbers, but neighbours are only about %.2g apart; give %s",
			in.Rule(), gap, s.settings("metric", string(instead)))
	}
}

// typicalGap returns the median, over a sample of the points, of the distance
// to the nearest other place.
func typicalGap(points []tsp.Point) float64 {
	samples := min(len(points), 15)
	gaps := make([]float64, samples)
	for k := range gaps {
		p, least := points[k*len(points)/samples], math.Inf(1)
		for _, q := range points {
			dx, dy, dz := p[0]-q[0], p[1]-q[1], p[2]-q[2]
			if d := dx*dx + dy*dy + dz*dz; d > 0 && d < least {
				least = d
			}
		}
		gaps[k] = math.Sqrt(least)
	}
	slices.Sort(gaps)
	return gaps[samples/2]
}
