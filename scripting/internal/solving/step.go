package solving

import (
	"fmt"
	"maps"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/internal/base/spell"
	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
	"luciola/solver"
)

type stepValue struct{ builtin.Object[solver.Step] }

var stepClass = &builtin.Class[solver.Step]{
	Name: "step",
	Doc:  "An operator with its arguments.",
}

// The members refer to the class, so they cannot stand in its initialiser.
func init() {
	stepClass.Fields = []builtin.Field[solver.Step]{
		{Name: "name", Doc: "The operator's name.", Get: func(s solver.Step) starlark.Value { return starlark.String(s.Operator()) }},
		{Name: "args", Doc: "A new dict of all its arguments. Your own operator's function appears by its name.", Get: stepArgs},
	}
	stepClass.Methods = []builtin.Method[solver.Step]{{
		Name: "set", Doc: "Returns a copy of the step with some arguments changed.",
		Params: []builtin.Param{{Name: "**args", Doc: "The new values."}},
		Run: func(s solver.Step, c *builtin.Call) (starlark.Value, error) {
			s, err := changed(s, c)
			return wrapStep(s), err
		},
	}}
}

func wrapStep(s solver.Step) starlark.Value {
	return stepValue{builtin.Object[solver.Step]{Class: stepClass, Value: s}}
}

// Held implements builtin.Holder.
func (s stepValue) Held() []starlark.Value {
	return originals(functionsIn(solver.Pipeline{s.Value})...)
}

func stepArgs(s solver.Step) starlark.Value {
	args := new(starlark.Dict)
	params := s.Params()
	for i, arg := range s.Args() {
		value := scriptValue(arg.Value)
		if x, ok := arg.Value.(solver.Number); ok && params[i].Kind == solver.KindOwn {
			value = starlark.Float(x)
		}
		_ = args.SetKey(starlark.String(arg.Name), value) // a string is hashable
	}
	return args
}

// changed returns a step with the keywords of a call to set.
func changed(s solver.Step, c *builtin.Call) (solver.Step, error) {
	params := s.Params()
	args := solver.Args{}
	var others []starlark.Tuple
	for _, pair := range c.Keywords {
		name, _ := starlark.AsString(pair[0])
		i := slices.IndexFunc(params, func(p solver.Param) bool { return p.Name == name })
		if i < 0 || params[i].Kind == solver.KindOwn {
			others = append(others, pair)
			continue
		}
		var err error
		if args[name], err = argument(params[i], pair[1]); err != nil {
			return s, err
		}
	}
	s = s.With(args)
	if s.Err() != nil {
		return s, s.Err()
	}
	if len(others) > 0 && userFunction(s) == nil {
		name, _ := starlark.AsString(others[0][0])
		return s, fmt.Errorf("%s has no parameter %s; %s", s.Operator(), name, spell.Hint(name, paramNames(s)))
	}
	s, err := withKeywords(s, others)
	if err != nil {
		return s, err
	}
	return s, checkClashes(c, s, slices.Collect(maps.Keys(args)))
}

func (s stepValue) String() string { return s.Value.String() }

// Steps implements swarm.Steps.
func (s stepValue) Steps() solver.Pipeline { return solver.Pipeline{s.Value} }

func (s stepValue) alone() pipelineValue { return newPipelineValue(solver.Pipeline{s.Value}) }

func (s stepValue) Show(host *builtin.Host) (display.Bundle, error) { return s.alone().Show(host) }

func (s stepValue) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	return s.alone().Binary(op, other, side)
}

func (s stepValue) CompareSameType(op syntax.Token, other starlark.Value, depth int) (bool, error) {
	return s.alone().CompareSameType(op, other, depth)
}
