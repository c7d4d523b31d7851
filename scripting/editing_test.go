package scripting_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"luciola/scripting"
	"luciola/scripting/internal/scripttest"
)

func editingSession(t *testing.T) *scripttest.Session {
	s := scripttest.New(t, scripting.Options{})
	s.Run(`
größe = {"k": [math]}
def mine(alpha, beta = 2, *rest, gamma = 3, **more):
    """Does my work."""
    fail("ran")`)
	return s
}

func TestComplete(t *testing.T) {
	s := editingSession(t)
	// A bar marks the cursor, and what is wanted is the source after each completion.
	for source, want := range map[string][]string{
		"x = grö|":                          {"x = größe"},
		"math.hy| + 1":                      {"math.hypot + 1"},
		"größe['k'][0].hy|":                 {"größe['k'][0].hypot"},
		"größe['k'].so|":                    {"größe['k'].sort"},
		"f'{math.hy|":                       {"f'{math.hypot"},
		"round(1.5, dig|)":                  {"round(1.5, digits=)"},
		"mine(round(1), gamm|":              {"mine(round(1), gamma="},
		"mine(beta = 1, bet|":               nil,
		"def g(length):\n  lengt|":          {"def g(length):\n  length"},
		"def m(tour, ctx):\n  ctx.rand.fl|": {"def m(tour, ctx):\n  ctx.rand.float"},
		"presets.ifa(wei|":                  {"presets.ifa(weight="},
		"whi|":                              {"while"},
		"instance('oliver|')":               {"instance('oliver30')"},
		"%re|":                              {"%reset"},
		"# grö|":                            nil,
		"'grö|":                             nil,
		"def m(t, c):\n  t.has_e|":          {"def m(t, c):\n  t.has_edge"},
		"mine(1).|":                         nil,
		"%%go\nfunc F() { math.hy|}":        nil,
	} {
		before, after, _ := strings.Cut(source, "|")
		matches, start, end := s.Complete(before+after, len(before))
		var got []string
		for _, match := range matches {
			got = append(got, before[:start]+match+(before + after)[end:])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q completes to %q, want %q", source, got, want)
		}
	}
}

func TestCompleteMembersOfWhatHasNotRun(t *testing.T) {
	s := editingSession(t)
	// What is wanted is a member that only the right type has, or "" for none at all.
	for source, want := range map[string]string{
		"def m(tour, ctx):\n  leader = ctx.brighter()\n  if leader:\n    leader.|":  "has_edge",
		"def m():\n  out = []\n  out.|":                                             "append",
		"def m():\n  größe = [0] * 3\n  größe.|":                                    "append",
		"def m():\n  größe = unknown()\n  größe.|":                                  "",
		"def m():\n  out = []\ndef n():\n  out.|":                                   "",
		"def m():\n  a, b = [], {}\n  def inner():\n    b.|":                        "setdefault",
		"def m(a, b, c):\n  c.|":                                                    "brighter",
		"def m(a, b, c, size = 2): return b.|":                                      "has_edge",
		"def m(all, c):\n  for one in all[1:]:\n    one.|\npipeline(swarm_step(m))": "has_edge",
		"def w(state):\n  state.|\nadaptive(w)":                                     "stagnation",
		"def w(s):\n  s.|\nsolve(x, callback = w)":                                  "stop",
		"mutation(lambda t, c: c.|)":                                                "brighter",
		"def m(tour, ctx):\n  [other.| for other in ctx.swarm]":                     "has_edge",
		"def m(tour, ctx):\n  ctx.swarm[i].copy().|":                                "has_edge",
		"solve(uniform(9, 1)).history.|":                                            "best",
		"s = ablate(p, x)\ns.runs[0].|":                                             "length",
		"', '.join(x).split().|":                                                    "append",
		"x = x\nx = [y for y in y]\nx[0].|":                                         "",
		"def f(g):\n  g(f)\n  g.rand.float().|":                                     "",
	} {
		before, after, _ := strings.Cut(source, "|")
		matches, _, _ := s.Complete(before+after, len(before))
		if want == "" && len(matches) > 0 || want != "" && !slices.Contains(matches, want) {
			t.Errorf("%q offers %q, want %q", source, matches, want)
		}
	}
}

