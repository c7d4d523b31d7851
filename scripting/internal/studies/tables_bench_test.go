//go:build linux

package studies_test

import (
	"encoding/json"
	"fmt"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"luciola/scripting"
	"luciola/scripting/display"
)

// A tableForm is a way to keep a table D of n by n numbers, and to read it at a and b.
type tableForm struct {
	name, make, read string
	// slack is how many times the target a run may take. Dicts miss it: see docs/performance.md.
	slack time.Duration
}

var tableForms = []tableForm{
	{"floats", "[[d(i, j) for j in R] for i in R]", "D[a][b]", 1},
	{"ints", "[[int(d(i, j)) for j in R] for i in R]", "D[a][b]", 1},
	{"infinities", "[[d(i, j) if i != j else math.inf for j in R] for i in R]", "D[a][b]", 1},
	{"tuples", "tuple([tuple([d(i, j) for j in R]) for i in R])", "D[a][b]", 1},
	{"flat", "[d(i, j) for i in R for j in R]", "D[a * n + b]", 1},
	{"dicts", "{i: {j: d(i, j) for j in R} for i in R}", "D[a][b]", 3},
}

// script makes the table, and functions that read it. A table of each size and form has numbers of its own.
func (f tableForm) script(n, seed int) string {
	return fmt.Sprintf(`
n = %d
R, B = range(n), uniform(30, 1)
def d(i, j): return math.sqrt(1000.5 * i * i + 77777 * j + %d)
D = %s
def nudge(t, ctx, limit = 9000):
    i, j = ctx.rand.int(30), ctx.rand.int(30)
    a, b = t[i], t[j]
    if %[4]s < limit: t.reverse(i, j)
    return t
def closed(D, limit):
    def f(t, ctx):
        a, b = t[1], t[2]
        if %[4]s < limit: t.reverse(1, ctx.rand.int(30))
        return t
    return f
def given(t, ctx, D = D):
    a, b = t[1], t[2]
    if %[4]s < 9000: t.reverse(1, ctx.rand.int(30))
    return t
def rate(t, T):
    a, b = t %% 30, 0
    return min(9000, %[4]s)
seen = []
def look(state):
    a, b = state.t %% 30, 1
    seen.append(%[4]s)
def make(limit): return mutation(closed(D, limit))
short = dict(population = 2, iterations = 100)
`, n, 1000*seed, f.make, f.read)
}

// recording is a front end that keeps records, as the kernel does.
type recording struct{ display.Sink }

func (recording) Record(json.RawMessage) {}

// unrecorded is one that keeps none, as the terminal.
type unrecorded struct{ display.Discard }

func (unrecorded) DropsRecords() {}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // the arguments are valid
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// A tableUse is a cell that makes some runs.
type tableUse struct {
	name, cell string
	runs       int
	records    bool
	// slack is as in a tableForm, for a cell that writes the table's text or reads it.
	slack time.Duration
}

var tableUses = []tableUse{
	{name: "solve", cell: "solve(B, mutation(nudge), **short)", runs: 1},
	{name: "closure", cell: "solve(B, make(9000), **short)", runs: 1},
	{name: "default", cell: "solve(B, mutation(given), **short)", runs: 1},
	{name: "schedule", cell: "solve(B, [mutation(nudge), mutation(nudge, limit = rate)], **short)", runs: 1},
	{name: "callback", cell: "solve(B, mutation(nudge), callback = look, **short)", runs: 1},
	{name: "first-record", cell: "solve(B, mutation(nudge), **short)", runs: 1, records: true, slack: 3},
	{name: "record", cell: "solve(B, mutation(nudge), **short)", runs: 1, records: true},
	{name: "first-sweep", cell: "sweep(mutation(nudge), B, seeds = 2, store = 'a.db', **short)", runs: 1, slack: 8},
	{name: "sweep", cell: "sweep(mutation(nudge), B, seeds = 8, store = None, **short)", runs: 8, records: true},
	{name: "stored", cell: "sweep(mutation(nudge), B, seeds = 10, store = 'a.db', **short)", runs: 8},
	{name: "reused", cell: "sweep(mutation(nudge), B, seeds = 10, store = 'a.db', **short)", runs: 10},
	{name: "grid", cell: "sweep(make, B, grid = {'limit': [1, 2]}, seeds = 4, store = None, **short)", runs: 8},
	{name: "tune", cell: "tune(make, {'limit': (1, 9000)}, B, budget = 60, seeds = 2, store = None, **short)", runs: 60},
}

// costs returns the CPU time of each run of each use.
func (f tableForm) costs(b *testing.B, n, seed int) []time.Duration {
	session := scripting.New(scripting.Options{Dir: b.TempDir()})
	run := func(cell string, sink display.Sink) time.Duration {
		runtime.GC()
		before := cpuTime()
		source := scripting.Cell{Name: "cell", Source: cell + "\nNone"}
		if _, err := session.Execute(b.Context(), source, sink); err != nil {
			b.Fatal(err)
		}
		return cpuTime() - before
	}
	run(f.script(n, seed), unrecorded{})
	var costs []time.Duration
	for _, use := range tableUses {
		var sink display.Sink = unrecorded{}
		if use.records {
			sink = recording{display.Discard{}}
		}
		costs = append(costs, run(use.cell, sink)/time.Duration(use.runs))
	}
	return costs
}

// BenchmarkLargeTable reports the milliseconds of CPU time that a table of a million numbers adds to a run.
func BenchmarkLargeTable(b *testing.B) {
	const target = 100 * time.Millisecond
	for i, form := range tableForms {
		b.Run(form.name, func(b *testing.B) {
			for seed := i; b.Loop(); seed += len(tableForms) {
				small, large := form.costs(b, 30, seed), form.costs(b, 1000, seed)
				var figures []string
				for k, use := range tableUses {
					added := large[k] - small[k]
					figures = append(figures, fmt.Sprint(use.name, " ", added.Milliseconds()))
					if added > target*form.slack*max(use.slack, 1) {
						b.Fail()
					}
				}
				b.Log(strings.Join(figures, ", "))
			}
		})
	}
}
