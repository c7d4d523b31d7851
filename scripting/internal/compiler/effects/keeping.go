package effects

import (
	"slices"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/value"
)

// lent marks a slot that may hold the tour in question, or one of its methods.
type lent bool

func (a lent) join(b lent) lent { return a || b }

// KeepsTour reports whether a tour that is passed to a program's function at
// some position may outlive the call, other than as its result.
func KeepsTour(p *code.Program, position int) (kept bool) {
	u := p.Units[0]
	if position >= u.Params.Positional {
		return true
	}
	entry := make([]lent, u.Slots)
	entry[position] = true
	flow(u, entry, func(in *code.Instr, slots []lent) {
		is := func(o code.Operand) bool { return o.IsSlot() && bool(slots[o]) }
		result := false
		switch in.Op {
		case code.Move, code.Iterate:
			result = is(in.A)
		case code.Attr:
			declared := in.Member.Of(value.Tour)
			forgets := declared.IsKnown() && declared.Returns <= builtin.Gathering
			result, kept = is(in.A) && forgets && !declared.IsField, kept || is(in.A) && !forgets
		case code.Call:
			if slices.ContainsFunc(in.Args, is) {
				var keeps bool
				keeps, result = fateOfArguments(in, p)
				kept = kept || keeps
			}
		case code.SetIndex, code.Insert:
			kept = kept || is(in.B) || is(in.C)
		case code.NewCell:
			kept = kept || is(in.A)
		case code.StoreCell, code.Append, code.SetAttr:
			kept = kept || is(in.B)
		case code.NewList, code.NewTuple, code.Closure:
			kept = kept || slices.ContainsFunc(in.Args, is)
		}
		for o := range in.Writes {
			slots[o] = lent(result)
		}
	})
	return kept
}

// fateOfArguments reports whether a call may keep one of its arguments, and whether it may return one.
func fateOfArguments(call *code.Instr, p *code.Program) (keeps, returns bool) {
	var declared *code.Builtin
	if call.A.IsStatic() {
		declared = p.Statics[call.A.Static()].Shape.Builtin
	} else if outline := call.Member.Outline(); outline.IsKnown {
		declared = outline.Method
	}
	if !declared.IsKnown() {
		return true, false
	}
	// Of several arguments, min and max hand each to their key.
	handsOn := declared.Returns == builtin.Chosen && (declared.Callback(call) != code.Absent || call.C != code.Absent)
	holds := declared.Stores == builtin.Holding || declared.Returns == builtin.Holding || declared.Returns >= builtin.Related
	return handsOn || holds, declared.Returns == builtin.Chosen
}
