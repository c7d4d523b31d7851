package lower

import (
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"luciola/scripting/internal/gocell/support"
)

// effect writes an instruction that gives no value.
func (f *function) effect(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Store:
		if element, ok := instr.Addr.(*ssa.IndexAddr); ok && isAppended(element.X) {
			f.emit("%s = %s", f.variable(element.X, f.typeOf(instr.Val.Type())), f.operand(instr.Val))
			return
		}
		f.emit("%s = %s", f.path(instr.Addr), f.operand(instr.Val))
	case *ssa.MapUpdate:
		f.emit("%s[%s] = %s", f.plainOperand(instr.Map), f.operand(instr.Key), f.operand(instr.Value))
	case *ssa.Panic:
		f.emit("%s(%s)", f.operation(support.Throw, []reflect.Type{anyType}, nil), f.operand(instr.X))
	case *ssa.Defer:
		f.deferCall(instr)
	case *ssa.Go:
		f.goStatement(instr)
	case *ssa.Send:
		f.send(instr)
	case *ssa.RunDefers:
		f.emit("%s(%s)", f.helper(support.RunDeferred), f.frame)
		f.noted = 0
	default:
		f.refuse("internal error: %s cannot be lowered", instr)
	}
}

func (f *function) deferCall(instr *ssa.Defer) {
	if builtinName(&instr.Call) == "recover" {
		return // It is not called by a deferred function, so it does nothing.
	}
	frame := f.frame
	if instr.DeferStack != nil { // It stands in the body of a range over a function.
		frame = f.operand(instr.DeferStack)
	}
	texts, params := f.laterCall(&instr.Call)
	op := f.operation(support.Defer, slices.Insert(params, 0, frameType), nil)
	f.emit("%s(%s, %s)", op, frame, strings.Join(texts, ", "))
}

// laterCall returns the function and the arguments of a defer or a go statement, and their types.
func (f *function) laterCall(call *ssa.CallCommon) (texts []string, params []reflect.Type) {
	if call.IsInvoke() {
		f.failIfNil(call.Value)
	}
	callee, t, args := f.callee(call)
	return append([]string{callee}, f.operands(args)...), slices.AppendSeq([]reflect.Type{t}, t.Ins())
}

// keepResult tells the frame of a variable that holds a result, which the function returns after a recover.
func (f *function) keepResult(v *ssa.Alloc) {
	if f.fn.Recover == nil {
		return
	}
	exit := f.fn.Recover.Instrs[len(f.fn.Recover.Instrs)-1].(*ssa.Return)
	for i, result := range exit.Results {
		if result.(*ssa.UnOp).X == v {
			op := f.operation(support.KeepResult(i), []reflect.Type{frameType, f.typeOf(v.Type())}, nil)
			f.emit("%s(%s, %s)", op, f.frame, f.operand(v))
		}
	}
}
