package native

import (
	"fmt"
	"syscall"

	"luciola/scripting/internal/compiler/value"
)

// enter calls machine code, with its fixed registers set.
//
//go:noescape
func enter(entry *byte, slots, statics *value.Value, env *Env) (pc int)

// executable returns a copy of some code that can be executed and not written.
func executable(text []byte) ([]byte, error) {
	memory, err := syscall.Mmap(
		-1, 0, len(text), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON,
	)
	if err != nil {
		return nil, fmt.Errorf("the system gives no memory for machine code (%w)", err)
	}
	copy(memory, text)
	if err := syscall.Mprotect(memory, syscall.PROT_READ|syscall.PROT_EXEC); err != nil {
		release(memory)
		return nil, fmt.Errorf("the system forbids executable memory (%w)", err)
	}
	return memory, nil
}

func release(memory []byte) { _ = syscall.Munmap(memory) } // it fails only for memory that is not mapped
