package gonb_test

import (
	"fmt"

	"luciola/kernel/gonb"
	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

func Example() {
	// In GoNB, the arguments are gonbui.UpdateHTML and gonbui.Sync.
	nb := gonb.New(func(_, _ string) {}, func() {})
	nb.Run(`square = points([(0, 0), (3, 4), (3, 0), (0, 4)])`)
	nb.Run(`mine = pipeline(firefly(weight = lambda t, T: 1 - t / T))`)

	exchange := ops.Mutation("exchange", func(tour *solver.Tour, ctx *solver.Context) error {
		tour.Swap(0, ctx.Intn(ctx.N))
		return nil
	})
	pipeline := append(gonb.Get[solver.Pipeline](nb, "mine"), exchange)
	gonb.Set(nb, "run", nb.Solve(gonb.Get[*tsp.Instance](nb, "square"), pipeline, solver.Options{}))

	fmt.Println(gonb.Get[float64](nb, "run.length"))
	// Output: 14
}
