package compiler_test

import (
	"cmp"
	"context"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/compiler"
	"luciola/scripting/internal/compiler/machine"
	"luciola/solver"
	"luciola/solver/tsp"
)

func TestCases(t *testing.T) {
	source, err := os.ReadFile("testdata/cases.star")
	if err != nil {
		t.Fatal(err)
	}
	warmUp(t, 3)
	helpers := parse(t, prelude)
	for text := range strings.SplitSeq(string(source), "\n---\n") {
		_, ending, _ := strings.Cut(text, "# ends: ")
		ending, _, _ = strings.Cut(ending, "\n")
		program := parse(t, text)
		want := load(compiler.Off(t.Context()), t, helpers, program).outcome(1, true)
		got := load(t.Context(), t, helpers, program).outcome(2, true)
		if strings.Contains(ending, "recursion is more") {
			// The interpreter looks at the depth only now and then, so it may be a call or two further on.
			want, got = withoutFrames(want), withoutFrames(got)
		}
		if got != want {
			t.Errorf("%s\n%s", text, firstDifference(got, want))
		}
		if first, _, _ := strings.Cut(
			want, "\n",
		); ending == "digest" == strings.HasPrefix(first, "error") ||
			ending != "digest" && !strings.Contains(first, ending) {
			t.Errorf("%s\nends with %s", text, first)
		}
	}
}

func withoutFrames(outcome string) string {
	var kept strings.Builder
	for line := range strings.Lines(outcome) {
		if !strings.HasPrefix(line, "  at ") {
			kept.WriteString(line)
		}
	}
	return kept.String()
}

func (s *script) solve(settings solver.Settings, workers int, names ...string) (*solver.Result, error) {
	var pipeline solver.Pipeline
	for _, name := range names {
		pipeline = append(pipeline, s.mutation(name))
	}
	instance, _ := tsp.Uniform(30, 1)
	return solver.Solve(s.ctx, instance, pipeline, solver.Options{Settings: settings, Workers: workers})
}

func TestEndlessFunctionsStopAtTheTimeLimit(t *testing.T) {
	for _, body := range []string{
		"while True: pass",
		"while True: n = {'a': 1}['a']",
		"for i in range(1 << 62): n = i * 0.5",
		"while True: sorted(range(300000), key = abs)",
		"def spin(n): return spin(n - 1) + spin(n - 1) if n else 0\n    spin(80)",
	} {
		s := load(t.Context(), t, parse(t, "def operator(tour, ctx):\n    "+body))
		run, err := s.solve(solver.Settings{Time: 30 * time.Millisecond}, 2, "operator")
		if err != nil || run.Stop != solver.StopTime {
			t.Errorf("%s: got %v", body, err)
		}
	}
}

// Machine code writes pointers into frames, which is safe only while those are on the stack.
func TestFramesAreOnTheStack(t *testing.T) {
	for _, variables := range []int{1, 40, 200} {
		source := "def operator(tour, ctx):\n"
		for i := range variables {
			source += "    x" + strings.Repeat("x", i) + " = ctx.dist(tour[0], tour[1])\n"
		}
		s := load(t.Context(), t, parse(t, source+"    return tour"))
		const calls = 100 * 100
		allocations := testing.AllocsPerRun(1, func() {
			if _, err := s.solve(solver.Settings{Population: 100, Iterations: 100}, 1, "operator"); err != nil {
				t.Fatal(err)
			}
		})
		if allocations > calls/2 {
			t.Errorf("%d calls with %d variables make %v allocations", calls, variables, allocations)
		}
	}
}

// While the collector runs all the time, machine code moves the only pointers to some lists about.
func TestCollectorKeepsWhatMachineCodeHolds(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	go func() {
		for ctx.Err() == nil {
			runtime.GC()
		}
	}()
	s := load(t.Context(), t, parse(t, `
def operator(tour, ctx):
    rows = [[k] * 9 for k in range(40)]
    for turn in range(400):
        k = turn % 40
        held = rows[k]
        rows[k] = None
        other = [-1] * 9
        for _ in range(20):
            held, other = other, held
        assert sum(held) == 9 * k
        rows[k] = list(held)
    return tour`))
	if _, err := s.solve(solver.Settings{Population: 10, Iterations: 20}, 2, "operator"); err != nil {
		t.Error(err)
	}
}

