package ops_test

import (
	"testing"

	"luciola/solver"
	"luciola/solver/internal/optest"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

// evolve applies a step to 30 tours of 300 cities, and returns the last sample.
func evolve(t *testing.T, step solver.Step, iterations int) solver.Sample {
	t.Helper()
	instance, err := tsp.Uniform(300, 1)
	if err != nil {
		t.Fatal(err)
	}
	pipeline := solver.Pipeline{ops.GreedyStart(solver.Args{"noise": solver.Number(2)}), step}
	settings := solver.Settings{Population: 30, Iterations: iterations, Seed: 1}
	history := solveWith(t, instance, pipeline, solver.Options{Settings: settings, Workers: 1}).History
	return history[len(history)-1]
}

func TestEntropyKeepsDiversityThatGreedLoses(t *testing.T) {
	entropy, greedy := evolve(t, ops.EAX(), 30), evolve(t, ops.EAX(solver.Args{"replacement": solver.Text("greedy")}), 30)
	if entropy.Diversity < 1.3*greedy.Diversity {
		t.Errorf("diversity is %.3f by entropy, and %.3f by greed", entropy.Diversity, greedy.Diversity)
	}
}

func TestLessInertiaMovesFirefliesFurther(t *testing.T) {
	mean := func(weight float64) float64 {
		return evolve(t, ops.EAXFirefly(solver.Args{"weight": solver.Number(weight)}), 5).Mean
	}
	if heavy, middling, light := mean(1), mean(0.9), mean(0.4); heavy <= middling || middling <= light {
		t.Errorf("the mean lengths are %.0f, %.0f and %.0f for ω = 1, 0.9 and 0.4", heavy, middling, light)
	}
}

func TestInBulkAParentTakesManyChildren(t *testing.T) {
	gain := func(weight float64) float64 {
		step := ops.EAXBulk(solver.Args{"weight": solver.Number(weight), "children": solver.Number(30), "reach": solver.Number(10)})
		return evolve(t, optest.Fence(), 1).Mean - evolve(t, optest.Fence(step, optest.Audit()), 1).Mean
	}
	if one, many := gain(1), gain(0.7); one <= 0 || many < 2*one {
		t.Errorf("one child gains %.0f, and many %.0f", one, many)
	}
}

func TestSwarmsAllocateNothingInTheLoop(t *testing.T) {
	for _, pipeline := range []solver.Pipeline{
		{ops.EAX()}, {ops.EAX(solver.Args{"blocks": solver.Text("always")})}, {ops.EAXFirefly()}, {ops.EAXBulk()},
		{ops.Ants(), ops.Pheromone()}, {ops.Climb(), ops.WatchJump(), ops.Somersault()},
		{ops.Generation(solver.Number(0.9), ops.Rank())},
	} {
		instance := tsp.Oliver30()
		allocations := func(iterations int) float64 {
			options := solver.Options{Settings: solver.Settings{Population: 10, Iterations: iterations}, Workers: 1}
			return testing.AllocsPerRun(3, func() { solveWith(t, instance, pipeline, options) })
		}
		// One allocation in each iteration would show as a hundred.
		if few, many := allocations(2), allocations(102); many > few+10 {
			t.Errorf("%v: %v allocations in 2 iterations, and %v in 102", pipeline, few, many)
		}
	}
}
