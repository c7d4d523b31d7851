package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"luciola/scripting/internal/gocell/support"
)

// value writes an instruction that gives a value.
func (f *function) value(v ssa.Value) {
	switch v := v.(type) {
	case *ssa.Phi, *ssa.Extract: // Other instructions fill their variables.
	case *ssa.FieldAddr, *ssa.IndexAddr:
		f.define(v, "&%s", f.expression(v))
	case *ssa.Field, *ssa.Index, *ssa.BinOp:
		f.define(v, "%s", f.expression(v))
	case *ssa.UnOp:
		if isReceive(v) {
			f.apply(v, support.Receive(f.elementOf(v.X), v.CommaOk), v.X)
		} else {
			f.define(v, "%s", f.expression(v))
		}
	case *ssa.Select:
		f.selectCase(v)
	case *ssa.MakeChan:
		f.define(v, "%s(%s)", f.helper(support.MakeChannel), f.asInt(v.Size))
	case *ssa.Alloc:
		f.alloc(v)
	case *ssa.Call:
		f.call(v)
	case *ssa.Slice:
		f.slice(v)
	case *ssa.MakeSlice:
		f.makeSlice(v, f.asInt(v.Len), f.asInt(v.Cap))
	case *ssa.MakeMap:
		f.define(v, "make(%s)", f.typeName(f.typeOf(v.Type())))
	case *ssa.MakeClosure:
		f.apply(v, support.Closure(f.function(v.Fn.(*ssa.Function)), f.typeOf(v.Type())), v.Bindings...)
	case *ssa.Lookup:
		f.lookup(v)
	case *ssa.Range:
		f.variable(v, cursorType)
		start := f.operation(support.Range, f.typesOf(v.X.Type()), []reflect.Type{cursorType})
		f.define(v, "%s(%s)", start, f.operand(v.X))
	case *ssa.Next:
		f.next(v)
	default:
		f.conversion(v)
	}
}

// expression returns the text of a value that can be folded. For an address, it is the path.
func (f *function) expression(v ssa.Value) string {
	switch v := v.(type) {
	case *ssa.Field:
		return f.operand(v.X) + "." + f.fieldName(v.X.Type(), v.Field)
	case *ssa.FieldAddr:
		name := f.fieldName(v.X.Type().Underlying().(*types.Pointer).Elem(), v.Field)
		if f.hasPath(v.X) {
			return f.path(v.X) + "." + name
		}
		return f.operand(v.X) + "." + name
	case *ssa.Index:
		return f.operand(v.X) + "[" + f.operand(v.Index) + "]"
	case *ssa.IndexAddr:
		return f.sequence(v.X) + "[" + f.operand(v.Index) + "]"
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return f.path(v.X)
		}
		return v.Op.String() + f.plainOperand(v.X)
	}
	return f.binary(v.(*ssa.BinOp))
}

// sequence returns the text of a slice or a string, or of the array that a pointer points to.
func (f *function) sequence(v ssa.Value) string {
	if f.kind(v) == reflect.Pointer {
		return f.path(v)
	}
	return f.operand(v)
}

func (f *function) kind(v ssa.Value) reflect.Kind { return f.typeOf(v.Type()).Kind() }

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func (f *function) binary(v *ssa.BinOp) string {
	x, y := v.X, v.Y
	if isNil(x) {
		x, y = y, x
	}
	switch kind := f.kind(x); {
	case kind == reflect.Slice, kind == reflect.Map, kind == reflect.Func:
		return fmt.Sprintf("%s %s nil", f.plainOperand(x), v.Op)
	case f.comparesInterfaces(v):
		return fmt.Sprintf("%s %s %s", f.asAny(x), v.Op, f.asAny(y))
	}
	return fmt.Sprintf("%s %s %s", f.operand(x), v.Op, f.operand(y))
}

func (f *function) comparesInterfaces(v *ssa.BinOp) bool {
	return types.IsInterface(v.X.Type()) && !isNil(v.X) && !isNil(v.Y)
}

// asAny undoes a change of interface. Package ssa gives both sides of a comparison the left one's
// type, though that may be unable to hold the right one's value.
func (f *function) asAny(v ssa.Value) string {
	// A change that the user wrote may lie far back, and its operand be gone.
	if change, ok := v.(*ssa.ChangeInterface); ok && !types.AssignableTo(change.X.Type(), change.Type()) {
		v = change.X
	}
	return f.temporary(anyType, f.operand(v))
}

func (f *function) asInt(v ssa.Value) string {
	if f.typeOf(v.Type()) == intType {
		return f.operand(v)
	}
	return f.temporary(intType, "int("+f.operand(v)+")")
}

func (f *function) alloc(v *ssa.Alloc) {
	if isAlloc(v, "makeslice") || isAppended(v) {
		return
	}
	t := f.typeOf(v.Type()).Elem()
	if v.Heap {
		f.define(v, "new(%s)", f.typeName(t))
	} else if v.Block().Index > 0 {
		f.emit("%s = %s", f.path(v), f.zero(t))
	}
	f.keepResult(v)
}

func (f *function) makeSlice(v ssa.Value, length, capacity string) {
	t := f.typeOf(v.Type())
	op := f.operation(support.MakeSlice(t), []reflect.Type{intType, intType}, []reflect.Type{t})
	f.define(v, "%s(%s, %s)", op, length, capacity)
}

func (f *function) slice(v *ssa.Slice) {
	if isAppended(v.X) {
		return
	}
	if isAlloc(v.X, "makeslice") { // Package ssa turns a constant capacity into an array, which may be huge.
		array := v.X.Type().(*types.Pointer).Elem().(*types.Array)
		f.makeSlice(v, f.asInt(v.High), f.fixed(int(array.Len())))
		return
	}
	bounds := f.fixed(0) + ":"
	if v.Low != nil {
		bounds = f.asInt(v.Low) + ":"
	}
	if v.High != nil {
		bounds += f.asInt(v.High)
	}
	if v.Max != nil {
		bounds += ":" + f.asInt(v.Max)
	}
	f.define(v, "%s[%s]", f.sequence(v.X), bounds)
}

func (f *function) lookup(v *ssa.Lookup) {
	if v.CommaOk { // On a miss, the interpreter leaves the variable as it was.
		f.emit("%s = %s", f.results(v)[0], f.zero(f.typeOf(v.X.Type()).Elem()))
	}
	f.define(v, "%s[%s]", f.operand(v.X), f.operand(v.Index))
}

func (f *function) next(v *ssa.Next) {
	if v.IsString {
		f.variables(v, boolType, intType, reflect.TypeFor[rune]())
		f.define(v, "%s(%s)", f.helper(support.NextRune), f.operand(v.Iter))
		return
	}
	t := f.typeOf(v.Iter.(*ssa.Range).X.Type())
	names := f.variables(v, boolType, t.Key(), t.Elem())
	key, element := f.declare("R", t.Key()), f.declare("R", t.Elem())
	next := f.constant(v, reflect.TypeFor[func(*support.Cursor) bool](), support.NextEntry(key, element))
	f.emit("%s = %s(%s)", names[0], next, f.operand(v.Iter))
	f.emit("%s = %s\n%s = %s", names[1], key, names[2], element)
}

func (f *function) compiledVariable(g *ssa.Global) string {
	pointer := f.Compiled.Value(g.Object()).Addr()
	return f.constant(g, pointer.Type(), support.Fixed(pointer))
}
