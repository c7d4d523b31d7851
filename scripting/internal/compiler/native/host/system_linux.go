package host

import (
	"fmt"
	"syscall"
)

func executable(text []byte) ([]byte, error) {
	memory, err := syscall.Mmap(
		-1, 0, len(text), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON,
	)
	if err != nil {
		return nil, fmt.Errorf("the system gives no memory for machine code (%w)", err)
	}
	copy(memory, text)
	if err := syscall.Mprotect(memory, syscall.PROT_READ|syscall.PROT_EXEC); err != nil {
		Release(memory)
		return nil, fmt.Errorf("the system forbids executable memory (%w)", err)
	}
	flushInstructions(memory)
	return memory, nil
}

// Release frees what Load has returned.
func Release(memory []byte) { _ = syscall.Munmap(memory) } // it fails only for memory that is not mapped
