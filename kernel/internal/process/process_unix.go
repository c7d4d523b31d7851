//go:build unix

package process

import (
	"errors"
	"os"
	"syscall"
)

// firstParent is read early, since an orphan gets a new one.
var firstParent = os.Getppid()

func alive(pid int) bool {
	if pid == firstParent {
		// This notices the end of a parent that nobody has reaped yet.
		return os.Getppid() == pid
	}
	state, _ := status(pid)
	return state != "Z" && !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH)
}

// Detached returns the attributes of a process that the signals for its
// parent's group do not reach.
func Detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }
