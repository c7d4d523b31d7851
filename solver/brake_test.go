package solver_test

import (
	"context"
	"testing"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

// everyKind returns a pipeline with a function of each kind. Each of them calls count.
func everyKind(count func()) solver.Pipeline {
	weight := solver.AdaptiveOf("weight", func(*solver.Feedback) float64 { count(); return 0.5 })
	rate := solver.ScheduleOf("rate", func(_, _ int) float64 { count(); return 1 })
	change := func(*solver.Tour, *solver.Context) error { count(); return nil }
	renew := func([]*solver.Tour, *solver.Context) ([]*solver.Tour, error) { count(); return nil, nil }
	return solver.Pipeline{
		ops.CustomStart("start", change),
		ops.Firefly(solver.Args{"weight": weight}),
		ops.Mutation("change", change, solver.Args{"rate": rate}),
		ops.Crossover("cross", func(_, _ *solver.Tour, _ *solver.Context) error { count(); return nil }),
		ops.SwarmStep("renew", renew),
	}
}

func TestAReplayMakesTheCallsOfTheDroppedStep(t *testing.T) {
	cities, err := tsp.Uniform(12, 1)
	if err != nil {
		t.Fatal(err)
	}
	options := solver.Options{Settings: solver.Settings{Population: 4, Iterations: 5}}
	for last := range 40 {
		ctx, interrupt := context.WithCancel(t.Context())
		calls, again := 0, 0
		count := func() {
			if calls++; calls == last {
				interrupt()
			}
		}
		if last == 0 {
			interrupt()
		}
		options.Replay = nil
		run, err := solver.Solve(ctx, cities, everyKind(count), options)
		interrupt()
		if err != nil || calls != last || run.Stop != solver.StopCancelled {
			t.Fatalf("interrupted in call %d, the run made %d: %v", last, calls, err)
		}
		options.Replay = run
		replay, err := solver.Solve(t.Context(), cities, everyKind(func() { again++ }), options)
		if err != nil || again != calls || replay.Digest() != run.Digest() || *replay.Cutoff != *run.Cutoff {
			t.Errorf("the replay of %d calls made %d, or has another result: %v", calls, again, err)
		}
	}
}
