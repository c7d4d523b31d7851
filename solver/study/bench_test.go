package study

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"luciola/solver"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

var justIFA = []Variant{{Name: "ifa", Pipeline: presets.IFA()}}

func tinyRuns(n int) Trial {
	return Trial{[]*tsp.Instance{must(tsp.Uniform(10, 1))}, Seeds(n), solver.Settings{Population: 4, Iterations: 10}}
}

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
	trial := tinyRuns(2000)
	trial.Settings.Iterations = 500 // for histories of the usual size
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

// BenchmarkManyRuns reports the peak memory of the process, so run it alone.
func BenchmarkManyRuns(b *testing.B) {
	var few, many time.Duration
	for b.Loop() {
		few += timeSweep(b, newPath(b), 0, tinyRuns(10_000))
		many += timeSweep(b, newPath(b), 0, tinyRuns(100_000))
	}
	b.ReportMetric(many.Seconds()/float64(b.N), "s/100k")
	b.ReportMetric(many.Seconds()/few.Seconds(), "100k/10k")
	status, _ := os.ReadFile("/proc/self/status")
	if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
		b.ReportMetric(must(strconv.ParseFloat(strings.Fields(rest)[0], 64))/1024, "peak-MB")
	}
}
