// Package value has the values of compiled Starlark.
//
// They are not the interpreter's. A number needs no allocation here, a list of
// numbers is a plain array, and a dict of small ints is an array too. Machine code
// reads them directly, so their exported fields are part of its layout.
//
// An operation that returns ok == false has changed nothing. It has met an error
// or a rare case, and its caller then leaves the whole operation to the interpreter.
package value

import (
	"hash/maphash"
	"math"
	"sync/atomic"
	"unsafe"

	"go.starlark.net/starlark"

	"luciola/solver"
)

// A Kind is the type of a Value.
type Kind uint64

// The kinds. Those from String on have a Ref.
const (
	// Unbound is the kind of a variable that has no value yet.
	Unbound Kind = iota
	None
	Bool
	// Int fits 64 bits. A larger one is Foreign.
	Int
	Float
	// Context and Random stand for ctx and ctx.rand of the present call.
	Context
	Random
	String
	List
	Tuple
	Dict
	Set
	FrozenSet
	Range
	Tour
	Function
	// Builtin is a built-in function with a quick form. It has the interpreter's value in Ref, and its intrinsic in Bits.
	Builtin
	// Method has its receiver's Ref. Bits has the receiver's kind times MaxMembers, plus the method's number.
	Method
	// Cell is a variable that a closure shares.
	Cell
	// Foreign is a value of the interpreter's that cannot change, and that only the interpreter can work on.
	Foreign
	// Kinds is the number of kinds.
	Kinds
)

// MaxMembers is the most numbers that the names of fields and methods can have.
const MaxMembers = 256

// HasRef reports whether values of the kind point to something.
func (k Kind) HasRef() bool { return k >= String }

// A Value is any value. Where its kind has no Ref, that may be left over from an
// earlier value, so values are never compared with ==.
type Value struct {
	Kind Kind
	Bits uint64
	Ref  unsafe.Pointer
}

// MaxLength is the longest sequence that one operation makes. The interpreter has the same limit.
const MaxLength = 20_000_000

// Nothing is None.
var Nothing = Value{Kind: None}

// OfInt returns an Int.
func OfInt(n int) Value { return Value{Kind: Int, Bits: uint64(n)} }

// OfFloat returns a Float.
func OfFloat(x float64) Value { return Value{Kind: Float, Bits: math.Float64bits(x)} }

// OfBool returns a Bool.
func OfBool(truth bool) Value {
	if truth {
		return Value{Kind: Bool, Bits: 1}
	}
	return Value{Kind: Bool}
}

// OfTour returns a Tour, or None for nil.
func OfTour(t *solver.Tour) Value {
	if t == nil {
		return Nothing
	}
	return Value{Kind: Tour, Ref: unsafe.Pointer(t)}
}

// OfForeign wraps one of the interpreter's values.
func OfForeign(v starlark.Value) Value { return Value{Kind: Foreign, Ref: unsafe.Pointer(&v)} }

// NewCell returns a Cell that holds v.
func NewCell(v Value) Value { return Value{Kind: Cell, Ref: unsafe.Pointer(&v)} }

type text struct {
	// Machine code reads the length of content, which must stay the first field.
	content string
	// knownHash is 0 until the string is used as a key. Several workers may do that at once.
	knownHash atomic.Uint64
}

var seed = maphash.MakeSeed()

func (t *text) hash() uint64 {
	hash := t.knownHash.Load()
	if hash == 0 {
		hash = maphash.String(seed, t.content)
		t.knownHash.Store(hash)
	}
	return hash
}

// OfString returns a String.
func OfString(s string) Value {
	return Value{Kind: String, Ref: unsafe.Pointer(&text{content: s})}
}

// A Span is the content of a Range.
type Span struct{ Start, Stop, Step, Len int }

