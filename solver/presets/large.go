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
		ops.CurveStart(),
		ops.GreedyStart(),
		ops.AtStart(descent),
		ops.Regions(start, solver.Pipeline{ops.EAXBulk(move)}),
	}
}

// singleTour is the search for short time limits, and engine version 1's for all large instances.
func singleTour() solver.Pipeline {
	search := func(kicks float64) solver.Pipeline {
		return solver.Pipeline{ops.LinKernighan(solver.Args{"kicks": solver.Number(kicks)})}
	}
	// An iteration's kicks must outweigh its passes over the whole tour, and still be little to lose to the clock.
	larger := solver.Pipeline{ops.BySize(solver.Number(250_000), search(1200), search(4000))}
	return solver.Pipeline{
		ops.Suggest(solver.Args{"population": solver.Number(1), "iterations": solver.Number(200)}),
		ops.CurveStart(),
		ops.GreedyStart(),
		ops.AtStart(ops.OrOpt()),
		ops.BySize(solver.Number(30_000), search(400), larger),
	}
}
