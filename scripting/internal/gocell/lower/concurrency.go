package lower

import (
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"golang.org/x/tools/go/ssa"

	"luciola/scripting/internal/gocell/support"
)

func isChannel(t types.Type) bool {
	_, ok := t.Underlying().(*types.Chan)
	return ok
}

func isReceive(instr ssa.Instruction) bool {
	unary, ok := instr.(*ssa.UnOp)
	return ok && unary.Op == token.ARROW
}

// elementOf returns the type of the values that pass through a channel.
func (f *function) elementOf(channel ssa.Value) reflect.Type {
	return f.typeOf(channel.Type().Underlying().(*types.Chan).Elem())
}

func (f *function) goStatement(instr *ssa.Go) {
	if builtinName(&instr.Call) == "recover" {
		return
	}
	texts, params := f.laterCall(&instr.Call)
	f.emit("%s(%s)", f.operation(support.Go, params, nil), strings.Join(texts, ", "))
}

func (f *function) send(instr *ssa.Send) {
	op := f.operation(support.Send, []reflect.Type{channelType, f.elementOf(instr.Chan)}, nil)
	f.emit("%s(%s, %s)", op, f.operand(instr.Chan), f.operand(instr.X))
}

func (f *function) selectCase(v *ssa.Select) {
	var args []ssa.Value
	var received []reflect.Type
	for _, state := range v.States {
		if state.Dir == types.SendOnly {
			args, received = append(args, state.Chan, state.Send), append(received, nil)
		} else {
			args, received = append(args, state.Chan), append(received, f.elementOf(state.Chan))
		}
	}
	f.apply(v, support.Select(received, v.Blocking), args...)
}
