package cluster

import (
	"math"
	"slices"
	"testing"

	"luciola/solver"
)

func TestOutcomeArrivesBitForBit(t *testing.T) {
	job := quick(1)[0]
	sent, _ := job.Solve(t.Context(), 1)
	for _, weight := range []float64{0.1, math.Copysign(0, -1)} {
		sent.Result.History[1].Weight = weight
		if got := decodeOutcome(encodeOutcome(sent), job); got.Err != nil || got.Result.Digest() != sent.Result.Digest() {
			t.Errorf("with the weight %v: another digest, or %v", weight, got.Err)
		}
	}
	sent.Result.Lookups = 77
	sent.Result.Notes = []solver.Series{{Name: "heat", Iterations: []int{1, 2}, Values: []float64{0.1, math.Copysign(0, -1)}}}
	sent.Result.Improvements = sent.Result.History[1:]
	got := decodeOutcome(encodeOutcome(sent), job)
	if got.Err != nil || got.Result.Lookups != 77 || got.Result.Digest() != sent.Result.Digest() {
		t.Errorf("lookups and notes arrive as %+v", got)
	}
	if got.Err != nil || !slices.Equal(got.Result.Improvements, sent.Result.Improvements) {
		t.Errorf("the improvements arrive as %+v", got)
	}
	sent.Result.Tour[0] = sent.Result.Tour[1]
	if got := decodeOutcome(encodeOutcome(sent), job); got.Err == nil {
		t.Error("a tour with a city twice was accepted")
	}
}
