// Package swarm has the values that a user's Starlark function works with during
// a run: tours, the context, its random numbers, and the state that an adaptive
// schedule gets.
//
// Each field and method has one declaration here, which gives its help, its meaning,
// what it may change, and any quick form. Most members take only whole numbers. Such
// a primitive is one Go function, which serves the interpreter and compiled code alike.
package swarm

import (
	"fmt"
	"math"

	"go.starlark.net/starlark"

	"luciola/internal/base/needs"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
	"luciola/solver"
)

// ints holds the arguments of a primitive.
type ints = [3]int

// A primitive is a method that takes up to three whole numbers, and returns a value that Plain takes.
// The solver checks the range of the arguments.
type primitive struct {
	name, doc string
	params    []builtin.Param
	traits    builtin.Traits
	// since is as in a builtin.Func.
	since int
}

func declare[T any](p primitive, run func(T, *builtin.Call) (starlark.Value, error)) builtin.Method[T] {
	declared := method(p.name, p.doc, p.params, p.traits, run)
	declared.Since = p.since
	return declared
}

// ofContext declares the primitive as a method of ctx or of ctx.rand.
func (p primitive) ofContext(run func(*solver.Context, ints) value.Value) builtin.Method[*Context] {
	p.traits.Quick = func(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
		if !quick.AreInts(args) {
			return quick.Declined()
		}
		return run(r.Ctx, quickInts(args)), true
	}
	return declare(p, func(c *Context, call *builtin.Call) (starlark.Value, error) {
		args := wholeArgs(call, p.params)
		if call.Err() != nil {
			return nil, call.Err()
		}
		return Plain(run(c.live(), args)), nil
	})
}

// ofTour declares the primitive as a method of a tour. The present call
// pays for a move that is priced, even on a tour that another run made.
func (p primitive) ofTour(run func(payer *solver.Context, t *solver.Tour, a ints) value.Value) builtin.Method[*solver.Tour] {
	p.traits.Quick = func(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
		if !quick.AreInts(args) {
			return quick.Declined()
		}
		return run(r.Payer, self.Tour(), quickInts(args)), true
	}
	return declare(p, func(t *solver.Tour, call *builtin.Call) (starlark.Value, error) {
		args := wholeArgs(call, p.params)
		if call.Err() != nil {
			return nil, call.Err()
		}
		return Plain(run(Payer(call.Host), t, args)), nil
	})
}

// Payer returns the context that is charged for the moves that are priced under a host.
func Payer(host *builtin.Host) *solver.Context {
	if call := host.Call(); call != nil {
		return call
	}
	return new(solver.Context)
}

func wholeArgs(c *builtin.Call, params []builtin.Param) (args ints) {
	for k, param := range params {
		args[k] = c.Int(param.Name, math.MinInt)
	}
	return args
}

func quickInts(args []value.Value) (whole ints) {
	for k := range args {
		whole[k] = args[k].Int()
	}
	return whole
}

// Plain returns the interpreter's form of a bool, a number or a tour, and None for any other value.
func Plain(v value.Value) starlark.Value {
	switch v.Kind {
	case value.Bool:
		return starlark.Bool(v.Bits != 0)
	case value.Int:
		return starlark.MakeInt(v.Int())
	case value.Float:
		return starlark.Float(v.Float())
	case value.Tour:
		return Tour{v.Tour()}
	}
	return starlark.None
}

// The traits of a member that changes nothing, and has no quick form so far.
var (
	givesNumber = builtin.Traits{Returns: builtin.Number}
	givesOther  = builtin.Traits{Returns: builtin.Unrelated}
)

func quickly(traits builtin.Traits, form quick.Form) builtin.Traits {
	traits.Quick = form
	return traits
}

func showing(reads needs.Reads, traits builtin.Traits) builtin.Traits {
	traits.Shows = reads
	return traits
}

func as(intrinsic builtin.Intrinsic, traits builtin.Traits) builtin.Traits {
	traits.Intrinsic = intrinsic
	return traits
}

// method declares a method that may meet the solver's panic over a bad argument.
func method[T any](
	name, doc string, params []builtin.Param, traits builtin.Traits, run func(T, *builtin.Call) (starlark.Value, error),
) builtin.Method[T] {
	guarded := func(self T, c *builtin.Call) (_ starlark.Value, err error) {
		defer catch(&err)
		return run(self, c)
	}
	return builtin.Method[T]{Name: name, Doc: doc, Params: params, Traits: traits, Run: guarded}
}

// catch, when deferred, turns the solver's panic over a bad argument into an error.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

// attr looks up a field or a method, as starlark.HasAttrs does.
func attr[T any](class *builtin.Class[T], self T, name string) (_ starlark.Value, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s.%s: %v", class.Name, name, cause)
		}
	}()
	return class.Attr(self, name)
}

// frozen returns a list that cannot be changed, and so can be handed out again.
func frozen[T any, V starlark.Value](items []T, convert func(T) V) *starlark.List {
	list := builtin.NewList(items, convert)
	list.Freeze()
	return list
}

// Types describes the package's values.
func Types() []builtin.TypeDoc {
	return []builtin.TypeDoc{
		tourClass.Describe(), contextClass.Describe(), randomClass.Describe(), stateClass.Describe(),
	}
}

// OwnerOf returns the context that a ctx, its rand or a state belongs to, and nil for any other value.
func OwnerOf(v starlark.Value) *Context {
	switch v := v.(type) {
	case *Context:
		return v
	case Random:
		return v.Context
	case *State:
		return v.context
	}
	return nil
}

// IsBound reports whether a function is a method of a tour, of a ctx or of its rand.
func IsBound(fn *builtin.Func) bool {
	return fn.Owner == tourClass.Name || fn.Owner == contextClass.Name || fn.Owner == randomClass.Name
}
