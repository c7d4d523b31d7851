package main

import (
	"luciola/solver"
	"luciola/solver/tsp"
)

func Flip(tour *solver.Tour, ctx *solver.Context) { tour.Reverse(0, ctx.Intn(ctx.N)) }

func ByX(tour *solver.Tour, ctx *solver.Context) {
	if points := ctx.Points(); points != nil && points[0][0] < points[1][0] {
		tour.Swap(0, 1)
	}
}

func Shorter(tour *solver.Tour, ctx *solver.Context) {
	tour.Set(0, tour.At(0))
	if tour.Length() < ctx.OwnLength() {
		tour.Swap(0, 1)
	}
}

func Northern(in *tsp.Instance) bool {
	_, latitude := in.LonLat(0)
	return latitude > 0
}
