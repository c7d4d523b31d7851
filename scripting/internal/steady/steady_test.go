package steady_test

import (
	"testing"

	"go.starlark.net/starlark"

	"luciola/scripting"
	"luciola/scripting/internal/scripttest"
	"luciola/scripting/internal/steady"
)

// isSteady reports whether D is proved not to change in a run that reads it, and also calls g.
func isSteady(t *testing.T, source string) bool {
	s := scripttest.New(t, scripting.Options{})
	s.Run("D = [[1.5, 2], {(0, 1): 3}]\nlog = []\ndef f(): return D[0][0]\n" + source)
	f, _ := s.Get("f")
	g, _ := s.Get("g")
	values, ok := steady.New(f.(starlark.Callable), g.(starlark.Callable)).Changeable(f.(starlark.Callable))
	return ok && len(values) == 0
}

func TestReadsLeaveATableSteady(t *testing.T) {
	for _, source := range []string{
		"def g(): log.append(math.sqrt(D[0][1]) + len(D[0]))",
		"def g():\n  row = D[0]\n  return [x for x in row if 1 in (row)]",
		"def g():\n  for row in D: log.append(row[0])",
		"def g(own = D): return own[1].get((0, 1), 0)",
		"def make(table): return lambda: table[0][0]\ng = make(D)",
		"B = uniform(5, 1)\ndef g(): return f() + B.dist(0, 1)",
	} {
		if !isSteady(t, source) {
			t.Errorf("D is not steady beside\n%s", source)
		}
	}
}

func TestAnyDoubtCountsAsAChange(t *testing.T) {
	for _, source := range []string{
		"def g(): D[0][0] = 1",
		"def g(): D[0][0] += 1",
		"def g(): x, (y, D[0][0]) = 1, (2, 3)",
		"def g(): D[0][0], *x = 1, 2",
		"def g(): D[0][:1] = [1]",
		"def g(): D[0].pop()",
		"def g(): return D[0]",
		"def g(): log.append(D[0])",
		"def g():\n  for D[0][0] in [1]: pass",
		"def g():\n  row = D[0]\n  row += [1]",
		"def g():\n  row = D[0]\n  other = row\n  return lambda: other.pop()",
		"def g():\n  a, b = D\n  a.pop()",
		"def g(): return [row.pop() for row in D]",
		"def g(a, *b, own = D): own.pop()",
		"def g(): return lambda own = D: own.pop()",
		"def make(table): return lambda: table.pop()\ng = make(D)",
		"def len(x): x.pop()\ndef g(): len(D)",
		"row = D[0]\ndef g(): row.pop()",
		"pop = D[0].pop\ndef g(): pop()",
		"held = ([lambda: D.pop()],)\ndef g(): held[0][0]()",
		"held = {lambda: D.pop(): 1}\ndef g(): [k() for k in held]",
		"step = mutation(lambda t, ctx: D.pop())\ndef g(ctx): ctx.apply(step)",
		"D.append(D)\ndef g(): pass",
	} {
		if isSteady(t, source) {
			t.Errorf("D is steady beside\n%s", source)
		}
	}
}
