package study

import (
	"cmp"
	"math"
	"slices"

	"luciola/solver"
)

// A Descent is how the best length of a run fell. Ask it, and not the run's
// History, when a length was first reached: a long history skips iterations.
type Descent struct {
	// Samples has the first, each with a new best length, and the last.
	Samples []solver.Sample
	// Coarse says that a length may have been reached some iterations before its
	// sample. The first two releases kept no more than that of a long run.
	Coarse bool
}

// DescentOf returns the descent of a run.
func DescentOf(r *solver.Result) Descent {
	known := r.History
	if len(r.Improvements) > 0 {
		known = slices.Concat(r.History, r.Improvements)
		slices.SortFunc(known, func(a, b solver.Sample) int { return cmp.Compare(a.Iteration, b.Iteration) })
		known = slices.CompactFunc(known, func(a, b solver.Sample) bool { return a.Iteration == b.Iteration })
	}
	var d Descent
	for i, sample := range known {
		improved := i > 0 && sample.Best != known[i-1].Best
		if improved || i == 0 || i == len(known)-1 {
			d.Samples = append(d.Samples, sample)
		}
		if improved && len(r.Improvements) == 0 && sample.Iteration > known[i-1].Iteration+1 {
			d.Coarse = true
		}
	}
	return d
}

// Until returns the first sample with at most some length. If there is none, it returns the last.
func (d Descent) Until(length float64) (sample solver.Sample, reached bool) {
	for _, sample = range d.Samples {
		if sample.Best <= length {
			return sample, true
		}
	}
	return sample, false
}

// ERT returns the expected running time to a goal (Auger and Hansen 2005), and how
// many runs reached it. That is the effort of all runs until they reached the goal or
// ended, divided by that number. It is infinite if none did, and NaN without runs.
func ERT(runs []Descent, goal Goal, effort func(solver.Sample) float64) (expected float64, reached int) {
	spent := 0.0
	for _, run := range runs {
		sample, hit := run.Until(goal.Reach())
		spent += effort(sample)
		if hit {
			reached++
		}
	}
	if reached == 0 && len(runs) > 0 {
		return math.Inf(1), 0
	}
	return spent / float64(reached), reached
}
