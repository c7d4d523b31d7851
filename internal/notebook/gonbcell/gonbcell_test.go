package gonbcell_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"luciola/internal/base/testenv"
	"luciola/internal/notebook/batch"
	"luciola/internal/notebook/gonbcell"
	"luciola/internal/notebook/ipynb"
	"luciola/scripting"
	"luciola/scripting/display"
)

func TestNotebookFromGoNB(t *testing.T) {
	testenv.Scripts(t, "testdata/calls_v1.txtar", "testdata/calls_v2.txtar")
}

func TestStarter(t *testing.T) { testenv.Scripts(t, "testdata/starter.txtar") }

func TestDedent(t *testing.T) {
	for source, want := range map[string]string{
		"\n\tif x:\n\t\ty\n\n\tz\n":           "\nif x:\n\ty\n\nz\n",
		"def f():\n    return 1":              "def f():\n    return 1",
		"# note\n  s = '''\nleft\n   in'''\n": "# note\ns = '''\nleft\n in'''\n",
	} {
		if got := gonbcell.Dedent(source); got != want {
			t.Errorf("%q gave %q, want %q", source, got, want)
		}
	}
}

// transcript is a sink that keeps all text.
type transcript struct {
	display.Discard
	strings.Builder
}

func (t *transcript) Stdout(text string)         { t.WriteString(text) }
func (t *transcript) Stderr(text string)         { t.WriteString(text) }
func (t *transcript) Show(bundle display.Bundle) { t.WriteString(bundle.Text + "\n") }

// document returns a GoNB notebook of cells that lines of "---" part. Its first cell has a log of the calls, if any.
func document(t testing.TB, cells string, calls ...gonbcell.Call) *batch.Document {
	nb := ipynb.NewGoNB()
	for source := range strings.SplitSeq(cells, "\n---\n") {
		nb.Cells = append(nb.Cells, ipynb.Cell{Type: ipynb.Code, Source: ipynb.Text(source)})
	}
	if len(calls) > 0 {
		html := logOf(t, calls...)
		nb.Cells[0].Append(ipynb.Output{Type: ipynb.Display, Data: ipynb.Data(display.Bundle{HTML: html})})
	}
	return &batch.Document{Path: "test.ipynb", Notebook: nb}
}

func logOf(t testing.TB, calls ...gonbcell.Call) string {
	var head, tail string
	entries := make([]string, len(calls))
	for i, call := range calls {
		var err error
		if head, entries[i], tail, err = gonbcell.Entry(call, ""); err != nil {
			t.Fatal(err)
		}
	}
	return head + strings.Join(entries, ",") + tail
}

func run(text string) gonbcell.Call { return gonbcell.RunCall(gonbcell.Run, text) }

const (
	loop  = "%%\nfor range 2 { nb.Run(`print(1)`) }"
	sweep = "%%\nnb.Sweep(`s`, variants, trial)"
	after = "\n---\n%%\nnb.Run(`'after'`)"
)

var notebooks = []struct {
	cells string
	log   []gonbcell.Call
	// want is part of the transcript, and "after" must be in that only if it is in want.
	want string
}{
	{cells: "%%\nnb.Run(`\n  x = 6\n  :who\n`)\nnb.Run(\"x * 7\")", want: "x  int  6\n42\n"},
	{cells: "%%\nnb.Run(`::time\n1`)", want: "Wall time"},
	{cells: "%%\nnb.Run(`1`)\nnb.Run(`\nfail()`)", want: "cell 1, call 2:2"},
	{cells: "func main() { nb.Run(`7`) }", want: "7\n"},
	{cells: "//gonb:%% --flag\n!echo \\\n  more\nnb.Run(`7`)", want: "7\ncell 1: not executed: its commands"},
	{cells: "%%\nnb.Run(`x = 1\npackages = x = 2\n% 5\nx`)", want: "1\n"}, // GoNB drops those two lines
	{cells: "%%bash\nnb.Run(`'after'`)", want: "not executed: its commands"},
	{cells: "%cd ..", want: "paths still start from the notebook's folder"},
	{cells: "%%\ncmd.Run(`'after'`)", want: "not executed: its Go code"},
	{
		cells: "import g \"luciola/kernel/gonb\"\nvar lab = g.New(a, b)\n---\n%%\ng.Set(lab, \"x\", 010)\nlab.Run(`x`)",
		want:  "8\n",
	},
	{
		cells: `%%
gonb.Set(nb, "a", -1.5); gonb.Set(nb, "b", true)
gonb.Set(nb, "c", []float64{1, 2e3}); gonb.Set(nb, "d", []string{"é"})
nb.Run("a, b, c, d")`,
		want: `(-1.5, True, [1.0, 2000.0], ["é"])`,
	},
	{
		cells: "%%writefile a.star\nx = 1\n---\n%%writefile -a \"a.star\"\nx + 1\n---\n%%\nnb.RunFile(`a.star`)",
		want:  "2\n",
	},
	{cells: "%%\nnb.RunFile(`a.star`)", want: "there is no file a.star"},

	// What only Go knows stops all later Starlark, unless the log has it.
	{cells: "%%\ngonb.Set(nb, \"x\", f())" + after, want: "since in cell 1, the Go code computes x"},
	{cells: "%%\ngonb.Set[float64](nb, \"x\", 1)" + after, want: "computes x"},
	{
		cells: "%%\ngonb.Set(nb, \"x\", f())" + after,
		log:   []gonbcell.Call{{Verb: gonbcell.Set, Text: "x"}}, want: "too large",
	},
	{cells: "%%\nnb.Run(text)" + after, want: "computes what Run takes"},
	{cells: "%%\nnb.Run(text)" + after, log: []gonbcell.Call{run("'<a>'")}, want: "\"after\""},
	{cells: "%%\nnb.Run(`1`" + after, want: "no log of them"},
	{cells: "func f(n *gonb.Notebook) { n.Run(`1`) }\n---\n%%\nf(nb)" + after, want: "in cell 2, the Go code decides"},
	{cells: loop + after, want: "no log of them"},
	{cells: sweep + after, log: []gonbcell.Call{{Verb: gonbcell.Sweep, Text: "s"}}, want: "the study s was too large"},
	{
		cells: sweep + after, want: "nb.Sweep was interrupted",
		log: []gonbcell.Call{{Verb: gonbcell.Sweep, Failure: &gonbcell.Failure{Kind: scripting.KindInterrupt}}},
	},
	{cells: "%%\nnb.Run(`1`)\n---\n" + loop + after, log: []gonbcell.Call{run("1")}, want: "no log of them"},
	{cells: loop, log: []gonbcell.Call{run("print(1)"), run("print(1)")}, want: "1\n1\n"},
	{cells: loop + after, log: []gonbcell.Call{run("print(2)")}, want: "has changed since"},
	{cells: loop + "\nnb.Run(`2`)" + after, log: []gonbcell.Call{run("print(1)")}, want: "has changed since"},
	{
		cells: loop + "\nnb.Run(`3`)\nnb.Run(`2`)" + after,
		log:   []gonbcell.Call{run("print(1)"), run("2"), run("3")}, want: "has changed since",
	},
}

