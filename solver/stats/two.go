package stats

import (
	"fmt"
	"math"
	"slices"
)

// A Test is the outcome of a test.
type Test struct {
	Statistic float64
	// P is the chance of a difference at least as large, if the samples are in truth alike.
	P float64
}

// MannWhitney tests whether one of two independent samples tends to be the
// larger. The statistic is a's U. P is exact if nothing ties and a sample has at
// most 8 values; otherwise it is normal, with corrections for ties and continuity.
func MannWhitney(a, b []float64) (Test, error) {
	if err := check(a, b); err != nil {
		return Test{}, err
	}
	u, ties := uStatistic(a, b)
	pairs, n := float64(len(a)*len(b)), float64(len(a)+len(b))
	lesser := min(u, pairs-u)
	if small := min(len(a), len(b)); ties == 0 && small <= 8 {
		return Test{u, min(2*uAtMost(int(lesser), small, max(len(a), len(b))), 1)}, nil
	}
	excess := float64(pairs/2) - lesser - 0.5
	if excess <= 0 {
		return Test{u, 1}, nil
	}
	return Test{u, normalTails(excess / math.Sqrt(pairs/12*(n+1-ties/(n*(n-1)))))}, nil
}

// uStatistic counts the pairs in which a's value is the larger, and half of those that tie.
func uStatistic(a, b []float64) (u, ties float64) {
	ranks, ties := rank(slices.Concat(a, b))
	for i, r := range ranks[:len(a)] {
		u += r - float64(i+1)
	}
	return u, ties
}

// uAtMost returns the chance that U is at most u, for samples of m and n values. The
// counts of each U are the coefficients of the product of (1 - q^(n+i)) / (1 - q^i) over i = 1..m.
func uAtMost(u, m, n int) float64 {
	counts := make([]float64, u+1)
	counts[0] = 1
	orders := 1.0
	for i := 1; i <= m; i++ {
		for k := u; k >= n+i; k-- {
			counts[k] -= counts[k-n-i]
		}
		for k := i; k <= u; k++ {
			counts[k] += counts[k-i]
		}
		orders = orders * float64(n+i) / float64(i)
	}
	return sum(counts) / orders
}

// A12 is the effect size of Vargha and Delaney (2000): the chance that a value of a exceeds
// one of b, with ties counting half. For tour lengths, below 0.5 favours a. It is NaN for an empty sample.
func A12(a, b []float64) float64 {
	u, _ := uStatistic(a, b)
	return u / float64(len(a)*len(b))
}

// Magnitude names the size of an A12 by Vargha and Delaney's thresholds:
// "negligible", "small", "medium" or "large".
func Magnitude(a12 float64) string {
	switch size := max(a12, 1-a12); {
	case size >= 0.71:
		return "large"
	case size >= 0.64:
		return "medium"
	case size >= 0.56:
		return "small"
	default:
		return "negligible"
	}
}

// Wilcoxon is the signed-rank test of paired samples. Pairs that are equal are
// dropped, and the statistic is the lesser sum of ranks. As in SciPy 1.10, P is from
// the exact distribution without ties if there are at most 50 pairs and none is
// equal; otherwise it is normal, with a correction for ties.
func Wilcoxon(a, b []float64) (Test, error) {
	if err := check(a, b); err != nil {
		return Test{}, err
	}
	if len(a) != len(b) {
		return Test{}, fmt.Errorf("paired samples must be equally long, got %d and %d values", len(a), len(b))
	}
	var sizes []float64
	var positive []bool
	for i := range a {
		if a[i] != b[i] {
			sizes, positive = append(sizes, math.Abs(a[i]-b[i])), append(positive, a[i] > b[i])
		}
	}
	if len(sizes) == 0 {
		return Test{0, 1}, nil
	}
	ranks, ties := rank(sizes)
	above := 0.0
	for i, r := range ranks {
		if positive[i] {
			above += r
		}
	}
	n, total := float64(len(sizes)), sum(ranks)
	lesser := min(above, total-above)
	if len(sizes) == len(a) && len(a) <= 50 {
		whole := int(above)
		return Test{lesser, min(2*signedRanksAtMost(min(whole, int(total)-whole), len(a)), 1)}, nil
	}
	variance := (float64(n*(n+1)*(n+n+1)) - float64(ties/2)) / 24
	return Test{lesser, normalTails((lesser - float64(total/2)) / math.Sqrt(variance))}, nil
}

// signedRanksAtMost returns the chance that a random subset of 1..n sums to at most w.
func signedRanksAtMost(w, n int) float64 {
	counts := make([]float64, w+1)
	counts[0] = 1
	for r := 1; r <= n; r++ {
		for k := w; k >= r; k-- {
			counts[k] += counts[k-r]
		}
	}
	return math.Ldexp(sum(counts), -n)
}
