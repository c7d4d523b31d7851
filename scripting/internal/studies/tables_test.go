package studies_test

import (
	"math/rand/v2"
	"testing"

	"go.starlark.net/starlark"

	"luciola/scripting"
	"luciola/scripting/internal/capture"
	"luciola/scripting/internal/scripttest"
)

// The counts belong to the process, so this test must not be parallel.
func TestATableIsPreparedOnce(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Set("salt", starlark.Float(rand.Float64()))
	s.Run(`
D = [[salt + i + j / 7 for j in range(30)] for i in range(30)]
B, short = uniform(30, 1), dict(population = 2, iterations = 3)
def make(limit):
    def f(t, ctx):
        if D[t[0]][t[1]] < limit: t.reverse(1, ctx.rand.int(30))
        return t
    return mutation(f)`)
	written, read := capture.TablesWritten.Load(), capture.TablesRead.Load()
	s.Run(`
solve(B, make(5), **short)
study = sweep(make, B, grid = {"limit": [5, 20]}, seeds = 4, workers = 3, **short)
tune(make, {"limit": (1, 30)}, B, budget = 60, seeds = 2, store = None, **short)
assert.eq(study.runs[0].tour, solve(B, make(5), **short).tour)`)
	if w, r := capture.TablesWritten.Load()-written, capture.TablesRead.Load()-read; w != 30 || r != 30 {
		t.Errorf("30 rows were written %d times and read %d times", w, r)
	}
	s.Run(`
D[7][7] = -salt
sweep(make, B, grid = {"limit": [5]}, seeds = 1, **short)`)
	if w, r := capture.TablesWritten.Load()-written, capture.TablesRead.Load()-read; w != 31 || r != 31 {
		t.Errorf("after a change to one row, they were written %d times and read %d times", w, r)
	}
}

func TestEachRunHasItsOwnTables(t *testing.T) {
	scripttest.New(t, scripting.Options{}).Run(`
rows = [[0.0] * 20, [0.0] * 20]
dicts = [{(i, 1): 0.0 for i in range(20)} for _ in range(2)]
def move(d): d[0, 1] = d.pop((0, 1))
def check(change):
    def f(t, ctx):
        if not ctx.shared:
            ctx.shared["begun"] = True
            if repr([rows, dicts]) != fresh: fail("another run has changed the tables")
            change()
            if repr([rows[1], dicts[1]]) != others: fail("equal tables have become one")
        return t
    fresh, others = repr([rows, dicts]), repr([rows[1], dicts[1]])
    study = sweep(mutation(f), uniform(9, 1), seeds = 8, workers = 2, store = None, population = 2, iterations = 2)
    assert.eq([run.error for run in study.runs], [None] * 8)
check(lambda: None)
check(lambda: rows[0].reverse() or rows[0].append(1))
check(lambda: dicts[0].update({(3, 1): -0.0}))
check(lambda: dicts[0].update({5: 5}))
check(lambda: move(dicts[0]))
check(lambda: dicts[0].clear())`)
}

func TestCallbacksSeeChangesBesideASteadyTable(t *testing.T) {
	scripttest.New(t, scripting.Options{}).Run(`
def trace(compile):
    D, sums, steps, seen = [[i + j for j in range(150)] for i in range(150)], [[0]], [[1]], []
    def f(t, ctx):
        sums[0][0] += D[steps[0][0]][2]
        return t
    def look(state):
        seen.append(sums[0][0] + D[1][0])
        steps[0][0] = state.t + 1
    solve(uniform(9, 1), mutation(f), callback = look, population = 1, iterations = 3, compile = compile)
    return seen
assert.eq(trace(True), [4, 8, 13])
assert.eq(trace(False), [4, 8, 13])`)
}
