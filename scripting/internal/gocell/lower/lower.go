// Package lower turns a checked Go package into a small subset of Go that the
// yaegi interpreter runs correctly.
//
// # The subset
//
// A lowered program has only global variables, and functions without parameters
// or results. Arguments and results pass through globals. There are no literals:
// each constant is a global too. Every type is a compiled one, without a name or
// methods. A function declares all its variables first, and then has a flat list
// of these statements:
//
//	p = x           v = x + y          v = -x        v = int(x)
//	v = &p          v = new(T)         v = x[y:z]    v = make(T)
//	v = len(x)      v = append(x, y)   x[y] = z      v, ok = x[y]
//	F()             v, w = f(x, y)     goto B        if x < y { ... }
//
// Here v and w are variables, and p, x, y and z are paths such as v.F0[w]. F is a
// lowered function and f a compiled one. All the rest of Go is done by calls of
// package support.
//
// # The passes
//
//  1. Package ssa makes control flow, conversions and the order of initialisation
//     explicit. It folds constants, instantiates generics, and turns methods,
//     closures and ranges over functions into plain functions. Before that,
//     unevaluated.go hides from it the arrays that Go does not read.
//  2. order.go moves reads after calls, where Go's compiler does.
//  3. fold.go finds the values that need no variable of their own.
//  4. share.go finds those that can have one variable between them.
//  5. function.go writes each function, with values.go, conversions.go, calls.go,
//     effects.go and concurrency.go for the instructions. guards.go adds what lets
//     a session stop the code and locate a failure.
//
// On the way, types.go gives each type its compiled form, and describe.go keeps what that form lacks.
package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"luciola/scripting/internal/gocell/support"
)

// A Package is a checked package, with its source.
type Package struct {
	Types *types.Package
	File  *ast.File
}

// Input is what is to be lowered.
type Input struct {
	Files *token.FileSet
	// Info covers Main and Libraries.
	Info *types.Info
	Main Package
	// Libraries holds the imported packages that have source. A failure in one is located at its caller.
	Libraries []Package
	Compiled  Compiled
}

// Compiled knows the imported packages that have no source.
type Compiled interface {
	// Packages returns all that the checker has seen.
	Packages() []*types.Package
	// Type returns the compiled form of one of their named types, structs or channels, or nil for any other type.
	Type(t types.Type) reflect.Type
	// Value returns one of their functions or variables.
	Value(object types.Object) reflect.Value
	// Instance returns a compiled instance of a library's generic function, if there is one of the lowered type t.
	Instance(generic types.Object, t reflect.Type) (reflect.Value, bool)
}

// TypesPath is the import path under which a Program expects its Types.
const TypesPath = "luciola/types"

// A Program is a lowered package.
type Program struct {
	// Text is the source of a package named cell.
	Text string
	// Types holds a nil pointer to each type that the text names, as the interpreter wants it.
	Types map[string]reflect.Value
	// Constants holds the first content of global variables, by their names.
	Constants map[string]support.Value
	// Init makes the func() that initialises the package.
	Init support.Value
	// Exported makes each exported function that is not generic.
	Exported map[string]support.Value
}

// An Error is the refusal of valid Go.
type Error struct {
	Pos     token.Pos
	Message string
}

func (e *Error) Error() string { return e.Message }

// Lower lowers a package. Any error is an *Error.
func Lower(in Input) (lowered *Program, err error) {
	p := newProgram(in)
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Error:
			err = cause
		default:
			err = &Error{p.pos, fmt.Sprintf("internal error: %v", cause)}
		}
	}()
	p.recovers = p.usesRecover()
	p.countOverArrays()
	return p.lower(p.build()), nil
}

// refuse ends the lowering, with an error at the place that it has reached.
func (p *program) refuse(format string, args ...any) {
	panic(&Error{p.pos, fmt.Sprintf(format, args...)})
}

// usesRecover reports whether the main package calls recover, or a function of package iter, which all do.
func (p *program) usesRecover() bool {
	for name, object := range p.Info.Uses {
		fn, _ := object.(*types.Func)
		pulls := fn != nil && fn.Pkg() != nil && fn.Pkg().Path() == "iter"
		if p.line(name.Pos()) != 0 && (pulls || object == types.Universe.Lookup("recover")) {
			return true
		}
	}
	return false
}

// build returns the main package in SSA form.
func (p *program) build() *ssa.Package {
	p.ssa = ssa.NewProgram(p.Files, ssa.InstantiateGenerics|ssa.BareInits)
	for _, pkg := range p.Compiled.Packages() {
		p.ssa.CreatePackage(pkg, nil, nil, true)
	}
	var built []*ssa.Package
	libraries := *p.Info
	libraries.InitOrder = nil // It is the main package's. Libraries have no variables.
	for _, pkg := range p.Libraries {
		built = append(built, p.ssa.CreatePackage(pkg.Types, []*ast.File{pkg.File}, &libraries, true))
	}
	main := p.ssa.CreatePackage(p.Main.Types, []*ast.File{p.Main.File}, p.Info, true)
	for _, pkg := range append(built, main) {
		pkg.Build()
	}
	return main
}

// lower writes all that the package's initialisation and its exported functions can reach.
func (p *program) lower(main *ssa.Package) *Program {
	p.out.Init = support.Function(p.function(main.Func("init")), reflect.TypeFor[func()]())
	for _, name := range main.Pkg.Scope().Names() {
		switch member := main.Members[name].(type) {
		case *ssa.Global:
			p.pos = member.Pos()
			p.global(member)
		case *ssa.Function:
			if token.IsExported(name) && member.TypeParams().Len() == 0 {
				p.pos = member.Pos()
				t := p.signature(member.Signature, member.Signature.Variadic())
				p.out.Exported[name] = support.Function(p.function(member), t)
			}
		}
	}
	for len(p.queue) > 0 {
		next := p.queue[0]
		p.queue = p.queue[1:]
		p.write(next)
	}
	p.out.Text = p.text()
	return &p.out
}
