package universe

import (
	"strings"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/dialect"
)

func generalFuncs() []*builtin.Func {
	return []*builtin.Func{
		function("dir", "Returns the names of the attributes of x.", reading(builtin.Unrelated, askAboutType), required("x")),
		function("fail", "Ends the cell with an error.", as(builtin.Failing, reading(builtin.Unrelated, nil)),
			builtin.Param{Name: "*values"}, builtin.Param{Name: "sep", Default: starlark.String(" ")}),
		// The proofs about a function know only the attributes that it names.
		function("getattr", "Returns the attribute of that name.", builtin.Traits{Quick: getAttribute},
			required("x"), required("name"), optional("default")),
		function("hasattr", "Reports whether x has the attribute.",
			builtin.Traits{Returns: builtin.Unrelated, InOrder: true, Quick: askAboutType},
			required("x"), required("name")),
		function("type", "Returns the name of the type of x, as a string.", reading(builtin.Unrelated, typeOf), required("x")),
	}
}

// dialectFuncs declares the functions that the dialect's syntax stands for. Those that are left out may do anything.
func dialectFuncs() []*builtin.Func {
	values := builtin.Param{Name: "*values"}
	return []*builtin.Func{
		function(dialect.Pow, "", as(builtin.Power, reading(builtin.Number, quick.Power)), required("x"), required("y")),
		function(dialect.Format, "", reading(builtin.Unrelated, nil), required("template"), values),
		function(dialect.Unpack, "", reading(builtin.Gathering, unpackStarred), required("x"), required("shape")),
		function(dialect.Join, "", reading(builtin.Gathering, nil), values),
		function(dialect.Fail, "", as(builtin.Failing, reading(builtin.Unrelated, nil)), values),
		function(dialect.Chain, "", builtin.Traits{Intrinsic: builtin.ChainCompare}, values),
		function(dialect.Slice, "", builtin.Traits{Intrinsic: builtin.SliceTarget}, values),
	}
}

// emptyLike returns an empty value of a container's type, and any other value as it is.
func emptyLike(v value.Value) value.Value {
	if v.IsArray() || v.IsTable() {
		return empties[v.Kind]
	}
	return v
}

var empties = [...]value.Value{
	value.List: new(value.Array).As(value.List), value.Tuple: new(value.Array).As(value.Tuple),
	value.Dict: value.Heap.NewTable(value.Dict, 0), value.Set: value.Heap.NewTable(value.Set, 0),
	value.FrozenSet: value.Heap.NewTable(value.FrozenSet, 0),
}

// askAboutType is the form of a question whose answer does not depend on a container's elements, so none is copied.
func askAboutType(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	args[0] = emptyLike(args[0])
	return r.Machine.Interpret(self, args), true
}

func getAttribute(r *quick.Runtime, self value.Value, args []value.Value) (value.Value, bool) {
	owner := args[0]
	if !owner.IsArray() && !owner.IsTable() && owner.Kind != value.String {
		return quick.Declined()
	}
	fallback := quick.Argument(args, 2, value.Nothing)
	if args[0] = emptyLike(owner); len(args) == 3 {
		args[2] = value.Nothing
	}
	found := r.Machine.Interpret(self, args)
	switch found.Kind {
	case value.Method:
		found.Ref = owner.Ref
	case value.None:
		found = fallback // These types have no attributes but methods.
	}
	return found, true
}

func typeOf(_ *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	return value.OfString(args[0].Type()), true
}

// unpackStarred serves a, *b = x, where no target has brackets of its own.
func unpackStarred(r *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	if args[1].Kind != value.String {
		return quick.Declined()
	}
	shape := args[1].Text()
	star := strings.IndexByte(shape, dialect.ShapeRest)
	elements, ok := r.Elements(args[0])
	if !ok || star < 0 || strings.ContainsRune(shape, dialect.ShapeOpen) || elements.Len() < len(shape)-1 {
		return quick.Declined()
	}
	all, gathered := elements.As(value.Tuple), elements.Len()-len(shape)+1
	parts := r.Pool.Pick(all, 0, star, 1)
	parts.Append(r.Pool.Pick(all, star, gathered, 1).As(value.List))
	parts.Extend(r.Pool.Pick(all, star+gathered, len(shape)-star-1, 1))
	return parts.As(value.Tuple), true
}
