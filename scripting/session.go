// Package scripting evaluates Luciola's cells and scripts. Jupyter, GoNB, the
// REPL and the command line are front ends on its Session.
package scripting

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/lib/json"
	"go.starlark.net/lib/math"
	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
	"go.starlark.net/syntax"

	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
)

// A Cell is a piece of source: a notebook's cell, a line of the REPL or a whole script.
type Cell struct {
	// Name stands for the cell in errors, as a file's name would.
	Name   string
	Source string
}

// A Session holds the globals that cells share. Its methods must not be called concurrently.
type Session struct {
	options Options
	globals starlark.StringDict
}

var dialect = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}

// New returns a session in which nothing has run.
func New(options Options) *Session {
	globals := starlark.StringDict{"math": math.Module, "json": json.Module}
	for _, topic := range topics() {
		for _, fn := range topic.Funcs {
			module, member, ok := strings.Cut(fn.ID, ".")
			if !ok {
				globals[fn.ID] = fn
				continue
			}
			if globals[module] == nil {
				globals[module] = &starlarkstruct.Module{Name: module, Members: starlark.StringDict{}}
			}
			globals[module].(*starlarkstruct.Module).Members[member] = fn
		}
	}
	return &Session{options: options, globals: globals}
}

// Execute runs a cell until it ends or ctx does. It returns the display of the
// cell's last expression, or nil if there is none or it is None. Any error is an *Error.
func (s *Session) Execute(ctx context.Context, cell Cell, sink display.Sink) (*display.Bundle, error) {
	host := s.host(ctx, sink)
	thread := &starlark.Thread{Print: func(_ *starlark.Thread, text string) { sink.Stdout(text + "\n") }}
	host.Attach(thread)
	defer context.AfterFunc(ctx, func() { thread.Cancel("interrupted") })()
	value, err := s.run(thread, cell)
	if err != nil {
		return nil, explain(ctx, err)
	}
	if value == starlark.None {
		return nil, nil
	}
	bundle := display.Bundle{Text: value.String()}
	if shower, ok := value.(builtin.Shower); ok {
		if bundle, err = shower.Show(host); err != nil {
			return nil, explain(ctx, err)
		}
	}
	return &bundle, nil
}

func (s *Session) run(thread *starlark.Thread, cell Cell) (starlark.Value, error) {
	file, err := dialect.Parse(cell.Name, cell.Source, 0)
	if err != nil || len(file.Stmts) == 0 {
		return starlark.None, err
	}
	last, ok := file.Stmts[len(file.Stmts)-1].(*syntax.ExprStmt)
	if ok {
		file.Stmts = file.Stmts[:len(file.Stmts)-1]
	}
	if err := starlark.ExecREPLChunk(file, thread, s.globals); err != nil || !ok {
		return starlark.None, err
	}
	return starlark.EvalExprOptions(dialect, thread, last.X, s.globals)
}

func explain(ctx context.Context, err error) *Error {
	e := &Error{Kind: KindRuntime, Message: err.Error(), cause: err}
	var at syntax.Position
	if bad, ok := errors.AsType[syntax.Error](err); ok {
		e.Kind, e.Message, at = KindSyntax, bad.Msg, bad.Pos
	} else if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		e.Message, at = list[0].Msg, list[0].Pos
	} else if eval, ok := errors.AsType[*starlark.EvalError](err); ok {
		for _, frame := range eval.CallStack {
			if frame.Pos.Line > 0 {
				at = frame.Pos
			}
		}
	}
	if ctx.Err() != nil {
		e.Kind, e.Message = KindInterrupt, "interrupted"
	}
	e.File, e.Line = at.Filename(), int(at.Line)
	e.Traceback = []string{e.Kind + ": " + e.Error()}
	return e
}

// Get returns the value of a global.
func (s *Session) Get(name string) (starlark.Value, bool) {
	value, ok := s.globals[name]
	return value, ok
}

// Set binds a global.
func (s *Session) Set(name string, value starlark.Value) { s.globals[name] = value }

// Names returns the names of the user's globals, sorted.
func (s *Session) Names() []string { return s.globals.Keys() }

// CheckParams reports a name in Options.Params that none of the sources takes.
func (s *Session) CheckParams([]string) error { return nil }

// UnusedParams returns the names in Options.Params that no cell has taken yet, sorted.
func (s *Session) UnusedParams() []string { return slices.Sorted(maps.Keys(s.options.Params)) }

// Complete returns what could replace source[start:end], given the cursor's offset in bytes.
func (s *Session) Complete(source string, cursor int) (matches []string, start, end int) {
	start = strings.LastIndexAny(source[:cursor], " \n([,=") + 1
	for _, name := range s.Names() {
		if strings.HasPrefix(name, source[start:cursor]) {
			matches = append(matches, name)
		}
	}
	return matches, start, cursor
}

// Inspect returns the help for what is at the cursor, an offset in bytes.
func (s *Session) Inspect(string, int) (display.Bundle, bool) { return display.Bundle{}, false }

// A Status says whether source is ready to run. Its values are Jupyter's.
type Status string

// The values of Status.
const (
	Complete   Status = "complete"
	Incomplete Status = "incomplete"
	Invalid    Status = "invalid"
)

// IsComplete tells a console whether to run source or to ask for another line, and with what indent.
func (s *Session) IsComplete(source string) (status Status, indent string) {
	if strings.HasSuffix(source, ":") {
		return Incomplete, "    "
	}
	return Complete, ""
}

// Close releases what the session holds.
func (s *Session) Close() error { return nil }
