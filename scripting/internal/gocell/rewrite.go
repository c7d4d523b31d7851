package gocell

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A rewriter edits a checked package, within its lines, into one that the
// interpreter can run and the session can stop. It keeps its first error.
type rewriter struct {
	file  *token.File
	text  string
	pkg   *types.Package
	info  *types.Info
	edits []edit
	// declaration counts the declarations before the one at hand.
	declaration int
	err         error
}

// An edit replaces the text between two positions, which may be equal.
type edit struct {
	from, to token.Pos
	text     string
}

func (r *rewriter) refuse(at token.Pos, format string, args ...any) {
	if r.err == nil {
		r.err = &fault{r.file.Line(at), fmt.Sprintf(format, args...)}
	}
}

func (r *rewriter) insert(at token.Pos, format string, args ...any) {
	r.replace(at, at, format, args...)
}

func (r *rewriter) replace(from, to token.Pos, format string, args ...any) {
	r.edits = append(r.edits, edit{from, to, fmt.Sprintf(format, args...)})
}

func (r *rewriter) source(from, to token.Pos) string {
	return r.text[r.file.Offset(from):r.file.Offset(to)]
}

// rewrite returns the new text, and the first line of each declaration.
func (r *rewriter) rewrite(file *ast.File) (text string, starts []int) {
	r.insert(file.Name.End(), "; import __rt %q", runtimePath)
	for i, decl := range file.Decls {
		r.declaration, starts = i, append(starts, r.file.Line(decl.Pos()))
		for n := range ast.Preorder(decl) {
			r.forbid(n)
			r.supervise(n)
			r.modernize(n)
			r.avoidFaults(n)
		}
	}
	slices.SortStableFunc(r.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	var out strings.Builder
	done := file.FileStart
	for _, e := range r.edits {
		if e.from >= done {
			out.WriteString(r.source(done, e.from) + e.text)
			done = e.to
		}
	}
	out.WriteString(r.source(done, file.FileEnd) + "var __steps int\n")
	for i := range starts {
		fmt.Fprintf(&out, "var %s int\n", lineVariable(i))
	}
	return out.String(), starts
}

// lineVariable names the variable that holds the line that a declaration last reached.
func lineVariable(declaration int) string { return fmt.Sprint("Line__", declaration) }

var sizes = types.SizesFor("gc", "amd64")

// forbid refuses what could end or hang the whole process.
func (r *rewriter) forbid(n ast.Node) {
	const maxArrayBytes = 64 << 20
	switch n := n.(type) {
	case *ast.GoStmt:
		r.refuse(n.Pos(), "a go statement is not supported: call the function plainly, and let sweep use the other cores")
	case *ast.ChanType, *ast.SelectStmt:
		r.refuse(n.Pos(), "channels are not supported: use a slice")
	case *ast.ArrayType:
		if size := r.sizeOf(r.info.TypeOf(n)); size < 0 || size > maxArrayBytes {
			r.refuse(n.Pos(), "the array is larger than the limit of %d MiB: use make", maxArrayBytes>>20)
		}
	}
}

// sizeOf returns the size of a type, or that of a word if it depends on a type parameter.
func (r *rewriter) sizeOf(t types.Type) (size int64) {
	defer func() {
		if recover() != nil {
			size = 8
		}
	}()
	return sizes.Sizeof(t)
}

// supervise makes the code note each line that it reaches, and call the
// runtime's Check in every loop and function.
func (r *rewriter) supervise(n ast.Node) {
	switch n := n.(type) {
	case *ast.FuncDecl:
		r.addCheck(n.Body)
	case *ast.FuncLit:
		r.addCheck(n.Body)
	case *ast.ForStmt:
		r.addCheck(n.Body)
	case *ast.RangeStmt:
		r.addCheck(n.Body)
	case *ast.BranchStmt:
		if n.Tok == token.GOTO {
			r.insert(n.Pos(), "__rt.Check(1); ")
		}
	case *ast.BlockStmt:
		r.noteLines(n.List)
	case *ast.CaseClause:
		r.noteLines(n.Body)
	case *ast.CallExpr:
		if slice, ok := r.underlying(n).(*types.Slice); ok && r.builtin(n) == "make" {
			size := n.Args[len(n.Args)-1]
			r.insert(size.Pos(), "__rt.Room(%d, int(", r.sizeOf(slice.Elem()))
			r.insert(size.End(), "))")
		}
	}
}

func (r *rewriter) noteLines(statements []ast.Stmt) {
	for _, statement := range statements {
		if _, clause := statement.(*ast.CaseClause); !clause {
			r.insert(statement.Pos(), "%s = %d; ", lineVariable(r.declaration), r.file.Line(statement.Pos()))
		}
	}
}

// addCheck starts a body with a call of Check. The call is costly, so a body
// whose steps are all small makes it only now and then.
func (r *rewriter) addCheck(body *ast.BlockStmt) {
	if body == nil {
		return
	}
	for n := range ast.Preorder(body) {
		if r.mayBeLong(n) {
			r.insert(body.Lbrace+1, " __rt.Check(1); ")
			return
		}
	}
	r.insert(body.Lbrace+1, " __steps++; if __steps >= %[1]d { __rt.Check(%[1]d); __steps = 0 }; ", checkSteps)
}

// mayBeLong reports whether one step can take time or memory in proportion to a value's size.
func (r *rewriter) mayBeLong(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.CallExpr:
		if selector, ok := n.Fun.(*ast.SelectorExpr); ok {
			pkg := r.packageOf(selector)
			return pkg != "" && pkg != "math"
		}
		return n.Ellipsis.IsValid() || r.builtin(n) == "make" || r.builtin(n) == "copy"
	case *ast.AssignStmt:
		return r.is(n.Lhs[0], types.IsString)
	case *ast.BinaryExpr:
		return r.is(n, types.IsString)
	}
	return false
}

func (r *rewriter) underlying(x ast.Expr) types.Type {
	if t := r.info.TypeOf(x); t != nil {
		return t.Underlying()
	}
	return nil
}

func (r *rewriter) is(x ast.Expr, class types.BasicInfo) bool {
	basic, ok := r.underlying(x).(*types.Basic)
	return ok && basic.Info()&class != 0
}

// builtin returns the name of the built-in function that is called, if it is one.
func (r *rewriter) builtin(call *ast.CallExpr) string {
	id, _ := call.Fun.(*ast.Ident)
	if builtin, ok := r.info.Uses[id].(*types.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

// packageOf returns the import path in a qualified name, if it is one.
func (r *rewriter) packageOf(selector *ast.SelectorExpr) string {
	id, _ := selector.X.(*ast.Ident)
	if name, ok := r.info.Uses[id].(*types.PkgName); ok {
		return name.Imported().Path()
	}
	return ""
}
