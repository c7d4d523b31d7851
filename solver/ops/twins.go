package ops

import (
	"luciola/solver"
	"luciola/solver/internal/engine"
)

// MergeTwins makes cities at one point count as one city, for all steps of the run.
func MergeTwins() solver.Step { return solver.NewStep("merge_twins") }

func init() {
	engine.Declare(engine.Declaration{
		Name: "merge_twins", Topic: engine.TopicControl, Role: engine.Control, PassesAll: true, Since: 2,
		Doc: "Makes cities at one point count as one city, for all steps of the run. The tour visits them one after another. " +
			"It does nothing on a matrix, or in a pipeline that has `given_start`, an `adaptive` schedule or an operator of yours, " +
			"since those know each city by its number. Nor does it act within `maybe`, `one_of`, `on_best`, `generation` or `regions`. " +
			"Where distances are rounded to the nearest, merging can cost about 1 for each twin, so it acts only on more than 20.",
		Advise: func(_ engine.Args, setting engine.Setting, advice *engine.Advice) {
			advice.MergeTwins = advice.MergeTwins || !setting.Partial
		},
		Build: func(r *engine.Run, _ engine.Args) engine.Step { return r.Build(nil) },
	})
}
