package amd64

import "luciola/scripting/internal/compiler/native/asm"

// The numbers by which the encoding tells apart the instructions of one group.
var (
	simpleOps = [...]byte{asm.Add: 0, asm.Or: 1, asm.And: 4, asm.Sub: 5, asm.Xor: 6}
	shiftOps  = [...]byte{asm.ShiftLeft: 4, asm.ShiftRightUnsigned: 5, asm.ShiftRight: 7}
)

const compareOp, wideMultiplyOp, divideOp = 7, 4, 7

var (
	multiply        = opcode{0, wide, "\x0f\xaf"}
	onAXAndDX       = opcode{0, wide, "\xf7"}
	shiftByConstant = opcode{0, wide, "\xc1"}
	shiftByCX       = opcode{0, wide, "\xd3"}

	floatOps = [...]opcode{
		asm.AddFloat: {0xf2, narrow, "\x0f\x58"}, asm.MulFloat: {0xf2, narrow, "\x0f\x59"},
		asm.SubFloat: {0xf2, narrow, "\x0f\x5c"}, asm.DivFloat: {0xf2, narrow, "\x0f\x5e"},
	}
	squareRoot   = opcode{0xf2, narrow, "\x0f\x51"}
	floatFromInt = opcode{0xf2, wide, "\x0f\x2a"}
	truncate     = opcode{0xf2, wide, "\x0f\x2c"}
)

func (e *encoder) Do(op asm.Op, dst asm.Reg, x, y asm.Operand) {
	switch op {
	case asm.MulHigh:
		e.Move(ax, x)
		e.extended(onAXAndDX, wideMultiplyOp, e.inWord(y, dx))
		e.Move(dst, dx)
	case asm.FloorDiv, asm.FloorMod:
		e.divide(op, dst, x, y)
	case asm.ShiftLeft, asm.ShiftRight, asm.ShiftRightUnsigned:
		e.shift(shiftOps[op], dst, x, y)
	default:
		if r, isReg := x.(asm.Reg); isReg && op == asm.Mul && y == asm.Const(3) {
			e.Address(dst, asm.Element(r, r, 2))
			return
		}
		e.arithmetic(op, dst, x, y)
	}
}

func (e *encoder) DoOrJump(op asm.Op, dst asm.Reg, x, y asm.Operand, overflow asm.Label) {
	e.arithmetic(op, dst, x, y)
	e.jumpOn(overflowed, overflow)
}

// arithmetic does Mul or one of the simpleOps, and leaves its flags.
func (e *encoder) arithmetic(op asm.Op, dst asm.Reg, x, y asm.Operand) {
	e.overwrite(dst, ax, x, y, func(r asm.Reg) {
		if op == asm.Mul {
			e.multiply(r, y)
		} else {
			e.simple(simpleOps[op], r, y)
		}
	})
}

func (e *encoder) multiply(r asm.Reg, y asm.Operand) {
	if n, ok := immediate(y); ok {
		e.encode(onWords(0x69), r, r)
		e.Emit32(uint32(n))
		return
	}
	e.encode(multiply, r, e.inWord(y, dx))
}

// simple applies compareOp or one of the simpleOps to a register.
func (e *encoder) simple(op byte, r asm.Reg, y asm.Operand) {
	if n, ok := immediate(y); ok {
		e.withImmediate(wide, op, r, n)
		return
	}
	e.encode(onWords(op<<3|3), r, e.inWord(y, dx))
}

func (e *encoder) withImmediate(rex, op byte, l asm.Location, n asm.Const) {
	if fits8(n) {
		e.extended(opcode{0, rex, "\x83"}, op, l)
		e.Emit(byte(n))
		return
	}
	e.extended(opcode{0, rex, "\x81"}, op, l)
	e.Emit32(uint32(n))
}

func (e *encoder) AddTo(dst asm.Mem, n int32) {
	e.withImmediate(wide, simpleOps[asm.Add], dst, asm.Const(n))
}

func (e *encoder) AddAtomically(dst asm.Mem, n int32) {
	const lock = 0xf0
	e.Emit(lock)
	e.withImmediate(narrow, simpleOps[asm.Add], dst, asm.Const(n))
}

// divide corrects the processor's division, which rounds toward zero, where that leaves a negative remainder.
func (e *encoder) divide(op asm.Op, dst asm.Reg, x, y asm.Operand) {
	const signOfAXIntoDX = 0x99
	e.Move(ax, x)
	divisor := e.inWord(y, dst)
	e.Emit(wide, signOfAXIntoDX)
	e.extended(onAXAndDX, divideOp, divisor) // the quotient is in AX, and the remainder in DX
	if op == asm.FloorDiv {
		e.Do(asm.ShiftRight, dx, dx, asm.Const(63))
	} else {
		e.Do(asm.ShiftRight, ax, dx, asm.Const(63))
		e.Do(asm.And, ax, ax, divisor)
	}
	e.Address(dst, asm.Element(ax, dx, 1))
}

// shift borrows CX if it must, since a count that is no constant can be nowhere else.
func (e *encoder) shift(op byte, dst asm.Reg, x, y asm.Operand) {
	switch n, isConst := y.(asm.Const); {
	case isConst:
		e.Move(dst, x)
		e.extended(shiftByConstant, op, dst)
		e.Emit(byte(n))
	case y == cx:
		e.overwrite(dst, ax, x, y, func(r asm.Reg) { e.extended(shiftByCX, op, r) })
	default:
		e.Move(ax, x)
		e.Move(dx, cx)
		e.Move(cx, y)
		e.extended(shiftByCX, op, ax)
		e.Move(cx, dx)
		e.Move(dst, ax)
	}
}

func (e *encoder) DoFloat(op asm.FloatOp, dst asm.Reg, x, y asm.Operand) {
	e.onFloats(floatOps[op], dst, x, y)
}

func (e *encoder) onFloats(op opcode, dst asm.Reg, x, y asm.Operand) {
	e.overwrite(dst, spareFloat, x, y, func(r asm.Reg) { e.encode(op, r, e.inWord(y, spareFloat)) })
}

func (e *encoder) SquareRoot(dst, x asm.Reg) {
	e.Move(dst, x) // or it would wait for the register's old value
	e.encode(squareRoot, dst, dst)
}

func (e *encoder) FloatFromInt(dst asm.Reg, x asm.Operand) {
	e.Move(dst, asm.Const(0)) // or it would wait for the register's old value
	e.encode(floatFromInt, dst, e.inWord(x, ax))
}

func (e *encoder) TruncateOrJump(dst, x asm.Reg, otherwise asm.Label) {
	// A float that does not fit gives the least int, and only that one overflows when 1 is subtracted.
	e.encode(truncate, dst, x)
	e.simple(compareOp, dst, asm.Const(1))
	e.jumpOn(overflowed, otherwise)
}
