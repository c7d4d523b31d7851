package arm64

import "luciola/scripting/internal/compiler/native/asm"

var (
	intOps = [...]opcode{
		asm.Add: 0x8b000000, asm.Sub: 0xcb000000, asm.Mul: 0x9b007c00, asm.MulHigh: 0x9bc07c00,
		asm.And: 0x8a000000, asm.Or: 0xaa000000, asm.Xor: 0xca000000,
		asm.ShiftLeft: 0x9ac02000, asm.ShiftRightUnsigned: 0x9ac02400, asm.ShiftRight: 0x9ac02800,
	}
	floatOps = [...]opcode{
		asm.AddFloat: 0x1e602800, asm.SubFloat: 0x1e603800, asm.MulFloat: 0x1e600800, asm.DivFloat: 0x1e601800,
	}
)

const (
	// These bits change Add and Sub: one turns each into the other, and one makes it set the flags.
	opposite  opcode = 1 << 30
	withFlags opcode = 1 << 29
	// signOfY makes Add, Sub and And take y >> 63 in place of y.
	signOfY opcode = 2<<22 | 63<<10

	addConstant   opcode = 0x91000000
	mulHighSigned opcode = 0x9b407c00
	divide        opcode = 0x9ac00c00
	// subtractProduct takes a third register, from which it subtracts.
	subtractProduct opcode = 0x9b008000
	// These two move a field of bits, and are the shifts by a constant.
	signedField   opcode = 0x93400000
	unsignedField opcode = 0xd3400000

	// The store puts 0 into its third register if nothing else has written there since the load. Both keep order.
	loadExclusive32  opcode = 0x885ffc00
	storeExclusive32 opcode = 0x8800fc00

	absoluteFloat opcode = 0x1e60c000
	squareRoot    opcode = 0x1e61c000
	floatFromInt  opcode = 0x9e620000
	truncate      opcode = 0x9e780000
)

func (e *encoder) Do(op asm.Op, dst asm.Reg, x, y asm.Operand) {
	first := e.inRegister(x, spareX)
	n, isConst := y.(asm.Const)
	switch {
	case op == asm.Add || op == asm.Sub:
		e.addOrSubtract(intOps[op], dst, first, y, spareY)
	case op == asm.FloorDiv || op == asm.FloorMod:
		e.divide(op, dst, first, e.inRegister(y, spareY))
	case isConst && op == asm.Mul && n == 3:
		e.Address(dst, asm.Element(first, first, 2))
	case isConst && op == asm.ShiftLeft:
		e.unary(unsignedField|uint32(-n&63)<<16|uint32(63-n)<<10, dst, first)
	case isConst && op == asm.ShiftRight:
		e.unary(signedField|uint32(n)<<16|63<<10, dst, first)
	case isConst && op == asm.ShiftRightUnsigned:
		e.unary(unsignedField|uint32(n)<<16|63<<10, dst, first)
	default:
		e.binary(intOps[op], dst, first, e.orZero(y, spareY))
	}
}

// addOrSubtract holds a constant of 12 bits in the instruction. It loads any other y into a register, if it must.
func (e *encoder) addOrSubtract(op opcode, dst, x asm.Reg, y asm.Operand, otherwise asm.Reg) {
	n, isConst := y.(asm.Const)
	if !isConst || n <= -1<<12 || n >= 1<<12 {
		e.binary(op, dst, x, e.inRegister(y, otherwise))
		return
	}
	if n < 0 {
		op, n = op^opposite, -n
	}
	e.unary(addConstant|op&(opposite|withFlags)|uint32(n)<<10, dst, x)
}

func (e *encoder) DoOrJump(op asm.Op, dst asm.Reg, x, y asm.Operand, overflow asm.Label) {
	first := e.inRegister(x, spareX)
	if op != asm.Mul {
		e.addOrSubtract(intOps[op]|withFlags, dst, first, y, spareY)
		e.jumpOn(overflowed, overflow)
		return
	}
	// A product fits if its upper half only repeats the sign of its lower half.
	second := e.inRegister(y, spareY)
	e.binary(mulHighSigned, spare, first, second)
	e.binary(intOps[asm.Mul], dst, first, second)
	e.binary(compareInts|signOfY, zero, spare, dst)
	e.jumpOn(conditions[asm.NotEqual], overflow)
}

// divide corrects the processor's division, which rounds toward zero, where that leaves a negative remainder.
func (e *encoder) divide(op asm.Op, dst, x, y asm.Reg) {
	quotient, remainder := spare, spareX
	e.binary(divide, quotient, x, y)
	e.binary(subtractProduct|number(x)<<10, remainder, quotient, y)
	if op == asm.FloorDiv {
		e.binary(intOps[asm.Add]|signOfY, dst, quotient, remainder)
		return
	}
	e.binary(intOps[asm.And]|signOfY, spare, y, remainder)
	e.binary(intOps[asm.Add], dst, remainder, spare)
}

func (e *encoder) AddTo(dst asm.Mem, n int32) {
	e.Do(asm.Add, spareX, dst, asm.Const(n))
	e.Move(dst, spareX)
}

func (e *encoder) AddAtomically(dst asm.Mem, n int32) {
	address, sum, failed, again := spare, spareX, spareY, e.NewLabel()
	e.Address(address, dst)
	e.Place(again)
	e.unary(loadExclusive32, sum, address)
	e.Do(asm.Add, sum, sum, asm.Const(n))
	e.binary(storeExclusive32, sum, address, failed)
	e.JumpIf(asm.Compare(failed, asm.NotEqual, asm.Const(0)), again)
}

func (e *encoder) DoFloat(op asm.FloatOp, dst asm.Reg, x, y asm.Operand) {
	e.binary(floatOps[op], dst, e.inRegister(x, spareFloatX), e.inRegister(y, spareFloatY))
}

func (e *encoder) SquareRoot(dst, x asm.Reg) { e.unary(squareRoot, dst, x) }

func (e *encoder) FloatFromInt(dst asm.Reg, x asm.Operand) {
	e.unary(floatFromInt, dst, e.orZero(x, spareX))
}

func (e *encoder) TruncateOrJump(dst, x asm.Reg, otherwise asm.Label) {
	// The processor would give the nearest int for a float that does not fit, and 0 for a NaN.
	e.unary(absoluteFloat, spareFloatX, x)
	e.JumpIf(asm.CompareFloats(spareFloatX, asm.GreaterOrEqual, asm.Float(0x1p63), otherwise), otherwise)
	e.unary(truncate, dst, x)
}