func TestWhichFunctionsWorkersShare(t *testing.T) {
	const globals = "ROWS, COUNT = [[1.0, 2.0], [3.0]], [0]\ndef bump(items): items.append(1)\ndef deep(items, n): return deep(items, n - 1) if n else items\n"
	for _, c := range []struct {
		body, other string
		shared      bool
	}{
		{body: "tour.swap(0, 1)", shared: true},
		{body: "ctx.memory.setdefault('seen', []).append(ROWS[0][1])", shared: true},
		{body: "own = [[x * 2 for x in row] for row in ROWS]; own[0][0] += 1; bump(own[1])", shared: true},
		{body: "ctx.note('x', ctx.shared.get('x', 0) + ctx.best.length)", shared: true},
		{body: "sorted(tour, key = lambda c: ctx.dist(0, c), reverse = ctx.t > 1)", shared: true},
		{body: "ctx.memory['n'] = ctx.t", other: "ctx.shared['n'] = ctx.t", shared: true},
		{body: "w = ctx.shared.get('w', 0.5); ctx.memory.setdefault('v', []).append(1)", shared: true},
		{body: "least = min(ROWS[0]); own = [[0]]; own[0].append(1)", shared: true},
		{body: "sorted(map(abs, tour), key = ctx.best.index)", shared: true},
		{body: "'%s %s' % (str(ROWS).upper(), f'{ctx.t:>3}'); stats.mean(ROWS[0]); CITIES.dist(0, 1)", shared: true},
		{body: "map(items = tour, function = lambda city: city + 1)", shared: true},
		{body: "map(items = ROWS, function = ctx.rand.shuffle)"},
		{body: "assert ctx.t < 9, OPEN(len, ROWS)"},
		{body: "'{0[0].length}'.format([ctx.shared.get('elite', tour)])"},
		{body: "getattr(COUNT, 'append')(1)"},
		{body: "args = [COUNT]; ctx.rand.shuffle(*args)"},
		{body: "ctx.rand.shuffle(**{'items': COUNT})"},
		{body: "map(COUNT.append, tour)"},
		{body: "map(ctx.rand.shuffle, ROWS)"},
		{body: "sorted(tour, key = ctx.shared.get('elite', tour).index)"},
		{body: "sum([ROWS, []], [])[0].append(1)"},
		{body: "max(ROWS).append(1)"},
		{body: "ctx.rand.choice([ROWS])[0].append(1)"},
		{body: "{}.get(0, COUNT).append(1)"},
		{body: "box = [[[ROWS]]]; box[0][0][0][0].append(1)"},
		{body: "either = [[ROWS]] if ctx.t else ROWS; either[0][0][0].append(1)"},
		{body: "COUNT[0] += 1"},
		{body: "bump(ROWS[1])"},
		{body: "bump(deep(COUNT, 3))"},
		{body: "own = list(ROWS); own[0].append(1)"},
		{body: "[row.append(1) for row in ROWS]"},
		{body: "map(bump, ROWS)"},
		{body: "x = ROWS[0]; x += [1]"},
		{body: "ctx.rand.shuffle(ROWS[0])"},
		{body: "ctx.shared['n'] = 1"},
		{body: "print(1)"},
		{body: "ctx.apply(STEP, tour)"},
		{body: "ctx.memory.get('rows', []).append(1)", other: "ctx.memory['rows'] = COUNT"},
		{body: "ctx.memory.get('own', []).append(1)", other: "ctx.memory['own'] = ctx.shared.setdefault('own', [])"},
	} {
		source := globals + "def operator(tour, ctx):\n    " + c.body + "\n    return tour\n" +
			"def other(tour, ctx):\n    " + cmp.Or(c.other, "pass") + "\n    return tour\n"
		s := load(t.Context(), t, parse(t, source))
		functions := []starlark.Callable{
			s.globals["operator"].(starlark.Callable),
			s.globals["other"].(starlark.Callable),
		}
		if verdict := compiler.Explain(s.thread(), functions)[0]; (verdict.Serial == "") != c.shared {
			t.Errorf("%s beside %q: got %q", c.body, c.other, verdict.Serial)
		}
		_, err := s.solve(solver.Settings{Population: 4, Iterations: 2}, 2, "other", "operator")
		if err != nil || s.forked != c.shared {
			t.Errorf("%s: forked is %v: %v", c.body, s.forked, err)
		}
	}
}

func TestExplainNamesAFunctionThatIsTooLarge(t *testing.T) {
	source := "def operator(tour, ctx):\n"
	for i := range 300 {
		source += "    x" + strings.Repeat("x", i) + " = ctx.t\n"
	}
	s := load(t.Context(), t, parse(t, source))
	if compiler.Explain(s.thread(), []starlark.Callable{s.globals["operator"].(starlark.Callable)})[0].NoMachineCode == nil {
		t.Error("it is said to have machine code")
	}
}

func TestAFunctionIsCompiledOnceForEachShape(t *testing.T) {
	program := parse(t, "def operator(tour, ctx):\n    tour.swap(0, int(K))\n    return tour")
	before := machine.Compilations.Load()
	for _, k := range []starlark.Value{starlark.MakeInt(1), starlark.MakeInt(2), starlark.Float(2), starlark.MakeInt(3)} {
		s := load(t.Context(), t, program)
		s.globals["K"] = k
		if _, err := s.solve(solver.Settings{Population: 2, Iterations: 2}, 1, "operator"); err != nil {
			t.Fatal(err)
		}
	}
	if compiled := machine.Compilations.Load() - before; compiled != 2 {
		t.Errorf("compiled %d times, want once for an int and once for a float", compiled)
	}
}
