package native

import (
	"slices"

	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/native/host"
	"luciola/scripting/internal/compiler/value"
)

// A generator writes the machine code of one unit.
//
// It goes through the instructions in order, and keeps track of what is known of
// each slot and which are in registers. Where paths join, all is in memory, and
// only what all paths agree on is known. A loop's last turn may take from what
// was assumed at its head, and the generator then goes through the unit again.
type generator struct {
	asm.Assembler
	state
	// allocatable has, for each bank, the registers that operands may be kept in.
	allocatable [2][]asm.Reg

	unit    *code.Unit
	profile *code.Profile
	live    []code.SlotSet

	// joins has what is known at each instruction where paths join, and nil at the others.
	joins    [][]fact
	isTarget []bool
	labels   []asm.Label
	planned  []bool
	again    bool

	// These describe the instruction that is being written.
	pc    int
	in    *code.Instr
	facts *code.Facts
	// ended says that the path has ended in a jump or a return.
	ended bool
	// forks counts the alternatives that the path is within.
	forks             int
	clock, pinnedFrom int
}

func generate(unit *code.Unit, profile *code.Profile) (asm.Program, *Code) {
	n := len(unit.Code)
	g := &generator{
		unit: unit, profile: profile, live: unit.Live(),
		joins: make([][]fact, n), isTarget: make([]bool, n), labels: make([]asm.Label, n), planned: make([]bool, n),
	}
	g.operands = make([]holding, unit.Slots+len(unit.Program.Statics))
	g.allocatable = allocatable(host.NewAssembler())
	g.joins[0] = make([]fact, unit.Slots+1)
	for pc := range unit.Code {
		if in := &unit.Code[pc]; in.Jumps() {
			g.isTarget[in.Target] = true
		}
	}
	for g.again = true; g.again; {
		g.pass()
	}
	entries := map[int]asm.Label{}
	for pc, known := range g.joins {
		if known != nil && !g.planned[pc] {
			entries[pc] = g.entry(pc)
		}
	}
	program, c := g.Finish(), &Code{entries: make([]int32, n), planned: g.planned}
	for pc, label := range entries {
		c.entries[pc] = program.Offsets[label]
	}
	return program, c
}

func (g *generator) pass() {
	g.Assembler = host.NewAssembler()
	clear(g.planned)
	for pc := range g.labels {
		g.labels[pc] = g.NewLabel()
	}
	g.again, g.ended = false, true
	for pc := range g.unit.Code {
		if !g.ended && (g.isTarget[pc] || g.joins[pc] != nil) {
			g.flush(pc)
			g.merge(pc)
		}
		if g.joins[pc] != nil {
			g.begin(pc)
		}
		if g.ended {
			continue
		}
		g.pc, g.in, g.facts = pc, &g.unit.Code[pc], &g.profile.Facts[pc]
		g.dropDead(pc)
		g.unpin()
		if g.facts.Noted(code.Reached) {
			g.instruction()
		} else {
			g.stop()
		}
	}
}

// begin starts the code where paths join.
func (g *generator) begin(pc int) {
	g.Place(g.labels[pc])
	for o := range g.unit.Slots {
		known := g.joins[pc][o]
		g.operands[o] = holding{fact: known, tagged: known.known}
	}
	for i := range g.unit.Program.Statics {
		shape := &g.unit.Program.Statics[i].Shape
		known := fact{known: shape.Kind != value.Method, kind: shape.Kind}
		if shape.Kind == value.Builtin {
			known.bits = uint64(shape.Builtin.Intrinsic)
		}
		g.operands[g.unit.Slots+i] = holding{fact: known, tagged: true}
	}
	for r := range g.owners {
		g.owners[r] = code.Absent
	}
	g.lookups, g.ended = 0, false
}

// merge notes that this path leads to an instruction.
func (g *generator) merge(pc int) {
	isNew, changed := g.joins[pc] == nil, g.joins[pc] == nil
	if isNew {
		g.joins[pc] = make([]fact, g.unit.Slots+1)
	}
	for o := range code.Operand(g.unit.Slots) {
		switch known := &g.joins[pc][o]; {
		case !g.live[pc].Has(o):
		case isNew:
			*known = g.operands[o].fact
		case known.known && *known != g.operands[o].fact:
			*known, changed = fact{}, true
		}
	}
	g.again = g.again || changed && pc <= g.pc
}

// entry writes the way into the code at a join. It checks all that is taken as known there.
func (g *generator) entry(pc int) asm.Label {
	entry, refused := g.NewLabel(), g.NewLabel()
	g.Aside(func() {
		g.Place(refused)
		g.Return(asm.Const(pc))
		g.Place(entry)
		for o := range code.Operand(g.unit.Slots) {
			if known := g.joins[pc][o]; known.known {
				g.check(home(o), known, refused)
			}
		}
		g.Move(fuelReg, asm.At(envReg, envFuel))
		g.Jump(g.labels[pc])
	})
	return entry
}

// check jumps to a label unless a value.Value in memory agrees with a fact.
func (g *generator) check(v asm.Mem, f fact, otherwise asm.Label) {
	g.JumpIf(is(v, f.kind).Not(), otherwise)
	if isCallee(f.kind) {
		g.JumpIf(asm.Compare(v.Plus(valueBits), asm.NotEqual, asm.Bits(f.bits)), otherwise)
	}
}

