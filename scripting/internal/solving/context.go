package solving

import (
	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/solver"
)

var contextPrimitives = []primitive[*solver.Context]{
	{"dist", "The distance from one city to another.", []builtin.Param{{Name: "i", Doc: "A city."}, {Name: "j", Doc: "Another."}},
		func(c *solver.Context, a [3]int) starlark.Value { return starlark.Float(c.Dist(a[0], a[1])) }},
}

var randomPrimitives = []primitive[*solver.Context]{
	{"int", "A whole number from 0 to n − 1.", []builtin.Param{{Name: "n", Doc: "The number of outcomes."}},
		func(c *solver.Context, a [3]int) starlark.Value { return starlark.MakeInt(c.Intn(a[0])) }},
	{"float", "A number of at least 0 and below 1.", nil,
		func(c *solver.Context, _ [3]int) starlark.Value { return starlark.Float(c.Float()) }},
}

var (
	contextDoc = describe("ctx", "What your operator knows of the run.", contextPrimitives,
		builtin.MemberDoc{Name: "n", Doc: "The number of cities. An open path has one more, the last, which stands between its ends at no distance."},
		builtin.MemberDoc{Name: "t", Doc: "The iteration, from 1 to T."},
		builtin.MemberDoc{Name: "T", Doc: "The number of iterations."},
		builtin.MemberDoc{Name: "rand", Doc: "The individual's random numbers."})
	randomDoc = describe("rand", "Random numbers that follow from the run's seed.", randomPrimitives)
)

type contextValue struct {
	transient
	// context is nil outside an operator's call.
	context *solver.Context
	methods []boundPrimitive
	random  randomValue
}

func newContextValue() *contextValue {
	c := &contextValue{transient: transient{&contextDoc}}
	c.methods = bindAll("ctx", contextPrimitives, &c.context)
	c.random = randomValue{transient{&randomDoc}, bindAll("rand", randomPrimitives, &c.context)}
	return c
}

func (c *contextValue) Attr(name string) (starlark.Value, error) {
	if c.context == nil {
		return nil, errExpired
	}
	switch name {
	case "rand":
		return &c.random, nil
	case "n":
		return starlark.MakeInt(c.context.N), nil
	case "t":
		return starlark.MakeInt(c.context.Iteration), nil
	case "T":
		return starlark.MakeInt(c.context.Iterations), nil
	}
	return find(name, contextPrimitives, c.methods), nil
}

type randomValue struct {
	transient
	methods []boundPrimitive
}

func (r *randomValue) Attr(name string) (starlark.Value, error) {
	return find(name, randomPrimitives, r.methods), nil
}
