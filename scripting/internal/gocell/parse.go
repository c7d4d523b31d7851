package gocell

import (
	"cmp"
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"path"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/syntax"
)

// parse reads a cell or a file. The package clause is optional, and a cell of
// statements is taken for the body of main.
func parse(name, source string) (unit, error) {
	if _, err := parser.ParseFile(token.NewFileSet(), "", source, parser.PackageClauseOnly); err != nil {
		source = "package cell;" + source
	}
	u, err := parseFile(name, source)
	if err == nil || !strings.Contains(err.Error(), "expected declaration") {
		return u, err
	}
	head, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.ImportsOnly)
	end := head.End() - head.FileStart
	if wrapped, again := parseFile(name, source[:end]+";func main() {"+source[end:]+"\n}"); again == nil {
		return wrapped, nil
	}
	return u, err
}

func parseFile(name, source string) (unit, error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", source, parser.SkipObjectResolution)
	refuse := func(line int, message string) (unit, error) {
		return unit{}, syntax.Error{Pos: syntax.MakePosition(&name, int32(line), 0), Msg: message}
	}
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		return refuse(list[0].Pos.Line, list[0].Msg)
	}
	u := unit{imports: map[string]string{}}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		alias := cmp.Or(spec.Name, ast.NewIdent(path.Base(imported))).Name
		if err := checkImport(imported, alias); err != nil {
			return refuse(files.Position(spec.Pos()).Line, err.Error())
		}
		u.imports[alias] = imported
	}
	delete(u.imports, "_")
	for _, decl := range file.Decls {
		if general, ok := decl.(*ast.GenDecl); !ok || general.Tok != token.IMPORT {
			d, start := describe(decl), files.Position(decl.Pos())
			d.text, d.file, d.line = source[start.Offset:files.Position(decl.End()).Offset], name, start.Line
			u.declarations = append(u.declarations, d)
		}
	}
	u.nameTheNameless()
	return u, nil
}

func describe(decl ast.Decl) *declaration {
	d := &declaration{mentions: map[string]bool{}}
	calls := false
	ast.Inspect(decl, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			d.mentions[n.Name] = true
		case *ast.CallExpr:
			calls = true
		}
		return true
	})
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		d.names = []string{decl.Name.Name}
		if decl.Recv != nil {
			d.owner = firstName(decl.Recv.List)
			d.names[0] = d.owner + "." + decl.Name.Name
		}
		d.runs = d.names[0] == "init"
		d.acts = d.runs
	case *ast.GenDecl:
		d.runs = decl.Tok == token.VAR
		d.acts = d.runs && calls
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				d.names = append(d.names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, id := range spec.Names {
					d.names = append(d.names, id.Name)
				}
			}
		}
	}
	d.names = slices.DeleteFunc(d.names, func(name string) bool { return name == "_" || name == "init" })
	return d
}

// firstName returns the name of a receiver's type.
func firstName(receiver []*ast.Field) string {
	for _, field := range receiver {
		for n := range ast.Preorder(field.Type) {
			if id, ok := n.(*ast.Ident); ok {
				return id.Name
			}
		}
	}
	return ""
}

// nameTheNameless ties an init function or a blank variable to the first name
// in its cell, so that running the cell again replaces it.
func (u unit) nameTheNameless() {
	tie := "init"
	if i := slices.IndexFunc(u.declarations, func(d *declaration) bool { return len(d.names) > 0 }); i >= 0 {
		tie += " of " + u.declarations[i].names[0]
	}
	for _, d := range u.declarations {
		if len(d.names) == 0 {
			d.names = []string{tie}
		}
	}
}
