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
	Params: []Param{{"weight", solver.Number(0.9), "The inertia ω of the firefly move."}},
	build: func(args solver.Args) solver.Pipeline {
		start := solver.Pipeline{ops.GreedyStart(solver.Args{"noise": solver.Number(2)}), ops.OnBest(solver.Number(2), ops.PatchStart()), ops.OrOpt()}
		step := solver.Pipeline{
			ops.EAXFirefly(args, solver.Args{"beta": solver.Number(0), "children": solver.Number(15)}),
			ops.OnBest(solver.Number(8), ops.LinKernighan(solver.Args{"kicks": solver.PerCity(0.007)})),
		}
		swarm := solver.Pipeline{ops.Restarts(start, step)}
		return solver.Pipeline{ops.BySize(solver.Number(6000), swarm, singleTour(), solver.Args{"seconds": solver.Number(5)})}
	},
})
