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
)

// fileName stands for a package's text in errors whose origin is not known.
const fileName = "<go>"

// A compiled is a package that is ready for the interpreter.
type compiled struct {
	// text has the same lines as the source.
	text    string
	imports []string
	// starts holds the first line of each declaration.
	starts []int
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

// compile checks and rewrites the text of a package. Any error is a *fault.
func compile(text string) (*compiled, error) {
	return cache.Get(text, func() (*compiled, error) {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, "", text, parser.SkipObjectResolution)
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			return nil, &fault{list[0].Pos.Line, list[0].Msg}
		}
		r := &rewriter{file: files.File(file.FileStart), text: text}
		if err := r.check(files, file); err != nil {
			return nil, err
		}
		c := &compiled{functions: map[string]*types.Signature{}}
		for _, pkg := range r.pkg.Imports() {
			c.imports = append(c.imports, pkg.Path())
		}
		for _, name := range r.pkg.Scope().Names() {
			if fn, ok := r.pkg.Scope().Lookup(name).(*types.Func); ok && fn.Exported() && fn.Signature().TypeParams() == nil {
				c.functions[name] = fn.Signature()
			}
		}
		c.text, c.starts = r.rewrite(file)
		return c, r.err
	})
}

// check applies the compiler's rules, which are stricter than the interpreter's and better explained.
func (r *rewriter) check(files *token.FileSet, file *ast.File) error {
	r.info = &types.Info{
		Defs:  map[*ast.Ident]types.Object{},
		Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}, Instances: map[*ast.Ident]types.Instance{},
	}
	config := types.Config{Importer: newImporter(), Error: func(err error) {
		bad, _ := errors.AsType[types.Error](err)
		if strings.Contains(bad.Msg, "imported") && strings.HasSuffix(bad.Msg, "not used") {
			return // A later cell may use it.
		}
		if name, ok := strings.CutPrefix(bad.Msg, "undefined: "); ok {
			bad.Msg += undefinedHint(name)
		}
		r.refuse(bad.Pos, "%s", bad.Msg)
	}}
	r.pkg, _ = config.Check("cell", files, []*ast.File{file}, r.info)
	return r.err
}

func undefinedHint(name string) string {
	switch pkg, _, _ := strings.Cut(name, "."); pkg {
	case "rand":
		return "; draw from ctx.Intn and ctx.Float, which follow the seed"
	case "slices", "cmp", "context":
		if pkg != name {
			return "; only a part of this package is available here, so write the loop out"
		}
	}
	for imported := range packages() {
		if path.Base(imported) == name {
			return fmt.Sprintf("; add import %q", imported)
		}
	}
	return ""
}
