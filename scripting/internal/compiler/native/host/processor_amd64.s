#include "textflag.h"

// func Call(entry *byte, first, second, third unsafe.Pointer) int
//
// The arguments go into the first three registers of package amd64. The code uses no stack but for its return address.
// It changes BP, which Go saves here because the function has a frame, and R14 and X15, which Go's caller sets again.
TEXT ·Call(SB), NOSPLIT, $8-40
	MOVQ entry+0(FP), AX
	MOVQ first+8(FP), BX
	MOVQ second+16(FP), R13
	MOVQ third+24(FP), R15
	CALL AX
	MOVQ AX, ret+32(FP)
	RET
