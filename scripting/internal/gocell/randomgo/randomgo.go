// Package randomgo writes random Go programs, for tests that compare the interpreter with the compiler.
//
// A program has its own types, methods, variables and functions, and returns a
// trace of the values that it has computed. It always ends, and Go fixes its
// result, because the generator keeps these rules:
//
//   - An expression has no effects and cannot panic. Effects and panics are statements.
//   - No slice is empty, and no pointer, map, function or interface is nil.
//   - Nothing depends on the order of a map, or on how much room append leaves.
//   - A goroutine has no effects, or else runs while all others wait.
//   - A function calls only those written before it, and loops are short.
//
// All of a program's names end in its seed, so that many can be compiled as one package, with one [Prelude].
package randomgo

import (
	_ "embed" // For the prelude.
	"fmt"
	"math/rand/v2"
	"strings"
)

// Prelude holds the imports and the declarations that all programs use.
//
//go:embed prelude.go.txt
var Prelude string

// Entry returns the name of a program's func() string.
func Entry(seed int) string { return fmt.Sprint("Run_", seed) }

type generator struct {
	rand *rand.Rand
	seed int
	out  strings.Builder
	// names counts the names that have been made.
	names     int
	types     []*typ
	functions []*function
	// recovers says that the program may call recover. Such programs are lowered with more checks.
	recovers bool
	scope
}

// A scope is what the place that is being written can see and do.
type scope struct {
	variables []variable
	// pure forbids effects outside the function. It can then be called in an expression.
	pure bool
	// leaf forbids calls of the program's functions, methods and function values.
	leaf bool
	// firstOwn is the index of the first variable that belongs to the function.
	firstOwn int
	results  []*typ
	// loops holds the labels of the loops around the place.
	loops []string
	// depth counts the statements and expressions around the place, and nesting the expressions alone.
	depth, nesting int
}

type variable struct {
	name string
	typ  *typ
}

type function struct {
	name            string
	params, results []*typ
	pure            bool
}

// Program returns the declarations of the program with the given seed.
func Program(seed int) string {
	g := &generator{rand: rand.New(rand.NewPCG(uint64(seed), 1)), seed: seed, recovers: seed%2 == 0}
	g.declareTypes()
	for _, t := range g.types {
		name := g.name("g")
		g.line("var %s %s = %s", name, t, g.literal(t, g.constant))
		g.variables = append(g.variables, variable{name, t})
	}
	g.declareMethods()
	for range 1 + g.rand.IntN(2) {
		g.declareFunction()
	}
	g.line("func %s() string {\ntrace.Reset()", Entry(seed))
	g.inFunction(nil, false, func() {
		g.statements(3)
		for _, f := range g.functions {
			g.callStatement(f)
		}
		g.statements(2)
		for _, v := range g.variables {
			g.note(v.typ, v.name)
		}
	})
	g.line("return trace.String()\n}")
	return g.out.String()
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.out, format+"\n", args...) }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprintf("%s%d_%d", prefix, g.names, g.seed)
}

func (g *generator) oneIn(n int) bool { return g.rand.IntN(n) == 0 }

func pick[E any](g *generator, choices ...E) E { return choices[g.rand.IntN(len(choices))] }

// nested calls write, and then forgets what it has declared.
func (g *generator) nested(write func()) {
	outer := g.scope
	g.depth++
	write()
	g.scope = outer
}

// inFunction calls write for the body of a function. A nil list of results forbids return statements.
func (g *generator) inFunction(results []*typ, pure bool, write func()) {
	g.nested(func() {
		g.results, g.pure, g.loops, g.firstOwn = results, g.pure || pure, nil, len(g.variables)
		write()
	})
}

// declare returns the name of a new variable, which is visible from now on.
func (g *generator) declare(t *typ) string {
	name := g.name("v")
	g.variables = append(g.variables, variable{name, t})
	return name
}

func (g *generator) declareAll(types []*typ) string {
	return list(types, func(t *typ) string { return g.declare(t) + " " + t.name })
}

func list[E any](items []E, text func(E) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}

func (g *generator) someTypes(n int, wanted func(*typ) bool) []*typ {
	types := make([]*typ, n)
	for i := range types {
		types[i] = g.someType(wanted)
	}
	return types
}

func (g *generator) declareFunction() {
	f := &function{name: g.name("f"), params: g.someTypes(g.rand.IntN(4), anyType), pure: g.oneIn(3)}
	named := g.oneIn(2)
	f.results = g.someTypes(1+g.rand.IntN(3), func(t *typ) bool { return !named || t.zeroIsValid() })
	if f.pure {
		f.results = f.results[:1]
	}
	g.inFunction(f.results, f.pure, func() {
		params, results := g.declareAll(f.params), list(f.results, (*typ).String)
		if named {
			results = g.declareAll(f.results)
		}
		g.line("func %s(%s) (%s) {", f.name, params, results)
		if named && !f.pure {
			g.deferStatement()
		}
		g.statements(2 + g.rand.IntN(2))
		if named && g.oneIn(2) {
			g.line("return")
		} else {
			g.line("return %s", list(f.results, g.operand))
		}
		g.line("}")
	})
	g.functions = append(g.functions, f)
}

// declareMethods gives get, with a value receiver, and bump, with a pointer receiver, to the types that want them.
func (g *generator) declareMethods() {
	g.leaf = true
	for _, t := range g.types {
		if !t.ownMethods {
			continue
		}
		g.inFunction([]*typ{intType}, true, func() {
			g.line("func (%s %s) get(%s int) int {", g.declare(t), t, g.declare(intType))
			g.line("return %s\n}", g.expression(intType))
		})
		g.inFunction(nil, false, func() {
			receiver := g.declare(pointerTo(t))
			g.line("func (%s *%s) bump(%s int) {", receiver, t, g.declare(intType))
			g.assign(g.descend(place{text: "(*" + receiver + ")", typ: t, addressable: true, assignable: true}, nil))
			g.line("}")
		})
		if t.isBasic() && g.oneIn(2) {
			g.line("func (x %s) String() string { return fmt.Sprint(\"<\", %s(x), \">\") }", t, t.basic)
		}
	}
	g.leaf = false
}
