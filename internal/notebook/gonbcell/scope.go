package gonbcell

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"luciola/internal/base/secret"
)

const packagePath = "luciola/kernel/gonb"

// A scope is what the Go code of a whole notebook says about its calls of package gonb.
type scope struct {
	// name and lightName are what the packages gonb and light are imported as.
	name, lightName string
	// notebooks has the names of the *gonb.Notebook values.
	notebooks map[string]bool
	// literals has every string that the code spells out, as a log would have it.
	literals map[string]bool
	// computed says that some Run or RunFile takes a string that is not spelt out there.
	computed bool
	// indirect says that there is a call in a declaration, which any cell may reach.
	indirect bool
	// noisy says that some Go code runs before every cell's own, and so may print in any cell.
	noisy bool
}

func newScope(sources []source) *scope {
	s := &scope{name: "gonb", lightName: "light", notebooks: map[string]bool{"nb": true}, literals: map[string]bool{}}
	// Each pass needs what the one before has found, in any cell.
	for _, pass := range []func(ast.Node, bool){s.noteImport, s.noteNames, s.noteCall} {
		for _, source := range sources {
			source.inspect(pass)
		}
	}
	for _, source := range sources {
		s.noisy = s.noisy || slices.ContainsFunc(source.declarations, s.runsFirst)
	}
	return s
}

// runsFirst reports whether a declaration runs code as a program starts, apart from making a Notebook.
func (s *scope) runsFirst(declaration ast.Decl) bool {
	if fn, ok := declaration.(*ast.FuncDecl); ok {
		return fn.Name.Name == "init" || strings.HasPrefix(fn.Name.Name, "init_")
	}
	for node := range ast.Preorder(declaration) {
		if call, ok := node.(*ast.CallExpr); ok && !s.makesNotebook(call) {
			return true
		}
	}
	return false
}

func (s *scope) makesNotebook(call *ast.CallExpr) bool {
	callee := types.ExprString(call.Fun)
	return callee == s.name+".New" || callee == s.lightName+".New"
}

func (s *scope) noteImport(node ast.Node, _ bool) {
	if spec, ok := node.(*ast.ImportSpec); ok && spec.Name != nil {
		switch spec.Path.Value {
		case strconv.Quote(packagePath):
			s.name = spec.Name.Name
		case strconv.Quote(packagePath + "/light"):
			s.lightName = spec.Name.Name
		}
	}
}

func (s *scope) noteNames(node ast.Node, _ bool) {
	bind := func(name, value ast.Expr) {
		if call, ok := value.(*ast.CallExpr); ok && s.makesNotebook(call) {
			s.notebooks[types.ExprString(name)] = true
		}
	}
	switch node := node.(type) {
	case *ast.ValueSpec:
		for i := range min(len(node.Names), len(node.Values)) {
			bind(node.Names[i], node.Values[i])
		}
	case *ast.AssignStmt:
		for i := range min(len(node.Lhs), len(node.Rhs)) {
			bind(node.Lhs[i], node.Rhs[i])
		}
	case *ast.Field:
		for _, name := range node.Names {
			kind := types.ExprString(node.Type)
			if kind == "*"+s.name+".Notebook" || kind == "*"+s.lightName+".Notebook" {
				s.notebooks[name.Name] = true
			}
		}
	case *ast.BasicLit:
		if text, ok := stringLiteral(node); ok {
			s.literals[secret.Hide(text)] = true
		}
	}
}

func (s *scope) noteCall(node ast.Node, inMain bool) {
	if found, ok := s.siteOf(node); ok {
		s.indirect = s.indirect || !inMain
		s.computed = s.computed || found.Verb != Set && !found.spelt
	}
}

// A site is a place in the Go code that calls Run, RunFile or Set.
type site struct {
	// Call has those arguments that are spelt out, and spelt says that all are.
	Call
	spelt bool
}

func (s *scope) siteOf(node ast.Node) (found site, ok bool) {
	call, ok := node.(*ast.CallExpr)
	if !ok {
		return found, false
	}
	callee, _, typed := strings.Cut(types.ExprString(call.Fun), "[")
	owner, verb, _ := strings.Cut(callee, ".")
	found.Verb = Verb(verb)
	switch {
	case s.notebooks[owner] && (found.Verb == Run || found.Verb == RunFile) && len(call.Args) == 1:
		found.Text, found.spelt = stringLiteral(call.Args[0])
	case owner == s.name && found.Verb == Set && len(call.Args) == 3:
		if found.Text, ok = stringLiteral(call.Args[1]); ok && !typed {
			found.Value, found.spelt = valueLiteral(call.Args[2])
		}
	default:
		return found, false
	}
	return found, true
}

// An outline is what one cell's code shows of its calls.
type outline struct {
	// plain has the calls that are statements of main, which run once and in order.
	plain []site
	// deeper counts those in a loop, under a condition or within an expression.
	deeper int
	// garbled says that the code does not parse, and seems to hold a call.
	garbled bool
	// runsGo says that the cell does more than make calls that are spelt out.
	runsGo bool
}

func (s *scope) outline(from source) outline {
	o := outline{garbled: s.mentioned(from.unreadable), runsGo: from.unreadable != ""}
	for _, statement := range from.main {
		var found site
		if expression, ok := statement.(*ast.ExprStmt); ok {
			if found, ok = s.siteOf(expression.X); ok {
				o.plain = append(o.plain, found)
			}
		}
		o.runsGo = o.runsGo || !found.spelt
	}
	from.inspect(func(node ast.Node, inMain bool) {
		if _, ok := s.siteOf(node); ok && inMain {
			o.deeper++
		}
	})
	o.deeper -= len(o.plain)
	return o
}

func (o outline) hasStarlark() bool {
	return o.deeper > 0 || o.garbled || slices.ContainsFunc(o.plain, func(s site) bool { return s.Verb != Set })
}

// spellsOut reports whether some calls are none, or are just those that the code spells out.
func (o outline) spellsOut(calls []Call) bool {
	return len(calls) == 0 ||
		len(calls) == len(o.plain) && !slices.ContainsFunc(o.plain, func(s site) bool { return !s.spelt })
}

// mentioned reports whether code that does not parse seems to hold a call.
func (s *scope) mentioned(code string) bool {
	for name := range s.notebooks {
		if strings.Contains(code, name+".Run") {
			return true
		}
	}
	return strings.Contains(code, s.name+".Set")
}
