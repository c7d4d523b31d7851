package stats

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// Ranks returns each value's rank, from 1 for the smallest. Equal values share the mean of theirs.
func Ranks(sample []float64) []float64 {
	ranks, _ := rank(sample)
	return ranks
}

// rank also returns the sum of t³ - t over the groups of t equal values.
func rank(sample []float64) (ranks []float64, ties float64) {
	order := ascending(sample)
	ranks = make([]float64, len(sample))
	for first, end := 0, 0; first < len(order); first = end {
		end++
		for end < len(order) && sample[order[end]] == sample[order[first]] {
			end++
		}
		for _, i := range order[first:end] {
			ranks[i] = float64(first+1+end) / 2
		}
		t := float64(end - first)
		ties += float64(t*t*t) - t
	}
	return ranks, ties
}

// ascending returns the positions of the values, from the smallest.
func ascending(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(values[i], values[j]), i-j) })
	return order
}

// check refuses samples that cannot be ranked. Infinities can.
func check(samples ...[]float64) error {
	for _, sample := range samples {
		if len(sample) == 0 {
			return errors.New("a sample is empty")
		}
		if slices.ContainsFunc(sample, math.IsNaN) {
			return errors.New("a sample holds NaN")
		}
	}
	return nil
}

// Holm adjusts the p-values of a family of tests, in their order, so that the
// chance of any false finding among them is at most the level (Holm 1979).
func Holm(ps []float64) []float64 {
	adjusted := make([]float64, len(ps))
	floor := 0.0
	for place, i := range ascending(ps) {
		floor = max(floor, min(float64(len(ps)-place)*ps[i], 1))
		adjusted[i] = floor
	}
	return adjusted
}
