package study

import (
	"strings"
	"testing"
	"time"

	"luciola/solver"
)

// compareSpending returns a comparison of a and b, after change has had its say on each run of b.
func compareSpending(t *testing.T, q Question, change func(*Run)) *Comparison {
	s := invent(2, 2, 6, graded)
	for _, run := range s.Runs {
		run.Evaluations, run.Elapsed, run.basis = 1000, 10*time.Millisecond, &basis{engine: 2}
		if run.Variant.Name == "b" {
			change(run)
		}
	}
	return must(s.Compare(t.Context(), q))
}

func TestUnequalEffortIsTold(t *testing.T) {
	// A run of engine version 1 may have been stored without its lookups.
	scanning := written("def f(tour, ctx): return ctx.dist(0, 1)", half).Pipeline
	for want, change := range map[string]func(*Run){
		"b made 2000 evaluations a run, and a made 1000": func(r *Run) { r.Evaluations = 2000 },
		"functions of b read distances":                  func(r *Run) { r.Lookups = 5000 },
		"Not all effort is counted":                      func(r *Run) { r.basis.engine, r.Variant.Pipeline = 1, scanning },
	} {
		wantWords(t, compareSpending(t, Question{}, change), want)
		if old := compareSpending(t, Question{Engine: 1}, change); len(old.Caveats()) > 0 {
			t.Errorf("engine version 1 says %q", old.Caveats())
		}
	}
}

func TestSmallDifferencesInEffortAreNot(t *testing.T) {
	for _, change := range []func(*Run){
		func(r *Run) { r.Evaluations, r.Lookups, r.Elapsed = 1200, 100, 25*time.Millisecond },
		func(r *Run) { r.Evaluations, r.Stop = 10, solver.StopTarget },
	} {
		if c := compareSpending(t, Question{}, change); len(c.Effort) > 0 || c.Timing != "" {
			t.Errorf("got %q and %q", c.Effort, c.Timing)
		}
	}
}

func TestBriefRunsNeedAWiderMarginOfTime(t *testing.T) {
	for _, c := range []struct {
		least, most float64
		unequal     bool
	}{{0.0002, 0.003, true}, {0.0006, 0.003, false}, {0.00001, 0.0005, false}, {0.006, 0.03, true}} {
		seconds := spread{least: spending{amount: c.least}, most: spending{amount: c.most}}
		if got := isUnequalTime(seconds); got != c.unequal {
			t.Errorf("%v s against %v s: got %v", c.most, c.least, got)
		}
	}
}

func TestTheClockHasNoSayInTheText(t *testing.T) {
	slow := compareSpending(t, Question{}, func(r *Run) { r.Elapsed = time.Second })
	if !strings.Contains(slow.Timing, "a run of b took 1 s, and one of a took 0.01 s") {
		t.Errorf("got %q", slow.Timing)
	}
	if quick := compareSpending(t, Question{}, func(*Run) {}); quick.String() != slow.String() {
		t.Errorf("got\n%s\nand\n%s", quick, slow)
	}
}
