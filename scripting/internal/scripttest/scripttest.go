// Package scripttest tests scripts in their own language.
//
// A test file is a row of cells, parted by lines of "---", which run in one
// session in an empty folder. A line that ends in a mark such as
//
//	1 // 0  ### "division by zero"
//
// must be where its cell fails, with a message that the pattern matches. Besides
// the assert statement, cells have assert.eq(got, want), assert.ne(a, b),
// assert.true(x), assert.near(got, want, tolerance=1e-9),
// assert.contains(whole, part) and assert.fails(function, pattern). printed()
// returns the text that was output since it was last called, and the global
// testdata is the folder of the test file.
//
// The package imports scripting, so use it from an external test package.
package scripttest

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"luciola/scripting"
	"luciola/scripting/display"
)

// Run runs each file that matches a pattern, such as "testdata/*.star", as a subtest.
func Run(t *testing.T, pattern string) {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files match %s", pattern)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { runFile(t, path) })
	}
}

func runFile(t *testing.T, path string) {
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		t.Fatal(err)
	}
	s := New(t, scripting.Options{})
	s.Set("testdata", starlark.String(folder))
	lines := 0
	for cell := range strings.SplitSeq(string(source), "\n---\n") {
		// Padding makes the cell's line numbers those of the file.
		s.check(scripting.Cell{Name: path, Source: strings.Repeat("\n", lines) + cell})
		lines += strings.Count(cell, "\n") + 2
	}
}

// A Session is a scripting.Session for a test, with the assert module.
type Session struct {
	*scripting.Session
	// Dir is the session's folder.
	Dir string
	// Output gathers what the cells put out.
	Output *Output

	tb testing.TB
}

// New returns a session that ends with the test. Its folder defaults to a new, empty one.
func New(tb testing.TB, options scripting.Options) *Session {
	if options.Dir == "" {
		options.Dir = tb.TempDir()
	}
	s := &Session{Session: scripting.New(options), Dir: options.Dir, Output: &Output{}, tb: tb}
	tb.Cleanup(func() { s.Close() })
	s.Set("assert", assertions)
	s.Set("printed", starlark.NewBuiltin("printed", func(*starlark.Thread, *starlark.Builtin, starlark.Tuple, []starlark.Tuple) (starlark.Value, error) {
		return starlark.String(s.Output.Take()), nil
	}))
	return s
}

// Try runs a cell, and returns the display of its value, which is empty for None.
func (s *Session) Try(source string) (display.Bundle, error) {
	bundle, err := s.Execute(s.tb.Context(), scripting.Cell{Name: "cell", Source: source}, s.Output)
	if bundle == nil {
		return display.Bundle{}, err
	}
	return *bundle, err
}

// Run is like Try, but an error ends the test.
func (s *Session) Run(source string) display.Bundle {
	s.tb.Helper()
	bundle, err := s.Try(source)
	if failure, ok := errors.AsType[*scripting.Error](err); ok {
		s.tb.Fatal(strings.Join(failure.Traceback, "\n"))
	}
	return bundle
}

var mark = regexp.MustCompile(`### "(.*)"[ \t]*(?:\n|$)`)

func (s *Session) check(cell scripting.Cell) {
	_, err := s.Execute(s.tb.Context(), cell, s.Output)
	failure, failed := errors.AsType[*scripting.Error](err)
	at := mark.FindStringSubmatchIndex(cell.Source)
	if at == nil {
		if failed {
			s.tb.Error(strings.Join(failure.Traceback, "\n"))
		}
		return
	}
	line, want := 1+strings.Count(cell.Source[:at[0]], "\n"), cell.Source[at[2]:at[3]]
	if !failed {
		s.tb.Errorf("%s:%d: no error, want %q", cell.Name, line, want)
	} else if failure.Line != line || !regexp.MustCompile(want).MatchString(failure.Message) {
		s.tb.Errorf("%s:%d: want %q, got %v", cell.Name, line, want, failure)
	}
}
