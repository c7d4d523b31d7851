package host

import (
	"unsafe"

	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/native/asm/amd64"
)

// NewAssembler returns an assembler for this processor.
func NewAssembler() asm.Assembler { return amd64.New() }

// Call runs loaded code with three arguments, and returns its result.
//
//go:noescape
func Call(entry *byte, first, second, third unsafe.Pointer) int

// flushInstructions has nothing to do: this processor notices when code is written.
func flushInstructions([]byte) {}
