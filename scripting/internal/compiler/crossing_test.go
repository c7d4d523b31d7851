package compiler_test

import (
	"runtime/debug"
	"strings"
	"testing"

	"luciola/scripting/internal/compiler"
	"luciola/solver"
)

// Each of these is proved to be safe on all workers, and then needs more of the interpreter than its operands.
// Under the race detector, this shows that the workers keep out of each other's way.
func TestWorkersCanLeaveCompiledCode(t *testing.T) {
	for body, ending := range map[string]string{
		"sorted(tour, key = lambda city: -city, reverse = 1)":                     "got int, want bool",
		"sorted(tour, key = helper, reverse = 1 if ctx.t > 3 else True)":          "got int, want bool",
		"max(tour, key = lambda city: city, typo = 1)":                            "typo",
		"ctx.note('x', hash(str([lambda: 1, helper, MOVES, ROWS])))":              "",
		"ctx.note('x', len(str(mutation(lambda tour, ctx: tour))))":               "",
		"ctx.note('x', len(str(mutation(helper))) + stats.mean(ROWS[0]))":         "",
		"ctx.note('x', len(json.encode([ctx.memory, ctx.t])))":                    "",
		"ctx.memory['f'] = lambda: 1; ctx.note('x', len('%s' % [ctx.memory]))":    "",
		"ctx.note('x', sum(map(lambda c: c, items = tour)) + len(str(ctx.dist)))": "",
	} {
		program := parse(t, prelude+"def operator(tour, ctx):\n    "+body+"\n    return tour")
		settings := solver.Settings{Population: 16, Iterations: 20}
		want, wantErr := load(compiler.Off(t.Context()), t, program).solve(settings, 1, "operator")
		s := load(t.Context(), t, program)
		got, err := s.solve(settings, 4, "operator")
		switch {
		case !s.forked:
			t.Errorf("%s ran on one worker", body)
		case ending != "" && (err == nil || err.Error() != wantErr.Error() || !strings.Contains(err.Error(), ending)):
			t.Errorf("%s: got %v, want %v", body, err, wantErr)
		case ending == "" && (err != nil || wantErr != nil || got.Digest() != want.Digest()):
			t.Errorf("%s: the runs differ: %v, %v", body, err, wantErr)
		}
	}
}

// With a small stack, a value need not be very deep to overflow a copy that recurses.
func TestDeepValuesCross(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(4 << 20))
	for _, shape := range []struct{ wrap, unwrap string }{
		{"(k, x)", "x[1]"}, {"[x]", "x[0]"}, {"{0: x}", "x[0]"}, {"frozenset([x])", "list(x)[0]"},
		{"[(x, k)]", "x[0][0]"}, {"{0: x}.get", "x(0)"},
	} {
		source := `
def deep():
    x = None
    for k in range(30000): x = ` + shape.wrap + `
    return x
def depth(x):
    levels = 0
    while x != None: x, levels = ` + shape.unwrap + `, levels + 1
    return levels
GIVEN, LOG = deep(), []
def operator(tour, ctx):
    LOG.extend([deep(), depth(GIVEN), OPEN(depth, deep()), depth(OPEN(deep))])
    return tour
def wrong(tour, ctx): return deep()
`
		s := load(t.Context(), t, parse(t, source))
		settings := solver.Settings{Population: 1, Iterations: 1}
		if _, err := s.solve(settings, 1, "operator"); err != nil {
			t.Fatal(err)
		}
		if _, err := parse(t, "assert [depth(LOG[0])] + LOG[1:] == [30000] * 4").Run(s.thread(), s.env); err != nil {
			t.Errorf("%s: %v", shape.wrap, err)
		}
		if _, err := s.solve(settings, 1, "wrong"); err == nil || !strings.Contains(err.Error(), "must return") {
			t.Errorf("%s: got %v", shape.wrap, err)
		}
	}
}

func TestAnInnerRunPaysForItself(t *testing.T) {
	program := parse(t, `
def operator(tour, ctx):
    changed = tour.copy()
    changed.swap(0, 1)
    def move(inner, c):
        for k in range(1000): inner.reverse_delta(1, 3)
        c.dist(0, 1)
        c.memory["calls"] = c.memory.get("calls", 0) + 1
        c.note("calls", c.memory["calls"])
        ctx.dist(0, 1)
        changed.length
        return inner
    for compiled in [True, False]:
        run = solve(CITIES, mutation(move), population = 1, iterations = 3, compile = compiled)
        assert (run.evaluations, run.lookups, run.notes["calls"][-1]) == (3001, 3, 3), (run.evaluations, run.lookups, run.notes)
    tour.swap_delta(0, 1)
    return tour`)
	for _, s := range []*script{load(t.Context(), t, program), load(compiler.Off(t.Context()), t, program)} {
		// The outer run pays for its first tour, for measuring the changed one once, and for its own move.
		run, err := s.solve(solver.Settings{Population: 1, Iterations: 1}, 1, "operator")
		if err != nil {
			t.Fatal(err)
		}
		if run.Evaluations != 3 || run.Lookups != 6 {
			t.Errorf("got %d evaluations and %d lookups, want 3 and 6", run.Evaluations, run.Lookups)
		}
	}
}

