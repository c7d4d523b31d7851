package studies_test

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"luciola/scripting"
	"luciola/scripting/internal/scripttest"
	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/study"
	"luciola/solver/tsp"
)

// longRun makes a study of one run, and has a callback note each improvement of the same run.
const longRun = `
cities, budget = uniform(200, 1), dict(population = 1, iterations = 45001)
def study_of(): return sweep(swap(), cities, seeds = 1, **budget)
s = study_of()
truth = []
def note(state):
    if not truth or state.best < truth[-1].best:
        truth.append(state)
run = solve(cities, swap(), seed = 1, callback = note, **budget)
truth = [state for state in truth if state.iteration > 1]
def ert(length, x):
    return json.loads(s.ert(gaps = [100 * (length / run.length - 1)], x = x).to_json())[0]["ert"]
`

func TestTheEffortOfALongRunIsExact(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Run(longRun)
	s.Run(`
s = study_of()
assert s.reused == 1 and truth[-1].iteration > 40000
for state in truth[::40] + truth[-1:]:
    assert.eq([ert(state.best, "iterations"), ert(state.best, "evaluations")], [state.iteration, state.evaluations])
# These lie between the same two samples of the history.
a, b = [(a, b) for a, b in zip(truth, truth[1:]) if (a.iteration - 1) // 4 == (b.iteration - 1) // 4][0]
assert ert(a.best, "time") < ert(b.best, "time")
s.to_ioh("ioh")`)
	files, _ := filepath.Glob(filepath.Join(s.Dir, "ioh/*/*/*.dat"))
	data, err := os.ReadFile(strings.Join(files, ""))
	if err != nil {
		t.Fatal(err)
	}
	s.Output.Take()
	s.Run(`print("".join(["%d %s\n" % (state.evaluations, state.best) for state in truth]), end = "")`)
	if want := s.Output.Take(); want == "" || !strings.Contains(string(data), want) {
		t.Errorf("the file for IOHanalyzer lacks some improvements:\n%.300s\nwant:\n%.300s", data, want)
	}
	for _, figure := range []string{`s.ecdf(target = %s.best, xlog = True)`, `plot.ecdf([run], %s.best, xlog = True)`} {
		if shapes(drawn(t, s, fmt.Sprintf(figure, "a"))) == shapes(drawn(t, s, fmt.Sprintf(figure, "b"))) {
			t.Errorf("%s steps at one place for two iterations", figure)
		}
	}
}

// shapes returns an SVG file without its words.
func shapes(picture string) string {
	words := regexp.MustCompile(`(?s)<(text|title|desc).*?</(text|title|desc)>|aria-label="[^"]*"`)
	return words.ReplaceAllString(picture, "")
}

// asReleased delivers results as the first two releases did.
type asReleased struct{ study.Receiver }

func (asReleased) Execute(ctx context.Context, jobs []study.Job, to study.Receiver) error {
	return study.Local{}.Execute(ctx, jobs, asReleased{to})
}

func (r asReleased) Deliver(index int, outcome study.Outcome) {
	outcome.Result.Improvements = nil
	r.Receiver.Deliver(index, outcome)
}

func TestALongRunOfAnEarlierReleaseSaysThatItIsNotExact(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	store, storeErr := study.OpenStore(t.Context(), filepath.Join(s.Dir, "luciola.db"))
	cities, err := tsp.Uniform(200, 1)
	if err = cmp.Or(storeErr, err); err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	for iterations, coarse := range map[int]bool{900: false, 21_000: true} {
		_, err := study.Runner{Store: store, Executor: asReleased{}}.Sweep(t.Context(),
			[]study.Variant{{Pipeline: solver.Pipeline{ops.Swap()}}},
			study.Trial{
				Instances: []*tsp.Instance{cities}, Seeds: study.Seeds(1),
				Settings: solver.Settings{Population: 1, Iterations: iterations},
			})
		if err != nil {
			t.Fatal(err)
		}
		s.Run(fmt.Sprintf("s = sweep(swap(), uniform(200, 1), seeds = 1, population = 1, iterations = %d)", iterations))
		s.Run("assert.eq(s.reused, 1)")
		for _, call := range []string{"s.ert()", "s.ecdf()", "plot.ecdf(s.runs, 1)", `s.to_ioh("ioh")`} {
			s.Output.Take()
			s.Run(call)
			if said := s.Output.Take(); strings.Contains(said, "not exact") != coarse {
				t.Errorf("after %d iterations, %s says %q", iterations, call, said)
			}
		}
		outputs := []string{s.Run("s.ert()").Text, drawn(t, s, "s.ecdf()"), drawn(t, s, "plot.ecdf(s.runs, 1)")}
		for _, shown := range outputs {
			if strings.Contains(shown, "Not exact") != coarse {
				t.Errorf("after %d iterations, got %s", iterations, shown)
			}
		}
	}
}
