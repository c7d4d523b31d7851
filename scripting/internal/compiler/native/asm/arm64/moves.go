package arm64

import (
	"math/bits"

	"luciola/scripting/internal/compiler/native/asm"
)

const (
	// These set 16 bits of a register. The other bits become 0, become 1, or are kept.
	setAmongZeros opcode = 0xd2800000
	setAmongOnes  opcode = 0x92800000
	setAndKeep    opcode = 0xf2800000

	copyFloat     opcode = 0x1e604000
	floatFromBits opcode = 0x9e670000
	bitsOfFloat   opcode = 0x9e660000

	// A load or a store takes an offset of 9 bits, unless byElements or byRegister is added to it.
	store       opcode = 0x38000000
	load        opcode = 0x38400000
	ofFloat     opcode = 0x04000000
	byElements  opcode = 0x01000000 // with an offset of 12 bits without a sign, times the size
	byRegister  opcode = 0x00206800
	scaledIndex opcode = 0x00001000 // with byRegister
)

func (e *encoder) Move(dst asm.Location, src asm.Operand) {
	r, isReg := dst.(asm.Reg)
	m, inMemory := src.(asm.Mem)
	n, isConst := src.(asm.Const)
	switch {
	case dst == src:
	case !isReg:
		e.access(store, e.orZero(src, spareX), dst.(asm.Mem))
	case inMemory:
		e.access(load, r, m)
	case asm.IsFloat(r) && asm.IsFloat(src):
		e.unary(copyFloat, r, src.(asm.Reg))
	case asm.IsFloat(r):
		e.unary(floatFromBits, r, e.orZero(src, spare))
	case asm.IsFloat(src):
		e.unary(bitsOfFloat, r, src.(asm.Reg))
	case isConst:
		e.setConstant(r, n)
	default:
		e.binary(intOps[asm.Or], r, zero, src.(asm.Reg))
	}
}

// setConstant takes one instruction for each 16 bits that are not all like the sign.
func (e *encoder) setConstant(dst asm.Reg, n asm.Const) {
	op, filler := setAmongZeros, uint16(0)
	if n < 0 {
		op, filler = setAmongOnes, 0xffff
	}
	for i := range uint32(4) {
		part := uint16(n >> (16 * i))
		if part == filler && (i > 0 || n != 0 && n != -1) {
			continue
		}
		if op == setAmongOnes {
			part = ^part
		}
		e.Emit32(op | i<<21 | uint32(part)<<5 | number(dst))
		op = setAndKeep
	}
}

// inRegister returns an operand as a register. It loads another one if it must.
func (e *encoder) inRegister(o asm.Operand, otherwise asm.Reg) asm.Reg {
	if r, isReg := o.(asm.Reg); isReg {
		return r
	}
	e.Move(otherwise, o)
	return otherwise
}

// orZero is inRegister for where the register zero may stand.
func (e *encoder) orZero(o asm.Operand, otherwise asm.Reg) asm.Reg {
	if o == asm.Const(0) {
		return zero
	}
	return e.inRegister(o, otherwise)
}

func log2(size uint8) uint32 { return uint32(bits.TrailingZeros8(size)) }

// access writes a load or a store.
func (e *encoder) access(op opcode, r asm.Reg, m asm.Mem) {
	op |= log2(m.Size) << 30
	if asm.IsFloat(r) {
		op |= ofFloat
	}
	switch size := int32(m.Size); {
	case m.Index != asm.NoReg:
		e.binary(op|byRegister|scaledIndex, r, e.displaced(m), m.Index)
	case m.Offset >= 0 && m.Offset%size == 0 && m.Offset/size < 1<<12:
		e.unary(op|byElements|uint32(m.Offset/size)<<10, r, m.Base)
	case m.Offset >= -1<<8 && m.Offset < 1<<8:
		e.unary(op|uint32(m.Offset)&0x1ff<<12, r, m.Base)
	default:
		e.setConstant(spare, asm.Const(m.Offset))
		e.binary(op|byRegister, r, m.Base, spare)
	}
}

// displaced returns a register with the sum of a base and its offset.
func (e *encoder) displaced(m asm.Mem) asm.Reg {
	if m.Offset == 0 {
		return m.Base
	}
	e.addOrSubtract(intOps[asm.Add], spare, m.Base, asm.Const(m.Offset), spare)
	return spare
}

func (e *encoder) Address(dst asm.Reg, m asm.Mem) {
	if m.Index == asm.NoReg {
		e.Do(asm.Add, dst, m.Base, asm.Const(m.Offset))
		return
	}
	e.binary(intOps[asm.Add]|log2(m.Size)<<10, dst, e.displaced(m), m.Index)
}
