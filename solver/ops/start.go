package ops

import (
	"math"

	"luciola/internal/engine"
	"luciola/solver"
)

// RandomStart begins with random tours, as every run does unless it says otherwise.
func RandomStart() solver.Step { return solver.NewStep("random_start") }

// NearestNeighborStart begins with nearest-neighbour tours from random cities.
func NearestNeighborStart() solver.Step { return solver.NewStep("nearest_neighbor_start") }

// GivenStart begins with the given tours.
func GivenStart(tours ...[]int) solver.Step {
	return solver.NewStep("given_start", solver.Args{"tours": solver.Tours(tours)})
}

func init() {
	engine.Declare(engine.Declaration{
		Name: "random_start", Topic: engine.TopicStart, Role: engine.Start,
		Doc: "Begins with random tours, as every run does unless it says otherwise.",
		Build: func(r *engine.Run, _ engine.Args) engine.Step {
			return r.Each(func(_ int, in *engine.Individual) { r.Randomize(in) })
		},
	})
	engine.Declare(engine.Declaration{
		Name: "nearest_neighbor_start", Topic: engine.TopicStart, Role: engine.Start,
		Doc: "Begins with tours that go from a random city always to the nearest unvisited one.",
		Build: func(r *engine.Run, _ engine.Args) engine.Step {
			return r.Each(func(_ int, in *engine.Individual) { nearestNeighbor(r, in) })
		},
	})
	engine.Declare(engine.Declaration{
		Name: "given_start", Topic: engine.TopicStart, Role: engine.Start,
		Doc:    "Begins with the given tours, dealt out in turn. Within `on_best(k, ...)` it seeds only k individuals.",
		Params: []engine.Param{{Name: "tours", Kind: engine.Tours, Doc: "Cities as 0-based positions in file order, as in a run's `tour`."}},
		Build: func(r *engine.Run, args engine.Args) engine.Step {
			tours := args["tours"].Tours
			return engine.StepFunc(func(members []int32) {
				for k := 0; k < len(members) && !r.Halted(); k++ {
					in := &r.Pop[members[k]]
					copy(in.Tour, tours[k%len(tours)])
					r.Settle(in)
				}
			})
		},
	})
}

func nearestNeighbor(r *engine.Run, in *engine.Individual) {
	tour := in.Tour
	first := in.Rand.Intn(len(tour))
	tour[0], tour[first] = tour[first], tour[0]
	for k := 1; k < len(tour) && !r.Halted(); k++ {
		nearest, least := k, int64(math.MaxInt64)
		for j := k; j < len(tour); j++ {
			if cost := r.Problem.Cost(tour[k-1], tour[j]); cost < least {
				nearest, least = j, cost
			}
		}
		tour[k], tour[nearest] = tour[nearest], tour[k]
	}
	r.Settle(in)
}
