// Package host runs machine code on this computer.
//
// It has all that differs between platforms. The files named after a processor choose the assembler and call the code.
// Those named after an operating system get memory that can be executed.
package host

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"unsafe"

	"luciola/scripting/internal/compiler/native/asm"
)

var errPlatform = fmt.Errorf("there is no machine code for %s on %s", runtime.GOOS, runtime.GOARCH)

// Load returns a copy of a program's text that can be executed and not written. It lasts until it is given to Release.
func Load(p asm.Program) ([]byte, error) {
	if len(p.Text) > asm.MaxSize {
		return nil, errors.New("the machine code is too long")
	}
	return executable(p.Text)
}

// Unavailable returns nil if machine code can run in this process, and otherwise the reason, in words for a user.
// Until it has returned nil, nothing else in this package may be used.
func Unavailable() error { return unavailable() }

var unavailable = sync.OnceValue(selfTest)

// selfTest loads and runs a little code, which doubles a float some times.
func selfTest() error {
	a := NewAssembler()
	if a == nil {
		return errPlatform
	}
	const floatAt, timesAt, times, x = asm.Reg(0), asm.Reg(1), asm.Reg(2), asm.FirstFloat
	turn := a.NewLabel()
	a.Move(x, asm.At(floatAt, 0))
	a.Move(times, asm.At(timesAt, 0))
	a.Place(turn)
	a.DoFloat(asm.AddFloat, x, x, x)
	a.CountDown(times, turn)
	a.Move(asm.At(floatAt, 0), x)
	a.Return(asm.At(timesAt, 0))
	memory, err := Load(a.Finish())
	if err != nil {
		return err
	}
	defer Release(memory)
	float, count := 1.5, 3
	if Call(&memory[0], unsafe.Pointer(&float), unsafe.Pointer(&count), nil) != count || float != 12 {
		return errors.New("machine code gave a wrong result in a test on this computer")
	}
	return nil
}
