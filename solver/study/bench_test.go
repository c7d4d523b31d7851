package study

import (
	"path/filepath"
	"testing"
	"time"

	"luciola/solver"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

var justIFA = []Variant{{Name: "ifa", Pipeline: presets.IFA()}}

// timeSweep includes opening and closing the store.
func timeSweep(b *testing.B, path string, workers int, trial Trial) time.Duration {
	began := time.Now()
	store := must(OpenStore(b.Context(), path))
	must(Runner{Executor: Local{workers}, Store: store}.Sweep(b.Context(), justIFA, trial))
	if err := store.Close(); err != nil {
		b.Fatal(err)
	}
	return time.Since(began)
}

func newPath(b *testing.B) string { return filepath.Join(b.TempDir(), "bench.db") }

func BenchmarkTwoWorkers(b *testing.B) {
	trial := Trial{Instances: []*tsp.Instance{tsp.Oliver30()}, Seeds: Seeds(40)}
	var one, two time.Duration
	for b.Loop() {
		one += timeSweep(b, newPath(b), 1, trial)
		two += timeSweep(b, newPath(b), 2, trial)
	}
	b.ReportMetric(one.Seconds()/two.Seconds(), "speedup")
}

// BenchmarkBookkeeping sets a sweep with a store against a bare loop over the same runs.
func BenchmarkBookkeeping(b *testing.B) {
	// The runs are small, but their histories have the usual size.
	trial := Trial{[]*tsp.Instance{must(tsp.Uniform(10, 1))}, Seeds(2000), solver.Settings{Population: 4, Iterations: 500}}
	var bare, swept, reloaded time.Duration
	for b.Loop() {
		began, path := time.Now(), newPath(b)
		for _, seed := range trial.Seeds {
			options := solver.Options{Settings: justIFA[0].settings(trial.Settings, seed), Workers: 1}
			must(solver.Solve(b.Context(), trial.Instances[0], justIFA[0].Pipeline, options))
		}
		bare += time.Since(began)
		swept += timeSweep(b, path, 1, trial)
		reloaded += timeSweep(b, path, 1, trial)
	}
	runs := float64(b.N * len(trial.Seeds))
	b.ReportMetric(1000*(swept-bare).Seconds()/runs, "ms/stored-run")
	b.ReportMetric(1000*reloaded.Seconds()/runs, "ms/reused-run")
}
