package native

import (
	"go.starlark.net/syntax"

	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/value"
)

var conditions = map[syntax.Token]asm.Condition{
	syntax.EQL: asm.Equal, syntax.NEQ: asm.NotEqual, syntax.LT: asm.Less, syntax.LE: asm.LessOrEqual,
	syntax.GT: asm.Greater, syntax.GE: asm.GreaterOrEqual,
}

func (g *generator) branch() {
	in := g.in
	isNone := func(o code.Operand) bool { return g.holding(o).fact == of(value.None) }
	equality := in.Token == syntax.EQL || in.Token == syntax.NEQ
	switch {
	case in.Token == 0:
		g.branchOnTruth()
	case in.Token == syntax.IN:
		g.branchOnMember()
	case equality && isNone(in.B):
		g.branchOnNone(in.A)
	case equality && isNone(in.A):
		g.branchOnNone(in.B)
	case equality:
		g.byKind(code.SeenA, scalars, func(x value.Kind) {
			g.byKind(code.SeenB, scalars, func(y value.Kind) { g.branchOnScalars(x, y) })
		})
	default:
		g.withNumbers(code.SeenA, code.SeenB, func(bool) { g.branchOnOrder() })
	}
}

// branchIf ends a Branch, given its test.
func (g *generator) branchIf(t asm.Test) {
	if !g.in.Has(code.Sense) {
		t = t.Not()
	}
	g.JumpIf(t, g.target())
}

// settled ends a Branch whose outcome is known.
func (g *generator) settled(outcome bool) {
	if outcome == g.in.Has(code.Sense) {
		g.goTo(g.in.Target)
	}
}

func (g *generator) branchOnNone(o code.Operand) {
	if h := g.holding(o); h.known {
		g.settled((h.kind == value.None) == (g.in.Token == syntax.EQL))
		return
	}
	g.flush(g.in.Target)
	g.branchIf(asm.Compare(home(o), conditions[g.in.Token], asm.Const(value.None)))
}

func (g *generator) branchOnScalars(x, y value.Kind) {
	if x == y && x != value.None || numbers.Has(x) && numbers.Has(y) {
		g.branchOnOrder()
	} else {
		g.settled((x == y) == (g.in.Token == syntax.EQL))
	}
}

func (g *generator) branchOnOrder() {
	g.flush(g.in.Target)
	g.branchIf(g.compare(g.in.A, conditions[g.in.Token], g.in.B))
}

// compare returns the test of two numbers or two bools. It must be used before anything else is written.
func (g *generator) compare(x code.Operand, c asm.Condition, y code.Operand) asm.Test {
	if g.holding(x).kind != value.Float && g.holding(y).kind != value.Float {
		return asm.Compare(g.load(x), c, g.peek(y))
	}
	return asm.CompareFloats(g.exactFloat(x, scratchFloat), c, g.exactFloat(y, otherScratchFloat), g.exit())
}

// exactFloat is asFloat, but stops at an int that a float may not equal.
func (g *generator) exactFloat(o code.Operand, spare asm.Reg) asm.Reg {
	if _, small := g.smallConstant(o); !small && g.holding(o).kind == value.Int {
		g.stopUnlessWithin(g.peek(o), 53)
	}
	return g.asFloat(o, spare)
}

// stopUnlessWithin stops unless an int has at most some bits, besides its sign.
func (g *generator) stopUnlessWithin(x asm.Operand, bits asm.Const) {
	g.Do(asm.ShiftRight, scratch, x, bits) // which leaves -1 or 0 of such an int
	g.Do(asm.Add, scratch, scratch, asm.Const(1))
	g.stopIf(outside(scratch, asm.Const(2)))
}

func (g *generator) branchOnTruth() {
	in := g.in
	g.byKind(code.SeenA, scalars|sized|code.Only(value.Function), func(kind value.Kind) {
		if kind == value.None || kind == value.Function || kind == value.Tour {
			g.settled(kind != value.None)
			return
		}
		g.flush(in.Target)
		switch kind {
		case value.Float:
			g.branchIf(asm.CompareFloats(g.load(in.A), asm.NotEqual, asm.Float(0), g.exit()))
		case value.Int, value.Bool:
			g.branchIf(nonZero(g.peek(in.A)))
		default:
			g.branchIf(nonZero(g.length(g.load(in.A), kind, scratch)))
		}
	})
}

func (g *generator) branchOnMember() {
	in := g.in
	g.withInt(code.SeenA, func() {
		g.byKind(code.SeenB, kinds(value.Set, value.Dict)|arrays, func(kind value.Kind) {
			if arrays.Has(kind) {
				g.choose(
					asm.At(g.load(in.B), arrayElem), g.facts.Kinds(code.SeenElem), code.Only(value.Int),
					func(value.Kind) { g.search() },
				)
				return
			}
			if g.facts.Noted(code.Hashed) {
				g.leave()
				return
			}
			g.flush(in.Target)
			g.branchIf(nonZero(g.findEntry(g.load(in.B), g.load(in.A))))
		})
	})
}

// maxSearched is the longest list that machine code searches. A search cannot be interrupted.
const maxSearched = 4096

// search branches on whether an array of ints has an int.
func (g *generator) search() {
	g.flush(g.in.Target)
	words, wanted, left := asm.At(g.load(g.in.B), arrayWords), g.load(g.in.A), scratch
	turn, done := g.NewLabel(), g.NewLabel()
	g.Move(left, words.Plus(sliceLen))
	g.stopIf(asm.Compare(left, asm.Greater, asm.Const(maxSearched)))
	g.JumpIf(isZero(left), done)
	last := g.elementOf(words, left, asm.Word).Plus(-asm.Word)
	g.Place(turn)
	g.JumpIf(asm.Compare(wanted, asm.Equal, last), done)
	g.CountDown(left, turn)
	g.Place(done)
	g.branchIf(nonZero(left))
}
