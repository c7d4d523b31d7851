//go:build unix

package keeper

import (
	"os"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func endGroup(leader int) { _ = syscall.Kill(-leader, syscall.SIGKILL) }

// endSession kills the processes of a session, but for its leader. That reaches
// those with a group of their own, as gopls has. It needs /proc to find them.
func endSession(leader int) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil || pid == leader {
			continue
		}
		if session, err := unix.Getsid(pid); err == nil && session == leader {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
	}
}
