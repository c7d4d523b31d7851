package solver

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
)

// Digest identifies the run's outcome: its tour, its counts, why it stopped, its
// history, its notes and what each operator did. Timings, lookups, frames,
// Improvements and Cutoff are left out.
func (r *Result) Digest() string {
	data := []byte(r.Stop)
	whole := func(numbers ...int64) {
		for _, n := range numbers {
			data = binary.AppendVarint(data, n)
		}
	}
	fractional := func(numbers ...float64) {
		for _, x := range numbers {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		}
	}
	whole(int64(len(r.Tour)), int64(len(r.History)), int64(r.Iterations), int64(r.BestIteration), r.Evaluations, r.Checkpoint)
	fractional(r.Length)
	for _, city := range r.Tour {
		whole(int64(city))
	}
	for _, s := range r.History {
		whole(int64(s.Iteration), s.Evaluations)
		fractional(s.Best, s.Mean, s.Diversity, s.Weight)
	}
	for _, o := range r.Operators {
		whole(o.Tries, o.Successes)
		fractional(o.Gain)
	}
	for _, series := range r.Notes {
		data = append(data, series.Name...)
		whole(int64(len(series.Values)))
		fractional(series.Values...)
		for _, iteration := range series.Iterations {
			whole(int64(iteration))
		}
	}
	digest := sha256.Sum256(data)
	return hex.EncodeToString(digest[:])
}