// Compiled code keeps the interpreter's copy of a large value. It must notice every kind of change.
func TestCopiesForTheInterpreterStayRight(t *testing.T) {
	warmUp(t, 0)
	for _, change := range []string{
		"rows[3][k % 20] = k", "rows[3].append(k)", "rows[3].append(k); rows[3].pop(0)", "rows[3][2:4] = [k, k]",
		"rows[3] += [k]", "ctx.rand.shuffle(rows[3])", "rows[3].sort(key = lambda x: (x + k + len(str(rows))) % 7)",
		"table[k % 30] = k", "table |= {k: 1}", "table.pop(k, 0)", "members.add(k)", "fixed[0][1].append(k)",
		"OPEN(rows[3].append, k)", "rows[3] = [k] * 20", "LARGE[1][1] += 1",
	} {
		program := parse(t, largeTables+`
def operator(tour, ctx, weight):
    rows, table, members = [list(range(20)) for _ in range(20)], {k: k for k in range(30)}, set(range(20))
    fixed = tuple([(k, [k]) for k in range(20)])
    for k in range(40):
        for _ in range(2): print(hash(str([rows, table, members, LARGE])), hash(str(fixed)))
        `+change+`
    return tour`)
		want := load(compiler.Off(t.Context()), t, program).outcome(1, false)
		if got := load(t.Context(), t, program).outcome(1, false); got != want || strings.HasPrefix(want, "error") {
			t.Errorf("%s:\n%s", change, firstDifference(got, want))
		}
	}
}

// A list that one worker has shown to the interpreter comes back from its pool with other elements, and goes to another worker.
func TestACopyOfAPooledListIsNotTakenForALaterOne(t *testing.T) {
	program := parse(t, `
def operator(tour, ctx):
    fresh = [ctx.rand.int(99) for _ in range(20)]
    if "kept" in ctx.memory:
        assert json.decode(str(ctx.memory["kept"])) == ctx.memory["kept"]
    if ctx.rand.int(2):
        ctx.memory["kept"] = fresh
    else:
        str(fresh)
    for k in range(3000): pass
    return tour`)
	s := load(t.Context(), t, program)
	if _, err := s.solve(solver.Settings{Population: 32, Iterations: 300}, 4, "operator"); err != nil || !s.forked {
		t.Errorf("forked is %v: %v", s.forked, err)
	}
}

// The script ends in assertions, which hold for the interpreter too.
func TestAFunctionThatOutlivesItsRun(t *testing.T) {
	program := parse(t, `
KEPT, LOOPED, scale, unused = [], [], 1, 0
def operator(tour, ctx):
    KEPT.append(lambda items: sum(items) * scale)
    def failing():
        for item in LOOPED: KEPT.append(item // 0)
    KEPT.append(failing)
    return tour if unused == 0 else None
solve(CITIES, mutation(operator), population = 1, iterations = 1)
items = [1, 2]
for item in items: KEPT[0](items)
items.append(100)
scale, unused = 10, "now a string"
assert KEPT[0](items) == 1030 and items == [1, 2, 100]`)
	load(compiler.Off(t.Context()), t, program)
	s := load(t.Context(), t, program)
	if _, err := parse(t, "LOOPED = items\nKEPT[1]()").Run(s.thread(), s.env); err == nil {
		t.Error("the loop did not fail")
	}
	if _, err := parse(t, "items.append(1)\nassert KEPT[0](items) == 1040").Run(s.thread(), s.env); err != nil {
		t.Error(err)
	}
	_, err := parse(t, "scale = 0.5\nKEPT[0](items)").Run(s.thread(), s.env)
	if err == nil || !strings.Contains(err.Error(), "scale has become another function or type") {
		t.Errorf("got %v", err)
	}
}

func TestACallbackSeesWhatItHasComeToReach(t *testing.T) {
	program := parse(t, `
COUNT, HIDDEN, BOX, MINE, SEEN = [0], [0], [], [], []
def peek(): return COUNT[0]
PEEKS = frozenset([peek])
def operator(tour, ctx):
    COUNT[0] += 1
    HIDDEN[0] += 10
    BOX[:] = [HIDDEN] if ctx.t == 2 else []
    return tour
def callback(state):
    MINE.extend(BOX)
    SEEN.append([f() for f in PEEKS] + [held[0] for held in MINE])
solve(CITIES, mutation(operator), population = 1, iterations = 3, callback = callback)
assert SEEN == [[1], [2, 20], [3, 30]], SEEN`)
	load(t.Context(), t, program)
}
