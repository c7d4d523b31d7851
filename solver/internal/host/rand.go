package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"luciola/internal/base/detmath"
	"luciola/internal/base/rng"
)

// Rand gives the random numbers that follow from a run's seed. They are the same
// on every machine. A bad argument panics, which ends the run with an error.
type Rand rng.Stream

func (r *Rand) stream() *rng.Stream { return (*rng.Stream)(r) }

// Intn returns a whole number from 0 to n-1.
func (r *Rand) Intn(n int) int {
	if n < 1 {
		panic(fmt.Errorf("a random number below %d is asked for, and the bound must be at least 1", n))
	}
	return r.stream().Intn(n)
}

// Float returns a number of at least 0 and below 1.
func (r *Rand) Float() float64 { return r.stream().Float() }

// Uniform returns a number between low and high.
func (r *Rand) Uniform(low, high float64) float64 { return low + float64((high-low)*r.Float()) }

// Normal returns a number from the normal distribution with that mean and standard deviation.
func (r *Rand) Normal(mean, deviation float64) float64 {
	return mean + float64(deviation*r.stream().Normal())
}

// Levy returns a step of a Lévy flight by Mantegna's method (1994): most steps are
// near 0, and a few are very far from it, on either side. The index beta is from
// 0.3 to 1.99, and most often 1.5. A lower one gives more long steps.
func (r *Rand) Levy(beta float64) float64 {
	if !(beta >= 0.3 && beta <= 1.99) {
		panic(fmt.Errorf("beta must be from 0.3 to 1.99, got %v", beta))
	}
	above := detmath.Gamma(1+beta) * detmath.Sin(math.Pi*beta/2)
	below := detmath.Gamma((1+beta)/2) * beta * detmath.Pow(2, (beta-1)/2)
	u := r.stream().Normal() * detmath.Pow(above/below, 1/beta)
	// The least divisor keeps the step finite.
	v := max(math.Abs(r.stream().Normal()), 1e-60)
	return u / detmath.Pow(v, 1/beta)
}

// Shuffle puts n items in random order, by calling swap with two positions at a time.
func (r *Rand) Shuffle(n int, swap func(i, j int)) {
	for i := n - 1; i > 0; i-- {
		swap(i, r.stream().Intn(i+1))
	}
}

// Choice returns a position in weights, each with a probability in proportion to its weight.
func (r *Rand) Choice(weights []float64) int {
	total, last := 0.0, 0
	for i, weight := range weights {
		if !(weight >= 0) {
			panic(fmt.Errorf("weights must be at least 0, and weights[%d] is %v", i, weight))
		}
		if weight > 0 {
			total, last = total+weight, i
		}
	}
	if total == 0 || !finite(total) {
		panic(errors.New("the sum of the weights must be finite and above 0"))
	}
	point := float64(r.Float() * total)
	for i, weight := range weights[:last] {
		if point < weight {
			return i
		}
		point -= weight
	}
	return last
}

// Sample returns k different whole numbers from 0 to n-1, in random order.
func (r *Rand) Sample(n, k int) []int {
	const few = 16
	switch {
	case k < 0 || k > n:
		panic(fmt.Errorf("cannot take %d of %d items", k, n))
	case k <= few && 2*k <= n:
		// Drawing again after a repeat is quicker than listing all n.
		sample := make([]int, 0, k)
		for len(sample) < k {
			if drawn := r.stream().Intn(n); !slices.Contains(sample, drawn) {
				sample = append(sample, drawn)
			}
		}
		return sample
	}
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	for i := range k {
		j := i + r.stream().Intn(n-i)
		all[i], all[j] = all[j], all[i]
	}
	return all[:k:k]
}
