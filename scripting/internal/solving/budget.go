package solving

import (
	"time"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/solver"
)

// BudgetParams are the parameters that Budget reads.
func BudgetParams() []builtin.Param {
	return []builtin.Param{
		{Name: "population", Default: starlark.None, Doc: "The number of tours: 100, unless the pipeline chooses."},
		{Name: "iterations", Default: starlark.None, Doc: "The most iterations, and the T of the schedules. If it is not given, T is 500 " +
			"unless the pipeline chooses, and a run with a limit of time or evaluations goes on past T with each schedule at its last value."},
		{Name: "evaluations", Default: starlark.None, Doc: "The most tours and moves to price. The step that reaches the limit is finished."},
		{Name: "time", Default: starlark.None, Doc: `The most seconds, set-up included, or a duration such as "2m".`},
		{Name: "target", Default: starlark.None, Doc: "Stop at a tour of this length or less."},
		{Name: "stagnation", Default: starlark.None, Doc: "Stop after this many iterations without a shorter tour."},
	}
}

// Budget returns a run's settings, but for its seed.
func Budget(c *builtin.Call) solver.Settings {
	return solver.Settings{
		Population: c.Int("population", 1), Iterations: c.Int("iterations", 1), Evaluations: int64(c.Int("evaluations", 1)),
		Time: duration(c, "time"), Target: c.Float("target"), Stagnation: c.Int("stagnation", 1),
	}
}

func duration(c *builtin.Call, name string) time.Duration {
	if !c.Has(name) {
		return 0
	}
	var d time.Duration
	if text, ok := starlark.AsString(c.Value(name)); ok {
		d, _ = time.ParseDuration(text)
	} else if seconds, _ := starlark.AsFloat(c.Value(name)); seconds > 0 {
		d = max(1, time.Duration(min(seconds*1e9, 1<<62)))
	}
	if d <= 0 {
		c.Reject(name, `a positive number of seconds or a duration such as "2m"`)
	}
	return d
}
