package scripting_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"luciola/scripting"
	"luciola/scripting/display"
	"luciola/scripting/internal/scripttest"
)

func TestLanguage(t *testing.T) { scripttest.Run(t, "testdata/*.star") }

func write(t *testing.T, s *scripttest.Session, name, content string) {
	t.Helper()
	path := filepath.Join(s.Dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
		t.Fatal(err)
	}
}

// failure runs a cell that must fail with a message that holds want, and returns the traceback.
func failure(t *testing.T, s *scripttest.Session, source, want string) []string {
	t.Helper()
	_, err := s.Try(source)
	failure, ok := errors.AsType[*scripting.Error](err)
	if !ok || !strings.Contains(failure.Error(), want) {
		t.Fatalf("%s: got error %v, want %q", source, err, want)
	}
	return failure.Traceback
}

// interrupter is a sink that interrupts the cell once it prints.
type interrupter struct {
	display.Discard
	interrupt context.CancelFunc
}

func (i interrupter) Stdout(string) { i.interrupt() }

// interrupt runs a cell that prints and then never ends.
func interrupt(t *testing.T, s *scripttest.Session, source string) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := s.Execute(ctx, scripting.Cell{Name: "cell", Source: source}, interrupter{interrupt: cancel})
	if failure, ok := errors.AsType[*scripting.Error](err); !ok || !failure.Interrupted() || !errors.Is(err, context.Canceled) {
		t.Fatalf("got error %v, want an interrupt", err)
	}
}

func TestCellValue(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	for source, want := range map[string]string{
		"x = 1\nx + 1": "2", "'a'": `"a"`, "None": "", "y = 1": "", "1; # hidden\n": "", "1 # shown;": "1", "": "", "# nothing": "",
		"%time 3": "3", "%%time\n4": "4", "\ufeffz = 5\r\nz\r\n": "5", "if True:\n  1": "",
	} {
		if got := s.Run(source).Text; got != want {
			t.Errorf("%q shows %q, want %q", source, got, want)
		}
	}
	if text := s.Run("x = [0]\nfor i in range(60): x = [x, x]\nx").Text; !strings.HasSuffix(text, "(cut short)") {
		t.Errorf("an enormous value ends in %q", text[len(text)-20:])
	}
}

func TestInterruptKeepsState(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	interrupt(t, s, "n = 1\nprint()\nwhile True: n += 1")
	s.Run("assert n >= 1")
}

func TestInterruptStopsGoCode(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Run(`%%go
import (
	"context"
	"fmt"

	"luciola/solver"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

var kept = 1

func Keep(n int) int { kept += n; return kept }

func Spin() { fmt.Println(); for {} }

func Jump() { fmt.Println(); again: goto again }

func Stubborn() {
	for {
		func() { defer func() { recover() }(); Spin() }()
	}
}

func Stuck(tour *solver.Tour, ctx *solver.Context) { Spin() }

// Compiled outlasts the patience of an interrupt.
func Compiled() {
	fmt.Println()
	options := solver.Options{Workers: 1}
	options.Time = 1e9
	solver.Solve(context.Background(), tsp.Oliver30(), presets.IFA(), options)
}`)
	s.Run("Keep(1)")
	for _, source := range []string{
		"Spin()", "Jump()", "Stubborn()", "%%go\nSpin()", "solve(uniform(9, 1), pipeline(mutation(Stuck)))", "Compiled()",
	} {
		interrupt(t, s, source)
		s.Run("assert Keep(0) > 0")
	}
}

func TestGoCanBeForbidden(t *testing.T) {
	s := scripttest.New(t, scripting.Options{ForbidGo: true})
	write(t, s, "ops.go", "package ops\nfunc F() {}")
	failure(t, s, "%%go\nfunc F() {}", "--allow-go")
	failure(t, s, "load('ops.go', 'F')", "--allow-go")
}

func TestPanicInBuiltin(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Set("faulty", starlark.NewBuiltin("faulty", func(*starlark.Thread, *starlark.Builtin, starlark.Tuple, []starlark.Tuple) (starlark.Value, error) {
		panic("a bug")
	}))
	failure(t, s, "items = [1]\nfor i in items: faulty()", "internal error: a bug")
	s.Run("items.append(2)")
}

