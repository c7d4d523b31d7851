// Package amd64 is the asm.Assembler for x86 processors of 64 bits. It needs nothing newer than SSE2.
//
// Most of their instructions overwrite their first operand, and take the second from a register or from memory.
// Operands of another form are first loaded into AX, DX or X15, which are not given out. Multiplying and dividing
// need AX and DX anyway. No load changes the flags, so one may stand between a comparison and its use.
package amd64

import (
	"encoding/binary"

	"luciola/scripting/internal/compiler/native/asm"
)

type encoder struct{ asm.Buffer }

// New returns an assembler that has no code yet.
func New() asm.Assembler { return new(encoder) }

// The registers that have a special use. The encoder's own come after those that it gives out.
const (
	cx         asm.Reg = 4
	ax         asm.Reg = 13
	dx         asm.Reg = 14
	spareFloat         = asm.FirstFloat + 15
)

// intNumbers has the processor's numbers of BX, R13, R15, R14, CX, BP, SI, DI, R8 to R12, AX and DX.
// Package host puts the arguments into the first three.
var intNumbers = [...]byte{3, 13, 15, 14, 1, 5, 6, 7, 8, 9, 10, 11, 12, 0, 2}

func (*encoder) Registers() (ints, floats int) { return int(ax), int(spareFloat - asm.FirstFloat) }

func number(r asm.Reg) byte {
	if r >= asm.FirstFloat {
		return byte(r - asm.FirstFloat)
	}
	return intNumbers[r]
}

// An opcode is the fixed part of an instruction. The prefix may be 0, for none.
type opcode struct {
	prefix, rex byte
	bytes       string
}

// The REX byte says how wide the operands are, and takes the fourth bit of each register's number.
const narrow, wide = 0x40, 0x48

func onWords(bytes ...byte) opcode { return opcode{0, wide, string(bytes)} }

// encode writes an instruction on a register and a location.
func (e *encoder) encode(op opcode, r asm.Reg, l asm.Location) { e.extended(op, number(r), l) }

// extended is encode with a number in place of the register. In many instructions that extends the opcode.
func (e *encoder) extended(op opcode, field byte, l asm.Location) {
	const inRegister, shortOffset, longOffset = 0xc0, 0x40, 0x80
	// Where the number of SP would stand, it means that a byte for the index follows, and in that byte "no index".
	const sp = 4
	m, inMemory := l.(asm.Mem)
	if !inMemory {
		m = asm.At(l.(asm.Reg), 0)
	}
	base, index := number(m.Base), byte(sp)
	if m.Index != asm.NoReg {
		index = number(m.Index)
	}
	if op.prefix != 0 {
		e.Emit(op.prefix)
	}
	// Without REX, the lowest bytes of BP, SI and DI cannot be named.
	if rex := op.rex | field>>3<<2 | index>>3<<1 | base>>3; rex != narrow || op == storeByte {
		e.Emit(rex)
	}
	e.Emit([]byte(op.bytes)...)
	if !inMemory {
		e.Emit(inRegister | field&7<<3 | base&7)
		return
	}
	mode := byte(longOffset)
	if fits8(asm.Const(m.Offset)) {
		mode = shortOffset
	}
	switch {
	case index != sp:
		scale := [...]byte{1: 0, 2: 1, 4: 2, 8: 3}[m.Size]
		e.Emit(mode|field&7<<3|sp, scale<<6|index&7<<3|base&7)
	case base&7 == sp:
		e.Emit(mode|field&7<<3|sp, sp<<3|sp)
	default:
		e.Emit(mode | field&7<<3 | base&7)
	}
	if mode == shortOffset {
		e.Emit(byte(m.Offset))
	} else {
		e.Emit32(uint32(m.Offset))
	}
}

func fits8(n asm.Const) bool { return n == asm.Const(int8(n)) }

// immediate returns an operand that is a constant of 32 bits, which an instruction can hold.
func immediate(o asm.Operand) (asm.Const, bool) {
	n, isConst := o.(asm.Const)
	return n, isConst && n == asm.Const(int32(n))
}

// reads reports whether an operand depends on a register.
func reads(o asm.Operand, r asm.Reg) bool {
	if m, inMemory := o.(asm.Mem); inMemory {
		return m.Base == r || m.Index == r
	}
	return o == r
}

func (e *encoder) Finish() asm.Program {
	p, jumps := e.Join()
	for _, j := range jumps {
		binary.LittleEndian.PutUint32(p.Text[j.At:], uint32(p.Offsets[j.To]-(j.At+4)))
	}
	return p
}
