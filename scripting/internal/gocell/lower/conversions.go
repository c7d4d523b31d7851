package lower

import (
	"go/ast"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"luciola/scripting/internal/gocell/support"
)

// conversion writes an instruction that gives a value another type.
func (f *function) conversion(v ssa.Value) {
	switch v := v.(type) {
	case *ssa.Convert:
		f.convert(v, v.X)
	case *ssa.ChangeType:
		f.convert(v, v.X)
	case *ssa.SliceToArrayPointer:
		f.convert(v, v.X)
	case *ssa.ChangeInterface:
		f.convert(v, v.X)
	case *ssa.MakeInterface:
		f.makeInterface(v)
	case *ssa.TypeAssert:
		f.assert(v)
	default:
		f.refuse("internal error: %s cannot be lowered", v)
	}
}

func (f *function) assert(v *ssa.TypeAssert) {
	switch {
	case v.CommaOk:
		f.apply(v, support.TryAssert(f.describe(v.AssertedType)), v.X)
	case f.checksReceiver(v):
		f.define(v, "%s", f.operand(v.X))
		f.failIfNil(v)
	default:
		f.apply(v, support.Assert(f.printedName(v.X.Type()), f.describe(v.AssertedType)), v.X)
	}
}

// checksReceiver reports whether an assertion is package ssa's own, which fails on the method value of a nil interface.
func (f *function) checksReceiver(v *ssa.TypeAssert) bool {
	if !types.Identical(v.X.Type(), v.AssertedType) {
		return false
	}
	for n := range ast.Preorder(f.Main.File) {
		if written, ok := n.(*ast.TypeAssertExpr); ok && written.Lparen == v.Pos() {
			return false
		}
	}
	return true
}

func (f *function) convert(v, x ssa.Value) {
	from, to := f.typeOf(x.Type()), f.typeOf(v.Type())
	switch {
	case from == to, to == anyType:
		f.define(v, "%s", f.operand(x))
	case to.Kind() == reflect.Interface:
		f.apply(v, support.ChangeInterface(to), x)
	case isReal(from) && isReal(to) && to.Kind() != reflect.Float32:
		f.define(v, "%s(%s)", f.typeName(to), f.operand(x))
	case !types.Identical(x.Type().Underlying(), v.Type().Underlying()) && f.reachesRecursiveStruct(v.Type()):
		f.refuse("a struct that refers to itself cannot be converted to one with other tags: copy its fields")
	default:
		f.apply(v, support.Convert(to), x)
	}
}

func (f *function) reachesRecursiveStruct(t types.Type) bool {
	structure, ok := pointee(t).Underlying().(*types.Struct)
	return ok && f.containsItself(structure, true)
}

func isReal(t reflect.Type) bool { return t.Kind() >= reflect.Int && t.Kind() <= reflect.Float64 }

func (f *function) makeInterface(v *ssa.MakeInterface) {
	if f.isExact(v.X.Type()) && f.typeOf(v.X.Type()).AssignableTo(f.typeOf(v.Type())) {
		f.define(v, "%s", f.operand(v.X))
		return
	}
	if !support.CanBox(f.typeOf(v.Type())) {
		f.refuse("a %s cannot serve as a %s: use a type from that package",
			f.printedName(v.X.Type()), f.printedName(v.Type()))
	}
	f.apply(v, support.Box(f.describe(v.X.Type())), v.X)
}
