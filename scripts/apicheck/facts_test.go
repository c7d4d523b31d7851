package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

const released = `package solver
const EngineVersion, MaxHistory = 2, 20
type Tour struct { Length float64 ` + "`json:\"length\"`" + `; Place; hidden int }
type Place struct { Rank int }
func (t *Tour) Swap(i, j int) {}
func (t Tour) Len() int { return 0 }
type Mutation func(tour *Tour) error
type Monitor interface { End() }
type Value interface { value() }
type Number float64
func (Number) value() {}
type Plain interface { int | string }
func Get[T Plain](name string) (value T) { return }
func Apply(m Mutation, tours ...*Tour) *secret { return nil }
type secret struct { Told bool }
var Default Number
`

// movedHead makes the types of another package, to which released has been moved, those of solver.
const movedHead = `package solver
import "luciola/solver/internal/host"
type Tour = host.Path
type Place = host.Place
`

type importing map[string]*types.Package

func (i importing) Import(path string) (*types.Package, error) { return i[path], nil }

func compile(t *testing.T, path, source string, imports importing) *types.Package {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, source, 0)
	if err != nil {
		t.Fatal(err)
	}
	compiled, err := (&types.Config{Importer: imports}).Check(path, files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

// inPlace and moved make a module of a source like released. In moved, Tour and Place are aliases.
func inPlace(t *testing.T, source string) module {
	return module{"luciola/solver": compile(t, "luciola/solver", source, nil)}
}

func moved(t *testing.T, source string) module {
	const path = "luciola/solver/internal/host"
	from, to := strings.Index(source, "type Tour"), strings.Index(source, "type Mutation")
	host := compile(t, path, "package host\n"+strings.ReplaceAll(source[from:to], "Tour", "Path"), nil)
	rest := strings.TrimPrefix(source[:from], "package solver\n") + source[to:]
	return module{"luciola/solver": compile(t, "luciola/solver", movedHead+rest, importing{path: host})}
}

func TestBreaksAreFoundAndNothingElse(t *testing.T) {
	for _, c := range []struct{ was, now, lost string }{
		{"", "", ""},
		{"= 2, 20", "= 3, 20", ""},
		{"Swap(i, j int)", "Swap(a, b int)", ""},
		{"hidden int", "Extra int", ""},
		{"(t *Tour) Swap", "(t Tour) Swap", ""},
		{"int | string", "int | bool | string", ""},
		{"var Default", "func Added() {}\nvar Default", ""},

		{"= 2, 20", "= 1, 20", "EngineVersion is at least 2"},
		{"= 2, 20", "= 2, 21", "MaxHistory is 20"},
		{"Swap(i, j int)", "Swap(i, j int32)", "Tour has the method Swap"},
		{"Swap(", "Exchange(", "Tour has the method Swap"},
		{"(t Tour) Len", "(t *Tour) Len", "Tour has the method Len"},
		{"Length float64", "Length float32", "Tour has the field Length"},
		{`"length"`, `"size"`, "Tour has the field Length"},
		{"; Place;", "; Place Place;", "Tour has the field Rank"},
		{"hidden int", "hidden []int", "Tour is comparable"},
		{"*Tour) error", "*Tour)", "Mutation is defined as"},
		{"End()", "End(); Begin()", "Monitor has exactly 1 methods"},
		{"func (Number) value() {}", "", "Number implements luciola/solver.Value"},
		{"int | string", "int", "Plain admits string"},
		{"...*Tour", "[]*Tour", "Apply is a value of type"},
		{"func Apply", "func apply", "Apply is a value of type"},
		{"Told bool", "told bool", "secret has the field Told"},
		{"var Default Number", "const Default Number = 0", "Default is a variable"},
	} {
		for _, build := range []func(*testing.T, string) module{inPlace, moved} {
			changed := build(t, strings.Replace(released, c.was, c.now, 1))
			lost := strings.Join(lostFacts(inPlace(t, released), changed), "\n")
			if (lost == "") != (c.lost == "") || !strings.Contains(lost, c.lost) {
				t.Errorf("with %q for %q, want the loss of %q, got:\n%s", c.now, c.was, c.lost, lost)
			}
		}
	}
}

func TestARemovedPackageIsABreak(t *testing.T) {
	if len(lostFacts(inPlace(t, released), module{})) == 0 {
		t.Error("nothing was lost")
	}
}
