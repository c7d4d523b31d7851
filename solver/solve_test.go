package solver_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

func uniform(t *testing.T, n int) *tsp.Instance {
	t.Helper()
	instance, err := tsp.Uniform(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func solve(t *testing.T, instance *tsp.Instance, pipeline solver.Pipeline, options solver.Options) *solver.Result {
	t.Helper()
	result, err := solver.Solve(t.Context(), instance, pipeline, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func with(settings solver.Settings) solver.Options { return solver.Options{Settings: settings} }

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

func TestRunSaysWhyItStopped(t *testing.T) {
	const endless = math.MaxInt
	for _, c := range []struct {
		want    solver.Stop
		options solver.Options
		holds   func(*solver.Result) bool
	}{
		{solver.StopIterations, with(solver.Settings{Iterations: 7, Time: time.Hour}),
			func(r *solver.Result) bool { return r.Iterations == 7 && len(r.History) == 8 }},
		{solver.StopEvaluations, with(solver.Settings{Evaluations: 20_000}),
			func(r *solver.Result) bool { return r.Evaluations >= 20_000 && r.Evaluations < 20_100 }},
		{solver.StopTime, with(solver.Settings{Iterations: endless, Time: 20 * time.Millisecond}),
			func(r *solver.Result) bool { return r.Elapsed >= 20*time.Millisecond }},
		{solver.StopTarget, with(solver.Settings{Target: 500}),
			func(r *solver.Result) bool { return r.Length <= 500 && r.History[len(r.History)-2].Best > 500 }},
		{solver.StopStagnation, with(solver.Settings{Stagnation: 5}),
			func(r *solver.Result) bool { return r.Iterations == r.BestIteration+5 }},
		{solver.StopCallback, solver.Options{Watch: func(s *solver.State) bool { return s.Iteration < 3 }},
			func(r *solver.Result) bool { return r.Iterations == 3 }},
	} {
		r := solve(t, tsp.Oliver30(), presets.IFA(), c.options)
		if r.Stop != c.want || !c.holds(r) {
			t.Errorf("want a stop on %s, got %s after %d iterations and %d evaluations", c.want, r.Stop, r.Iterations, r.Evaluations)
		}
		if last := r.History[len(r.History)-1]; last.Best != r.Length || last.Iteration != r.Iterations || last.Evaluations != r.Evaluations {
			t.Errorf("%s: the history ends with %+v", c.want, last)
		}
	}
}

func TestRunWithoutAnIterationLimitOutlastsItsSchedules(t *testing.T) {
	r := solve(t, tsp.Oliver30(), solver.Pipeline{ops.Firefly()}, with(solver.Settings{Population: 2, Evaluations: 2000}))
	if last := r.History[len(r.History)-1]; r.Iterations != 999 || last.Weight != r.History[500].Weight || math.Abs(last.Weight-0.4) > 1e-12 {
		t.Errorf("the run ended with %+v", last)
	}
}

func TestRunThatPricesNothingEnds(t *testing.T) {
	r := solve(t, tsp.Oliver30(), solver.Pipeline{ops.Tournament()}, with(solver.Settings{Population: 2, Evaluations: 2000}))
	if r.Stop != solver.StopConverged || r.Evaluations != 2 {
		t.Errorf("stopped on %s after %d evaluations", r.Stop, r.Evaluations)
	}
}

func TestWorkersChangeNothingAndSeedsDo(t *testing.T) {
	instance := uniform(t, 300)
	digest := func(seed int64, workers int) string {
		options := solver.Options{Settings: solver.Settings{Iterations: 15, Population: 40, Seed: seed}, Workers: workers}
		return solve(t, instance, presets.IFA(), options).Digest()
	}
	if one := digest(1, 1); one != digest(1, 2) || one != digest(1, 7) || one == digest(2, 1) {
		t.Error("the digests are not as they should be")
	}
}

func TestInterruptedRunKeepsItsBestAndReplays(t *testing.T) {
	instance, pipeline := uniform(t, 200), append(presets.IFA(), ops.Repeat(solver.Number(3), ops.Swap()))
	for _, delay := range []time.Duration{0, 1, 2, 3, 5, 8, 13, 21} {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(delay*time.Millisecond, cancel)
		options := with(solver.Settings{Iterations: math.MaxInt, Population: 20})
		first, err := solver.Solve(ctx, instance, pipeline, options)
		if err != nil {
			t.Fatal(err)
		}
		if length, err := instance.Length(first.Tour); err != nil || length != first.Length || first.Stop != solver.StopCancelled {
			t.Fatalf("stopped on %s with length %v, and the tour measures %v (%v)", first.Stop, first.Length, length, err)
		}
		options.Replay = first
		if again := solve(t, instance, pipeline, options); again.Digest() != first.Digest() {
			t.Errorf("stopped at checkpoint %d, and the replay at %d differs", first.Checkpoint, again.Checkpoint)
		}
	}
}

func TestIterationLoopAllocatesNothing(t *testing.T) {
	everything := append(presets.IFA(), ops.FireflyLiteral(), ops.Roulette(), ops.Rank(), ops.Tournament(), ops.OX(), ops.CX(), ops.ERX(),
		ops.Maybe(solver.Linear(1, 0), ops.Insert(solver.Args{"accept": solver.Text("anneal")})),
		ops.OnBest(solver.Number(3), ops.OneOf(solver.Pipeline{ops.Scramble()}, solver.Pipeline{ops.DoubleBridge()})))
	instance := uniform(t, 30)
	allocations := func(iterations int) float64 {
		options := solver.Options{Settings: solver.Settings{Population: 10, Iterations: iterations}, Workers: 1, Frames: 9}
		return testing.AllocsPerRun(5, func() { solve(t, instance, everything, options) })
	}
	// The runtime and the last frame may account for a few.
	if short, long := allocations(1), allocations(300); long > short+5 {
		t.Errorf("1 iteration makes %v allocations, and 300 make %v", short, long)
	}
}

func TestHistoryAndStatistics(t *testing.T) {
	r := solve(t, tsp.Oliver30(), presets.IFA(), solver.Options{Settings: solver.Settings{Iterations: 60, Population: 10}, Frames: 5})
	first, last := r.History[0], r.History[60]
	if first.Diversity < 0.7 || last.Diversity > 0.4 || !r.Weighted || r.History[1].Weight != 0.9 || last.Mean < last.Best {
		t.Errorf("the history runs from %+v to %+v", first, last)
	}
	gain := 0.0
	for i, want := range []int64{600, 600, 600, 600 * 30} {
		stats := r.Operators[i]
		if gain += stats.Gain; stats.Tries != want || stats.Successes == 0 || stats.Time <= 0 {
			t.Errorf("got %+v, want %d tries", stats, want)
		}
	}
	if fall := 10 * (first.Mean - last.Mean); math.Abs(gain-fall) > 1e-6 {
		t.Errorf("the operators gained %v, and the population's total length fell by %v", gain, fall)
	}
	if n := len(r.Frames); n < 3 || n > 5 || r.Frames[0].Length != first.Best || r.Frames[n-1].Length != r.Length {
		t.Errorf("frames: %+v", r.Frames)
	}
	for _, frame := range r.Frames {
		if length, _ := r.Instance.Length(frame.Tour); length != frame.Length {
			t.Errorf("a frame of length %v measures %v", frame.Length, length)
		}
	}
}

func TestLongHistoryIsThinned(t *testing.T) {
	r := solve(t, tsp.Oliver30(), solver.Pipeline{ops.Swap()}, with(solver.Settings{Population: 1, Iterations: 50_001}))
	if n := len(r.History); n != 12_502 || r.History[1].Iteration != 4 || r.History[n-2].Iteration != 50_000 || r.History[n-1].Iteration != 50_001 {
		t.Errorf("%d samples, the second of iteration %d", n, r.History[1].Iteration)
	}
}

func TestBadRunsAreRefused(t *testing.T) {
	try := func(instance *tsp.Instance, settings solver.Settings, steps ...solver.Step) error {
		_, err := solver.Solve(t.Context(), instance, steps, with(settings))
		return err
	}
	cities, plain := tsp.Oliver30(), solver.Settings{}
	nan := solver.ScheduleOf("broken", func(t, _ int) float64 { return 0 * math.Sqrt(float64(7-t)) })
	wantError(t, try(nil, plain), "no instance")
	wantError(t, try(cities, solver.Settings{Population: -1}), "population", "-1")
	wantError(t, try(uniform(t, 200_000), solver.Settings{Population: 1_000_000}), "memory", "set population to at most")
	wantError(t, try(cities, plain, solver.Step{}), "no operator")
	wantError(t, try(cities, plain, ops.Firefly(solver.Args{"weight": nan})), "firefly", "broken gives NaN at t = 8")
	wantError(t, try(cities, plain, ops.Firefly(solver.Args{"weight": solver.Linear(2, 0)})), "weight", "1.996")
	wantError(t, try(cities, plain, ops.Swap(solver.Args{"rate": solver.PerCity(1)})), "rate", "30 cities")
	wantError(t, try(cities, plain, ops.GivenStart([]int{0, 1})), "given_start", "30")

	own := func(mutate solver.MutationFunc) error { return try(cities, plain, ops.Mutation("mine", mutate)) }
	wantError(t, own(func(tour *solver.Tour, _ *solver.Context) error { tour.Set(0, tour.At(1)); return nil }), "mine", "twice")
	wantError(t, own(func(tour *solver.Tour, _ *solver.Context) error { tour.Reverse(0, 30); return nil }), "mine", "position 30")
	wantError(t, own(func(*solver.Tour, *solver.Context) error { panic("boom") }), "mine", "boom")
	failure := errors.New("failure")
	if err := own(func(*solver.Tour, *solver.Context) error { return failure }); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestDeltasPriceTheirMoves(t *testing.T) {
	check := func(tour *solver.Tour, ctx *solver.Context) error {
		i, j := ctx.Intn(ctx.N), ctx.Intn(ctx.N)
		to := ctx.Intn(ctx.N - max(i-j, j-i))
		want := tour.Length() + tour.ReverseDelta(i, j)
		tour.Reverse(i, j)
		want += tour.SwapDelta(i, j)
		tour.Swap(i, j)
		want += tour.MoveDelta(i, j, to)
		first := tour.At(min(i, j))
		tour.Move(i, j, to)
		if got, err := tsp.Oliver30().Length(tour.Cities()); err != nil || math.Abs(got-want) > 1e-9 || tour.At(to) != first {
			t.Errorf("after moves at %d, %d, %d the tour measures %v, want %v (%v)", i, j, to, got, want, err)
		}
		return nil
	}
	r := solve(t, tsp.Oliver30(), solver.Pipeline{ops.Mutation("check", check)}, with(solver.Settings{Iterations: 20}))
	if r.Operators[0].Tries != 2000 {
		t.Errorf("got %+v", r.Operators)
	}
}
