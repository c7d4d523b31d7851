package gocell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing/fstest"

	"github.com/traefik/yaegi/interp"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"luciola/scripting/internal/lang"
)

const (
	// runtimePath is the package of what the rewritten code calls.
	runtimePath = "luciola/cell"
	// maxFrames bounds the stack, of which an interpreted call takes three frames
	// or more. Unwinding it takes time in proportion to the square.
	maxFrames = 4500
	// checkSteps is the number of calls and turns of loops between looks at the stack.
	checkSteps = 100
)

// A machine is an interpreter with one package in it, and that package's
// variables. It serves one goroutine at a time.
type machine struct {
	source   source
	compiled *compiled
	exported table

	watch lang.Watch
	// stopped is why the present call must end. It outlasts any recover in the user's code.
	stopped error
	steps   int
	// panicked is a line of the innermost function that a panic has left, or 0.
	panicked int
}

// start returns a machine whose package has been initialised.
func start(ctx context.Context, s source) (*machine, error) {
	c, err := compile(s.text)
	if err != nil {
		return nil, s.explain(err)
	}
	m := &machine{source: s, compiled: c}
	in := interp.New(interp.Options{
		Stdin: strings.NewReader(""), Stdout: writer(m.print), Stderr: writer(m.notePanic), SourcecodeFilesystem: fstest.MapFS{},
	})
	program, err := m.load(in)
	if err != nil {
		return nil, s.explain(err)
	}
	return m, m.guard(ctx, func() error {
		_, err := in.Execute(program)
		m.exported = in.Symbols("cell")["cell"]
		return err
	})
}

// interpreterError matches the position that starts the interpreter's messages.
var interpreterError = regexp.MustCompile(`(?s)^(?:\S*\.go:)?(\d+):\d+: (.*)`)

func (m *machine) load(in *interp.Interpreter) (_ *interp.Program, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			f := &fault{message: err.Error()}
			if parts := interpreterError.FindStringSubmatch(f.message); parts != nil {
				f.line, _ = strconv.Atoi(parts[1])
				f.message = parts[2]
			}
			f.message = "this is valid Go, but the interpreter cannot run it (" + f.message + "): write it in simpler steps"
			err = f
		}
	}()
	if err := in.Use(m.exports()); err != nil {
		return nil, err
	}
	return in.Compile(m.compiled.text)
}

// exports returns the compiled packages that the source imports.
func (m *machine) exports() interp.Exports {
	hooks := maps.Clone(extremes)
	hooks["Check"], hooks["Room"] = reflect.ValueOf(m.check), reflect.ValueOf(room)
	hooks["Clear"] = reflect.ValueOf(func(collection any) { reflect.ValueOf(collection).Clear() })
	hooks["Panic"] = reflect.ValueOf(func(value any) any { panic(value) })
	exports := interp.Exports{runtimePath + "/cell": hooks}
	for _, imported := range m.compiled.imports {
		// A key is the import path and the name. With the second slash, the
		// interpreter does not take fmt as its cue to compile its own generic packages.
		exports[imported+"//"+path.Base(imported)] = packages()[imported]
	}
	if names := exports["fmt//fmt"]; names != nil {
		names = maps.Clone(names)
		maps.Copy(names, printers(writer(m.print)))
		// This tells the interpreter which functions look for a String method.
		stringers := map[reflect.Value][]reflect.Type{}
		for _, fn := range names {
			if fn.Kind() == reflect.Func {
				stringers[fn] = []reflect.Type{reflect.TypeFor[fmt.Stringer]()}
			}
		}
		exports["fmt//fmt"], exports["."] = names, table{"MapTypes": reflect.ValueOf(stringers)}
	}
	return exports
}

func printers(out io.Writer) table {
	return table{
		"Print":   reflect.ValueOf(func(values ...any) (int, error) { return fmt.Fprint(out, values...) }),
		"Println": reflect.ValueOf(func(values ...any) (int, error) { return fmt.Fprintln(out, values...) }),
		"Printf":  reflect.ValueOf(func(format string, values ...any) (int, error) { return fmt.Fprintf(out, format, values...) }),
	}
}

type writer func(text string)

func (w writer) Write(data []byte) (int, error) {
	w(string(data))
	return len(data), nil
}

func (m *machine) print(text string) { lang.SinkOf(m.watch.Context).Stdout(text) }

// notePanic takes what the interpreter reports as a panic leaves each function.
func (m *machine) notePanic(report string) {
	if m.panicked == 0 {
		if parts := interpreterError.FindStringSubmatch(report); parts != nil {
			m.panicked, _ = strconv.Atoi(parts[1])
		}
	}
}

// check is called by the interpreted code after it has taken some steps.
func (m *machine) check(steps int) {
	if m.stopped == nil {
		m.stopped = m.watch.Check()
	}
	if m.steps += steps; m.stopped == nil && m.steps >= checkSteps {
		if m.steps = 0; runtime.Callers(maxFrames, make([]uintptr, 1)) > 0 {
			m.stopped = errors.New("stack overflow: the recursion is too deep")
		}
	}
	if m.stopped != nil {
		panic(m.stopped)
	}
}

// room returns the length of a slice to be made, unless it would exhaust the memory.
func room(elementSize, length int) int {
	if size := float64(elementSize) * float64(length); size > 1<<20 && size > float64(lang.MemoryLimit()) {
		panic(fmt.Sprintf("out of memory: a slice of %d elements would take more than %d MiB", length, lang.MemoryLimit()>>20))
	}
	return length
}

// guard runs interpreted code until it returns or ctx ends, and turns a panic into an error at its line.
func (m *machine) guard(ctx context.Context, run func() error) (err error) {
	m.watch.Context, m.stopped, m.panicked = ctx, nil, 0
	defer func() {
		cause := recover()
		if failure, ok := errors.AsType[interp.Panic](err); ok {
			cause = failure.Value
		}
		switch {
		case m.stopped != nil:
			err = m.locate(m.stopped.Error())
		case cause != nil:
			err = m.locate(fmt.Sprint("panic: ", cause))
		}
	}()
	return run()
}

func (m *machine) locate(message string) error {
	i, found := slices.BinarySearch(m.compiled.starts, m.panicked)
	if !found {
		i--
	}
	reached := m.exported[lineVariable(i)]
	if !reached.IsValid() {
		return errors.New(message)
	}
	frame := starlark.CallFrame{Pos: m.source.lines.Position(fileName, cmp.Or(int(reached.Int()), m.panicked))}
	return fmt.Errorf("%s: %w", lang.Place(frame.Pos), &starlark.EvalError{Msg: message, CallStack: starlark.CallStack{frame}})
}

// explain moves a fault to the line that the user wrote.
func (s source) explain(err error) error {
	if f, ok := errors.AsType[*fault](err); ok && f.line > 0 {
		return syntax.Error{Pos: s.lines.Position(fileName, f.line), Msg: f.message}
	}
	return err
}
