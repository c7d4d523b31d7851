package presets

import (
	"luciola/solver"
	"luciola/solver/ops"
)

// regionalSwarms is the search for large instances.
// Each start is slower and better than the one before, so a run has a fair tour however soon it ends.
func regionalSwarms(move solver.Args) solver.Pipeline {
	descent := ops.LinKernighan(solver.Args{"effort": solver.Number(25)})
	start := solver.Pipeline{ops.GreedyStart(solver.Args{"noise": solver.Number(2)}), descent}
	return solver.Pipeline{
		ops.Suggest(solver.Args{"population": solver.Number(1)}),
		ops.CurveStart(),
		ops.GreedyStart(),
		ops.AtStart(descent),
		ops.Regions(start, solver.Pipeline{ops.EAXBulk(move)}),
	}
}

// singleTour improves one tour, by a search in each iteration.
func singleTour(search solver.Step) solver.Pipeline {
	return solver.Pipeline{
		ops.Suggest(solver.Args{"population": solver.Number(1), "iterations": solver.Number(200)}),
		ops.CurveStart(),
		ops.GreedyStart(),
		ops.AtStart(ops.OrOpt()),
		search,
	}
}

func kicked(kicks solver.Number) solver.Step { return ops.LinKernighan(solver.Args{"kicks": kicks}) }

// An iteration's kicks must outweigh its passes over the whole tour, and still be little to lose to the clock.
func kickedBySize() solver.Step {
	larger := ops.BySize(solver.Number(250_000), solver.Pipeline{kicked(1200)}, solver.Pipeline{kicked(4000)})
	return ops.BySize(solver.Number(30_000), solver.Pipeline{kicked(400)}, solver.Pipeline{larger})
}
