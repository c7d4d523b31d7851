package ops_test

import (
	"math"
	"testing"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

type number = solver.Number

func run(t *testing.T, population, iterations int, steps ...solver.Step) *solver.Result {
	t.Helper()
	settings := solver.Settings{Population: population, Iterations: iterations}
	result, err := solver.Solve(t.Context(), tsp.Oliver30(), steps, solver.Options{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func final(r *solver.Result) solver.Sample { return r.History[len(r.History)-1] }

func TestControlStepsDealOutTries(t *testing.T) {
	swap := ops.Swap()
	for name, c := range map[string]struct {
		step        solver.Step
		want, slack int64
	}{
		"maybe":     {ops.Maybe(number(0.25), swap), 2500, 200},
		"rate":      {ops.Swap(solver.Args{"rate": number(0.25)}), 2500, 200},
		"every":     {ops.Every(number(30), swap), 300, 0},
		"repeat":    {ops.Repeat(number(3), swap), 30000, 0},
		"on_best":   {ops.OnBest(number(7), swap), 700, 0},
		"nested":    {ops.Maybe(number(0.5), ops.OnBest(number(7), swap)), 700, 0},
		"scheduled": {ops.OnBest(solver.Linear(100, 0), swap), 4950, 0},
		"at_start":  {ops.AtStart(swap), 100, 0},
		"one_of":    {ops.OneOf(solver.Pipeline{swap}, nil).With(solver.Args{"weights": solver.Numbers{1, 9}}), 1000, 120},
	} {
		if got := run(t, 100, 100, c.step).Operators[0].Tries; got < c.want-c.slack || got > c.want+c.slack {
			t.Errorf("%s makes %d tries, want %d", name, got, c.want)
		}
	}
}

func TestOnBestLeavesTheOthersAlone(t *testing.T) {
	r := run(t, 10, 20, ops.OnBest(number(1), ops.Invert()))
	if fell, want := r.History[0].Mean-final(r).Mean, (r.History[0].Best-r.Length)/10; want == 0 || math.Abs(fell-want) > 1e-9 {
		t.Errorf("the mean fell by %v, want %v", fell, want)
	}
}

func TestAcceptanceRules(t *testing.T) {
	mean := func(rule string, temperature solver.Value) float64 {
		return final(run(t, 20, 200, ops.Invert(solver.Args{"accept": solver.Text(rule), "temperature": temperature, "tries": number(100)}))).Mean
	}
	better, always := mean("better", number(1)), mean("always", number(1))
	cooled, warm := mean("anneal", solver.Exponential(0.5, 0.01)), mean("anneal", number(0.4))
	if cooled >= better || better >= warm || warm >= always {
		t.Errorf("mean lengths: cooled %v, better %v, warm %v, always %v", cooled, better, warm, always)
	}
}

func TestSelectionFavorsShortTours(t *testing.T) {
	for _, selection := range []solver.Step{ops.Roulette(), ops.Tournament(), ops.Rank()} {
		r := run(t, 2000, 3, selection.With(solver.Args{"elite": number(0)}))
		if final(r).Mean > r.History[0].Mean-10 || r.Evaluations != 2000 {
			t.Errorf("%s: the mean went from %v to %v in %d evaluations", selection, r.History[0].Mean, final(r).Mean, r.Evaluations)
		}
		// Only an elite makes certain that drift ends at the best tour.
		if r = run(t, 20, 300, selection); final(r).Mean != r.Length || r.Operators[0].Tries != 19*300 {
			t.Errorf("%s: the mean ends at %v, and the best is %v", selection, final(r).Mean, r.Length)
		}
	}
}

func TestFireflyParametersMeanWhatTheySay(t *testing.T) {
	always := solver.Args{"accept": solver.Text("always"), "alpha": number(0)}
	if r := run(t, 2, 5, ops.Firefly(always, solver.Args{"weight": number(1)})); final(r).Mean != r.History[0].Mean {
		t.Error("a firefly with a weight of 1 and no randomness has moved")
	}
	follow := solver.Args{"weight": number(0), "gamma": number(0)}
	if r := run(t, 2, 1, ops.Firefly(always, follow)); final(r).Diversity != 0 || r.Length != r.History[0].Best {
		t.Errorf("a firefly with no inertia and full attraction has not become the brighter one: %+v", final(r))
	}
	follow["weight"] = number(1)
	if r := run(t, 2, 1, ops.FireflyLiteral(always, follow)); final(r).Diversity != 0 || r.Length != r.History[0].Best {
		t.Errorf("eq. 4 with β = 1 has not led to the brighter one: %+v", final(r))
	}
}

func TestERXKeepsTheEdgesThatItsParentsShare(t *testing.T) {
	tour := run(t, 1, 1).Tour
	r := run(t, 5, 5, ops.GivenStart(tour), ops.ERX(solver.Args{"accept": solver.Text("always")}))
	if final(r).Diversity != 0 || final(r).Mean != r.History[0].Mean {
		t.Errorf("equal parents had another child: %+v", final(r))
	}
}

func TestStartingTours(t *testing.T) {
	random, nearest := run(t, 30, 1, ops.RandomStart()), run(t, 30, 1, ops.NearestNeighborStart())
	if nearest.History[0].Mean > random.History[0].Mean/2 {
		t.Errorf("nearest-neighbor tours average %v, and random ones %v", nearest.History[0].Mean, random.History[0].Mean)
	}
	seeded := run(t, 30, 1, ops.OnBest(number(1), ops.GivenStart(nearest.Tour)))
	if seeded.Length != nearest.Length || seeded.History[0].Mean < 2*nearest.Length {
		t.Errorf("seeding one individual gave %+v", seeded.History[0])
	}
}
