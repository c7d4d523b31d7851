#include "textflag.h"

// func Call(entry *byte, first, second, third unsafe.Pointer) int
//
// The arguments go into the first three registers of package arm64. The code uses no stack.
TEXT ·Call(SB), NOSPLIT, $0-40
	MOVD entry+0(FP), R16
	MOVD first+8(FP), R0
	MOVD second+16(FP), R1
	MOVD third+24(FP), R2
	CALL (R16)
	MOVD R0, ret+32(FP)
	RET

// func flushInstructions(memory []byte)
//
// It writes out each line of the data cache, and then drops each line of the instruction cache.
// The memory begins with a page, and so with a line. CTR_EL0 has the logarithm of the words in each kind of line.
TEXT ·flushInstructions(SB), NOSPLIT, $0-24
	MOVD memory_base+0(FP), R0
	MOVD memory_len+8(FP), R1
	ADD  R0, R1, R1 // the end
	MRS  CTR_EL0, R2
	MOVD $4, R3

	UBFX $16, R2, $4, R4
	LSL  R4, R3, R4 // the bytes in a line of data
	MOVD R0, R5

data:
	DC  CVAU, R5
	ADD R4, R5
	CMP R1, R5
	BLO data
	DSB $0xb // wait for all cores

	AND  $15, R2, R4
	LSL  R4, R3, R4 // the bytes in a line of instructions
	MOVD R0, R5

instructions:
	WORD $0xd50b7525 // IC IVAU, R5, which Go's assembler lacks
	ADD  R4, R5
	CMP  R1, R5
	BLO  instructions
	DSB  $0xb
	ISB  $0xf
	RET
