package capture

import (
	"os"
	"strings"
	"testing"

	"go.starlark.net/syntax"

	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/dialect/dialecttest"
)

// FuzzPrint wants the printed text of a tree to parse as that tree.
func FuzzPrint(f *testing.F) {
	corpus, err := os.ReadFile("../dialect/testdata/corpus.txt")
	if err != nil {
		f.Fatal(err)
	}
	for script := range strings.SplitSeq(string(corpus), "\n---\n") {
		f.Add(script)
	}
	f.Fuzz(func(t *testing.T, source string) {
		file, err := dialect.Parse("", source)
		if err != nil {
			return
		}
		for _, stmt := range file.Stmts {
			if !isPrintedExactly(stmt) {
				continue
			}
			text := printed(stmt)
			again, err := dialect.Parse("", text)
			if err != nil && strings.Contains(err.Error(), "brackets are nested") {
				continue // Helpers add brackets.
			}
			if err != nil || len(again.Stmts) != 1 {
				t.Fatalf("%v, in\n%s", err, text)
			}
			got := dialecttest.Text(again.Stmts[0], dialecttest.NoPositions)
			want := dialecttest.Text(stmt, dialecttest.NoPositions)
			if got != want {
				t.Errorf("%s\nparses as\n%s\nand not as\n%s", text, got, want)
			}
		}
	})
}

func printed(stmt syntax.Stmt) string {
	p := printer{outer: func(id *syntax.Ident, field string) string {
		return strings.TrimSuffix(id.Name+"."+field, ".")
	}}
	p.stmt(stmt)
	var text strings.Builder
	for _, line := range p.lines {
		text.WriteString(line.text + "\n")
	}
	return text.String()
}

// isPrintedExactly is false for a load, which no function holds, and for what the
// printer changes on purpose: it drops docstrings, and puts 1 .field in parentheses.
func isPrintedExactly(stmt syntax.Stmt) bool {
	exact := true
	syntax.Walk(stmt, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.LoadStmt:
			exact = false
		case *syntax.ExprStmt:
			_, isDocstring := n.X.(*syntax.Literal)
			exact = exact && !isDocstring
		case *syntax.DotExpr:
			literal, ok := n.X.(*syntax.Literal)
			exact = exact && (!ok || literal.Token != syntax.INT)
		}
		return exact
	})
	return exact
}
