package code

import (
	"slices"

	"luciola/scripting/internal/compiler/value"
	"luciola/scripting/internal/dialect"
)

// A Builtin is the number of a built-in function that compiled code has its own form of.
type Builtin uint8

// The built-ins that some pass treats specially. The others have numbers too: see BuiltinNamed.
const (
	// Interpreted stands for every built-in that only the interpreter has.
	Interpreted Builtin = iota
	// MakeStep stands for those that make a step or a schedule from their arguments alone.
	MakeStep
	// RealFunction stands for the functions of math that map floats to a float.
	RealFunction
	Abs
	ChainCompare
	Enumerate
	Fail
	FailAssertion
	ToFloat
	ToInt
	Len
	Max
	Min
	Power
	MakeRange
	SliceTarget
	Sorted
	Sqrt
	Zip
	namedBuiltins
)

var builtinNames = append([]string{
	Abs: "abs", ChainCompare: dialect.Chain, Enumerate: "enumerate", Fail: "fail", FailAssertion: dialect.Fail,
	ToFloat: "float", ToInt: "int", Len: "len", Max: "max", Min: "min", Power: dialect.Pow, MakeRange: "range",
	SliceTarget: "__slice__", Sorted: "sorted", Sqrt: "math.sqrt", namedBuiltins - 1: "zip",
},
	"all", "any", "bool", "dict", "divmod", "filter", "frozenset", "list", "map", "pow", "reversed", "round", "set",
	"sum", "tuple", "type", dialect.Unpack, "copy.copy", "copy.deepcopy",
	"math.ceil", "math.floor", "math.isfinite", "math.isinf", "math.isnan", "math.log", "math.trunc",
)

// BuiltinNamed returns the number of a built-in, or Interpreted.
func BuiltinNamed(name string) Builtin { return Builtin(max(slices.Index(builtinNames, name), 0)) }

func (b Builtin) String() string { return builtinNames[b] }

// CallsBack reports whether the built-in or method of that name may call a function among its arguments.
func CallsBack(name string) bool {
	return slices.Contains([]string{"filter", "map", "max", "min", "sort", "sorted"}, name)
}

// A Member is the number of a field's or a method's name.
type Member uint8

// The members that some pass treats specially. The others have numbers too: see MemberNamed.
const (
	// Unknown stands for every name that only the interpreter has.
	Unknown Member = iota
	MemberAdd
	MemberAppend
	MemberDist
	MemberFloat
	MemberGet
	MemberHorizon
	MemberIndex
	MemberInt
	MemberIteration
	MemberN
	MemberNext
	MemberPop
	MemberPrevious
	MemberRand
	MemberReverseDelta
	namedMembers
)

var memberNames = append([]string{
	MemberAdd: "add", MemberAppend: "append", MemberDist: "dist", MemberFloat: "float", MemberGet: "get",
	MemberHorizon: "T", MemberIndex: "index", MemberInt: "int", MemberIteration: "t", MemberN: "n", MemberNext: "next",
	MemberPop: "pop", MemberPrevious: "previous", MemberRand: "rand", namedMembers - 1: "reverse_delta",
},
	// Lists, dicts and sets
	"clear", "copy", "count", "difference", "discard", "extend", "fromkeys", "insert", "intersection", "isdisjoint",
	"issubset", "issuperset", "items", "keys", "popitem", "remove", "reverse", "setdefault", "sort",
	"symmetric_difference", "union", "update", "values",
	// Tours
	"distance", "has_edge", "length", "move", "move_delta", "swap", "swap_delta",
	// The context and its random numbers
	"apply", "best", "brighter", "fixed", "iteration", "memory", "near", "note", "points", "population", "progress",
	"rank", "shared", "spend", "swarm", "symmetric", "tour", "choice", "levy", "normal", "sample", "shuffle", "uniform",
	// The state of an adaptive schedule
	"diversity", "evaluations", "mean", "stagnation", "success",
)

// Members is the most numbers that members have.
const Members = 128

// MemberNamed returns the number of a member, or Unknown.
func MemberNamed(name string) Member { return Member(max(slices.Index(memberNames, name), 0)) }

func (m Member) String() string { return memberNames[m] }

// MethodBits returns the Bits of a value.Method.
func MethodBits(receiver value.Kind, member Member) uint64 {
	return uint64(receiver)*Members + uint64(member)
}

// MethodOf is the inverse of MethodBits.
func MethodOf(bits uint64) (receiver value.Kind, member Member) {
	return value.Kind(bits / Members), Member(bits % Members)
}
