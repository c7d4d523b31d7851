package amd64

import "luciola/scripting/internal/compiler/native/asm"

// The instructions that copy. Those in arrays are at their operand's size.
var (
	loads          = [...]opcode{1: {0, narrow, "\x0f\xb6"}, 4: {0, narrow, "\x8b"}, 8: {0, wide, "\x8b"}}
	stores         = [...]opcode{1: storeByte, 4: {0, narrow, "\x89"}, 8: {0, wide, "\x89"}}
	storeConstants = [...]opcode{1: {0, narrow, "\xc6"}, 4: {0, narrow, "\xc7"}, 8: {0, wide, "\xc7"}}
	storeByte      = opcode{0, narrow, "\x88"}
	loadAddress    = opcode{0, wide, "\x8d"}

	loadFloat     = opcode{0xf2, narrow, "\x0f\x10"}
	storeFloat    = opcode{0xf2, narrow, "\x0f\x11"}
	copyFloat     = opcode{0, narrow, "\x0f\x28"}
	xorFloats     = opcode{0, narrow, "\x0f\x57"}
	floatFromBits = opcode{0x66, wide, "\x0f\x6e"}
	bitsOfFloat   = opcode{0x66, wide, "\x0f\x7e"}
)

func (e *encoder) Move(dst asm.Location, src asm.Operand) {
	r, isReg := dst.(asm.Reg)
	switch {
	case dst == src:
	case !isReg:
		e.store(dst.(asm.Mem), src)
	case asm.IsFloat(r):
		e.setFloat(r, src)
	default:
		e.setInt(r, src)
	}
}

func (e *encoder) setInt(dst asm.Reg, src asm.Operand) {
	switch src := src.(type) {
	case asm.Mem:
		e.encode(loads[src.Size], dst, src)
	case asm.Reg:
		if asm.IsFloat(src) {
			e.encode(bitsOfFloat, src, dst)
		} else {
			e.encode(loads[asm.Word], dst, src)
		}
	case asm.Const:
		if _, ok := immediate(src); ok {
			e.extended(storeConstants[asm.Word], 0, dst)
			e.Emit32(uint32(src))
			return
		}
		e.Emit(wide|number(dst)>>3, 0xb8|number(dst)&7)
		e.Emit32(uint32(src))
		e.Emit32(uint32(src >> 32))
	}
}

func (e *encoder) setFloat(dst asm.Reg, src asm.Operand) {
	m, inMemory := src.(asm.Mem)
	switch {
	case inMemory:
		e.encode(loadFloat, dst, m)
	case asm.IsFloat(src):
		e.encode(copyFloat, dst, src.(asm.Reg))
	case src == asm.Const(0):
		e.encode(xorFloats, dst, dst)
	default:
		e.encode(floatFromBits, dst, e.inRegister(src, ax))
	}
}

func (e *encoder) store(dst asm.Mem, src asm.Operand) {
	switch n, isImmediate := immediate(src); {
	case isImmediate && dst.Size == 1:
		e.extended(storeConstants[dst.Size], 0, dst)
		e.Emit(byte(n))
	case isImmediate:
		e.extended(storeConstants[dst.Size], 0, dst)
		e.Emit32(uint32(n))
	case asm.IsFloat(src):
		e.encode(storeFloat, src.(asm.Reg), dst)
	default:
		e.encode(stores[dst.Size], e.inRegister(src, ax), dst)
	}
}

func (e *encoder) Address(dst asm.Reg, m asm.Mem) { e.encode(loadAddress, dst, m) }

// inRegister returns an operand as a register. It loads the spare one if it must.
func (e *encoder) inRegister(o asm.Operand, spare asm.Reg) asm.Reg {
	if r, isReg := o.(asm.Reg); isReg {
		return r
	}
	e.Move(spare, o)
	return spare
}

// inWord is inRegister, but leaves a word of memory where it is.
func (e *encoder) inWord(o asm.Operand, spare asm.Reg) asm.Location {
	if m, inMemory := o.(asm.Mem); inMemory && m.Size == asm.Word {
		return m
	}
	return e.inRegister(o, spare)
}

// overwrite sets dst to the result of an instruction that overwrites x and reads y.
// That works in the spare register if putting x into dst would spoil y.
func (e *encoder) overwrite(dst, spare asm.Reg, x, y asm.Operand, write func(r asm.Reg)) {
	r := dst
	if x != dst && reads(y, dst) {
		r = spare
	}
	e.Move(r, x)
	write(r)
	e.Move(dst, r)
}
