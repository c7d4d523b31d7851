package host

import (
	"unsafe"

	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/native/asm/arm64"
)

// NewAssembler returns an assembler for this processor.
func NewAssembler() asm.Assembler { return arm64.New() }

// Call runs loaded code with three arguments, and returns its result.
//
//go:noescape
func Call(entry *byte, first, second, third unsafe.Pointer) int

// flushInstructions makes all cores fetch the code that has been written, and not what their caches hold.
// It reads the register CTR_EL0, which Linux allows and macOS does not.
//
//go:noescape
func flushInstructions(memory []byte)
