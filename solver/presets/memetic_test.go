package presets_test

import (
	"math"
	"path/filepath"
	"testing"
	"time"

	"pgregory.net/rapid"

	"luciola/internal/base/testenv"
	"luciola/solver"
	"luciola/solver/internal/optest"
	"luciola/solver/optima"
	"luciola/solver/presets"
	"luciola/solver/tsp"
	"luciola/solver/tspio"
)

func memetic(tb testing.TB, instance *tsp.Instance, settings solver.Settings, workers int) *solver.Result {
	tb.Helper()
	result, err := solver.Solve(tb.Context(), instance, presets.Memetic(), solver.Options{Settings: settings, Workers: workers})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func withOptimum(tb testing.TB, file string) (*tsp.Instance, optima.Entry) {
	tb.Helper()
	instance, err := tspio.Load(testenv.Shared(tb, "tsplib", file), tspio.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	entry, known := optima.Of(instance)
	if !known {
		tb.Fatalf("%s has no known optimum", file)
	}
	return instance, entry
}

var paperLengths = map[string]float64{"burma14": 30.8785, "oliver30": 423.7406, "eil51": 428.8718, "st70": 677.1096}

func TestMemeticFindsThePapersBestKnownLengths(t *testing.T) {
	seeds := int64(20)
	if testing.Short() {
		seeds = 1
	}
	for name, want := range paperLengths {
		instance := unrounded(t, name)
		for seed := range seeds {
			if got := memetic(t, instance, solver.Settings{Seed: seed + 1}, 1).Length; math.Abs(got-want) > 0.0001 {
				t.Errorf("%s, seed %d: %.4f, and the best known is %.4f", name, seed+1, got, want)
			}
		}
	}
}

func TestMemeticReachesOptimaOfEveryKind(t *testing.T) {
	files := []string{"gr96.tsp", "ftv70.atsp"}
	if !testing.Short() {
		files = append(files, "linhp318.tsp", "pcb442.tsp", "si175.tsp", "ftv170.atsp", "rbg323.atsp")
	}
	for _, file := range files {
		instance, entry := withOptimum(t, file)
		if result := memetic(t, instance, solver.Settings{Seed: 1, Target: entry.Length}, 0); result.Length != entry.Length {
			t.Errorf("%s: %v, and the optimum is %v", file, result.Length, entry.Length)
		}
	}
}

func TestMemeticIsTheSameOnAnyWorkers(t *testing.T) {
	instance, _ := withOptimum(t, "kroA150.tsp")
	settings := solver.Settings{Seed: 3, Iterations: 40}
	one, three := memetic(t, instance, settings, 1), memetic(t, instance, settings, 3)
	if one.Digest() != three.Digest() || one.Population == 10 {
		t.Errorf("digests %s and %s, with a last population of %d", one.Digest(), three.Digest(), one.Population)
	}
}

func TestMemeticKeepsToursWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { optest.Check(t, optest.Instance(t, false), presets.Memetic()) })
}

func TestMemeticSpendsNoMoreOnALineThanItMust(t *testing.T) {
	scattered, _ := tsp.Uniform(200, 1)
	points := scattered.Points()
	for i := range points {
		points[i][1] /= 20_000
	}
	line, _ := tsp.FromPoints(points, tsp.Unrounded)
	settings := solver.Settings{Iterations: 1}
	if got, usual := memetic(t, line, settings, 1).Evaluations, memetic(t, scattered, settings, 1).Evaluations; got > 5*usual {
		t.Errorf("%d evaluations on a line, and %d on scattered cities", got, usual)
	}
}

func TestMemeticDoesNotTakeRoundingForProgress(t *testing.T) {
	scattered, _ := tsp.Uniform(200, 1)
	points := scattered.Points()
	for i := range points {
		points[i] = tsp.Point{points[i][0] + points[i][1]/1e6, 0}
	}
	line, _ := tsp.FromPoints(points, tsp.Unrounded)
	if got, usual := memetic(t, line, solver.Settings{}, 1).Iterations, memetic(t, scattered, solver.Settings{}, 1).Iterations; got > usual {
		t.Errorf("%d iterations on a line, and %d on scattered cities", got, usual)
	}
}

func TestMemeticHonoursItsBudget(t *testing.T) {
	for name, c := range map[string]struct {
		settings solver.Settings
		stop     solver.Stop
	}{
		"none":               {solver.Settings{}, solver.StopConverged},
		"unreachable target": {solver.Settings{Target: 1}, solver.StopConverged},
		"iterations":         {solver.Settings{Iterations: 150, Population: 7}, solver.StopIterations},
		"one firefly":        {solver.Settings{Population: 1}, solver.StopConverged},
		"evaluations":        {solver.Settings{Evaluations: 2_000_000}, solver.StopEvaluations},
		"time":               {solver.Settings{Time: 200 * time.Millisecond}, solver.StopTime},
	} {
		result, given := memetic(t, tsp.Oliver30(), c.settings, 0), c.settings
		if result.Stop != c.stop || given.Iterations > 0 && result.Iterations != given.Iterations ||
			given.Population > 0 && result.Population != given.Population {
			t.Errorf("%s: stopped by %v after %d iterations, with a population of %d", name, result.Stop, result.Iterations, result.Population)
		}
	}
}

// BenchmarkMemeticPaper times whole runs, which are given no target.
func BenchmarkMemeticPaper(b *testing.B) {
	for name, want := range paperLengths {
		instance := unrounded(b, name)
		b.Run(name, func(b *testing.B) {
			hits, slowest := 0, time.Duration(0)
			for seed := int64(1); b.Loop(); seed++ {
				result := memetic(b, instance, solver.Settings{Seed: seed}, 0)
				if slowest = max(slowest, result.Elapsed); result.Length < want+0.0001 {
					hits++
				}
			}
			b.ReportMetric(float64(hits), "hits")
			b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
		})
	}
}

// BenchmarkMemeticAsymmetric gives each run 10 s, and stops it at the optimum.
func BenchmarkMemeticAsymmetric(b *testing.B) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(b, "tsplib"), "*.atsp"))
	if err != nil {
		b.Fatal(err)
	}
	for _, path := range paths {
		instance, entry := withOptimum(b, filepath.Base(path))
		b.Run(entry.Name, func(b *testing.B) {
			worst := 0.0
			for seed := int64(1); b.Loop(); seed++ {
				settings := solver.Settings{Seed: seed, Time: 10 * time.Second, Target: entry.Length}
				worst = max(worst, entry.Gap(memetic(b, instance, settings, 0).Length))
			}
			b.ReportMetric(worst, "worst-gap-%")
		})
	}
}
