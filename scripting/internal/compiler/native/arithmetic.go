package native

import (
	"go.starlark.net/syntax"

	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/value"
)

var (
	wholeOperations = map[syntax.Token]asm.Op{
		syntax.PLUS: asm.Add, syntax.MINUS: asm.Sub, syntax.STAR: asm.Mul,
		syntax.SLASHSLASH: asm.FloorDiv, syntax.PERCENT: asm.FloorMod,
		syntax.LTLT: asm.ShiftLeft, syntax.GTGT: asm.ShiftRight,
		syntax.AMP: asm.And, syntax.PIPE: asm.Or, syntax.CIRCUMFLEX: asm.Xor,
	}
	floatOperations = map[syntax.Token]asm.FloatOp{
		syntax.PLUS: asm.AddFloat, syntax.MINUS: asm.SubFloat, syntax.STAR: asm.MulFloat, syntax.SLASH: asm.DivFloat,
	}
)

// withNumbers writes a form of the instruction for each pair of kinds of two watched operands.
func (g *generator) withNumbers(first, second int, write func(bothInts bool)) {
	g.byKind(first, numbers, func(x value.Kind) {
		g.byKind(second, numbers, func(y value.Kind) { write(x == value.Int && y == value.Int) })
	})
}

func (g *generator) binary() {
	in := g.in
	g.withNumbers(code.SeenA, code.SeenB, func(bothInts bool) {
		operation, onFloats := floatOperations[in.Token]
		switch {
		case bothInts && in.Token != syntax.SLASH:
			g.wholeBinary()
		case onFloats:
			result, y := g.floatCopy(in.A), g.asFloat(in.B, otherScratchFloat)
			if in.Token == syntax.SLASH {
				g.stopIfFloat(y, asm.Equal, 0)
			}
			g.DoFloat(operation, result, result, y)
			g.define(in.Dst, of(value.Float), result)
		default:
			g.leave()
		}
	})
}

// asFloat returns a register with a number as a float. An Int is converted into the spare one.
func (g *generator) asFloat(o code.Operand, spare asm.Reg) asm.Reg {
	if g.holding(o).kind == value.Float {
		return g.load(o)
	}
	if n, isConstant := g.smallConstant(o); isConstant {
		g.Move(spare, asm.Float(float64(n)))
	} else {
		g.FloatFromInt(spare, g.peek(o))
	}
	return spare
}

// floatCopy returns a temp with a number as a float.
func (g *generator) floatCopy(o code.Operand) asm.Reg {
	if g.holding(o).kind == value.Float {
		return g.copyOf(o)
	}
	return g.asFloat(o, g.temp(floats))
}

// stopIfFloat stops if a float compares so with a number, or is a NaN.
func (g *generator) stopIfFloat(x asm.Reg, c asm.Condition, y float64) {
	exit := g.exit()
	g.JumpIf(asm.CompareFloats(x, c, asm.Float(y), exit), exit)
}

// checked returns a temp with x op y, and stops if that overflows.
func (g *generator) checked(op asm.Op, x, y asm.Operand) asm.Reg {
	result := g.temp(general)
	g.DoOrJump(op, result, x, y, g.exit())
	return result
}

func (g *generator) wholeBinary() {
	in := g.in
	var result asm.Reg
	switch op, x, y := wholeOperations[in.Token], g.peek(in.A), g.peek(in.B); op {
	case asm.Add, asm.Sub, asm.Mul:
		result = g.checked(op, x, y)
	case asm.FloorDiv, asm.FloorMod:
		result = g.divide(op, x, g.load(in.B))
	case asm.ShiftLeft, asm.ShiftRight:
		result = g.shift(op, x, y)
	default:
		result = g.temp(general)
		g.Do(op, result, x, y)
	}
	g.define(in.Dst, of(value.Int), result)
}

// divide returns a temp with x // y or x % y, and stops unless y is positive.
func (g *generator) divide(op asm.Op, x asm.Operand, y asm.Reg) asm.Reg {
	result := g.temp(general)
	g.stopIf(asm.Compare(y, asm.LessOrEqual, asm.Const(0)))
	if op == asm.FloorDiv {
		g.Do(op, result, x, y)
		return result
	}
	// Most often, as in (i + 1) % n, there is nothing to do.
	slow, done := g.NewLabel(), g.NewLabel()
	g.Move(result, x)
	g.JumpIf(outside(result, y), slow)
	g.Aside(func() {
		g.Place(slow)
		g.Do(op, result, result, y)
		g.Jump(done)
	})
	g.Place(done)
	return result
}

// shift returns a temp with x << y or x >> y. It stops if y is negative or large, or if the result overflows.
func (g *generator) shift(op asm.Op, x, y asm.Operand) asm.Reg {
	result, count := g.temp(general), scratch
	g.Move(count, y)
	g.stopIf(outside(count, asm.Const(63)))
	g.Do(op, result, x, count)
	if op == asm.ShiftLeft {
		restored := otherScratch
		g.Do(asm.ShiftRight, restored, result, count)
		g.stopIf(asm.Compare(restored, asm.NotEqual, x))
	}
	return result
}

func (g *generator) unary() {
	in := g.in
	if in.Token != syntax.MINUS {
		g.leave()
		return
	}
	g.byKind(code.SeenA, numbers, func(kind value.Kind) {
		if kind == value.Float {
			g.define(in.Dst, of(kind), g.maskFloat(in.A, asm.Xor, signBit))
		} else {
			g.define(in.Dst, of(kind), g.checked(asm.Sub, asm.Const(0), g.peek(in.A)))
		}
	})
}

const signBit uint64 = 1 << 63

// maskFloat returns a temp with the result of an operation on the bits of a Float.
func (g *generator) maskFloat(o code.Operand, op asm.Op, mask uint64) asm.Reg {
	x, result := g.peek(o), g.temp(floats)
	g.Move(scratch, x)
	g.Do(op, scratch, scratch, asm.Bits(mask))
	g.Move(result, scratch)
	return result
}
