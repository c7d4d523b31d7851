package solving

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
)

// A primitive is a method that a user's operator calls in its inner loop. It
// takes up to three whole numbers, and does its work on a T.
type primitive[T any] struct {
	name, doc string
	params    []builtin.Param
	run       func(T, [3]int) starlark.Value
}

// errExpired answers the use of a tour or a context that an operator kept.
var errExpired = errors.New("this value is valid only while the operator runs; to keep a tour, keep list(tour)")

// A boundPrimitive takes a short way past its declaration when it is called
// with plain positional arguments.
type boundPrimitive struct {
	*builtin.Func
	call func([3]int) (starlark.Value, error)
}

// bindAll binds primitives to whatever *self is at the time of each call.
func bindAll[T any](owner string, primitives []primitive[*T], self **T) []boundPrimitive {
	bound := make([]boundPrimitive, len(primitives))
	for i, p := range primitives {
		call := func(args [3]int) (_ starlark.Value, err error) {
			if *self == nil {
				return nil, errExpired
			}
			defer catchRange(&err)
			return p.run(*self, args), nil
		}
		run := func(c *builtin.Call) (starlark.Value, error) {
			var args [3]int
			for k, param := range p.params {
				args[k] = c.Int(param.Name, 0)
			}
			if c.Err() != nil {
				return nil, c.Err()
			}
			return call(args)
		}
		bound[i] = boundPrimitive{&builtin.Func{ID: owner + "." + p.name, Params: p.params, Doc: p.doc, Run: run}, call}
	}
	return bound
}

// catchRange, when deferred, turns the solver's panic over a position or a city into an error.
func catchRange(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

func (b *boundPrimitive) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var numbers [3]int
	plain := len(kwargs) == 0 && len(args) == len(b.Params)
	for i := 0; i < len(args) && plain; i++ {
		numbers[i], plain = builtin.AsInt(args[i])
	}
	if !plain {
		return b.Func.CallInternal(thread, args, kwargs)
	}
	result, err := b.call(numbers)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", b.ID, err)
	}
	return result, nil
}

// find returns the bound primitive of that name, or nil.
func find[T any](name string, primitives []primitive[T], bound []boundPrimitive) starlark.Value {
	for i := range primitives {
		if primitives[i].name == name {
			return &bound[i]
		}
	}
	return nil
}

// describe documents a type from its fields and its primitives.
func describe[T any](name, doc string, primitives []primitive[T], fields ...builtin.MemberDoc) builtin.TypeDoc {
	for _, p := range primitives {
		fields = append(fields, builtin.MemberDoc{Name: p.name, Doc: p.doc, Method: &builtin.Func{ID: p.name, Params: p.params, Doc: p.doc}})
	}
	return builtin.TypeDoc{Name: name, Doc: doc, Members: fields}
}

// transient is the common part of the values that an operator gets.
type transient struct{ doc *builtin.TypeDoc }

func (t transient) String() string            { return "<" + t.Type() + ">" }
func (t transient) Type() string              { return t.doc.Name }
func (transient) Freeze()                     {}
func (transient) Truth() starlark.Bool        { return true }
func (t transient) Hash() (uint32, error)     { return 0, fmt.Errorf("unhashable type: %s", t.Type()) }
func (t transient) Describe() builtin.TypeDoc { return *t.doc }

func (t transient) AttrNames() []string {
	names := make([]string, len(t.doc.Members))
	for i, member := range t.doc.Members {
		names[i] = member.Name
	}
	return names
}
