package solving

import (
	"context"

	"go.starlark.net/starlark"

	"luciola/solver"
)

// functionOf lets a script's function stand in a pipeline.
func functionOf(fn starlark.Callable) *solver.Function {
	return &solver.Function{
		Name:   fn.Name(),
		Origin: origin(fn),
		Bind:   func(ctx context.Context) (solver.Funcs, error) { return adapt(ctx, fn), nil },
	}
}
