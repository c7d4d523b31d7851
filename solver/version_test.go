package solver_test

import (
	"encoding/json"
	"strings"
	"testing"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

func written(language, text string) *solver.Function {
	code := solver.Code{Language: language, Text: text}
	return &solver.Function{Name: "f", Source: func() (solver.Code, error) { return code, nil }}
}

func TestPipelineEngine(t *testing.T) {
	mutation := func(body string) solver.Step {
		return solver.NewStep("mutation", solver.Args{"fn": written("starlark", "def f(tour, ctx):\n    "+body+"\n")})
	}
	crossover := func(body string) solver.Step {
		return solver.NewStep("crossover", solver.Args{"fn": written("starlark", "def f(a, b, ctx):\n    "+body+"\n")})
	}
	scheduled := func(language, text string) solver.Step {
		return ops.Firefly(solver.Args{"weight": solver.Custom(written(language, text))})
	}
	restarts := ops.Restarts(solver.Pipeline{ops.RandomStart()}, solver.Pipeline{ops.Swap()})
	for want, steps := range map[int]solver.Pipeline{
		1: append(presets.IFA(),
			mutation("length, delta = 3, tour.index(0)"),
			crossover("i, j = a[0], len(b)\n    if i == j or a[i] != b[j] or list(a) == list(b):\n        pass"),
			scheduled("starlark", "def f(t, T):\n    return weights.length"),
			ops.Every(solver.Number(2), restarts),
			ops.Restarts(solver.Pipeline{ops.RandomStart()}, solver.Pipeline{ops.OnBest(solver.Number(1), ops.Swap())}),
		),
		2: {
			mutation("tour.swap_delta(0, 1)"),
			mutation("tour.length"),
			mutation(`getattr(tour, name)`),
			mutation("ctx.memory[ctx.t] = 1"),
			mutation("first = ctx.index"),
			crossover("if a == b:\n        pass"),
			crossover("child, mate = a, b\n    other = mate\n    if child != other:\n        pass"),
			mutation(`(a, b) = __unpack__(tour, "_*")`),
			scheduled("starlark", "def f(t, T):\n    return len(frozenset([t]))"),
			scheduled("starlark+go", "f"),
			ops.Mutation("compiled", func(*solver.Tour, *solver.Context) error { return nil }),
			ops.OneOf(solver.Pipeline{ops.Swap()}, solver.Pipeline{mutation("tour.length")}),
			ops.Maybe(solver.Number(0), ops.Repeat(solver.Number(2), restarts)),
		},
	} {
		for i, step := range steps {
			p := solver.Pipeline{step}
			if p.Err() != nil || p.Engine(2) != want || p.Engine(1) != 1 {
				t.Errorf("step %d, %s: versions 1 and 2 give %d and %d, want 1 and %d (%v)",
					i, step, p.Engine(1), p.Engine(2), want, p.Err())
			}
			var decoded solver.Pipeline
			data, err := json.Marshal(p)
			if err == nil && (json.Unmarshal(data, &decoded) != nil || decoded.Engine(2) != want) {
				t.Errorf("step %d, %s: its JSON gives another version", i, step)
			}
		}
	}
}

func TestUnknownEnginesAreRefused(t *testing.T) {
	for _, version := range []int{-1, solver.EngineVersion + 1} {
		_, err := solver.Solve(t.Context(), tsp.Oliver30(), presets.IFA(), solver.Options{Engine: version})
		if err == nil || !strings.Contains(err.Error(), "engine version") {
			t.Errorf("version %d: got %v", version, err)
		}
	}
}
