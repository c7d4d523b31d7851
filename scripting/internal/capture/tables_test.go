package capture_test

import (
	"strings"
	"testing"

	"luciola/scripting/internal/solving"
)

func TestTablesAreWrittenAsTheirValues(t *testing.T) {
	const (
		numbers = `0, -7, 9223372036854775807, -0.0, 2.0, 0.1, 1e-07, 1.5e+300, None, True, False`
		tuples  = `(), (1,), (1, (2.5, 3)), float("inf"), float("-inf"), float("nan")`
	)
	for table, statement := range map[string]string{
		"[" + numbers + ", " + tuples + "]":                 "D.extend(#)",
		"(" + numbers + ", " + tuples + ")":                 "D = #",
		"((" + numbers + "),)":                              "D = #",
		"{(0, 1): 2.5, 3: (4,), None: -0.0, 0.5: (), 9: 1}": "D.update(#)",
		// These are no tables, for the sake of one value.
		"[" + numbers + ", 9223372036854775808]": "D.extend(#)",
		"[" + numbers + ", ((((((1,),),),),),)]": "D.extend(#)",
	} {
		cell := "D = " + table + "\ndef f(t, T): return hash(repr(D))"
		code := capture(t, cell)
		if want := strings.ReplaceAll(statement, "#", table); !strings.Contains(code.Text, "\n"+want+"\n") {
			t.Errorf("%s is not in\n%s", want, code.Text)
		}
		original, err := schedule(t, cell).Bind(t.Context())
		want := trace(t, original, err)
		revived, err := solving.Linker(false)(t.Context(), code)
		if trace(t, revived, err) != want {
			t.Errorf("the copy of %s differs", table)
		}
	}
}

func TestDamagedTablesAreRefused(t *testing.T) {
	code := capture(t, "D = list(range(100, 120))\ndef f(t, T): return D[0]")
	for _, damage := range []string{"1 1", "1e", "--", "(1", "1: 2", ""} {
		damaged := code
		damaged.Text = strings.Replace(code.Text, "105", damage, 1)
		if _, err := solving.Linker(false)(t.Context(), damaged); err == nil {
			t.Errorf("a table with %q was accepted", damage)
		}
	}
}
