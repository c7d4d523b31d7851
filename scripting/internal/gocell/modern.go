package gocell

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
)

// modernize rewrites the Go that is newer than the interpreter, or refuses it.
func (r *rewriter) modernize(n ast.Node) {
	switch n := n.(type) {
	case *ast.RangeStmt:
		if _, iterator := r.underlying(n.X).(*types.Signature); iterator {
			r.refuse(n.Pos(), "range over a function is not supported: have it return a slice")
		} else if r.is(n.X, types.IsInteger) {
			r.rangeOverInt(n)
		} else if n.Tok == token.DEFINE {
			r.variablesPerTurn(n.Body, true, n.Key, n.Value)
		}
	case *ast.ForStmt:
		if init, ok := n.Init.(*ast.AssignStmt); ok && init.Tok == token.DEFINE {
			r.variablesPerTurn(n.Body, false, init.Lhs...)
		}
	case *ast.CallExpr:
		r.newBuiltin(n)
	case *ast.GenDecl:
		if n.Tok == token.CONST {
			r.refuseExtremes(n)
		}
	case *ast.ArrayType:
		if n.Len != nil {
			r.refuseExtremes(n.Len)
		}
	case *ast.SelectorExpr:
		if pkg := r.packageOf(n); generic[pkg] != "" {
			element := r.info.Instances[n.Sel].TypeArgs.At(0)
			if !packages()[pkg][n.Sel.Name+"_"+basicName(element)].IsValid() {
				r.refuse(n.Pos(), "%s.%s works here on int, int32, int64, uint64, float64 and string: for %s, use sort.Slice or a loop",
					pkg, n.Sel.Name, r.typeName(element))
			}
			r.insert(n.End(), "_%s", basicName(element))
		}
	}
}

// rangeOverInt writes the loop with three clauses. Its counter is hidden, since the body may change i.
func (r *rewriter) rangeOverInt(loop *ast.RangeStmt) {
	r.replace(loop.For, loop.X.Pos(), "for __i, __n := %[1]s(0), %[1]s(", r.typeName(types.Default(r.info.TypeOf(loop.X))))
	assign := ""
	if id, _ := loop.Key.(*ast.Ident); loop.Key != nil && (id == nil || id.Name != "_") {
		if id == nil {
			r.refuse(loop.Pos(), "range over an int needs a plain variable: write for i := range n")
			return
		}
		assign = id.Name + " " + loop.Tok.String() + " __i;"
	}
	r.insert(loop.X.End(), "); __i < __n; __i++ { %s", assign)
	r.replace(loop.Body.Rbrace, loop.Body.Rbrace+1, "}}")
}

// variablesPerTurn gives each turn of a loop its own copy of the variables that
// a closure or a pointer may keep, as Go does since 1.22. In a range, a change
// to a variable has no effect on the next turn.
func (r *rewriter) variablesPerTurn(body *ast.BlockStmt, isRange bool, variables ...ast.Expr) {
	for _, variable := range variables {
		name, ok := variable.(*ast.Ident)
		if !ok {
			continue
		}
		kept, changed := r.usage(body, name)
		if object := r.info.Defs[name]; object != nil && isRange {
			// A field's address, a pointer method or a slice of it may keep these.
			switch object.Type().Underlying().(type) {
			case *types.Struct, *types.Array:
				kept = true
			}
		}
		switch {
		case kept && changed && !isRange:
			r.refuse(name.Pos(), "the loop's body can change %[1]s, and keeps it in a closure or a pointer: keep a copy instead, as in v := %[1]s", name.Name)
		case kept, changed && isRange:
			r.insert(body.Lbrace, "{ %[1]s := %[1]s; ", name.Name)
			r.insert(body.Rbrace, "}")
		}
	}
}

// usage reports whether a body lets the variable that is declared at name outlive it, and whether it may change it.
func (r *rewriter) usage(body *ast.BlockStmt, name *ast.Ident) (kept, changed bool) {
	isVariable := func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		return r.info.Uses[id] != nil && r.info.Uses[id].Pos() == name.Pos()
	}
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.FuncLit:
			kept = kept || slices.ContainsFunc(slices.Collect(ast.Preorder(n)), isVariable)
		case *ast.UnaryExpr:
			if n.Op == token.AND && isVariable(n.X) {
				return true, true
			}
		case *ast.IncDecStmt:
			changed = changed || isVariable(n.X)
		case *ast.AssignStmt:
			changed = changed || slices.ContainsFunc(n.Lhs, func(x ast.Expr) bool { return isVariable(x) })
		}
	}
	return kept, changed
}

// refuseExtremes refuses min and max where a constant is needed, since they become calls.
func (r *rewriter) refuseExtremes(constant ast.Node) {
	for n := range ast.Preorder(constant) {
		if call, ok := n.(*ast.CallExpr); ok && (r.builtin(call) == "min" || r.builtin(call) == "max") {
			r.refuse(call.Pos(), "%s cannot make a constant here: write its value, or use var", r.builtin(call))
		}
	}
}

func (r *rewriter) newBuiltin(call *ast.CallExpr) {
	switch name := r.builtin(call); name {
	case "min", "max":
		t := types.Default(r.info.TypeOf(call))
		function := "M" + name[1:] + "_" + basicName(t)
		if !extremes[function].IsValid() {
			r.refuse(call.Pos(), "%s is not supported on %s: convert to int or float64, or compare with if", name, r.typeName(t))
		}
		r.replace(call.Fun.Pos(), call.Fun.End(), "__rt.%s", function)
	case "clear":
		r.replace(call.Fun.Pos(), call.Fun.End(), "__rt.Clear")
	case "new":
		if !r.info.Types[call.Args[0]].IsType() {
			r.refuse(call.Pos(), "new of a value is not supported: assign it to a variable, and take that with &")
		}
	}
}

func (r *rewriter) typeName(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == r.pkg {
			return ""
		}
		return pkg.Name()
	})
}

// basicName returns the name of a predeclared type, with uint8 for byte and int32 for rune, and "" for any other.
func basicName(t types.Type) string {
	if basic, ok := types.Unalias(t).(*types.Basic); ok {
		return types.Typ[basic.Kind()].Name()
	}
	return ""
}

// extremes holds min and max for each type, as Min_int and so on.
var extremes = func() table {
	t := table{}
	for _, add := range []func(table){
		addExtremes[int], addExtremes[int8], addExtremes[int16], addExtremes[int32], addExtremes[int64],
		addExtremes[uint], addExtremes[uint8], addExtremes[uint16], addExtremes[uint32], addExtremes[uint64],
		addExtremes[float32], addExtremes[float64], addExtremes[string],
	} {
		add(t)
	}
	return t
}()

func addExtremes[E cmp.Ordered](t table) {
	name := reflect.TypeFor[E]().Name()
	t["Min_"+name] = reflect.ValueOf(func(values ...E) E { return slices.Min(values) })
	t["Max_"+name] = reflect.ValueOf(func(values ...E) E { return slices.Max(values) })
}