// is tests whether a word in memory, such as the first of a value.Value, holds a kind.
func is(word asm.Mem, kind value.Kind) asm.Test { return asm.Compare(word, asm.Equal, asm.Const(kind)) }

func isZero(o asm.Operand) asm.Test { return asm.Compare(o, asm.Equal, asm.Const(0)) }

func nonZero(o asm.Operand) asm.Test { return isZero(o).Not() }

// outside tests whether an index is negative, or not less than a length.
func outside(index, length asm.Operand) asm.Test {
	return asm.Compare(index, asm.UnsignedGreaterOrEqual, length)
}

func (g *generator) returnTo(pc int) {
	g.Move(asm.At(envReg, envFuel), fuelReg)
	g.Return(asm.Const(pc))
}

// exit returns a label from which the machine goes on with the present
// instruction. It is good only until a register or a slot is next changed.
func (g *generator) exit() asm.Label {
	label := g.NewLabel()
	g.Aside(func() {
		g.Place(label)
		for o := range code.Operand(g.unit.Slots) {
			if g.operands[o].dirty && g.live[g.pc].Has(o) {
				g.spill(o)
			}
		}
		g.countLookups()
		g.returnTo(g.pc)
	})
	return label
}

// stopIf leaves the present instruction to the machine if a test holds.
func (g *generator) stopIf(t asm.Test) { g.JumpIf(t, g.exit()) }

// stop ends the path before the present instruction, for a case that has never come up.
func (g *generator) stop() {
	g.flush(g.pc)
	g.returnTo(g.pc)
	g.ended = true
}

// leave gives the present instruction to the machine, which comes back after it.
func (g *generator) leave() {
	g.stop()
	g.planned[g.pc] = g.forks == 0
	if g.in.Jumps() {
		g.merge(g.in.Target)
	}
	for o := range g.in.Writes {
		g.forget(o)
	}
	if g.in.Continues() {
		g.merge(g.pc + 1)
	}
}

// goTo ends the path with a jump to an instruction.
func (g *generator) goTo(pc int) {
	g.flush(pc)
	g.merge(pc)
	g.Jump(g.labels[pc])
	g.ended = true
}

// target returns the label of the present instruction's target, for a jump. Memory must have been flushed for that.
func (g *generator) target() asm.Label {
	g.merge(g.in.Target)
	return g.labels[g.in.Target]
}

// alternative writes one of several forms of the present instruction, and leaves the state as it was before.
func (g *generator) alternative(write func()) {
	before := g.clone()
	g.forks++
	write()
	if !g.ended {
		g.goTo(g.pc + 1)
	}
	g.forks--
	g.state, g.ended = before, false
}

// either writes two forms of the instruction: one for when a test holds, and one for when it does not.
func (g *generator) either(t asm.Test, holds, fails func()) {
	second := g.NewLabel()
	g.JumpIf(t.Not(), second)
	g.alternative(holds)
	g.Place(second)
	g.alternative(fails)
	g.ended = true
}

// choose writes a form of the instruction for each of the kinds that a word in
// memory has been seen to have, as far as there is one for it.
func (g *generator) choose(word asm.Mem, seen, supported code.Kinds, write func(value.Kind)) {
	if kind, single := seen.Single(); single && supported.Has(kind) {
		g.stopIf(is(word, kind).Not())
		write(kind)
		return
	}
	if seen == 0 {
		g.stop()
		return
	}
	if seen&supported == 0 {
		g.leave()
		return
	}
	// A variable that has been both an Int and a Float is mostly a Float, so the later kinds go first.
	for _, kind := range slices.Backward(slices.Collect((seen & supported).All)) {
		next := g.NewLabel()
		g.JumpIf(is(word, kind).Not(), next)
		g.alternative(func() { write(kind) })
		g.Place(next)
	}
	if seen&^supported != 0 {
		g.alternative(g.leave)
	} else {
		g.stop()
	}
	g.ended = true
}

// byKind writes a form of the instruction for each kind of one of its watched operands.
func (g *generator) byKind(which int, supported code.Kinds, write func(value.Kind)) {
	o := Watched(g.in)[which]
	switch h := g.holding(o); {
	case h.known && supported.Has(h.kind):
		write(h.kind)
	case h.known:
		g.leave()
	default:
		g.choose(home(o), g.facts.Kinds(which), supported, func(kind value.Kind) {
			g.learn(o, of(kind))
			write(kind)
		})
	}
}

// withInt writes the instruction for the case that a watched operand is an Int.
func (g *generator) withInt(which int, write func()) {
	g.byKind(which, code.Only(value.Int), func(value.Kind) { write() })
}

func kinds(all ...value.Kind) (set code.Kinds) {
	for _, kind := range all {
		set |= code.Only(kind)
	}
	return set
}

var (
	numbers = kinds(value.Int, value.Float)
	// packable are the kinds of an array's words, and scalars all that can be stored without a pointer.
	packable = numbers | code.Only(value.Bool)
	scalars  = packable | code.Only(value.None)
	arrays   = kinds(value.List, value.Tuple)
	tables   = kinds(value.Dict, value.Set, value.FrozenSet)
	sized    = arrays | tables | kinds(value.Tour, value.Range)
)