func TestCallsAreFound(t *testing.T) {
	for _, n := range notebooks {
		doc := document(t, n.cells, n.log...)
		// The second pass reads what the first has written.
		for range 2 {
			var got transcript
			if err := doc.Execute(t.Context(), scripting.Options{Dir: t.TempDir(), Plain: true}, &got); err != nil {
				fmt.Fprint(&got, err)
			}
			if !strings.Contains(got.String(), n.want) ||
				strings.Contains(got.String(), "after") != strings.Contains(n.want, "after") {
				t.Errorf("%s\ngave\n%swant\n%s", n.cells, got.String(), n.want)
			}
		}
	}
}

func TestEditedStarlarkThatComesFromTheLog(t *testing.T) {
	const step = "func step() { nb.Run(`k = 1`) }\n"
	for _, c := range []struct {
		cell, program string
		stale         bool
	}{
		{"%%\nnb.Run(`k = 1` + n)", "func main() { nb.Run(`k = 1` + n) }", true},
		{"%%\nfor range 2 { nb.Run(`k = 1`) }", "func main() { for range 2 { nb.Run(`k = 1`) } }", true},
		{step + "%%\nstep()", step + "func main() { step() }", true},
		{step + "%exec step", step + "func main() { flag.Parse(); step() }", true},
		{"%%\nf()\nnb.Run(`k = 1`)", "func main() { f(); nb.Run(`k = 1`) }", false},
	} {
		head, entry, tail, err := gonbcell.Entry(run("k = 1"), "package main\n"+c.program)
		if err != nil {
			t.Fatal(err)
		}
		log := ipynb.Output{Type: ipynb.Display, Data: ipynb.Data(display.Bundle{HTML: head + entry + tail})}
		for source, want := range map[string]bool{c.cell: false, strings.Replace(c.cell, "k = 1", "k = 2", 1): c.stale} {
			// Once some Run takes a computed string, the log's strings need not stand in the code.
			nb := document(t, source+"\n---\n%%\nnb.Run(text)").Notebook
			nb.Cells[0].Append(log)
			cells, err := gonbcell.Read(nb, strconv.Itoa)
			if err != nil {
				t.Fatal(err)
			}
			if got := cells[0].Stale; (got != "") != want {
				t.Errorf("%s\nstale: %q, want %v", source, got, want)
			}
		}
	}
}

func TestEditedFlags(t *testing.T) {
	head, entry, tail, err := gonbcell.Entry(run("1"), "package main\nfunc main() { nb.Run(text) }", "-seed=3", "a b")
	if err != nil {
		t.Fatal(err)
	}
	for line, stale := range map[string]bool{
		`%% -seed=3 "a b"`: false, "%args  -seed=3 \\\n a b\nfunc main() {": false, `%% -seed=4 "a b"`: true, "%%": true,
	} {
		source := line + "\nnb.Run(text)"
		if strings.HasSuffix(line, "{") {
			source += "}"
		}
		nb := document(t, source).Notebook
		nb.Cells[0].Append(ipynb.Output{Type: ipynb.Display, Data: ipynb.Data(display.Bundle{HTML: head + entry + tail})})
		cells, err := gonbcell.Read(nb, strconv.Itoa)
		if err != nil {
			t.Fatal(err)
		}
		if got := cells[0].Stale; strings.Contains(got, "flags") != stale || !stale && got != "" {
			t.Errorf("%s\nstale: %q, want %v", source, got, stale)
		}
	}
}

func TestLogKeepsNoCredentials(t *testing.T) {
	html := logOf(t, run(`url = "nats://ann:secret@example:4222"`))
	if strings.Contains(html, "secret") || !strings.Contains(html, "example:4222") {
		t.Errorf("got %s", html)
	}
}

func FuzzRead(f *testing.F) {
	for _, n := range notebooks {
		f.Add(n.cells)
	}
	f.Fuzz(func(t *testing.T, cells string) {
		if _, err := document(t, cells, run("1")).Units(); err != nil {
			t.Fatal(err)
		}
	})
}
