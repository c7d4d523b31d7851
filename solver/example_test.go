package solver_test

import (
	"context"
	"fmt"
	"log"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

func ExampleSolve() {
	cities, err := tsp.Oliver30().WithMetric(tsp.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	run, err := solver.Solve(context.Background(), cities, presets.IFA(), solver.Options{Settings: solver.Settings{Seed: 1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f after %d iterations\n", run.Length, run.Iterations)
	// Output: 423.7406 after 500 iterations
}

// A pipeline with a schedule and a mutation of your own.
func ExamplePipeline() {
	falling := solver.ScheduleOf("falling", func(t, T int) float64 { return 0.9 - 0.5*float64(t)/float64(T) })
	untangle := func(tour *solver.Tour, ctx *solver.Context) error {
		if i, j := ctx.Intn(ctx.N), ctx.Intn(ctx.N); tour.ReverseDelta(i, j) < 0 {
			tour.Reverse(i, j)
		}
		return nil
	}
	pipeline := solver.Pipeline{
		ops.Firefly(solver.Args{"weight": falling}),
		ops.Mutation("untangle", untangle, solver.Args{"tries": solver.PerCity(1)}),
	}
	run, err := solver.Solve(context.Background(), tsp.Oliver30(), pipeline, solver.Options{Settings: solver.Settings{Target: 420}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(run.Length, run.Stop, run.Operators[1].Name)
	// Output: 420 target mutation(untangle)
}
