package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"luciola/scripting/internal/gocell/support"
)

// guard writes what must come before an instruction.
func (f *function) guard(instr ssa.Instruction) {
	long := f.mayBeLong(instr)
	if (long || f.mayFail(instr)) && f.here != f.noted {
		f.noteLine()
		f.noted = f.here
	}
	if long {
		f.emit("%s()", f.constant("check", actionType, support.Check))
	}
	if shift, ok := instr.(*ssa.BinOp); ok && mayShiftBack(shift) {
		count := f.operand(shift.Y)
		f.emit("if %s < %s {\n%s()\n}", count, f.zero(f.typeOf(shift.Y.Type())), f.helper(support.FailShift))
	}
	if f.recovers {
		f.checkBounds(instr)
	}
}

func (f *function) noteLine() {
	if f.here != 0 {
		f.emit("%s = %s", support.LineVariable, f.fixed(f.here))
	}
}

// count adds one to a counter, and now and then calls the check that starts it again.
func (f *function) count(counter string, check support.Value) {
	f.emit("%[1]s++\nif %[1]s >= %[2]s {", counter, f.fixed(support.CheckEvery))
	f.noteLine()
	f.emit("%s()\n}", f.constant(counter, actionType, check))
}

// idleLoopLine returns the line of the next loop or label. A loop that does nothing has no instruction to tell it.
func (f *function) idleLoopLine() int {
	for n := range ast.Preorder(f.fn.Syntax()) {
		switch n.(type) {
		case *ast.ForStmt, *ast.LabeledStmt:
			if f.line(n.Pos()) >= f.here {
				return f.line(n.Pos())
			}
		}
	}
	return f.here
}

func (f *function) failIfNil(v ssa.Value) {
	f.emit("if %s == %s {\n%s()\n}", f.operand(v), f.zero(f.typeOf(v.Type())), f.helper(support.FailNil))
}

func mayShiftBack(v *ssa.BinOp) bool {
	if v.Op != token.SHL && v.Op != token.SHR {
		return false
	}
	if count, ok := v.Y.(*ssa.Const); ok && count.Int64() >= 0 {
		return false
	}
	return v.Y.Type().Underlying().(*types.Basic).Info()&types.IsUnsigned == 0
}

// mayFail reports whether an instruction can panic, or wait for ever.
func (f *function) mayFail(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Phi, *ssa.Extract, *ssa.Jump, *ssa.If, *ssa.Return, *ssa.Field, *ssa.ChangeType, *ssa.Convert,
		*ssa.Alloc, *ssa.MakeInterface, *ssa.MakeClosure, *ssa.MakeMap, *ssa.Next:
		return false
	case *ssa.UnOp:
		return isReceive(instr) || instr.Op == token.MUL && !f.hasPath(instr.X)
	case *ssa.Store:
		return !f.hasPath(instr.Addr)
	case *ssa.FieldAddr:
		return !f.hasPath(instr.X)
	case *ssa.BinOp:
		_, basic := instr.X.Type().Underlying().(*types.Basic)
		return !basic || instr.Op == token.QUO || instr.Op == token.REM || mayShiftBack(instr)
	}
	return !isLength(instr)
}

// mayBeLong reports whether one step can take time or memory in proportion to a value's size.
func (f *function) mayBeLong(instr ssa.Instruction) bool {
	const smallBytes = 1 << 16
	switch instr := instr.(type) {
	case *ssa.BinOp:
		return instr.Op == token.ADD && f.kind(instr) == reflect.String
	case *ssa.Alloc:
		return !isAlloc(instr, "makeslice") && f.typeOf(instr.Type()).Elem().Size() > smallBytes
	case *ssa.Call:
		if builtinName(&instr.Call) == "append" {
			slice, ok := instr.Call.Args[1].(*ssa.Slice)
			return !ok || !isAlloc(slice.X, "varargs")
		}
		fn := instr.Call.StaticCallee()
		if fn == nil || f.compiledFunction(fn) == nil {
			return false
		}
		path := fn.Object().Pkg().Path()
		return path == "strings" || fn.Signature.Recv() == nil && path != "math" && path != "math/bits" && path != "cmp"
	}
	return false
}

// checkBounds makes a bad index fail in Go's own words, with its numbers. That
// takes time, so it is done only where the program can read the words.
func (f *function) checkBounds(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Index:
		f.checkIndex(instr.X, instr.Index)
	case *ssa.IndexAddr:
		if !isAlloc(instr.X, "varargs") && !isAlloc(instr.X, "slicelit") {
			f.checkIndex(instr.X, instr.Index)
		}
	case *ssa.Slice:
		if instr.Max == nil && (instr.Low != nil || instr.High != nil) && !isAlloc(instr.X, "makeslice") {
			f.checkSlice(instr)
		}
	}
}

func (f *function) checkIndex(x, index ssa.Value) {
	i, length := f.asInt(index), f.measure("len", x)
	fail := f.helper(support.FailIndex) + "(" + i + ", " + length + ")"
	f.emit("if %s < %s {\n%s\n}", i, f.fixed(0), fail)
	f.emit("if %s >= %s {\n%s\n}", i, length, fail)
}

func (f *function) checkSlice(v *ssa.Slice) {
	low, high := f.fixed(0), f.measure("len", v.X)
	limit, limitName := high, "length"
	if f.kind(v.X) == reflect.Slice {
		limit, limitName = f.measure("cap", v.X), "capacity"
	}
	if v.Low != nil {
		low = f.asInt(v.Low)
	}
	if v.High != nil {
		high = f.asInt(v.High)
	}
	f.emit("%s(%s, %s, %s, %s)", f.helper(support.CheckBounds), low, high, limit, f.fixed(limitName))
}

// measure returns a variable that holds len or cap of what can be indexed.
func (f *function) measure(builtin string, x ssa.Value) string {
	t := f.typeOf(x.Type())
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() == reflect.Array {
		return f.fixed(t.Len())
	}
	return f.temporary(intType, builtin+"("+f.operand(x)+")")
}
