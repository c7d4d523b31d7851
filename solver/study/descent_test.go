package study

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

// A run of one blind swap in each iteration still improves after its history has been thinned twice.
func TestDescentHasEveryImprovement(t *testing.T) {
	pipeline, cities := solver.Pipeline{ops.Swap()}, must(tsp.Uniform(200, 1))
	store := must(OpenStore(t.Context(), filepath.Join(t.TempDir(), "runs.db")))
	defer store.Close()
	for _, iterations := range []int{500, solver.MaxHistory - 2, solver.MaxHistory - 1, solver.MaxHistory, 45_001} {
		settings := solver.Settings{Population: 1, Iterations: iterations, Seed: 1}
		var want []solver.Sample
		watch := func(state *solver.State) bool {
			if len(want) == 0 || state.Best < want[len(want)-1].Best || state.Iteration == iterations {
				want = append(want, state.Sample)
			}
			return true
		}
		solved := must(solver.Solve(t.Context(), cities, pipeline, solver.Options{Settings: settings, Watch: watch}))
		if got := DescentOf(solved); !slices.Equal(got.Samples, want) || got.Coarse {
			t.Errorf("%d iterations: the descent has %d samples, want %d", iterations, len(got.Samples), len(want))
		}
		for reused := range 2 {
			trial := Trial{Instances: []*tsp.Instance{cities}, Seeds: Seeds(1), Settings: settings}
			swept := must(Runner{Store: store}.Sweep(t.Context(), []Variant{{Pipeline: pipeline}}, trial))
			got := DescentOf(must(swept.Runs[0].Result()))
			same := func(a, b solver.Sample) bool {
				return a.Iteration == b.Iteration && a.Evaluations == b.Evaluations && a.Best == b.Best
			}
			if !slices.EqualFunc(got.Samples, want, same) || got.Coarse || swept.Reused() != reused {
				t.Errorf("%d iterations, reused %d: the descent of the study's run is another", iterations, reused)
			}
		}
		digest := solved.Digest()
		solved.Improvements = nil // as the first two releases left it
		thinned := len(solved.History) <= iterations
		if DescentOf(solved).Coarse != thinned || solved.Digest() != digest {
			t.Errorf("%d iterations: without improvements, the digest changes or Coarse is not %v", iterations, thinned)
		}
	}
}

func TestERT(t *testing.T) {
	runs := []Descent{
		{Samples: []solver.Sample{{Evaluations: 1, Best: 9}, {Evaluations: 10, Best: 5}, {Evaluations: 100, Best: 5}}},
		{Samples: []solver.Sample{{Evaluations: 1, Best: 8}, {Evaluations: 30, Best: 6}, {Evaluations: 200, Best: 6}}},
	}
	for length, want := range map[float64]struct {
		ert     float64
		reached int
	}{9: {1, 2}, 6: {20, 2}, 5: {210, 1}, 4: {math.Inf(1), 0}} {
		ert, reached := ERT(runs, Goal{Length: length}, func(s solver.Sample) float64 { return float64(s.Evaluations) })
		if ert != want.ert || reached != want.reached {
			t.Errorf("to %v: got %v from %d runs, want %v", length, ert, reached, want)
		}
	}
}
