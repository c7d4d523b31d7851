//go:build !amd64 && !arm64

package host

import (
	"unsafe"

	"luciola/scripting/internal/compiler/native/asm"
)

// NewAssembler returns nil, since there is none for this processor.
func NewAssembler() asm.Assembler { return nil }

// Call is never reached, since there is no code to call.
func Call(_ *byte, _, _, _ unsafe.Pointer) int { panic(errPlatform) }

func flushInstructions([]byte) {}
