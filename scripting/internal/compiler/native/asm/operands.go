package asm

import "math"

// An Operand is a Reg, a Mem or a Const.
type Operand interface{ isOperand() }

// A Location is a Reg or a Mem.
type Location interface {
	Operand
	isLocation()
}

// A Reg is a register. Those for ints are numbered from 0, and those for floats from FirstFloat.
// When code is entered, the first three for ints hold its arguments, and the others hold anything.
type Reg int8

const (
	// NoReg stands for none.
	NoReg Reg = -1
	// FirstFloat is the first register for floats.
	FirstFloat Reg = 32
	// MaxRegs is greater than the number of any register.
	MaxRegs = 64
)

// IsFloat reports whether an operand is a register for floats.
func IsFloat(o Operand) bool {
	r, isReg := o.(Reg)
	return isReg && r >= FirstFloat
}

// A Const is a number. Where a float is wanted, it has the float's bits.
type Const int64

// Bits returns the constant that has some bits.
func Bits(bits uint64) Const { return Const(bits) }

// Float returns the constant for a float.
func Float(x float64) Const { return Bits(math.Float64bits(x)) }

// A Mem is Size bytes of memory, at Base + Index*Size + Offset.
// Fewer than a word are read as a number without a sign, and are written with the lowest bytes of a number.
type Mem struct {
	// Index may be NoReg.
	Base, Index Reg
	// Size is 1, 4 or Word.
	Size   uint8
	Offset int32
}

// Word is the size of a register, in bytes.
const Word = 8

// At returns the word at base + offset.
func At(base Reg, offset int32) Mem { return Field(base, offset, Word) }

// Field returns some bytes at base + offset.
func Field(base Reg, offset int32, size uint8) Mem {
	return Mem{Base: base, Index: NoReg, Size: size, Offset: offset}
}

// Element returns an element of the array at base.
func Element(base, index Reg, size uint8) Mem { return Mem{Base: base, Index: index, Size: size} }

// Plus returns the memory some bytes further on.
func (m Mem) Plus(offset int32) Mem {
	m.Offset += offset
	return m
}

func (Reg) isOperand()   {}
func (Mem) isOperand()   {}
func (Const) isOperand() {}
func (Reg) isLocation()  {}
func (Mem) isLocation()  {}
