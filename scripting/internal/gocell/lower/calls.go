package lower

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"luciola/scripting/internal/gocell/support"
)

// builtinName returns the name of the built-in function that is called, if it is one.
func builtinName(call *ssa.CallCommon) string {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

func (f *function) operands(values []ssa.Value) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = f.operand(v)
	}
	return texts
}

func (f *function) operandTypes(values []ssa.Value) []reflect.Type {
	all := make([]reflect.Type, len(values))
	for i, v := range values {
		all[i] = f.typeOf(v.Type())
	}
	return all
}

// apply defines v as the result of an operation.
func (f *function) apply(v ssa.Value, op support.Operation, args ...ssa.Value) {
	callee := f.operation(op, f.operandTypes(args), f.typesOf(v.Type()))
	f.define(v, "%s(%s)", callee, strings.Join(f.operands(args), ", "))
}

func (f *function) call(v *ssa.Call) {
	if f.inlineBuiltin(v) {
		return
	}
	if fn := v.Call.StaticCallee(); fn != nil && f.compiledFunction(fn) == nil && bindingsLast(v.Call.Value) {
		f.callLowered(v, f.function(fn))
	} else {
		callee, _, args := f.callee(&v.Call)
		f.define(v, "%s(%s)", callee, strings.Join(f.operands(args), ", "))
	}
	f.noted = 0
}

// bindingsLast reports whether what a closure has bound can still be read where it is called. Any
// other value, such as a method's receiver, may have been folded or overwritten by then.
func bindingsLast(callee ssa.Value) bool {
	closure, ok := callee.(*ssa.MakeClosure)
	return !ok || !slices.ContainsFunc(closure.Bindings, func(bound ssa.Value) bool {
		switch bound.(type) {
		case *ssa.Alloc, *ssa.FreeVar:
			return false
		}
		return true
	})
}

func (f *function) callLowered(v *ssa.Call, callee *support.Func) {
	args := v.Call.Args
	if closure, ok := v.Call.Value.(*ssa.MakeClosure); ok {
		args = slices.Concat(closure.Bindings, args)
	}
	for i, arg := range args {
		f.emit("%s = %s", callee.Params[i], f.operand(arg))
	}
	if callee.Defers {
		f.emit("%s()", f.constant(callee, actionType, support.Protected(callee)))
	} else {
		f.emit("%s()", callee.Name)
	}
	if len(*v.Referrers()) > 0 {
		for i, name := range f.results(v) {
			f.emit("%s = %s", name, callee.Results[i])
		}
	}
}

// callee returns a variable that holds what a call calls, with its type, and the arguments for it.
func (f *function) callee(call *ssa.CallCommon) (name string, t reflect.Type, args []ssa.Value) {
	args = call.Args
	results := f.typesOf(call.Signature().Results())
	switch builtin := builtinName(call); {
	case call.IsInvoke():
		args = append([]ssa.Value{call.Value}, args...)
		name = f.operation(support.Invoke(call.Method.Name()), f.operandTypes(args), results)
	case builtin != "":
		op, ok := support.Builtin(builtin, results)
		if !ok {
			f.refuse("the built-in function %s is not supported", builtin)
		}
		name = f.operation(op, f.operandTypes(args), results)
	default:
		name = f.plainOperand(call.Value)
		if _, declared := call.Value.(*ssa.Function); !declared {
			return name, f.typeOf(call.Value.Type()), args
		}
	}
	return name, reflect.FuncOf(f.operandTypes(args), results, false), args
}

// inlineBuiltin writes the call of a built-in function that needs no operation, and reports whether it is one.
func (f *function) inlineBuiltin(v *ssa.Call) bool {
	args := v.Call.Args
	switch name := builtinName(&v.Call); name {
	case "len", "cap":
		if isChannel(args[0].Type()) {
			measure := map[string]func(*support.Channel) int{"len": support.ChannelLen, "cap": support.ChannelCap}[name]
			f.define(v, "%s(%s)", f.helper(measure), f.operand(args[0]))
		} else {
			f.define(v, "%s(%s)", name, f.sequence(args[0]))
		}
	case "append":
		f.append(v, args[0], args[1])
	case "min", "max":
		if kind := f.kind(v); kind == reflect.Float32 || kind == reflect.Float64 {
			return false
		}
		beats := map[string]string{"min": "<", "max": ">"}[name]
		f.define(v, "%s", f.operand(args[0]))
		for _, arg := range args[1:] {
			f.emit("if %[1]s %[2]s %[3]s {\n%[3]s = %[1]s\n}", f.operand(arg), beats, f.operand(v))
		}
	case "recover":
		f.define(v, "%s(%s)", f.helper(support.Recover), f.offer)
	case "ssa:deferstack":
		f.define(v, "%s", f.frame)
	case "ssa:wrapnilchk":
		f.define(v, "%s", f.operand(args[0]))
		f.failIfNil(v)
	default:
		return false
	}
	return true
}

func (f *function) append(v *ssa.Call, to, more ssa.Value) {
	if slice, ok := more.(*ssa.Slice); ok && isAppended(slice.X) {
		f.define(v, "append(%s, %s)", f.plainOperand(to), f.results(slice.X)[0])
		return
	}
	t, rest := f.typeOf(v.Type()), f.operand(more)
	if from := f.typeOf(more.Type()); from != t {
		convert := f.operation(support.Convert(t), []reflect.Type{from}, []reflect.Type{t})
		rest = f.temporary(t, convert+"("+rest+")")
	}
	f.define(v, "append(%s, %s...)", f.plainOperand(to), rest)
}

// isAppended reports whether v is the array in which package ssa passes one element to append.
// A variable takes its place, unless the interpreter could mistake the element for a list.
func isAppended(v ssa.Value) bool {
	if !isAlloc(v, "varargs") {
		return false
	}
	array := v.Type().(*types.Pointer).Elem().(*types.Array)
	switch array.Elem().Underlying().(type) {
	case *types.Slice, *types.Array, *types.Interface:
		return false
	}
	return array.Len() == 1 && slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		slice, ok := user.(*ssa.Slice)
		if !ok || len(*slice.Referrers()) != 1 {
			return false
		}
		call, ok := (*slice.Referrers())[0].(*ssa.Call)
		return ok && builtinName(&call.Call) == "append"
	})
}
