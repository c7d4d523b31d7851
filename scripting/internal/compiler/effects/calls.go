package effects

import (
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/value"
)

// The analysis does not know the types of values. So a member counts as doing all that any member of its name may do.

func (a *analysis) attr() known {
	in, outline := a.in, a.in.Member.Outline()
	if !outline.IsKnown {
		a.unknown("only the interpreter knows ." + in.Name)
		return fresh
	}
	if outline.ChangesOwner {
		a.change(in.A)
	}
	result := known{nature: mixed, member: in.Member}
	switch outline.Field {
	case builtin.Anything, builtin.Unrelated:
	case builtin.Number:
		result.nature = number // As an operand of arithmetic, a method of that name is only an error.
	case builtin.Memory:
		a.Remembers = true
	default:
		result.depth = Any
	}
	if outline.HoldsOwner {
		result.depth = max(result.depth, a.of(in.A).depth)
	}
	return result
}

// declaration returns that of the built-in or the method in an operand, or nil if it may do anything.
func (a *analysis) declaration(callee code.Operand) *code.Builtin {
	if !callee.IsStatic() {
		return a.of(callee).member.Outline().Method
	}
	if declared := a.Program.Statics[callee.Static()].Shape.Builtin; declared.IsKnown() {
		return declared
	}
	return nil
}

func (a *analysis) call() known {
	in := a.in
	arguments := append([]code.Operand{in.B, in.C}, in.Args...)
	if a.of(in.A).nature == ownFunction {
		a.leak(arguments...)
		return known{depth: a.Leaked, nature: mixed}
	}
	declared := a.declaration(in.A)
	if declared == nil {
		a.unknown("it makes a call whose effects are not known")
		return fresh
	}
	if declared.InOrder {
		a.obstruct("it uses " + declared.ID)
	}
	if declared.ChangesArguments {
		for _, o := range arguments {
			a.change(o)
		}
		for _, spread := range []code.Operand{in.B, in.C} {
			if spread != code.Absent {
				a.changeKnown(a.element(spread))
			}
		}
	}
	if declared.Stores != builtin.Anything {
		a.leak(arguments...)
	}
	if declared.Calls != "" {
		a.callBack(declared, arguments)
	}
	return a.result(declared.Returns, arguments)
}

// result returns what is known of a call's result.
func (a *analysis) result(returns builtin.Result, arguments []code.Operand) known {
	switch returns {
	case builtin.Number:
		return known{nature: number}
	case builtin.Unrelated:
		return fresh
	case builtin.Element, builtin.Chosen:
		return a.chosen(arguments)
	case builtin.Gathering:
		a.leakElements(a.in.A)
		a.leakElements(arguments...)
		return fresh
	}
	a.leakElements(a.in.A)
	a.leak(arguments...)
	if returns == builtin.Holding {
		return fresh
	}
	return known{depth: a.Leaked, nature: mixed}
}

// callBack accounts for the function that a built-in may call.
func (a *analysis) callBack(declared *code.Builtin, arguments []code.Operand) {
	in := a.in
	callback := declared.Callback(in)
	switch {
	case in.B != code.Absent || in.C != code.Absent || callback != code.Absent && !a.isHarmless(callback):
		a.unknown("it passes " + declared.ID + " a function whose effects are not known")
	case callback != code.Absent:
		// The function may get any of these, and keep it.
		a.leakElements(in.A)
		a.leak(arguments...)
	}
}

// isHarmless reports whether a built-in that calls an operand does nothing that has not been accounted for.
func (a *analysis) isHarmless(callback code.Operand) bool {
	if a.of(callback).nature == ownFunction {
		return true
	}
	if callback.IsStatic() {
		if kind := a.Program.Statics[callback.Static()].Shape.Kind; kind == value.None || kind == value.String {
			return true // It is no function.
		}
	}
	declared := a.declaration(callback)
	return declared != nil && declared.Calls == "" && !declared.ChangesArguments && !declared.InOrder
}
