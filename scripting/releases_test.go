package scripting

import (
	"os"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"luciola/internal/base/testenv"
	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
)

// vocabulary returns all that a script can name, each with its parameters. An
// optional parameter ends in "=".
func vocabulary(t *testing.T) map[string][]string {
	s := New(Options{})
	names := map[string][]string{}
	for name, value := range s.env.Builtins.Names {
		if strings.HasPrefix(name, "_") {
			continue
		}
		names[name] = nil
		if module, ok := value.(starlark.HasAttrs); ok {
			for _, member := range module.AttrNames() {
				names[name+"."+member] = nil
			}
		}
	}
	for _, topic := range s.assistant.Topics {
		for _, fn := range topic.Funcs {
			names[fn.ID] = parameters(fn)
		}
		for _, class := range topic.Types {
			for _, member := range class.Members {
				names["<"+class.Name+">."+member.Name] = parameters(member.Method)
			}
		}
	}
	// Luciola adds methods to Starlark's own types.
	for _, value := range []string{"[]", "{}", `""`, "set()", "frozenset()", "dict"} {
		for _, method := range methodsOf(t, s, value) {
			names[value+"."+method] = nil
		}
	}
	return names
}

// methodsOf returns the methods that dir lists for a value. Each must be there for a script to write.
func methodsOf(t *testing.T, s *Session, value string) []string {
	execute := func(source string) {
		if _, err := s.Execute(t.Context(), Cell{Name: "methods", Source: source}, display.Discard{}); err != nil {
			t.Fatal(err)
		}
	}
	execute("methods = dir(" + value + ")")
	methods, err := Get[[]string](s, "methods")
	if err != nil {
		t.Fatal(err)
	}
	for _, method := range methods {
		execute(value + "." + method)
	}
	return methods
}

func parameters(fn *builtin.Func) []string {
	if fn == nil {
		return nil
	}
	params := []string{"()"}
	for _, param := range fn.Params {
		if param.Default != nil {
			param.Name += "="
		}
		params = append(params, param.Name)
	}
	return params
}

// breaks says why a call that fitted the old parameters may not fit the new ones, or returns "".
func breaks(old, now []string) string {
	byPosition := true
	for i, param := range old {
		if strings.HasPrefix(param, "**") {
			if !slices.ContainsFunc(now, func(p string) bool { return strings.HasPrefix(p, "**") }) {
				return "it no longer takes any keyword"
			}
			continue
		}
		at := max(slices.Index(now, param), slices.Index(now, param+"="))
		switch {
		case at < 0:
			return param + " is missing, or no longer optional"
		case at != i && byPosition:
			return param + " has moved"
		}
		byPosition = byPosition && !strings.HasPrefix(param, "*")
	}
	for _, param := range now {
		required := !strings.HasSuffix(param, "=") && !strings.HasPrefix(param, "*")
		if len(old) > 0 && required && !slices.Contains(old, param) {
			return param + " is new, and required"
		}
	}
	return ""
}

// Each file is what vocabulary gave in one release, and never changes.
func TestEveryReleasedNameRemains(t *testing.T) {
	names := vocabulary(t)
	for _, release := range testenv.Releases {
		listing, err := os.ReadFile("testdata/" + release + "-names.txt")
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(listing)) {
			fields := strings.Fields(line)
			now, ok := names[fields[0]]
			if !ok {
				t.Errorf("%s of %s is missing", fields[0], release)
			} else if why := breaks(fields[1:], now); why != "" {
				t.Errorf("%s of %s: %s", fields[0], release, why)
			}
		}
	}
}

func TestBreakingChangesOfParametersAreFound(t *testing.T) {
	for now, broken := range map[string]bool{
		"() a b= **rest":         false,
		"() a= b= c= **keywords": false,
		"() a b **rest":          true,
		"() b= a **rest":         true,
		"() a c= b= **rest":      true,
		"() a b= c **rest":       true,
		"() a **rest":            true,
		"() a b=":                true,
		"":                       true,
	} {
		if why := breaks(strings.Fields("() a b= **rest"), strings.Fields(now)); (why != "") != broken {
			t.Errorf("%q: got %q", now, why)
		}
	}
}
