package scripting

import (
	"context"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/gocell"
)

// runGo adds a cell to the session's Go package, and binds the exported functions.
func (s *Session) runGo(ctx context.Context, name, source string) error {
	if s.options.ForbidGo {
		return gocell.ErrForbidden
	}
	pkg, err := s.goCells.With(ctx, name, source)
	if pkg == nil {
		return err
	}
	for name, fn := range pkg.Functions() {
		// An earlier function now calls this cell's helpers, unless a script has taken its name.
		if current, _ := s.env.Globals[name].(*gocell.Function); pkg.IsNew(name) || current != nil && current.Name() == name {
			s.env.Globals[name] = fn
		}
	}
	s.goCells = pkg
	return err
}

func (s *Session) loadGo(thread *starlark.Thread, lib *library) (starlark.StringDict, error) {
	if s.options.ForbidGo {
		return nil, gocell.ErrForbidden
	}
	pkg, err := gocell.Load(builtin.HostOf(thread).Context, lib.name, lib.source)
	if err != nil {
		return nil, err
	}
	return pkg.Functions(), nil
}
