package solving

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/internal/base/spell"
	"luciola/internal/present/view"
	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
	"luciola/solver"
)

type pipelineValue struct {
	builtin.Object[solver.Pipeline]
}

var pipelineClass = &builtin.Class[solver.Pipeline]{
	Name: "pipeline",
	Doc: "The steps of one iteration. It can be indexed, sliced, looped over and joined with `+`, and it never changes: " +
		"its methods return a new pipeline. They reach the steps at its top level.",
}

// The members refer to the class, so they cannot stand in its initialiser.
func init() {
	name := builtin.Param{Name: "name", Doc: "An operator's name."}
	pipelineClass.Fields = []builtin.Field[solver.Pipeline]{
		{Name: "steps", Doc: "A new list of the steps.", Get: func(p solver.Pipeline) starlark.Value { return builtin.NewList(p, wrapStep) }},
	}
	pipelineClass.Methods = []builtin.Method[solver.Pipeline]{
		{
			Name: "without", Doc: "Drops the steps of an operator.", Params: []builtin.Param{name},
			Run: editing(func(solver.Step, *builtin.Call) (solver.Pipeline, error) { return nil, nil }),
		},
		{
			Name: "replace", Doc: "Puts something else in place of each step of an operator.",
			Params: []builtin.Param{name, {Name: "step", Doc: "A step or a pipeline."}},
			Run:    editing(func(_ solver.Step, c *builtin.Call) (solver.Pipeline, error) { return PipelineArg(c, "step") }),
		},
		{
			Name: "set", Doc: `Changes arguments in the steps of an operator, as in p.set("firefly", alpha = 0.5).`,
			Params: []builtin.Param{name, {Name: "**args", Doc: "The new values."}},
			Run: editing(func(s solver.Step, c *builtin.Call) (solver.Pipeline, error) {
				s, err := changed(s, c)
				return solver.Pipeline{s}, err
			}),
		},
	}
}

// editing makes a method that replaces each step of the named operator.
func editing(edit func(solver.Step, *builtin.Call) (solver.Pipeline, error)) func(solver.Pipeline, *builtin.Call) (starlark.Value, error) {
	return func(p solver.Pipeline, c *builtin.Call) (starlark.Value, error) {
		name := c.String("name")
		var edited solver.Pipeline
		var others []string
		for _, step := range p {
			if step.Operator() != name {
				edited, others = append(edited, step), append(others, step.Operator())
				continue
			}
			replacement, err := edit(step, c)
			if err != nil {
				return nil, err
			}
			edited = append(edited, replacement...)
		}
		if len(others) == len(p) {
			return nil, fmt.Errorf("the pipeline has no step %s; %s", name, spell.Hint(name, others))
		}
		return WrapPipeline(edited), nil
	}
}

func pipelineTopic() builtin.Topic {
	return builtin.Topic{
		Title: "Pipelines",
		Types: []builtin.TypeDoc{pipelineClass.Describe(), stepClass.Describe()},
		Funcs: []*builtin.Func{{
			ID: "pipeline", Doc: "Puts steps in sequence. Each iteration of a run applies them in order to the whole population.",
			Params: []builtin.Param{{Name: "*steps", Doc: "Steps, pipelines or lists of them."}},
			Traits: making,
			Run: func(c *builtin.Call) (starlark.Value, error) {
				var all solver.Pipeline
				for i, v := range c.Rest {
					steps, ok := PipelineOf(v)
					if !ok {
						return nil, unfit(fmt.Sprintf("argument %d", i+1), "a step or a pipeline", v)
					}
					all = append(all, steps...)
				}
				return WrapPipeline(all), nil
			},
		}},
	}
}

func newPipelineValue(p solver.Pipeline) pipelineValue {
	return pipelineValue{builtin.Object[solver.Pipeline]{Class: pipelineClass, Value: p}}
}

// WrapPipeline returns a pipeline as a script's value.
func WrapPipeline(p solver.Pipeline) starlark.Value { return newPipelineValue(p) }

// PipelineOf converts a pipeline, a step, or a list of those.
func PipelineOf(v starlark.Value) (solver.Pipeline, bool) {
	if p, ok := stepsOf(v); ok {
		return p, true
	}
	parts, ok := ListOf(v, stepsOf)
	return slices.Concat(parts...), ok
}

func stepsOf(v starlark.Value) (solver.Pipeline, bool) {
	switch v := v.(type) {
	case pipelineValue:
		return v.Value, true
	case stepValue:
		return solver.Pipeline{v.Value}, true
	}
	return nil, false
}

// PipelineArg returns an argument that PipelineOf can convert.
func PipelineArg(c *builtin.Call, name string) (solver.Pipeline, error) {
	p, ok := PipelineOf(c.Value(name))
	if !ok {
		return nil, unfit(name, "a step or a pipeline", c.Value(name))
	}
	return p, nil
}

// Steps implements swarm.Steps.
func (p pipelineValue) Steps() solver.Pipeline { return p.Value }

func (p pipelineValue) String() string             { return p.Value.String() }
func (p pipelineValue) Len() int                   { return len(p.Value) }
func (p pipelineValue) Index(i int) starlark.Value { return wrapStep(p.Value[i]) }
func (p pipelineValue) Iterate() starlark.Iterator { return builtin.IterateIndexes(p) }

func (p pipelineValue) Slice(start, end, step int) starlark.Value {
	return WrapPipeline(builtin.Sliced(start, end, step, func(i int) solver.Step { return p.Value[i] }))
}

func (p pipelineValue) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	steps, ok := PipelineOf(other)
	switch {
	case op != syntax.PLUS || !ok:
		return nil, nil
	case side == starlark.Left:
		return WrapPipeline(slices.Concat(p.Value, steps)), nil
	}
	return WrapPipeline(slices.Concat(steps, p.Value)), nil
}

// CompareSameType compares the steps and their arguments. A user's function equals only itself.
func (p pipelineValue) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	steps, _ := stepsOf(other)
	return equality(op, other, p.Value.String() == steps.String() && slices.Equal(functionsIn(p.Value), functionsIn(steps)))
}

func functionsIn(p solver.Pipeline) (functions []*solver.Function) {
	_, _ = p.MapFunctions(func(fn *solver.Function) (*solver.Function, error) {
		functions = append(functions, fn)
		return fn, nil
	})
	return functions
}

// Held implements builtin.Holder.
func (p pipelineValue) Held() []starlark.Value { return originals(functionsIn(p.Value)...) }

// originals returns the script's own values of some functions, any of which may be nil.
func originals(functions ...*solver.Function) (values []starlark.Value) {
	for _, fn := range functions {
		if fn == nil {
			continue
		}
		if original, ok := fn.Original.(starlark.Value); ok {
			values = append(values, original)
		}
	}
	return values
}

func (p pipelineValue) Show(*builtin.Host) (display.Bundle, error) {
	return view.Pipeline(p.Value), nil
}
