package process

import (
	"bytes"
	"fmt"
	"os"
)

// Exporter returns the id of the ancestor that gave an environment variable its
// value, past any shell or "go run" that only handed it down. Where there is no
// /proc to tell, it returns the parent's.
func Exporter(variable string) int {
	entry := []byte("\x00" + variable + "=" + os.Getenv(variable) + "\x00")
	for pid := os.Getppid(); ; {
		// This is the environment that the process was started with.
		inherited, _ := os.ReadFile(fmt.Sprintf("/proc/%d/environ", pid))
		_, parent := status(pid)
		if parent == 0 || !bytes.Contains(append([]byte{0}, inherited...), entry) {
			return pid
		}
		pid = parent
	}
}

// status returns a process's state and parent, or zeros if /proc does not have them.
func status(pid int) (state string, parent int) {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	_, _ = fmt.Sscan(string(stat[bytes.LastIndexByte(stat, ')')+1:]), &state, &parent)
	return state, parent
}
