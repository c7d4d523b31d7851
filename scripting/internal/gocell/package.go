package gocell

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/lang"
)

// mainName is what a cell's main is called, so that it can be called from outside.
const mainName = "Main__"

// A Package is a set of declarations, and the variables that direct calls of
// its functions share. Its methods must not be called concurrently.
type Package struct {
	unit    unit
	source  source
	machine *machine
	// latest is the part of the unit that came from the last cell.
	latest unit
}

// Load returns the package in a file.
func Load(ctx context.Context, name, text string) (*Package, error) {
	u, err := parse(name, text)
	if err != nil {
		return nil, err
	}
	return build(ctx, u.keep(func(d *declaration) bool { return d.names[0] != "main" }))
}

func build(ctx context.Context, u unit) (*Package, error) {
	p := &Package{unit: u, source: u.source()}
	return p, p.run(ctx, func(*machine) error { return nil })
}

// With returns a new package that has a cell's declarations too, in place of
// those with the same names, and runs the cell's main. The receiver may be nil.
// Earlier declarations that no longer compile are dropped, with a warning.
// If only main fails, With returns both the package and the error.
func (p *Package) With(ctx context.Context, name, text string) (*Package, error) {
	cell, err := parse(name, text)
	if err != nil {
		return nil, err
	}
	hasMain := cell.declares("main")
	for _, d := range cell.declarations {
		if d.names[0] == "main" {
			d.text = strings.Replace(d.text, "main", mainName, 1)
		}
	}
	var earlier unit
	if p != nil {
		earlier = p.unit
	}
	merged, warnings := mend(earlier.merge(cell), cell)
	next, err := build(ctx, merged)
	if err != nil {
		return nil, err
	}
	next.latest = cell
	for _, warning := range warnings {
		lang.SinkOf(ctx).Stderr(warning)
	}
	if !hasMain {
		return next, nil
	}
	next.unit = merged.keep(func(d *declaration) bool { return d.names[0] != "main" })
	return next, next.run(ctx, func(m *machine) error {
		return m.guard(ctx, func() error {
			m.exported[mainName].Call(nil)
			m.runtime.Exit()
			return nil
		})
	})
}

// mend drops the declarations from before a cell that the cell has broken.
func mend(u, cell unit) (mended unit, warnings []string) {
	for {
		s := u.source()
		_, err := compile(s.text)
		bad, ok := errors.AsType[*fault](err)
		if !ok {
			return u, warnings
		}
		broken := s.declarationAt(bad.line)
		if broken == nil || slices.Contains(cell.declarations, broken) {
			return u, warnings
		}
		warnings = append(warnings, fmt.Sprintf("%s is dropped, since it no longer compiles: %s: %s\n",
			broken.names[0], lang.Place(s.lines.Position(fileName, bad.line)), bad.message))
		u = u.keep(func(d *declaration) bool { return d != broken })
	}
}

// IsNew reports whether the last cell declared a name.
func (p *Package) IsNew(name string) bool { return p.latest.declares(name) }

// Functions returns the exported functions.
func (p *Package) Functions() starlark.StringDict {
	functions := starlark.StringDict{}
	if c, err := compile(p.source.text); err == nil {
		for name, signature := range c.functions {
			functions[name] = &Function{pkg: p, name: name, signature: signature}
		}
	}
	delete(functions, mainName)
	return functions
}

// patience is how long interrupted code has to stop. Only compiled code that it has called takes longer.
var patience = 250 * time.Millisecond

// run calls use with the package's machine. If that does not stop when ctx
// ends, it is left to itself, and the next call gets a new one.
func (p *Package) run(ctx context.Context, use func(*machine) error) error {
	m, done := p.machine, make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- fmt.Errorf("internal error: %v", cause)
			}
		}()
		if m == nil {
			started, err := start(ctx, p.source)
			if err != nil {
				done <- err
				return
			}
			m = started
		}
		done <- use(m)
	}()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		select {
		case err = <-done:
		case <-time.After(patience):
			p.machine = nil
			return ctx.Err()
		}
	}
	p.machine = m
	return err
}
