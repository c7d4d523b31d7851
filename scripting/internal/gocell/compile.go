package gocell

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"path"
	"strings"

	"luciola/scripting/internal/capture"
	"luciola/scripting/internal/gocell/lower"
)

// fileName stands for a package's text in errors whose origin is not known.
const fileName = "<go>"

// A compiled is a package that is ready for the interpreter.
type compiled struct {
	program *lower.Program
	// functions holds the signature of each exported function that is not generic.
	functions map[string]*types.Signature
}

// A fault is an error at a line of a package's text.
type fault struct {
	line    int
	message string
}

func (f *fault) Error() string { return f.message }

var cache capture.Cache[*compiled]

// compile checks and lowers the text of a package. Any error is a *fault.
func compile(text string) (*compiled, error) {
	return cache.Get(text, func() (*compiled, error) {
		in, err := check(text)
		if err != nil {
			return nil, err
		}
		program, err := lower.Lower(in)
		if refusal, ok := errors.AsType[*lower.Error](err); ok {
			return nil, &fault{in.Files.PositionFor(refusal.Pos, false).Line, refusal.Message}
		}
		c := &compiled{program: program, functions: map[string]*types.Signature{}}
		for name := range program.Exported {
			c.functions[name] = in.Main.Types.Scope().Lookup(name).(*types.Func).Signature()
		}
		return c, nil
	})
}

// check applies the compiler's rules, and returns the first fault.
func check(text string) (lower.Input, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", text, parser.SkipObjectResolution)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		return lower.Input{}, &fault{list[0].Pos.Line, list[0].Msg}
	}
	info := &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Instances:    map[*ast.Ident]types.Instance{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Scopes:       map[ast.Node]*types.Scope{},
		FileVersions: map[*ast.File]string{},
	}
	imports := newImporter(files, info)
	var first error
	config := types.Config{Importer: imports, Error: func(err error) {
		bad, _ := errors.AsType[types.Error](err)
		unused := strings.Contains(bad.Msg, "imported") && strings.HasSuffix(bad.Msg, "not used")
		if first != nil || unused { // A later cell may use the import.
			return
		}
		if name, ok := strings.CutPrefix(bad.Msg, "undefined: "); ok {
			bad.Msg += undefinedHint(name)
		}
		first = &fault{files.PositionFor(bad.Pos, false).Line, bad.Msg}
	}}
	pkg, _ := config.Check("cell", files, []*ast.File{file}, info)
	main := lower.Package{Types: pkg, File: file}
	return lower.Input{Files: files, Info: info, Main: main, Libraries: imports.libraries, Compiled: imports}, first
}

func undefinedHint(name string) string {
	switch pkg, _, _ := strings.Cut(name, "."); pkg {
	case "rand":
		return "; draw from ctx.Intn and ctx.Float, which follow the seed"
	case "context", "fmt", "sync":
		if pkg != name {
			return "; only a part of this package is available here"
		}
	}
	for imported := range packages() {
		if path.Base(imported) == name {
			return fmt.Sprintf("; add import %q", imported)
		}
	}
	return ""
}
