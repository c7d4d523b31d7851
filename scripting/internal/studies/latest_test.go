package studies_test

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"

	"luciola/scripting"
	"luciola/scripting/display"
	"luciola/scripting/internal/scripttest"
)

// A watcher keeps a cell's warnings, and interrupts the cell at the first progress that it likes.
type watcher struct {
	display.Discard
	likes     func(display.Progress) bool
	interrupt context.CancelFunc

	mu       sync.Mutex
	warnings string
}

func (w *watcher) Progress(p display.Progress) {
	if w.likes != nil && !p.Done && w.likes(p) {
		w.interrupt()
	}
}

func (w *watcher) Stderr(text string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.warnings += text
}

func (w *watcher) execute(t *testing.T, s *scripttest.Session, source string) (shown string, failure *scripting.Error) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	w.interrupt = interrupt
	bundle, err := s.Execute(ctx, scripting.Cell{Name: "cell", Source: source}, w)
	if failure, _ = errors.AsType[*scripting.Error](err); bundle != nil {
		shown = bundle.HTML
	}
	return shown, failure
}

func TestAnInterruptedSweepKeepsItsRunsAndNamesTheLine(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	w := &watcher{likes: func(p display.Progress) bool { return strings.HasPrefix(p.Status, "3 of 4") }}
	_, failure := w.execute(t, s, `def stuck(tour, ctx):
    while ctx.t == 2: pass
    return tour
variants = {"a": swap(), "b": invert(), "c": [swap(), invert()], "stuck": mutation(stuck)}
sweep(variants, uniform(9, 1), seeds = 1, iterations = 3, store = None, workers = 1)`)
	if failure == nil || !failure.Interrupted() || failure.Line != 2 || !strings.Contains(failure.Traceback[0], ":5") {
		t.Fatalf("got %#v", failure)
	}
	if want := "interrupted after 3 of 4 runs; last_study() has them"; !strings.Contains(w.warnings, want) {
		t.Errorf("the warnings are %q", w.warnings)
	}
	s.Run(`assert.eq(last_study().variants, ["a", "b", "c"])
assert.eq(last_study().complete, False)`)
	for _, analysis := range []string{"", ".summary()", ".results()", ".filter(seed = 1).best()", ".table()"} {
		w := &watcher{}
		shown, _ := w.execute(t, s, "last_study()"+analysis)
		if count := strings.Count(shown+w.warnings, "interrupted after 3 of 4"); count != 1 {
			t.Errorf("last_study()%s tells %d times of the interrupt", analysis, count)
		}
	}
}

func TestProgressCountsTheRunsThatAreUnderWay(t *testing.T) {
	w := &watcher{likes: func(p display.Progress) bool { return p.Fraction > 0 && p.Left > 0 }}
	_, failure := w.execute(t, scripttest.New(t, scripting.Options{}),
		`sweep(presets.ifa(), uniform(20, 1), seeds = 2, time = 60, store = None)`)
	if failure == nil || !strings.Contains(w.warnings, "interrupted after 0 of 2 runs") {
		t.Errorf("the bar did not move before a run had ended: %q", w.warnings)
	}
}

func TestARemarkIsMadeOnce(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Run(`def slow(tour, ctx):
    str(list(range(5000)))
    return tour
s = sweep({"quick": swap(), "slow": mutation(slow)}, uniform(9, 1),
    seeds = 6, iterations = 10, population = 10, store = None)`)
	const uneven = `sweep({"a": swap(), "b": presets.ifa()}, uniform(9, 1),
    seeds = 1, evaluations = 50000, stagnation = 20, store = None)`
	for _, c := range []struct {
		source, remark string
		displayed      bool
	}{
		{"s.compare()", "time is not equal", true},
		{"s.compare().verdict", "time is not equal", false},
		{uneven, "effort is not equal", true},
		{"s = " + uneven, "effort is not equal", false},
	} {
		w := &watcher{}
		shown, _ := w.execute(t, s, c.source)
		if strings.Contains(shown, c.remark) != c.displayed || strings.Contains(w.warnings, c.remark) == c.displayed {
			t.Errorf("%s shows %q and warns %q", c.source, shown, w.warnings)
		}
	}
}
