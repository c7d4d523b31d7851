package dialect_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"luciola/scripting"
	"luciola/scripting/internal/dialect"
	"luciola/scripting/internal/dialect/dialecttest"
	"luciola/scripting/internal/scripttest"
)

func TestScripts(t *testing.T) { scripttest.Run(t, "testdata/*.star") }

func TestNamesKeepTheirPositions(t *testing.T) {
	for _, marked := range []string{
		"y = 2 ** 3 ** ‸x",
		"y = 'é' 'é' < {1} < 2 <= ‸x",
		`y = f"é{1:>{2}} {f'{‸x}'}"`,
		"y = f'''{1}\n\n  {2 +\n ‸x=}'''",
		"y = f'''{1\n}\n''' + ‸x",
		"assert(1\n  , 2)\n‸x",
		"y = 1 \\\n\n‸x",
		"from math import (\n  ‸x,\n  y,\n)",
		"for a, *b in f(*c, 1, k = ‸x): pass",
		"if 1:\n\t%time a[1:] = ‸x is None",
	} {
		source, line, column := unmark(marked)
		file, err := dialect.Parse("cell", source)
		if err != nil {
			t.Fatal(err)
		}
		var got syntax.Position
		syntax.Walk(file, func(n syntax.Node) bool {
			if id, ok := n.(*syntax.Ident); ok && id.Name == "x" {
				got = id.NamePos
			}
			return true
		})
		if got.Line != line || got.Col != column {
			t.Errorf("%q: x is at %v, want %d:%d", source, got, line, column)
		}
	}
}

func TestLoadIsANameInStoredFunctions(t *testing.T) {
	for _, script := range []string{
		"load = [3, 4]\ndef f(t, T): return load[0] + load[1]",
		"def load(a, b): return len(a + b)\ndef f(t, T):\n  load('a', 'b')\n  return load('abc', 'defg')",
		"def g(load = 1, **k): return load\nf = lambda load, T: g(load = load + 5)",
	} {
		if got := revivedValue(t, captured(t, script)); got != "7\n" {
			t.Errorf("%q gives %s", script, got)
		}
	}
}

func TestIsName(t *testing.T) {
	for text, want := range map[string]bool{
		"x": true, "load": true, "é_1": true,
		"": false, "x ": false, "x y": false, "1x": false, "class": false, "a.b": false,
	} {
		if got := dialect.IsName(text); got != want {
			t.Errorf("IsName(%q) is %v", text, got)
		}
	}
}

// A chain is the body of a function in which a link can be repeated. The function returns 1.
type chain struct{ head, link, tail string }

func (c chain) script(links int) string {
	return "def f(t, T):\n " + c.head + strings.Repeat(c.link, links) + c.tail
}

// The parser recurses for each link of these.
var nestingChains = []chain{
	{"return 1 or ", "-", "t"},
	{"return 1 or ", "not ", "t"},
	{"return 1 or ", "t ** ", "t"},
	{"return ", "1 if t else ", "t"},
	{"return 1 if t else ", "lambda: ", "t"},
	{"return 1 or [t for x in t if ", "lambda: ", "t]"},
}

// Only the passes after the parser recurse for each link of these.
var loopingChains = []chain{
	{"return 1 or t", " + t", ""},
	{"return 1", " or t", ""},
	{"return 1", " and 1", ""},
	{"return 1 or ''", " ''", ""},
	{"return 1 or t", ".a", ""},
	{"return 1 or t", "()", ""},
	{"return 1 or t", "[0]", ""},
	{"return 1 or t", "[:]", ""},
	{"return 1 or [t for x in t", " if t", "]"},
	{"return 1 or t(*t", ", t", ")"},
	{"return 1 or t(**t", ", **t", ")"},
	{"if t: return 1\n", " elif t: pass\n", ""},
}

