package solving

import (
	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/cities"
	"luciola/solver"
	"luciola/solver/bound"
)

var lowerBound = &builtin.Func{
	ID: "lower_bound",
	Doc: "Returns a length that no tour of an instance is below: the Held-Karp bound. " +
		"It is usually within 1% or 2% of the optimum, and takes some seconds for 10,000 cities.",
	Params: []builtin.Param{{Name: "instance", Doc: "Its open ends and fixed edges count."}},
	Run: func(c *builtin.Call) (starlark.Value, error) {
		instance, ok := cities.Unwrap(c.Value("instance"))
		if !ok {
			c.Reject("instance", "an instance")
			return nil, c.Err()
		}
		length, err := bound.HeldKarp(c.Host.Context, instance)
		return cities.Length(instance, length), err
	},
}

var maxGap = builtin.Method[*solver.Result]{
	Name: "max_gap", Doc: "The most that the length can lie above the optimum, in percent. It computes `lower_bound`.",
	Run: func(r *solver.Result, c *builtin.Call) (starlark.Value, error) {
		least, err := bound.HeldKarp(c.Host.Context, r.Instance)
		return starlark.Float(bound.Gap(r.Length, least)), err
	},
}
