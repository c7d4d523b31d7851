// Package arm64 is the asm.Assembler for Arm processors of 64 bits. It needs nothing newer than ARMv8.0.
//
// Their instructions are four bytes each, and compute only on registers. Other operands are first loaded into
// R15 to R17, F30 or F31, which are not given out. No load changes the flags, so one may stand between a comparison
// and its use. The code never touches R18, which is the system's, nor R27 to R30, which are Go's.
package arm64

import "luciola/scripting/internal/compiler/native/asm"

type encoder struct{ asm.Buffer }

// New returns an assembler that has no code yet.
func New() asm.Assembler { return new(encoder) }

// The encoder's own registers, which come after those that it gives out.
const (
	// spareX and spareY take an operation's two operands, and spare an address or a part of a result.
	spareX asm.Reg = 23 + iota
	spareY
	spare
	// zero reads as 0, and drops what is written to it. In an address or beside a constant it would be SP.
	zero

	spareFloatX = asm.FirstFloat + 30
	spareFloatY = asm.FirstFloat + 31
)

// intNumbers has the processor's number of each register for ints. Package host puts the arguments in the first three.
var intNumbers = [...]uint32{
	0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 19, 20, 21, 22, 23, 24, 25, 26,
	spareX: 15, spareY: 16, spare: 17, zero: 31,
}

func (*encoder) Registers() (ints, floats int) { return int(spareX), int(spareFloatX - asm.FirstFloat) }

func number(r asm.Reg) uint32 {
	if r >= asm.FirstFloat {
		return uint32(r - asm.FirstFloat)
	}
	return intNumbers[r]
}

// An opcode is an instruction whose operands are all 0.
type opcode = uint32

// unary writes an instruction with a destination and one register to read.
func (e *encoder) unary(op opcode, dst, x asm.Reg) { e.Emit32(op | number(x)<<5 | number(dst)) }

// binary writes an instruction with a destination and two registers to read.
func (e *encoder) binary(op opcode, dst, x, y asm.Reg) { e.unary(op|number(y)<<16, dst, x) }
