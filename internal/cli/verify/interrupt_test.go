package verify_test

import (
	"context"
	"strings"
	"testing"

	"luciola/internal/cli/verify"
	"luciola/internal/notebook/batch"
	"luciola/internal/notebook/ipynb"
	"luciola/internal/notebook/outputs"
	"luciola/scripting"
	"luciola/scripting/display"
)

// An impatient user interrupts a cell at its first word.
type impatient struct {
	*outputs.Collector
	interrupt context.CancelFunc
}

func (i impatient) Progress(display.Progress) {}

func (i impatient) Stdout(text string) {
	if i.Collector.Stdout(text); text == "now\n" {
		i.interrupt()
	}
}

// attended executes cells as a person in Jupyter does, who goes on after errors.
func attended(t *testing.T, sources ...string) *verify.Report {
	session := scripting.New(scripting.Options{})
	defer session.Close()
	doc := &batch.Document{Notebook: &ipynb.Notebook{}}
	for i, source := range sources {
		cell := ipynb.Cell{Type: ipynb.Code, Source: ipynb.Text(source), Count: i + 1}
		ctx, interrupt := context.WithCancel(t.Context())
		user := impatient{outputs.NewCollector(cell.Append), interrupt}
		result, err := session.Execute(ctx, scripting.Cell{Name: "In", Source: source}, user)
		interrupt()
		for _, output := range user.Finish(outputs.Ending{Count: cell.Count, Result: result, Err: err}) {
			cell.Append(output)
		}
		doc.Notebook.Cells = append(doc.Notebook.Cells, cell)
	}
	report, err := verify.Verify(t.Context(), doc, verify.Options{Dir: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestInterruptedRunIsReplayed(t *testing.T) {
	report := attended(t,
		"def watch(state):\n    if state.iteration == 9:\n        print('now')",
		"run = solve(uniform(30), presets.ifa(), population = 6, iterations = 1000000000, callback = watch)\nprint('never')",
		"fail('a slip')",
		"print(run.stop, run.length)")
	if report.Err() != nil || len(report.Cells) != 4 {
		t.Error(report)
	}
}

// counting has functions that count their calls, and ask for the interrupt in the middle of one.
const counting = `
calls = []
def count():
    calls.append(len(calls))
    if len(calls) == 45:
        print("now")
        for _ in range(3000):
            calls.append(0)
        print("still here")
def mutate(tour, ctx):
    count()
    return tour
def cross(a, b, ctx):
    count()
    return b
def plain(t, T):
    count()
    return 0.5
def pure(tour, ctx):
    tour.swap(0, ctx.rand.int(ctx.n))
    return tour
budget = dict(population = 10, iterations = 1000000)`

func TestWhatAnInterruptedRunChangedIsRepeated(t *testing.T) {
	for _, arguments := range []string{
		"mutation(mutate)",
		"mutation(mutate), compile = False",
		"crossover(cross)",
		"pipeline(custom_start(lambda ctx: count() or list(range(ctx.n))), swap()), population = 50, iterations = 9",
		"swarm_step(lambda swarm, ctx: count())",
		"mutation(pure, accept = lambda delta, ctx: not count()), workers = 1",
		"firefly(weight = plain)",
		"firefly(weight = adaptive(lambda state: plain(0, 0), each = True))",
		"swap(), callback = lambda state: count()",
	} {
		if !strings.Contains(arguments, "population") {
			arguments += ", **budget"
		}
		report := attended(t, counting, "solve(uniform(30), "+arguments+")",
			"assert len(calls) >= 3045\nprint(len(calls), solve(uniform(9), mutation(mutate), iterations = 1).digest)")
		if report.Err() != nil || report.Cells[2].Runs != 1 {
			t.Errorf("%s:\n%s", arguments, report)
		}
	}
}

func TestACallWithoutEndIsEndedAndNamed(t *testing.T) {
	report := attended(t,
		"count = [0]\ndef endless(tour, ctx):\n    print('now')\n    while True:\n        count[0] += 1",
		"solve(uniform(9), mutation(endless))",
		"print(count)")
	if report.Cells[2].Identical() || strings.Count(report.String(), "unfinished call: in cell 2, ") != 2 {
		t.Error(report)
	}
}

func TestInterruptedLoopIsNotRepeated(t *testing.T) {
	report := attended(t, "print('now')\nwhile True:\n    pass", "solve(uniform(9), presets.ifa(), iterations = 1)")
	if text := report.String(); !strings.Contains(text, "interrupted outside a run") || !report.Cells[1].Identical() {
		t.Error(text)
	}
}