// What is offered on a call's result must be what the result then has.
func TestCompletionForeseesResults(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Run(`x, p = uniform(9, 1), presets.ifa()
few = dict(iterations = 2, population = 4, store = None)`)
	const study = `sweep({"a": swap(), "b": invert()}, x, seeds = 3, **few)`
	for _, expression := range []string{
		"clustered(9, 1)", "presets.ga()", "recipes.tabu()", "linear()", "pipeline(swap())", "last_study()",
		"solve(x, p, iterations = 2)", "last_run().operators[0]", "last_run().tour", "last_run().notes",
		"last_run().instance.name", "plot.tour(last_run())", "explain(mutation(lambda t, c: t))",
		study + ".runs[0]", study + ".best()", study + ".summary()", study + ".results()", study + ".compare().pairs",
		study + ".compare()", study + ".boxplot()", study + ".filter(seed = 1).instances[0]",
		"ablate(p, x, seeds = 2, **few)",
		"stats.wilcoxon([1, 2], [3, 5])", "stats.bootstrap([1, 2])", "stats.friedman([[1, 2, 3], [2, 1, 3]])",
		"sorted([])", "{}.items()", "set([1])",
	} {
		s.Run(study)
		foreseen, _, _ := s.Complete(expression+".", len(expression)+1)
		s.Run("value = " + expression)
		actual, _, _ := s.Complete("value.", len("value."))
		if !slices.Equal(foreseen, actual) {
			t.Errorf("%s offers %q, and has %q", expression, foreseen, actual)
		}
	}
}

func TestCompletePaths(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{"data/towns.csv": {}, "data/.hidden": {}, "ours.star": {}}); err != nil {
		t.Fatal(err)
	}
	s := scripting.New(scripting.Options{Dir: dir})
	for source, want := range map[string][]string{
		`instance("da`:              {"data/"},
		`instance("data/`:           {"data/towns.csv"},
		`file = "data/.`:            {"data/.hidden"},
		`load("ou`:                  {"ours.star"},
		`sweep(p, x, store = "da`:   {"data/"},
		`plot.tour(run).save("./da`: {"./data/"},
		`print("da`:                 nil,
		`instance("none/`:           nil,
	} {
		if got, _, _ := s.Complete(source, len(source)); !slices.Equal(got, want) {
			t.Errorf("%s offers %q, want %q", source, got, want)
		}
	}
}

func TestInspect(t *testing.T) {
	s := editingSession(t)
	for source, want := range map[string]string{
		"mi|ne":                         "mine(alpha, beta=2, *rest, gamma=3, **more)\n\nDoes my work.\n\nDefined in cell, line 3.",
		"round(1.5, |":                  "digits\n    The places after the point",
		"round(len(x), 'a'|":            "round(x, digits=None)",
		"math.c|os(1)":                  "math.cos(x)",
		"sorted|":                       "key=None",
		"größe|":                        `dict: {"k": [<module "math">]}`,
		"def m(t, c):\n  c.bright|er()": "ctx.brighter()\n\nA random one",
		"def m(t, c):\n  c.progr|ess":   "ctx.progress\n    How far",
		"def m(t, T):\n  return t|":     "",
		"def m():\n  out = []\n  ou|t":  "list\n\nMembers: append",
		"solve(x).max_g|ap":             "It computes lower_bound.",
		"intera|ct":                     "controls, in docs/jupyter.md",
		"unknown|":                      "",
	} {
		before, after, _ := strings.Cut(source, "|")
		help, found := s.Inspect(before+after, len(before))
		if found != (want != "") || !strings.Contains(help.Text, want) {
			t.Errorf("%q gives %q, want %q", source, help.Text, want)
		}
	}
}

func TestIsComplete(t *testing.T) {
	s := scripting.New(scripting.Options{})
	for source, want := range map[string]string{
		"":                      "complete",
		"x = 2 ** 3":            "complete",
		"x = [1,\n  2]":         "complete",
		"def f():\n  pass\n":    "complete",
		"%%go\nfunc F() {}\n":   "complete",
		"def f():":              "incomplete    ",
		"def f():\n  pass":      "incomplete  ",
		"if x:\n  if y: # note": "incomplete      ",
		"f(1,":                  "incomplete",
		"x = 1 + \\":            "incomplete",
		"s = '''a\n":            "incomplete",
		"%%go\nfunc F() {}":     "incomplete",
		"s = 'a":                "invalid",
		"1 = = 2":               "invalid",
		"import = 7q":           "invalid",
	} {
		if status, indent := s.IsComplete(source); string(status)+indent != want {
			t.Errorf("%q is %q with indent %q, want %q", source, status, indent, want)
		}
	}
}

// FuzzEditing checks that no text, finished or not, upsets the scanner, the rewriter or the assistant.
func FuzzEditing(f *testing.F) {
	for line := range strings.Lines(sharedWithPython) {
		f.Add(line, len(line)/2)
	}
	f.Add("from math import (a as b,)\n%time x **= 1 < 2 < 3\nassert x, y\nf?", 9)
	s := scripting.New(scripting.Options{})
	f.Fuzz(func(t *testing.T, source string, cursor int) {
		if _, start, end := s.Complete(source, cursor); start < 0 || start > end || end > len(source) {
			t.Errorf("completion replaces [%d:%d] of %d bytes", start, end, len(source))
		}
		s.Inspect(source, cursor)
		s.IsComplete(source)
	})
}
