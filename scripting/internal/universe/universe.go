// Package universe declares Starlark's own functions, the methods of its types, and the functions that the dialect calls.
//
// The interpreter has their code, with the additions of package lang. A declaration here has no Run. It gives the
// help, and tells the compiler what the built-in may do and how to do it quickly.
package universe

import (
	"slices"
	"sync"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
)

// Funcs returns the functions that scripts call by name.
var Funcs = sync.OnceValue(func() []*builtin.Func {
	return slices.Concat(numberFuncs(), textFuncs(), containerFuncs(), orderFuncs(), generalFuncs())
})

var byName = sync.OnceValue(func() map[string]*builtin.Func {
	all := map[string]*builtin.Func{}
	for _, fn := range slices.Concat(Funcs(), dialectFuncs()) {
		all[fn.ID] = fn
	}
	return all
})

// Declaration returns that of one of the language's functions, or nil for any other.
func Declaration(fn *starlark.Builtin) *builtin.Func {
	if !lang.IsOwn(fn) {
		return nil
	}
	return byName()[fn.Name()]
}

// Types returns the methods of Starlark's types.
func Types() []builtin.TypeDoc {
	return []builtin.TypeDoc{
		listType(), dictType(), setType(), frozenSetType(),
		{Name: "tuple", Members: []builtin.MemberDoc{countMethod}},
		stringType(),
	}
}

// omitted is the default of a parameter that can be left out, which no value stands for.
type omitted struct{ starlark.NoneType }

func (omitted) String() string { return "..." }

// required and optional declare a parameter that takes no keyword.
func required(name string) builtin.Param { return builtin.Param{Name: name, Unnamed: true} }

func optional(name string) builtin.Param {
	return builtin.Param{Name: name, Unnamed: true, Default: omitted{}}
}

func function(name, doc string, traits builtin.Traits, params ...builtin.Param) *builtin.Func {
	return &builtin.Func{ID: name, Doc: doc, Params: params, Traits: traits}
}

// method declares a method that needs no help of its own, since it works as in Python.
func method(name string, traits builtin.Traits, params ...builtin.Param) builtin.MemberDoc {
	return builtin.MemberDoc{Name: name, Traits: traits, Method: &builtin.Func{ID: name, Params: params}}
}

// reading returns the traits of a built-in that changes nothing.
func reading(result builtin.Result, form quick.Form) builtin.Traits {
	return builtin.Traits{Returns: result, Quick: form}
}

// changing returns the traits of a method that changes its owner. The interpreter has the error for one that is locked.
func changing(result builtin.Result, form quick.Form) builtin.Traits {
	unlessLocked := func(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
		if !self.MayChange() {
			return quick.Declined()
		}
		return form(r, self, args)
	}
	return builtin.Traits{Returns: result, ChangesOwner: true, Quick: unlessLocked}
}

// storing returns the traits of a method that puts its arguments, or their elements, into its owner.
func storing(stores, result builtin.Result, form quick.Form) builtin.Traits {
	traits := changing(result, form)
	traits.Stores = stores
	return traits
}

func as(intrinsic builtin.Intrinsic, traits builtin.Traits) builtin.Traits {
	traits.Intrinsic = intrinsic
	return traits
}
