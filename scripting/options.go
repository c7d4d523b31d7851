package scripting

import (
	"context"

	"luciola/internal/sandbox"
	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
)

// Options configure a Session. The zero value is ready to use.
type Options struct {
	// Dir is the folder that relative paths start from. Empty means the working folder.
	Dir string
	// Params replaces the value of the first top-level assignment to each name.
	// A value is a literal if it parses as one, and otherwise a string.
	Params map[string]string
	// Workers is the default number of workers, or 0 for one per core.
	Workers int
	// Plain says that the front end shows only text, so no picture need be drawn.
	Plain bool
	// ForbidGo refuses Go cells and Go libraries, which can do all that the process can.
	ForbidGo bool
}

// host returns what built-in functions reach while one cell runs.
func (s *Session) host(ctx context.Context, sink display.Sink) *builtin.Host {
	return &builtin.Host{
		Context: ctx,
		Sink:    sink,
		Files:   &sandbox.Files{Dir: s.options.Dir},
		Workers: s.options.Workers,
		Plain:   s.options.Plain,
	}
}
