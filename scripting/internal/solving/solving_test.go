package solving_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"luciola/scripting"
	"luciola/scripting/display"
	"luciola/scripting/internal/compiler"
	"luciola/scripting/internal/compiler/machine"
	"luciola/scripting/internal/scripttest"
)

func TestScripts(t *testing.T) { scripttest.Run(t, "testdata/*.star") }

// interrupter cancels a cell as soon as it reports progress.
type interrupter struct {
	display.Discard
	cancel  context.CancelFunc
	picture string
}

func (i *interrupter) Progress(p display.Progress) {
	if !p.Done {
		i.picture = p.Picture()
		i.cancel()
	}
}

func TestInterruptEndsTheCellAndKeepsTheRun(t *testing.T) {
	for _, call := range []string{"run = solve(%s)\nafter = 1", "[solve(%s) for _ in range(9)]", "solve(%s)"} {
		session := scripttest.New(t, scripting.Options{})
		ctx, cancel := context.WithCancel(t.Context())
		sink := &interrupter{cancel: cancel}
		source := strings.Replace(call, "%s", `instance("oliver30"), presets.ifa(), iterations = 1e12`, 1)
		_, err := session.Execute(ctx, scripting.Cell{Name: "cell", Source: source}, sink)
		if failure, ok := errors.AsType[*scripting.Error](err); !ok || !failure.Interrupted() {
			t.Errorf("%s: got %v", call, err)
		}
		if _, ran := session.Get("after"); ran || !strings.Contains(sink.picture, "<img") {
			t.Errorf("%s: the cell went on, or showed no picture", call)
		}
		session.Run(`assert.eq(last_run().stop, "cancelled")`)
		if strings.HasPrefix(call, "run") {
			session.Run(`assert.eq(run, last_run())`)
		}
	}
}

func TestPipelinePrintsAsItsSource(t *testing.T) {
	session := scripttest.New(t, scripting.Options{})
	session.Run(`p = presets.ifa(weight = piecewise([(0, 1), (1, 0.5)])) + one_of([swap(), every(2, given_start([0, 1]))]) + solve(uniform(9, 1)).pipeline`)
	p, _ := session.Get("p")
	session.Run("assert.eq(p, " + p.String() + ")")
}

func TestValuesDisplay(t *testing.T) {
	session := scripttest.New(t, scripting.Options{})
	for source, want := range map[string]string{
		`solve(instance("oliver30"), presets.ifa(), iterations = 5)`: "<img",
		`logarithmic()`:                "<img",
		`schedule(lambda t, T: t / T)`: "<img",
		`presets.ifa(alpha = 0.125)`:   "0.125",
	} {
		if bundle := session.Run(source); !strings.Contains(bundle.HTML, want) || bundle.Text == "" {
			t.Errorf("%s displays as %.200q", source, bundle.HTML)
		}
	}
}

// BenchmarkSchedule shows that a Starlark schedule costs a run no more than a built-in one.
func BenchmarkSchedule(b *testing.B) {
	for _, weight := range [][2]string{
		{"built-in", "logarithmic()"},
		{"starlark", "lambda t, T: 0.9 - (0.9 - 0.4) * math.log(t) / math.log(T)"},
	} {
		b.Run(weight[0], func(b *testing.B) {
			session := scripttest.New(b, scripting.Options{Workers: 1})
			session.Set("n", starlark.MakeInt(100))
			for b.Loop() {
				session.Run("run = solve(uniform(n, 1), presets.ifa(weight = " + weight[1] + ", inversions = 1))")
			}
		})
	}
}

func TestScriptsMeanTheSameInterpreted(t *testing.T) {
	t.Setenv(compiler.Switch, "0")
	scripttest.Run(t, "testdata/o*.star")
}

func TestASweepCompilesEachFunctionOnce(t *testing.T) {
	session, before := scripttest.New(t, scripting.Options{}), machine.Compilations.Load()
	session.Run(`
def nudge(tour, ctx, reach):
    tour.swap(0, ctx.rand.int(reach))
    return tour
def variant(reach):
    return pipeline(mutation(nudge, reach = reach), firefly(weight = adaptive(lambda state: state.diversity)))
study = sweep(variant, [uniform(9, 1)], seeds = 500, grid = {"reach": [3, 5]}, population = 2, iterations = 2)
assert.eq(len([run for run in study.runs if run.error == None]), 1000)`)
	if compiled := machine.Compilations.Load() - before; compiled != 2 {
		t.Errorf("two functions were compiled %d times", compiled)
	}
}

// An impatient user interrupts a cell at its first word.
type impatient struct {
	display.Discard
	cancel context.CancelFunc
}

func (i impatient) Stdout(string) { i.cancel() }

func TestInterruptNamesTheLineOfAStuckFunction(t *testing.T) {
	for _, arguments := range []string{
		"mutation(stuck)", "mutation(stuck), compile = False", "swap(), callback = stuck",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		source := "def stuck(a, b = None):\n  print()\n  while True: pass\nsolve(uniform(9, 1), " + arguments + ")"
		_, err := scripting.New(scripting.Options{}).Execute(ctx, scripting.Cell{Name: "cell", Source: source},
			impatient{cancel: cancel})
		failure, ok := errors.AsType[*scripting.Error](err)
		if !ok || failure.Line != 3 || !strings.Contains(failure.Traceback[1], "solve(") {
			t.Errorf("%s: got %#v", arguments, err)
		}
	}
}
