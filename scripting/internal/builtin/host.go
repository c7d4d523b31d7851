package builtin

import (
	"context"

	"go.starlark.net/starlark"

	"luciola/internal/sandbox"
	"luciola/scripting/display"
)

// A Host is what built-in functions reach beyond their arguments, for the
// length of one cell.
type Host struct {
	// Context ends when the cell is interrupted. Long work must watch it.
	Context context.Context
	Sink    display.Sink
	Files   *sandbox.Files
	// Workers is the default number of workers, or 0 for one per core.
	Workers int
	// Plain says that the front end shows only text, so no picture need be drawn.
	Plain bool
}

const hostKey = "luciola.host"

// Attach makes h the host of the calls on a thread.
func (h *Host) Attach(thread *starlark.Thread) { thread.SetLocal(hostKey, h) }

// HostOf returns a thread's host. A thread without one gets a host that shows nothing.
func HostOf(thread *starlark.Thread) *Host {
	if h, ok := thread.Local(hostKey).(*Host); ok {
		return h
	}
	return &Host{Context: context.Background(), Sink: display.Discard{}, Files: &sandbox.Files{}, Plain: true}
}
