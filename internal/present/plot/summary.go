package plot

import (
	"math"
	"slices"

	"luciola/solver/stats"
)

// A Curve is the course of one run: Y[i] holds from X[i] on. X ascends.
type Curve struct{ X, Y []float64 }

// Band returns the median of several runs, with a band from the lower quartile
// to the upper. It begins when all have begun, and a run that has ended keeps its last value.
func Band(name string, curves []Curve) Series {
	series := Series{Name: name, Mark: Steps}
	curves = slices.DeleteFunc(slices.Clone(curves), func(c Curve) bool { return len(c.X) == 0 })
	if len(curves) == 1 {
		series.X, series.Y = curves[0].X, curves[0].Y
		return series
	}
	series.X = bandStops(curves)
	values, cursors := make([]float64, len(curves)), make([]int, len(curves))
	for _, x := range series.X {
		for i, c := range curves {
			for cursors[i]+1 < len(c.X) && c.X[cursors[i]+1] <= x {
				cursors[i]++
			}
			values[i] = c.Y[cursors[i]]
		}
		series.Low = append(series.Low, stats.Quantile(values, 0.25))
		series.Y = append(series.Y, stats.Median(values))
		series.High = append(series.High, stats.Quantile(values, 0.75))
	}
	return series
}

// bandStops picks among the curves' own x, densely enough for a linear axis and for a logarithmic one.
func bandStops(curves []Curve) []float64 {
	const perAxis, ratio = 400, 1.02
	var all []float64
	begin := math.Inf(-1)
	for _, c := range curves {
		all, begin = append(all, c.X...), max(begin, c.X[0])
	}
	slices.Sort(all)
	all = slices.Compact(all)
	var stops []float64
	next := begin
	for i, x := range all {
		if x >= next || i == len(all)-1 {
			stops, next = append(stops, x), x+min((all[len(all)-1]-begin)/perAxis, math.Abs(x)*(ratio-1))
		}
	}
	return stops
}

// ECDF returns the percentage of the values that are at most x, up to an end, or to the largest if that
// is later. A value that is NaN or infinite stands for a run that never reached its target.
func ECDF(name string, values []float64, end float64) Series {
	series := Series{Name: name, Mark: Steps}
	reached := finite(values)
	slices.Sort(reached)
	if len(reached) == 0 {
		series.X, series.Y = []float64{0, end}, []float64{0, 0}
		return series
	}
	series.X, series.Y = []float64{min(0, reached[0]), reached[0]}, []float64{0, 0}
	for i, x := range reached {
		series.X, series.Y = append(series.X, x), append(series.Y, 100*float64(i+1)/float64(len(values)))
	}
	if end > reached[len(reached)-1] {
		series.X, series.Y = append(series.X, end), append(series.Y, series.Y[len(series.Y)-1])
	}
	return series
}
