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
		// Regions start from local optima, which are poor where no segment can be reversed.
		return solver.Pipeline{ops.BySymmetry(symmetricSearch(args), swarmOr(args, singleTour(kicked(400))))}
	},
	earlier: []edition{{lastEngine: 1, build: func(args solver.Args) solver.Pipeline {
		return swarmOr(args, singleTour(kickedBySize()))
	}}},
})

// swarmCities is the most cities that one swarm searches well.
const swarmCities solver.Number = 6000

func symmetricSearch(move solver.Args) solver.Pipeline {
	// On a line, many tours differ only by rounding. Without these, neither chains nor rounds would end soon.
	small := swarm(move, solver.Args{"effort": solver.Number(40)}, solver.Args{"tolerance": solver.Number(1e-9)})
	swarms := solver.Pipeline{ops.BySize(swarmCities, small, regionalSwarms(move))}
	// A swarm needs about so many seconds to overtake a single tour.
	overtaking := solver.PerCity(0.0001)
	return solver.Pipeline{ops.MergeTwins(), ops.ByTime(overtaking, singleTour(kickedBySize()), swarms)}
}

// swarmOr takes another search for an instance that is too large for a swarm in the time given.
func swarmOr(move solver.Args, large solver.Pipeline) solver.Pipeline {
	return solver.Pipeline{ops.BySize(swarmCities, swarm(move, nil, nil), large, solver.Args{"seconds": solver.Number(5)})}
}

// swarm searches the whole instance at once. It takes the arguments of the firefly move, the local search and the rounds.
func swarm(move, search, rounds solver.Args) solver.Pipeline {
	start := solver.Pipeline{ops.GreedyStart(solver.Args{"noise": solver.Number(2)}), ops.OnBest(solver.Number(2), ops.PatchStart()), ops.OrOpt()}
	step := solver.Pipeline{
		ops.EAXFirefly(move, solver.Args{"beta": solver.Number(0), "children": solver.Number(15)}),
		ops.OnBest(solver.Number(8), ops.LinKernighan(search, solver.Args{"kicks": solver.PerCity(0.007)})),
	}
	return solver.Pipeline{ops.Restarts(start, step, rounds)}
}
