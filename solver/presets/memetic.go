package presets

import (
	"luciola/solver"
	"luciola/solver/ops"
)

// Memetic is the firefly loop with the strongest move and local search.
func Memetic(args ...solver.Args) solver.Pipeline { return memetic.Pipeline(args...) }

var memetic = declare(Preset{
	Name: "memetic",
	Doc: "The firefly loop with edge assembly crossover as its move, and Lin-Kernighan search. " +
		"It chooses its own settings from the instance's size and the budget, and ends by itself if there is no budget.",
	Params: []Param{{"weight", solver.Number(1), "The inertia ω of the firefly move."}},
	build: func(args solver.Args) solver.Pipeline {
		swarm := ops.Restarts(
			solver.Pipeline{ops.GreedyStart(solver.Args{"noise": solver.Number(2)}), ops.LinKernighan()},
			solver.Pipeline{ops.EAXFirefly(args, solver.Args{"beta": solver.Number(0)})},
		)
		single := solver.Pipeline{
			ops.Suggest(solver.Args{"population": solver.Number(1), "iterations": solver.Number(100)}),
			ops.GreedyStart(),
			ops.LinKernighan(solver.Args{"kicks": solver.Number(1000)}),
		}
		return solver.Pipeline{ops.BySize(solver.Number(5000), solver.Pipeline{swarm}, single, solver.Args{"seconds": solver.Number(3)})}
	},
})
