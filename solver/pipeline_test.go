package solver_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"testing"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

func TestSchedules(t *testing.T) {
	jump := solver.Piecewise([2]float64{0.2, 1}, [2]float64{0.5, 0.4}, [2]float64{0.5, 0.8}, [2]float64{0.9, 0})
	for _, c := range []struct {
		schedule solver.Schedule
		t        int
		want     float64
	}{
		{solver.Constant(0.3), 17, 0.3},
		{solver.Linear(0.9, 0.4), 20, 0.8}, {solver.Linear(0.9, 0.4), 100, 0.4},
		{solver.Sine(0.9, 0.4), 50, 0.9}, {solver.Sine(0.9, 0.4), 100, 0.4},
		{solver.Logarithmic(0.9, 0.4, 1), 1, 0.9}, {solver.Logarithmic(0.9, 0.4, 1), 10, 0.65},
		{solver.Logarithmic(0.9, 0.4, 0.5), 100, 0.65},
		{solver.Exponential(0.9, 0.4), 50, 0.6},
		{jump, 1, 1}, {jump, 30, 0.8}, {jump, 50, 0.8}, {jump, 70, 0.4}, {jump, 100, 0},
	} {
		if got, err := c.schedule.At(t.Context(), c.t, 100); err != nil || !(math.Abs(got-c.want) < 1e-12) {
			t.Errorf("%s at %d of 100 is %v (%v), want %v", c.schedule, c.t, got, err, c.want)
		}
	}
	if got, _ := solver.Logarithmic(0.9, 0.4, 1).At(t.Context(), 1, 1); got != 0.9 {
		t.Errorf("a run of one iteration has the weight %v", got)
	}
}

func TestBadStepsNameTheCause(t *testing.T) {
	wantError(t, solver.NewStep("firefy").Err(), "did you mean firefly?")
	wantError(t, ops.Firefly(solver.Args{"alfa": solver.Number(1)}).Err(), "alfa", "did you mean alpha?")
	wantError(t, ops.PMX(solver.Args{"rate": solver.Number(1.5)}).Err(), "pmx", "rate", "from 0 to 1", "1.5")
	wantError(t, ops.Swap(solver.Args{"tries": solver.Number(1.5)}).Err(), "whole number", "1.5")
	wantError(t, ops.Swap(solver.Args{"accept": solver.Text("never")}).Err(), `"anneal"`, `"never"`)
	wantError(t, ops.Swap(solver.Args{"rate": solver.Exponential(1, 0)}).Err(), "above 0")
	wantError(t, ops.Swap(solver.Args{"rate": solver.Piecewise([2]float64{250, 1})}).Err(), "t/T", "250")
	wantError(t, ops.Every(solver.Number(2), ops.Swap(solver.Args{"rate": solver.Flag(true)})).Err(), "every", "swap", "True")
	wantError(t, solver.NewStep("repeat").Err(), "missing argument k")
	wantError(t, presets.IFA(solver.Args{"wieght": solver.Number(1)}).Err(), "did you mean weight?")
}

// testdata/spec-v1.json was written by the first release, and must open in every later one.
func TestStoredSpecRunsAndKeepsItsForm(t *testing.T) {
	stored, err := os.ReadFile("testdata/spec-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	var spec solver.Spec
	if err := json.Unmarshal(stored, &spec); err != nil {
		t.Fatal(err)
	}
	_, err = solver.Solve(t.Context(), tsp.Oliver30(), spec.Pipeline, with(spec.Settings))
	wantError(t, err, "link the pipeline")

	linked, err := spec.Pipeline.Link(func(_ context.Context, code solver.Code) (solver.Funcs, error) {
		return solver.Funcs{Schedule: func(int, int) (float64, error) { return float64(len(code.Text)) / 100, nil }}, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	r := solve(t, tsp.Oliver30(), linked, with(spec.Settings))
	if r.Iterations != 9 || r.History[1].Weight != 0.16 || len(r.Operators) != 4 || r.Operators[2].Tries%60 != 0 {
		t.Errorf("got %+v", r)
	}

	written, err := json.Marshal(r.Spec)
	if err != nil {
		t.Fatal(err)
	}
	var again solver.Spec
	if err := json.Unmarshal(written, &again); err != nil {
		t.Fatal(err)
	}
	if a, b := key(t, spec), key(t, again); a != b {
		t.Errorf("the spec came back as %s", written)
	}
	if again.Seed++; key(t, spec) == key(t, again) {
		t.Error("the key ignores the seed")
	}
}

func key(t *testing.T, spec solver.Spec) string {
	t.Helper()
	spec.Engine, spec.Instance = 0, ""
	key, err := spec.Key()
	if err != nil {
		t.Fatal(err)
	}
	return key
}

func TestCompiledCodeHasNoKey(t *testing.T) {
	half := solver.ScheduleOf("half", func(int, int) float64 { return 0.5 })
	_, err := solver.Spec{Pipeline: presets.IFA(solver.Args{"weight": half})}.Key()
	if !errors.Is(err, solver.ErrCompiled) || err.Error() != "half: "+solver.ErrCompiled.Error() {
		t.Errorf("got %v", err)
	}
}
