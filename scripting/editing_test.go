package scripting_test

import (
	"slices"
	"strings"
	"testing"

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

func TestInspect(t *testing.T) {
	s := editingSession(t)
	for source, want := range map[string]string{
		"mi|ne":              "mine(alpha, beta=2, *rest, gamma=3, **more)\n\nDoes my work.\n\nDefined in cell, line 3.",
		"round(1.5, |":       "digits\n    The places after the point",
		"round(len(x), 'a'|": "round(x, digits=None)",
		"math.c|os(1)":       "math.cos(x)",
		"sorted|":            "key=None",
		"größe|":             `dict: {"k": [<module "math">]}`,
		"unknown|":           "",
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
