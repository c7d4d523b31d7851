package gonbcell

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/printer"
	"go/scanner"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// A codePrint has a digest of a cell's statements, under "main", and one of each declaration that they
// can reach. GoNB's program and the notebook's cells give the same, unless a cell was edited after it ran.
type codePrint map[string]string

// declared has the parts of each declaration by its name. A method's is "Type.Method".
type declared map[string][]ast.Node

// add takes a cell's declarations in the place of earlier ones, as GoNB does.
func (d declared) add(from source) {
	for _, declaration := range from.declarations {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			d[functionName(declaration)] = []ast.Node{declaration}
		case *ast.GenDecl:
			for i, spec := range declaration.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					d[spec.Name.Name] = []ast.Node{spec}
				case *ast.ValueSpec:
					d.addValues(spec, declaration, i)
				}
			}
		}
	}
}

// addValues takes each name apart, since GoNB writes "var a, b = 1, 2" on two lines.
func (d declared) addValues(spec *ast.ValueSpec, block *ast.GenDecl, index int) {
	for i, name := range spec.Names {
		var parts []ast.Node
		if spec.Type != nil {
			parts = append(parts, spec.Type)
		}
		switch {
		case block.Tok == token.CONST && (len(spec.Values) == 0 || mentions(spec, "iota")):
			for _, earlier := range block.Specs[:index+1] {
				parts = append(parts, earlier)
			}
		case len(spec.Values) == len(spec.Names):
			parts = append(parts, spec.Values[i])
		case len(spec.Values) > 0:
			parts = append(parts, spec)
		}
		d[name.Name] = parts
	}
}

func functionName(fn *ast.FuncDecl) string {
	if fn.Recv != nil && len(fn.Recv.List) > 0 {
		if names := namesIn(fn.Recv.List[0].Type); len(names) > 0 {
			return names[0] + "." + fn.Name.Name
		}
	}
	return fn.Name.Name
}

func mentions(node ast.Node, name string) bool { return slices.Contains(namesIn(node), name) }

// namesIn returns the identifiers of a node, but for those after a dot.
func namesIn(node ast.Node) (names []string) {
	ast.Inspect(node, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			names = append(names, namesIn(node.X)...)
			return false
		case *ast.Ident:
			names = append(names, node.Name)
		}
		return true
	})
	return names
}

// print returns the print of a program with the given statements.
func (d declared) print(main []ast.Stmt) codePrint {
	var statements []ast.Node
	for _, statement := range main {
		if tokensOf(statement) != "flag . Parse ( ) " { // GoNB adds that
			statements = append(statements, withoutStarlark(statement))
		}
	}
	code := codePrint{}
	var reach func(name string, parts []ast.Node)
	reach = func(name string, parts []ast.Node) {
		var text strings.Builder
		for _, part := range parts {
			text.WriteString(tokensOf(part))
		}
		code[name] = digest(text.String())
		for _, part := range parts {
			for _, used := range namesIn(part) {
				for other, parts := range d {
					// A kernel may declare nb itself.
					owner, _, _ := strings.Cut(other, ".")
					if owner == used && code[other] == "" && used != "nb" && used != "_" {
						reach(other, parts)
					}
				}
			}
		}
	}
	reach("main", statements)
	return code
}

// printOf returns the print of the program that GoNB has made of a cell, or nil if that cannot be read.
func printOf(program string) codePrint {
	from := parseGo(program)
	if from.main == nil {
		return nil
	}
	d := declared{}
	d.add(from)
	return d.print(from.main)
}

// flagsKey is where a codePrint has the flags that the program got, if it got any.
const flagsKey = "%flags"

// with adds the flags, as a cell spells them or as its program got them.
func (code codePrint) with(flags string) codePrint {
	// GoNB takes off quotes, and reads escapes within them.
	flags = strings.NewReplacer(`\n`, " ", `\t`, " ", `\`, "", `"`, "").Replace(flags)
	if flags = strings.Join(strings.Fields(flags), " "); code != nil && flags != "" {
		code[flagsKey] = digest(flags)
	}
	return code
}

// withoutStarlark empties the string of a statement of main that only calls Run or RunFile with a literal,
// since that is executed as it is written now. Any other call comes from the log, so its strings count as Go code.
func withoutStarlark(statement ast.Stmt) ast.Stmt {
	expression, ok := statement.(*ast.ExprStmt)
	if !ok {
		return statement
	}
	call, ok := expression.X.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 {
		return statement
	}
	callee := types.ExprString(call.Fun)
	if _, spelt := stringLiteral(call.Args[0]); !spelt || callee != "nb.Run" && callee != "nb.RunFile" {
		return statement
	}
	empty := &ast.BasicLit{Kind: token.STRING, Value: `""`}
	return &ast.ExprStmt{X: &ast.CallExpr{Fun: call.Fun, Args: []ast.Expr{empty}}}
}

// tokensOf returns a node's code without its layout and its comments.
func tokensOf(node ast.Node) string {
	var printed, text strings.Builder
	files := token.NewFileSet()
	_ = printer.Fprint(&printed, files, node) // it writes to memory
	var s scanner.Scanner
	s.Init(files.AddFile("", -1, printed.Len()), []byte(printed.String()), nil, 0)
	for {
		_, kind, literal := s.Scan()
		switch {
		case kind == token.EOF:
			return text.String()
		case kind == token.COMMA || kind == token.SEMICOLON && literal == "\n":
		case kind.IsLiteral():
			text.WriteString(literal + " ")
		default:
			text.WriteString(kind.String() + " ")
		}
	}
}

func digest(text string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text))) }

// edit says how the code differs from what it was, or is "" if it does not.
func (code codePrint) edit(now codePrint) string {
	if code["main"] != now["main"] {
		return "its Go code was edited after it ran"
	}
	if code[flagsKey] != now[flagsKey] {
		return "its flags were edited after it ran"
	}
	for _, name := range slices.Sorted(maps.Keys(code)) {
		if code[name] != now[name] {
			return fmt.Sprintf("its Go code uses %.40s, which was edited or removed after it ran", name)
		}
	}
	return ""
}