func TestDeepCodeIsRefused(t *testing.T) {
	const links = 10_100
	scripts := []string{
		strings.Repeat("(", links), strings.Repeat("[{", links), strings.Repeat(`f"{`, links),
		strings.Repeat("f(", 201) + strings.Repeat(")", 201),
		strings.Repeat("lambda a = ", links),
		// No one chain is too long here, but each starts at the bottom of the next.
		strings.Repeat("(", 4) + "t" + strings.Repeat(strings.Repeat("+t", 3000)+")", 4),
	}
	for _, c := range nestingChains {
		c.tail = "$" + c.tail // The parser must give up before it gets this far.
		scripts = append(scripts, c.script(links))
	}
	for _, c := range loopingChains {
		scripts = append(scripts, c.script(links))
	}
	for _, script := range scripts {
		_, err := dialect.Parse("cell", script)
		if err == nil || !strings.Contains(err.Error(), " deep") {
			t.Errorf("%.60q: got error %v", script, err)
		}
	}
}

func TestLongChainsRun(t *testing.T) {
	for _, c := range slices.Concat(nestingChains, loopingChains) {
		s := scripttest.New(t, scripting.Options{})
		if got := s.Run(c.script(9_900) + "\nf(2, 10)").Text; got != "1" {
			t.Errorf("%q gives %s", c, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, script := range cellsOf(readFile(f, "testdata/corpus.txt")) {
		f.Add(script)
	}
	for marked := range refusals {
		f.Add(strings.ReplaceAll(marked, mark, ""))
	}
	for name, text := range readArchive(f, "testdata/stored.txtar") {
		if strings.HasSuffix(name, ".stored") { // These are plain Starlark.
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		source = dialect.Clean(dialect.Clean(source))
		file, err := dialect.Parse("cell", source)
		if err != nil {
			checkError(t, source, err)
		} else {
			checkPositions(t, source, file)
		}
		plain, isPlain := parsePlain(source)
		if !isPlain {
			return
		}
		if err != nil {
			t.Fatalf("plain Starlark is refused: %v", err)
		}
		got := dialecttest.Text(file, dialecttest.LinesAndColumns)
		want := dialecttest.Text(plain, dialecttest.LinesAndColumns)
		if got != want {
			t.Errorf("got the tree\n%s\nwant\n%s", got, want)
		}
	})
}

// isWithin reports whether a position is that of a character of source, or of the end of a line.
func isWithin(source string, at syntax.Position) bool {
	lines := strings.Split(source, "\n")
	return at.Filename() == "cell" && 1 <= at.Line && int(at.Line) <= len(lines) &&
		1 <= at.Col && int(at.Col) <= 1+len([]rune(lines[at.Line-1]))
}

func checkError(t *testing.T, source string, err error) {
	bad, ok := errors.AsType[syntax.Error](err)
	if !ok || bad.Msg == "" || !isWithin(source, bad.Pos) {
		t.Errorf("the error lacks a message or a place in the source: %v", err)
	}
}

// checkPositions wants each node to start within the source, and each function at a position of its own.
func checkPositions(t *testing.T, source string, file *syntax.File) {
	functions := map[string]bool{}
	for _, stmt := range file.Stmts {
		syntax.Walk(stmt, func(n syntax.Node) bool {
			if n == nil {
				return true
			}
			start := syntax.Start(n)
			if !isWithin(source, start) {
				t.Errorf("a %T starts at %v", n, start)
			}
			switch n.(type) {
			case *syntax.DefStmt, *syntax.LambdaExpr:
				if functions[start.String()] {
					t.Errorf("two functions start at %v", start)
				}
				functions[start.String()] = true
			}
			return true
		})
	}
}

// parsePlain returns go.starlark.net's tree, if source is valid there and is meant to be the same here.
func parsePlain(source string) (*syntax.File, bool) {
	file, err := dialect.Options.Parse("cell", source, 0)
	// That parser takes a zero byte for the end of the source, and allows more brackets within brackets.
	brackets := strings.Count(source, "(") + strings.Count(source, "[") + strings.Count(source, "{")
	if err != nil || strings.Contains(source, "\x00") || brackets > 200 {
		return nil, false
	}
	everything := func(string) bool { return true }
	plain := resolve.File(file, everything, everything) == nil
	syntax.Walk(file, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Ident:
			plain = plain && n.Name != "assert"
		case *syntax.SliceExpr:
			_, severalIndices := n.Lo.(*syntax.TupleExpr)
			plain = plain && !severalIndices
		}
		return plain
	})
	return file, plain
}