// OfRange returns a Range, if its numbers are small enough for no arithmetic on them to overflow.
func OfRange(start, stop, step int) (_ Value, ok bool) {
	if step == 0 || !Small(start) || !Small(stop) || !Small(step) {
		return Value{}, false
	}
	span := &Span{Start: start, Stop: stop, Step: step}
	switch {
	case step > 0 && stop > start:
		span.Len = (stop-1-start)/step + 1
	case step < 0 && start > stop:
		span.Len = (start-1-stop)/-step + 1
	}
	return Value{Kind: Range, Ref: unsafe.Pointer(span)}, true
}

// Small reports whether a number fits 32 bits, as the interpreter demands of an index.
func Small(n int) bool { return n == int(int32(n)) }

// Int returns the content of an Int or a Bool.
func (v Value) Int() int { return int(v.Bits) }

// Float returns the content of a Float.
func (v Value) Float() float64 { return math.Float64frombits(v.Bits) }

// Number returns an Int or a Float as a float.
func (v Value) Number() (_ float64, ok bool) {
	if v.Kind == Int {
		return float64(v.Int()), true
	}
	return v.Float(), v.Kind == Float
}

// Text returns the content of a String.
func (v Value) Text() string { return (*text)(v.Ref).content }

// Array returns the content of a List or a Tuple.
func (v Value) Array() *Array { return (*Array)(v.Ref) }

// Table returns the content of a Dict, a Set or a FrozenSet.
func (v Value) Table() *Table { return (*Table)(v.Ref) }

// Span returns the content of a Range.
func (v Value) Span() *Span { return (*Span)(v.Ref) }

// Tour returns the content of a Tour.
func (v Value) Tour() *solver.Tour { return (*solver.Tour)(v.Ref) }

// Cell returns the content of a Cell.
func (v Value) Cell() *Value { return (*Value)(v.Ref) }

// Foreign returns the content of a Foreign or a Builtin.
func (v Value) Foreign() starlark.Value { return *(*starlark.Value)(v.Ref) }

// IsArray reports whether the value is a List or a Tuple.
func (v Value) IsArray() bool { return v.Kind == List || v.Kind == Tuple }

// IsTable reports whether the value is a Dict, a Set or a FrozenSet.
func (v Value) IsTable() bool { return v.Kind >= Dict && v.Kind <= FrozenSet }

// IsChangeable reports whether the value is a List, a Dict or a Set.
func (v Value) IsChangeable() bool { return v.Kind == List || v.Kind == Dict || v.Kind == Set }

// Truth reports whether the value counts as true.
func (v Value) Truth() bool {
	switch v.Kind {
	case None:
		return false
	case Bool, Int:
		return v.Bits != 0
	case Float:
		return v.Float() != 0
	case Foreign:
		return bool(v.Foreign().Truth())
	}
	n, sized := v.Len()
	return !sized || n > 0
}

// Len returns the number of elements, or of a string's bytes.
func (v Value) Len() (_ int, ok bool) {
	switch v.Kind {
	case List, Tuple:
		return v.Array().Len(), true
	case Dict, Set, FrozenSet:
		return v.Table().Live, true
	case Tour:
		return v.Tour().Len(), true
	case Range:
		return v.Span().Len, true
	case String:
		return len(v.Text()), true
	}
	return 0, false
}

var typeNames = [Kinds]string{
	None: "NoneType", Bool: "bool", Int: "int", Float: "float", Context: "ctx", Random: "rand", String: "string",
	List: "list", Tuple: "tuple", Dict: "dict", Set: "set", FrozenSet: "frozenset", Range: "range", Tour: "tour",
	Function: "function", Builtin: "builtin_function_or_method", Method: "builtin_function_or_method",
}

// Type returns the name that scripts have for the kind, or "" if it has no one name.
func (k Kind) Type() string { return typeNames[k] }

// Type returns the name of the value's type.
func (v Value) Type() string {
	if v.Kind == Foreign {
		return v.Foreign().Type()
	}
	return v.Kind.Type()
}

// IsCallable reports whether the value can be called.
func (v Value) IsCallable() bool {
	if v.Kind == Foreign {
		_, ok := v.Foreign().(starlark.Callable)
		return ok
	}
	return v.Kind == Function || v.Kind == Builtin || v.Kind == Method
}
