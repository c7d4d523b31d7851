package universe

import (
	"math"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/lang"
)

func numberFuncs() []*builtin.Func {
	return []*builtin.Func{
		function("abs", "Returns the absolute value.", as(builtin.Abs, reading(builtin.Number, absolute)), required("x")),
		function("bool", "Reports whether x counts as true.", reading(builtin.Unrelated, toBool), optional("x")),
		function("float", "Converts a number or a string to a float.",
			as(builtin.ToFloat, reading(builtin.Number, toFloat)), optional("x")),
		function("int", "Converts a number or a string to an int, dropping any fraction.",
			as(builtin.ToInt, reading(builtin.Number, toInt)),
			builtin.Param{Name: "x", Default: starlark.MakeInt(0)}, builtin.Param{Name: "base", Default: omitted{}}),
	}
}

func textFuncs() []*builtin.Func {
	text, number := reading(builtin.Unrelated, nil), reading(builtin.Number, nil)
	return []*builtin.Func{
		function("bytes", "Returns the bytes of a string, or of a list of ints.", text, required("x")),
		function("chr", "Returns the character with that code point.", text, required("code")),
		function("hash", "Returns a hash that is the same on every machine.", number, required("text")),
		function("ord", "Returns the code point.", number, required("character")),
	}
}

// stringType leaves all methods of a string to the interpreter, which needs no copy of one.
func stringType() builtin.TypeDoc {
	doc := builtin.TypeDoc{Name: "string"}
	for _, name := range lang.WithMethods(starlark.String("")).(starlark.HasAttrs).AttrNames() {
		traits := builtin.Traits{Returns: builtin.Unrelated}
		switch name {
		case "count", "index":
			traits.Returns = builtin.Number
		case "format":
			traits.InOrder = true // "{0.length}" measures a tour, at the first worker's expense.
		}
		doc.Members = append(doc.Members, method(name, traits, builtin.Param{Name: "*args"}))
	}
	return doc
}

func absolute(_ *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	x := args[0]
	switch {
	case x.Kind == value.Float:
		return value.OfFloat(math.Abs(x.Float())), true
	case x.Kind == value.Int && x.Int() < 0:
		return value.Unary(syntax.MINUS, x)
	}
	return x, x.Kind == value.Int
}

func toBool(_ *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	return value.OfBool(quick.Argument(args, 0, value.Nothing).Truth()), true
}

func toFloat(_ *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	x, ok := quick.Counted(quick.Argument(args, 0, value.OfInt(0))).Number()
	return value.OfFloat(x), ok
}

func toInt(_ *quick.Runtime, _ value.Value, args []value.Value) (value.Value, bool) {
	if len(args) != 1 {
		return quick.Declined()
	}
	x := quick.Counted(args[0])
	if x.Kind == value.Float {
		return value.Truncate(x.Float())
	}
	return x, x.Kind == value.Int
}
