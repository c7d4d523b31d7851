package presets

import (
	"luciola/solver"
	"luciola/solver/ops"
)

// GA is the genetic algorithm that the paper compares with.
func GA(args ...solver.Args) solver.Pipeline { return ga.Pipeline(args...) }

// ACO is the ant colony that the paper compares with.
func ACO(args ...solver.Args) solver.Pipeline { return aco.Pipeline(args...) }

// Monkey is the monkey algorithm that the paper compares with.
func Monkey(args ...solver.Args) solver.Pipeline { return monkey.Pipeline(args...) }

var ga = declare(Preset{
	Name: "ga",
	Doc: "A genetic algorithm with the paper's parameters. " +
		"All but the shortest tours are replaced by children: rank selection, PMX, a swap, and an inversion that is kept if it shortens the tour.",
	Params: []Param{
		{"crossover", solver.Number(0.9), "The probability of crossover."},
		{"mutation", solver.Number(0.05), "The probability of a swap."},
		{"gap", solver.Number(0.9), "The generation gap: the share of the population that is replaced."},
		inversions(solver.Number(1)),
	},
	build: func(args solver.Args) solver.Pipeline {
		always := solver.Text("always")
		return solver.Pipeline{ops.Generation(args["gap"],
			ops.Rank(solver.Args{"pressure": solver.Number(2), "elite": solver.Number(0)}),
			ops.PMX(solver.Args{"rate": args["crossover"], "accept": always}),
			ops.Swap(solver.Args{"rate": args["mutation"], "accept": always}),
			ops.Invert(solver.Args{"tries": args["inversions"]}),
		)}
	},
})

var aco = declare(Preset{
	Name: "aco",
	Doc:  "Ant colony optimisation with the paper's parameters: the Ant System, with one ant for each individual.",
	Params: []Param{
		{"alpha", solver.Number(1), "The weight α of the trail."},
		{"beta", solver.Number(1), "The weight β of nearness."},
		{"evaporation", solver.Number(0.95), "The share of each trail that is lost in an iteration."},
		{"q", solver.Number(100), "The pheromone that one ant spreads over its tour."},
	},
	build: func(args solver.Args) solver.Pipeline {
		return solver.Pipeline{ops.Ants(pick(args, "alpha", "beta")), ops.Pheromone(pick(args, "evaporation", "q"))}
	},
})

var monkey = declare(Preset{
	Name: "monkey",
	Doc:  "The monkey algorithm with the paper's parameters: climb, restless inversions, watch-jump, climb again, and somersault.",
	Params: []Param{
		{"step", solver.Number(1), "The length of a climbing step."},
		{"climbs", solver.Number(10), "The number of climbs."},
		{"restless", solver.Number(10), "The number of restless moves: random inversions."},
		{"eyesight", solver.Number(1), "How far a monkey sees."},
		{"watches", solver.Number(5), "The most tours that a monkey looks at."},
		{"low", solver.Number(-1), "One end of the somersault interval."},
		{"high", solver.Number(1), "The other end."},
	},
	build: func(args solver.Args) solver.Pipeline {
		climb := ops.Climb(solver.Args{"step": args["step"], "tries": args["climbs"]})
		return solver.Pipeline{
			climb,
			ops.Invert(solver.Args{"tries": args["restless"]}),
			ops.WatchJump(solver.Args{"eyesight": args["eyesight"], "tries": args["watches"]}),
			climb,
			ops.Somersault(pick(args, "low", "high")),
		}
	},
})
