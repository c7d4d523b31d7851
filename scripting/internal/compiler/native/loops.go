package native

import (
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/value"
)

func (g *generator) loop() {
	g.flush(g.in.Target)
	g.CountDown(fuelReg, g.target())
	g.stop()
}

func (g *generator) checkRange() {
	for _, bound := range g.in.Args {
		switch h := g.holding(bound); {
		case !h.known:
			g.check(home(bound), of(value.Int), g.exit())
			g.learn(bound, of(value.Int))
		case h.kind != value.Int:
			g.stop()
			return
		}
		if g.in.Has(code.Limited) {
			g.stopUnlessWithin(g.peek(bound), 23) // so the range is shorter than value.MaxLength
		}
	}
}

func (g *generator) iterate() {
	in := g.in
	g.byKind(code.SeenA, sized, func(kind value.Kind) {
		if in.Has(code.Limited) {
			length := g.length(g.load(in.A), kind, scratch)
			g.stopIf(asm.Compare(length, asm.UnsignedGreater, asm.Const(value.MaxLength)))
		}
		if in.Has(code.Locks) {
			g.lock(kind, 1)
		}
		g.move(in.Dst, in.A)
	})
}

// lock adds to the locks on A, if it can change.
func (g *generator) lock(kind value.Kind, count int32) {
	switch kind {
	case value.List:
		g.AddAtomically(asm.Field(g.load(g.in.A), arrayLocks, int32Size), count)
	case value.Dict, value.Set:
		g.AddAtomically(asm.Field(g.load(g.in.A), tableLocks, int32Size), count)
	}
}

func (g *generator) next() {
	in := g.in
	g.withInt(code.SeenB, func() {
		g.byKind(code.SeenA, sized, func(kind value.Kind) {
			g.flush(in.Target)
			owner, position := g.load(in.A), g.copyOf(in.B)
			g.findNext(kind, owner, position)
			g.loadNext(kind, owner, position, func() {
				g.Do(asm.Add, position, position, asm.Const(1))
				g.define(in.B, of(value.Int), position)
			})
		})
	})
}

// findNext passes over removed entries, and ends the loop if nothing is left.
func (g *generator) findNext(kind value.Kind, owner, position asm.Reg) {
	endAt := func(length asm.Operand) { g.JumpIf(asm.Compare(position, asm.GreaterOrEqual, length), g.target()) }
	if !tables.Has(kind) {
		endAt(g.length(owner, kind, scratch))
		return
	}
	dead, turn, found := asm.At(owner, tableDead), g.NewLabel(), g.NewLabel()
	g.Place(turn)
	endAt(g.arrayLength(asm.At(owner, tableKeys), scratch))
	g.JumpIf(isZero(dead.Plus(sliceLen)), found)
	g.JumpIf(isZero(g.elementOf(dead, position, boolSize)), found)
	g.Do(asm.Add, position, position, asm.Const(1))
	g.Jump(turn)
	g.Place(found)
}

// loadNext makes the element at a position the result, and then writes the rest of the instruction.
func (g *generator) loadNext(kind value.Kind, owner, at asm.Reg, rest func()) {
	array := asm.At(owner, 0)
	switch kind {
	case value.Tour:
		g.loadCity(owner, at)
		rest()
		return
	case value.Range:
		number := g.temp(general)
		g.Do(asm.Mul, number, at, asm.At(owner, spanStep))
		g.Do(asm.Add, number, number, asm.At(owner, spanStart))
		g.define(g.in.Dst, of(value.Int), number)
		rest()
		return
	case value.Dict, value.Set, value.FrozenSet:
		array = asm.At(owner, tableKeys)
	}
	g.byElem(array, storages, func(elem value.Kind) {
		g.loadElement(array, elem, at)
		rest()
	})
}
