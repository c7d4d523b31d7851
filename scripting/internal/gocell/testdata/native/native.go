// Package native is both compiled into the tests and loaded by them, to compare the two.
package native

import (
	"math"
	"slices"

	"luciola/solver"
)

func Cosine(t, T int) float64 { return 0.65 + float64(0.25*math.Cos(math.Pi*float64(t)/float64(T))) }

// Flip reverses a random segment.
func Flip(tour *solver.Tour, ctx *solver.Context) error {
	tour.Reverse(ctx.Intn(ctx.N), ctx.Intn(ctx.N))
	return nil
}

// BestOfFive makes the best of five random reversals.
func BestOfFive(tour *solver.Tour, ctx *solver.Context) error {
	best, from, to := math.Inf(1), 0, 0
	for range 5 {
		i, j := ctx.Intn(ctx.N), ctx.Intn(ctx.N)
		if delta := tour.ReverseDelta(i, j); delta < best {
			best, from, to = delta, min(i, j), max(i, j)
		}
	}
	tour.Reverse(from, to)
	return nil
}

// Order keeps a prefix of the child, and takes the rest in the mate's order.
func Order(child, mate *solver.Tour, ctx *solver.Context) error {
	kept := child.Cities()[:ctx.Intn(ctx.N)]
	next := len(kept)
	for i := range mate.Len() {
		if city := mate.At(i); !slices.Contains(kept, city) {
			child.Set(next, city)
			next++
		}
	}
	return nil
}
