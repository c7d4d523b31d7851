package study

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/presets"
	"luciola/solver/tsp"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one with %q", err, text)
	}
}

func alphas(values ...solver.Value) []Variant {
	return Variants(must(Space{Choice("alpha", values...)}.Grid()), presets.IFA)
}

var twoVariants = alphas(solver.Number(0.1), solver.Number(0.2))

func smallTrial(seeds int) Trial {
	return Trial{
		Instances: []*tsp.Instance{tsp.Oliver30(), must(tsp.Uniform(12, 1))},
		Seeds:     Seeds(seeds),
		Settings:  solver.Settings{Population: 6, Iterations: 5},
	}
}

func digests(s *Study) (all []string) {
	for _, run := range s.Runs {
		all = append(all, run.Digest)
	}
	return all
}

// executorFunc is a function as an Executor.
type executorFunc func(ctx context.Context, jobs []Job, to Receiver) error

func (f executorFunc) Execute(ctx context.Context, jobs []Job, to Receiver) error {
	return f(ctx, jobs, to)
}

// counting is a local executor that adds up its jobs.
func counting(jobs *int) Executor {
	return executorFunc(func(ctx context.Context, batch []Job, to Receiver) error {
		*jobs += len(batch)
		return Local{}.Execute(ctx, batch, to)
	})
}

func TestRunsAreThoseOfSolveInAFixedOrder(t *testing.T) {
	defer func(memory int) { spoolMemory = memory }(spoolMemory)
	spoolMemory = 4000 // so that some histories stay in memory, and the rest go to the file
	trial := smallTrial(3)
	for _, workers := range []int{1, 2, 40} {
		runs := must(Runner{Executor: Local{workers}}.Sweep(t.Context(), twoVariants, trial)).Runs
		if len(runs) != 12 || runs[11].details.spool == nil {
			t.Fatalf("got %d runs, or the last is not in the file", len(runs))
		}
		for i, run := range runs {
			options := solver.Options{Settings: trial.Settings}
			options.Seed = trial.Seeds[i%3]
			want := must(solver.Solve(t.Context(), trial.Instances[i/3%2], twoVariants[i/6].Pipeline, options))
			if got := must(run.Result()); got.Digest() != want.Digest() || run.Digest != want.Digest() || run.Key != must(want.Spec.Key()) {
				t.Errorf("run %d on %d workers differs from solving alone", i, workers)
			}
		}
	}
}

func TestOutcomesMayComeInAnyOrderAndTwice(t *testing.T) {
	var last Progress
	backwards := executorFunc(func(ctx context.Context, jobs []Job, to Receiver) error {
		to.Status("no worker is there")
		for i, job := range slices.Backward(jobs) {
			outcome, _ := job.Solve(ctx, 1)
			to.Deliver(i, outcome)
			to.Deliver(i, Outcome{Err: errors.New("late")})
		}
		return nil
	})
	got := must(Runner{Executor: backwards, Progress: func(p Progress) { last = p }}.Sweep(t.Context(), twoVariants, smallTrial(3)))
	if want := must(Runner{}.Sweep(t.Context(), twoVariants, smallTrial(3))); !slices.Equal(digests(got), digests(want)) {
		t.Error("the results depend on the order of delivery")
	}
	if last.Elapsed = 0; last != (Progress{Done: 12, Total: 12, Remark: "no worker is there"}) {
		t.Errorf("the last progress is %+v", last)
	}
	idle := executorFunc(func(context.Context, []Job, Receiver) error { return nil })
	_, err := Runner{Executor: idle}.Sweep(t.Context(), twoVariants, smallTrial(1))
	wantError(t, err, "left 4 runs undone")
}

func TestTimeLeftIgnoresReusedRuns(t *testing.T) {
	m := meter{progress: Progress{Done: 60, Reused: 50, Total: 100}, working: time.Now().Add(-10 * time.Hour)}
	if left := m.read().Left.Round(time.Hour); left != 40*time.Hour {
		t.Errorf("got %v, want 40 runs of an hour", left)
	}
}

func TestEqualSpecsRunOnce(t *testing.T) {
	jobs := 0
	twins := []Variant{{Name: "a", Pipeline: presets.IFA()}, {Name: "b", Pipeline: presets.IFA()}}
	all := digests(must(Runner{Executor: counting(&jobs)}.Sweep(t.Context(), twins, smallTrial(2))))
	if jobs != 4 || len(all) != 8 || !slices.Equal(all[:4], all[4:]) {
		t.Errorf("%d jobs gave %q", jobs, all)
	}
}

func TestShardsPartitionTheSweep(t *testing.T) {
	var joined []string
	for _, text := range []string{"0/5", "1/5", "2/5", "3/5", "4/5"} {
		share := must(Runner{Shard: must(ParseShard(text))}.Sweep(t.Context(), twoVariants, smallTrial(3)))
		if n := len(share.Runs); n < 2 || n > 3 || share.Missing != 12-n {
			t.Errorf("shard %s has %d runs and lacks %d", text, n, share.Missing)
		}
		joined = append(joined, digests(share)...)
	}
	whole := digests(must(Runner{}.Sweep(t.Context(), twoVariants, smallTrial(3))))
	if !slices.Equal(slices.Sorted(slices.Values(joined)), slices.Sorted(slices.Values(whole))) {
		t.Error("the shards do not add up to the sweep")
	}
	for _, text := range []string{"", "1", "3/2", "-1/2", "0/0", "a/b", "1/2/3"} {
		_, err := ParseShard(text)
		wantError(t, err, "a shard is I/N")
	}
}

func TestBadSweepsAreRefused(t *testing.T) {
	with := func(change func(*Trial)) Trial {
		trial := smallTrial(2)
		change(&trial)
		return trial
	}
	for want, trial := range map[string]Trial{
		"no instance":              with(func(t *Trial) { t.Instances = nil }),
		"no seeds":                 with(func(t *Trial) { t.Seeds = nil }),
		"seed 7 is listed twice":   with(func(t *Trial) { t.Seeds = []int64{7, 8, 7} }),
		"oliver30 is listed twice": with(func(t *Trial) { t.Instances[1] = tsp.Oliver30() }),
		"the limit is 2000000":     with(func(t *Trial) { t.Seeds = Seeds(500_001) }),
		"population must be":       with(func(t *Trial) { t.Settings.Population = -1 }),
	} {
		_, err := Runner{}.Sweep(t.Context(), twoVariants, trial)
		wantError(t, err, want)
	}
	for want, variants := range map[string][]Variant{
		"no pipeline":            nil,
		"two variants are named": {twoVariants[0], twoVariants[0]},
		"bad: swap: unknown":     {{Name: "bad", Pipeline: solver.Pipeline{ops.Swap(solver.Args{"x": solver.Number(1)})}}},
	} {
		_, err := Runner{}.Sweep(t.Context(), variants, smallTrial(1))
		wantError(t, err, want)
	}
}

func TestGroupsAndNames(t *testing.T) {
	trial := smallTrial(2)
	trial.Instances[1] = must(tsp.Oliver30().WithMetric(tsp.Euclidean))
	s := must(Runner{}.Sweep(t.Context(), twoVariants, trial))
	var got []string
	for _, group := range must(s.Group("instance", "alpha")) {
		got = append(got, group.Factors.String())
	}
	want := []string{"instance=oliver30, alpha=0.1", "instance=oliver30, alpha=0.2", "instance=oliver30 #2, alpha=0.1", "instance=oliver30 #2, alpha=0.2"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
	_, err := s.Group("alpah")
	wantError(t, err, "alpha")
}
