package gonbcell

import (
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"strings"

	"luciola/internal/notebook/ipynb"
)

// A source is the text of a code cell, taken apart as GoNB does.
type source struct {
	// star says that the cell is Starlark, and has no Go.
	star bool
	// write is set for a %%writefile cell that can be followed without a shell.
	write *fileWrite
	// commands has the lines that start with % or !, but for the one that makes main.
	commands []string
	// flags is what the program gets as its arguments.
	flags string
	// main has the statements that run, and declarations all else.
	main         []ast.Stmt
	declarations []ast.Decl
	// unreadable has the Go code, if that does not parse.
	unreadable string
}

type fileWrite struct {
	path, content string
	appends       bool
}

var (
	cellMagic = regexp.MustCompile(`^%%(writefile|script|bash|sh|gx)(\s|$)`)
	// writeLine leaves out the paths in which GoNB expands ~ or a variable.
	writeLine = regexp.MustCompile(`^%%writefile\s+(-a\s+)?(?:"([^"\\$~][^"\\$]*)"|([^\s"$~][^\s"$]*))\s*$`)
	mainLine  = regexp.MustCompile(`^(%main|%%(\s|$))`)
	execLine  = regexp.MustCompile(`^%exec +(\S+)`)
	flagsLine = regexp.MustCompile(`(?m)^(?://gonb:)?%(?:%|main|args|exec +\S+)((?:[ \t].*)?)$`)
)

// commentPrefix may stand before any of GoNB's commands.
const commentPrefix = "//gonb:"

func parse(text string) source {
	if _, star := ipynb.StarCell(text); star {
		return source{star: true}
	}
	first, rest, _ := strings.Cut(text, "\n")
	first = strings.TrimPrefix(first, commentPrefix)
	if match := writeLine.FindStringSubmatch(first); match != nil {
		return source{write: &fileWrite{path: match[2] + match[3], content: rest + "\n", appends: match[1] != ""}}
	}
	if cellMagic.MatchString(first) {
		return source{commands: []string{first}}
	}
	code, commands := goCode(text)
	s := parseGo("package main\n" + code)
	s.commands = commands
	for _, match := range flagsLine.FindAllStringSubmatch(strings.ReplaceAll(text, "\\\n", " "), -1) {
		s.flags = match[1]
	}
	return s
}

func parseGo(program string) (s source) {
	file, err := parser.ParseFile(token.NewFileSet(), "", program, parser.SkipObjectResolution)
	if err != nil {
		return source{unreadable: program}
	}
	for _, declaration := range file.Decls {
		if fn, ok := declaration.(*ast.FuncDecl); ok && fn.Name.Name == "main" && fn.Recv == nil && fn.Body != nil {
			s.main = fn.Body.List
		} else {
			s.declarations = append(s.declarations, declaration)
		}
	}
	return s
}

// goCode returns what GoNB compiles of a cell, and the commands that it takes
// out. It goes by how a line begins, even within a string.
func goCode(text string) (code string, commands []string) {
	var out strings.Builder
	closing, continued := "", false
	for line := range strings.SplitSeq(text, "\n") {
		bare := strings.TrimPrefix(line, commentPrefix)
		switch {
		case continued:
			continued = strings.HasSuffix(bare, `\`)
		case mainLine.MatchString(bare):
			out.WriteString("func main() {\n")
			closing = "}\n"
		case execLine.MatchString(bare):
			out.WriteString("func main() { " + execLine.FindStringSubmatch(bare)[1] + "() }\n")
		case len(bare) > 1 && (bare[0] == '%' || bare[0] == '!'):
			commands, continued = append(commands, bare), strings.HasSuffix(bare, `\`)
		case !strings.HasPrefix(line, "package"):
			out.WriteString(line + "\n")
		}
	}
	return out.String() + closing, commands
}

// inspect calls visit with every node of the Go code, and says whether it lies in main.
func (s source) inspect(visit func(node ast.Node, inMain bool)) {
	walk := func(root ast.Node, inMain bool) {
		for node := range ast.Preorder(root) {
			visit(node, inMain)
		}
	}
	for _, declaration := range s.declarations {
		walk(declaration, false)
	}
	for _, statement := range s.main {
		walk(statement, true)
	}
}

// command returns the first of the cell's commands that has one of the names, or "".
func (s source) command(names ...string) string {
	for _, line := range s.commands {
		for _, name := range names {
			if strings.Fields(line)[0] == name {
				return line
			}
		}
	}
	return ""
}
