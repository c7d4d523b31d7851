package native

import (
	"slices"

	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/value"
)

// The registers that have one job. The first three are the code's arguments.
const (
	frameReg asm.Reg = iota
	staticsReg
	envReg
	fuelReg
	// scratch and otherScratch hold a value for a few operations, within one instruction. So do two for floats.
	scratch
	otherScratch
	firstFreeInt
)

const (
	scratchFloat = asm.FirstFloat + iota
	otherScratchFloat
	firstFreeFloat
)

// A bank is the registers for ints and pointers, or those for floats.
type bank int

const (
	general bank = iota
	floats
)

// allocatable returns, for each bank, the rest of a processor's registers.
func allocatable(processor asm.Encoder) (free [2][]asm.Reg) {
	intCount, floatCount := processor.Registers()
	for r := firstFreeInt; r < asm.Reg(intCount); r++ {
		free[general] = append(free[general], r)
	}
	for r := firstFreeFloat; r < asm.FirstFloat+asm.Reg(floatCount); r++ {
		free[floats] = append(free[floats], r)
	}
	return free
}

// A fact is what is known of an operand's value. The zero fact knows nothing.
type fact struct {
	known bool
	kind  value.Kind
	// bits are those of a Method or a Builtin, which is known only together with them.
	bits uint64
}

func of(kind value.Kind) fact { return fact{known: true, kind: kind} }

func isCallee(kind value.Kind) bool { return kind == value.Method || kind == value.Builtin }

// payload returns where, within a value.Value, the part is that a register holds. It is 0 if there is none.
func (f fact) payload() int32 {
	kind := f.kind
	if kind == value.Method {
		kind, _ = code.MethodOf(f.bits)
	}
	switch {
	case kind.HasRef():
		return valueRef
	case kind == value.Bool || kind == value.Int || kind == value.Float:
		return valueBits
	}
	return 0
}

func (f fact) bank() bank {
	if f.kind == value.Float {
		return floats
	}
	return general
}

// A holding is the state of one operand. One of which nothing is known is always in memory.
type holding struct {
	fact
	// reg holds the payload if inReg is set.
	reg   asm.Reg
	inReg bool
	// dirty says that memory is out of date, and tagged that at least its kind is right.
	dirty, tagged bool
}

// A state is that of the frame and the registers, at one point in the code.
type state struct {
	// operands has the slots, and then the statics.
	operands []holding
	// owners has the operand in each register, or code.Absent.
	owners [asm.MaxRegs]code.Operand
	// used orders the registers by their last use, and those used since pinnedFrom are not given away.
	used [asm.MaxRegs]int
	// lookups counts the distances that were read and not yet added to the Env.
	lookups int32
}

func (s *state) clone() state {
	clone := *s
	clone.operands = slices.Clone(s.operands)
	return clone
}

func (g *generator) holding(o code.Operand) *holding {
	if o.IsStatic() {
		return &g.operands[g.unit.Slots+o.Static()]
	}
	return &g.operands[o]
}

// home returns an operand's place in memory.
func home(o code.Operand) asm.Mem {
	if o.IsStatic() {
		return asm.At(staticsReg, int32(o.Static())*valueSize)
	}
	return asm.At(frameReg, int32(o)*valueSize)
}

// smallConstant returns an operand that is a literal int of 32 bits.
func (g *generator) smallConstant(o code.Operand) (int32, bool) {
	if !o.IsStatic() {
		return 0, false
	}
	static := &g.unit.Program.Statics[o.Static()]
	n := static.Value.Int()
	return int32(n), static.Source == code.Literal && static.Value.Kind == value.Int && value.Small(n)
}

func (g *generator) touch(r asm.Reg) asm.Reg {
	g.clock++
	g.used[r] = g.clock
	return r
}

// unpin lets the registers that were used so far be given away.
func (g *generator) unpin() { g.pinnedFrom = g.clock + 1 }

