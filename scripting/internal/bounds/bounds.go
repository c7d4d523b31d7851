// Package bounds gives scripts lower bounds.
package bounds

import (
	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/cities"
	"luciola/solver/bound"
)

// Topics declares lower_bound.
func Topics() []builtin.Topic {
	return []builtin.Topic{{
		Title: "Lower bounds",
		Doc:   "A lower bound tells how good a tour is where the optimum is unknown. docs/local-search.md describes the method.",
		Funcs: []*builtin.Func{lowerBound},
	}}
}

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
		if err != nil {
			return nil, err
		}
		return cities.Length(instance, length), nil
	},
}