func TestGrowthIsStopped(t *testing.T) {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(4*int64(stats.HeapAlloc) + 256<<20))
	s := scripttest.New(t, scripting.Options{})
	for _, source := range []string{
		"x = 'x'\nwhile True: x += x", "x = []\nwhile True: x.append('x' * 10000)",
		"%%go\nx := []int{1}\nfor { x = append(x, x...) }",
	} {
		failure(t, s, source, "out of memory")
		s.Run("x = None")
	}
}

func TestTraceback(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	write(t, s, "lib.star", "def half(x):\n    return x // 0\n")
	got := failure(t, s, "load('lib.star', 'half')\nmap(half, [1])", "lib.star:2: ")
	want := []string{"cell:2", "    map(half, [1])", "lib.star:2, in half", "    return x // 0", "Error: map: floored division by zero"}
	if !slices.Equal(got, want) {
		t.Errorf("got traceback %q, want %q", got, want)
	}
	if lines := failure(t, s, "def f(): f()\nf()", "recursion"); len(lines) > 40 {
		t.Errorf("the traceback of a recursion has %d lines", len(lines))
	}
}

func TestLoad(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	write(t, s, "lib/a.star", "load('b.star', 'base')\nprint('ran')\nx = 5\ndef f(): return base + x")
	write(t, s, "lib/b.star", "base = 1")
	const use = "load('lib/a.star', g = 'f')\nx = 0\n"
	s.Run(use + "assert (g(), printed()) == (6, 'ran\\n')")
	s.Run(use + "assert (g(), printed()) == (6, '')")
	write(t, s, "lib/b.star", "base = 2")
	s.Run(use + "assert (g(), printed()) == (7, 'ran\\n')")

	failure(t, s, "load('lib/b.star', 'bass')", "did you mean base?")
	failure(t, s, "load('none.star', 'x')", "there is no file")
	write(t, s, "lib/b.star", "load('a.star', 'f')")
	failure(t, s, use, "load each other")
	write(t, s, "lib/b.star", "\nbase = = 1")
	failure(t, s, use, "b.star:2: ")
}

func TestParams(t *testing.T) {
	s := scripttest.New(t, scripting.Options{Params: map[string]string{
		"seeds": "3", "name": "eil51", "grid": "[0.1, -2, 'a']", "rate": "0.5", "sum": "1+1",
	}})
	cells := []string{
		"def f():\n  seeds = 9\n  return seeds\nseeds = fail('not evaluated')\nname = 'x'; grid = []; sum = 0",
		"assert (seeds, name, grid, sum, f()) == (3, 'eil51', [0.1, -2, 'a'], '1+1', 9)\nseeds = seeds * 2",
		"assert (seeds, param('rate', 1), param('other', 7)) == (6, 0.5, 7)",
	}
	if err := s.CheckParams(append(cells, "%%go\nfunc F() {}")); err != nil {
		t.Error(err)
	}
	s.Run(cells[0])
	s.Run(cells[1])
	s.Run(cells[2])
	err := scripting.New(scripting.Options{Params: map[string]string{"seed": "1"}}).CheckParams(cells)
	if err == nil || err.Error() != "unknown parameter seed; did you mean seeds?" {
		t.Errorf("got error %v", err)
	}
}

func TestParamsThatAreWords(t *testing.T) {
	s := scripttest.New(t, scripting.Options{Params: map[string]string{
		"a": "false", "b": "TRUE", "c": "null", "d": "none", "e": "off", "f": "no", "g": "[true, none]",
	}})
	s.Run("a = True; b = None; c = 3; d = 'eax'; e = True; f = None; g = []")
	s.Run("assert.eq((a, b, c, d, e, f, g), (False, True, None, 'none', False, 'no', [True, None]))")
	s.Run("assert.eq((param('a', True), param('a', 'text'), param('f', True)), (False, 'false', False))")
}