// temp returns a register for the rest of the present instruction.
func (g *generator) temp(b bank) asm.Reg {
	chosen := asm.NoReg
	for _, r := range g.allocatable[b] {
		if g.used[r] >= g.pinnedFrom {
			continue
		}
		if g.owners[r] == code.Absent {
			return g.touch(r)
		}
		if chosen == asm.NoReg || g.used[r] < g.used[chosen] {
			chosen = r
		}
	}
	g.writeBack(g.owners[chosen])
	g.free(g.owners[chosen])
	return g.touch(chosen)
}

// free takes an operand's register from it.
func (g *generator) free(o code.Operand) {
	if h := g.holding(o); h.inReg {
		g.owners[h.reg], h.inReg = code.Absent, false
	}
}

// load returns the register with the payload of an operand whose kind is known. It must not be changed.
func (g *generator) load(o code.Operand) asm.Reg {
	h := g.holding(o)
	if h.inReg {
		return g.touch(h.reg)
	}
	r := g.temp(h.bank())
	g.Move(r, home(o).Plus(h.payload()))
	h.reg, h.inReg, g.owners[r] = r, true, o
	return r
}

// peek returns the payload of an operand whose kind is known, without taking a register for it.
func (g *generator) peek(o code.Operand) asm.Operand {
	if n, isConstant := g.smallConstant(o); isConstant {
		return asm.Const(n)
	}
	h := g.holding(o)
	if h.inReg {
		return g.touch(h.reg)
	}
	return home(o).Plus(h.payload())
}

// copyOf returns a temp with the payload of an operand whose kind is known.
func (g *generator) copyOf(o code.Operand) asm.Reg {
	payload, r := g.peek(o), g.temp(g.holding(o).bank())
	g.Move(r, payload)
	return r
}

// define gives a slot a new value, whose payload is in a temp, or in NoReg if it has none.
// From here on, the instruction must not stop.
func (g *generator) define(o code.Operand, f fact, r asm.Reg) {
	g.free(o)
	h := g.holding(o)
	*h = holding{fact: f, reg: r, inReg: r != asm.NoReg, dirty: true, tagged: h.tagged && h.fact == f}
	if h.inReg {
		g.owners[r] = o
	}
}

// forget says that a slot has a value in memory, of which nothing is known.
func (g *generator) forget(o code.Operand) {
	g.free(o)
	*g.holding(o) = holding{}
}

// learn notes a kind that has been checked.
func (g *generator) learn(o code.Operand, f fact) { *g.holding(o) = holding{fact: f, tagged: true} }

// spill writes the code that brings a slot's memory up to date.
func (g *generator) spill(o code.Operand) {
	h := g.holding(o)
	if !h.dirty {
		return
	}
	if !h.tagged {
		g.Move(home(o), asm.Const(h.kind))
		if isCallee(h.kind) {
			g.Move(home(o).Plus(valueBits), asm.Bits(h.bits))
		}
	}
	if h.inReg {
		g.Move(home(o).Plus(h.payload()), h.reg)
	}
}

// writeBack is spill on the path that is being written.
func (g *generator) writeBack(o code.Operand) {
	g.spill(o)
	if h := g.holding(o); h.dirty {
		h.dirty, h.tagged = false, true
	}
}

// flush brings memory up to date for the instruction at pc.
func (g *generator) flush(pc int) {
	for o := range code.Operand(g.unit.Slots) {
		if g.operands[o].dirty && g.live[pc].Has(o) {
			g.writeBack(o)
		}
	}
	g.countLookups()
	g.lookups = 0
}

func (g *generator) countLookups() {
	if g.lookups > 0 {
		g.AddTo(asm.At(envReg, envLookups), g.lookups)
	}
}

// dropDead frees the registers of the slots that are not read again.
func (g *generator) dropDead(pc int) {
	for _, o := range g.owners {
		if o.IsSlot() && !g.live[pc].Has(o) {
			g.free(o)
			g.operands[o].dirty = false
		}
	}
}
