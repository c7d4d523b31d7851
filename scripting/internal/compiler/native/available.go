package native

import (
	"errors"
	"sync"

	"luciola/scripting/internal/compiler/native/x86"
)

// Unavailable returns nil if machine code can run in this process, and otherwise the reason, in words for a user.
func Unavailable() error { return unavailable() }

var unavailable = sync.OnceValue(selfTest)

// selfTest maps a little code, and runs it.
func selfTest() error {
	var a x86.Assembler
	a.Load(x86.AX, x86.At(envReg, envCities))
	a.Multiply(x86.AX, x86.In(x86.AX))
	a.Return()
	memory, err := executable(a.Finish())
	if err != nil {
		return err
	}
	defer release(memory)
	if enter(&memory[0], nil, nil, &Env{Cities: 7}) != 49 {
		return errors.New("machine code gave a wrong result in a test on this computer")
	}
	return nil
}
