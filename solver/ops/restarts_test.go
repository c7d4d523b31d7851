package ops_test

import (
	"testing"
	"time"

	"luciola/solver"
	"luciola/solver/internal/optest"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

// impatient begins a new round every few iterations.
func impatient(start, step solver.Pipeline) solver.Pipeline {
	return solver.Pipeline{ops.Restarts(start, step, solver.Args{"population": solver.Number(2), "patience": solver.Number(1)})}
}

func solveWith(t *testing.T, instance *tsp.Instance, pipeline solver.Pipeline, options solver.Options) *solver.Result {
	t.Helper()
	result, err := solver.Solve(t.Context(), instance, pipeline, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEveryOperatorWorksOnAGrowingPopulation(t *testing.T) {
	instance := tsp.Oliver30()
	for _, operator := range optest.Operators() {
		t.Run(operator.Name, func(t *testing.T) {
			step := solver.Pipeline{solver.NewStep(operator.Name, exampleArgs(operator, instance)), optest.Audit()}
			// The step stands outside too, where the population grows under it.
			pipeline := append(impatient(step, step), step...)
			if result := solveWith(t, instance, pipeline, solver.Options{Settings: solver.Settings{Iterations: 60}}); result.Population <= 2 {
				t.Errorf("the population is still %d", result.Population)
			}
		})
	}
}

func TestARunWithRestartsReplaysFromAnyCheckpoint(t *testing.T) {
	instance, pipeline := tsp.Oliver30(), impatient(solver.Pipeline{ops.GreedyStart()}, solver.Pipeline{ops.EAX()})
	for evaluations := int64(1); evaluations < 400; evaluations += 7 {
		first := solveWith(t, instance, pipeline, solver.Options{Settings: solver.Settings{Evaluations: evaluations}})
		again := solveWith(t, instance, pipeline, solver.Options{Settings: solver.Settings{Evaluations: 1e9}, Replay: first})
		if first.Digest() != again.Digest() || first.Population != again.Population {
			t.Fatalf("the replay to checkpoint %d differs:\n%+v\n%+v", first.Checkpoint, first, again)
		}
	}
}

func TestRestartsOfSomeKeepTheOthersAndLeaveTheRunAlone(t *testing.T) {
	restarts := impatient(solver.Pipeline{ops.NearestNeighborStart()}, solver.Pipeline{ops.Swap()})
	pipeline := solver.Pipeline{ops.Generation(solver.Number(0.5), optest.Fence(restarts...))}
	result := solveWith(t, tsp.Oliver30(), pipeline, solver.Options{})
	if result.Population != 100 || result.Iterations != 500 {
		t.Errorf("the run has %d tours and %d iterations, want the defaults", result.Population, result.Iterations)
	}
	if starts := result.Operators[0].Tries; starts <= 50 || starts%50 != 0 {
		t.Errorf("%d starting tours were made, want 50 in each of several rounds", starts)
	}
}

func sized(population float64) solver.Pipeline {
	return solver.Pipeline{ops.Suggest(solver.Args{"population": solver.Number(population)})}
}

func TestBySymmetryLetsAPipelineHoldWhatAnInstanceRefuses(t *testing.T) {
	oneWay, _ := tsp.FromMatrix([][]float64{{0, 1, 2}, {2, 0, 1}, {1, 2, 0}})
	pipeline := solver.Pipeline{ops.BySymmetry(append(sized(3), ops.TwoOpt()), sized(5))}
	for instance, want := range map[*tsp.Instance]int{tsp.Oliver30(): 3, oneWay: 5} {
		options := solver.Options{Settings: solver.Settings{Iterations: 1}}
		if got := solveWith(t, instance, pipeline, options).Population; got != want {
			t.Errorf("on %d cities the population is %d, want %d", instance.N(), got, want)
		}
	}
}

func TestByTimeFollowsTheTimeLimit(t *testing.T) {
	pipeline := solver.Pipeline{ops.ByTime(solver.PerCity(3.35), sized(3), sized(5))} // 100.5 s
	for limit, want := range map[time.Duration]int{0: 5, 100_400: 3, 100_600: 5} {
		options := solver.Options{Settings: solver.Settings{Iterations: 1, Time: limit * time.Millisecond}}
		if got := solveWith(t, tsp.Oliver30(), pipeline, options).Population; got != want {
			t.Errorf("with %d ms the population is %d, want %d", limit, got, want)
		}
	}
}

func TestBySizeFollowsTheTimeLimit(t *testing.T) {
	pipeline := solver.Pipeline{ops.BySize(solver.Number(20), sized(3), sized(5), solver.Args{"seconds": solver.Number(100)})}
	// 30 cities are small from 100 s · (30/20)² on.
	for seconds, want := range map[time.Duration]int{0: 5, 220: 5, 230: 3} {
		options := solver.Options{Settings: solver.Settings{Iterations: 1, Time: seconds * time.Second}}
		if got := solveWith(t, tsp.Oliver30(), pipeline, options).Population; got != want {
			t.Errorf("with %d s the population is %d, want %d", seconds, got, want)
		}
	}
}
