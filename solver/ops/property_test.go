package ops_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"luciola/solver"
	"luciola/solver/internal/engine"
	"luciola/solver/internal/optest"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

// The properties are seeded. Pass -rapid.seed or -rapid.checks to explore further.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func scribble(tour *solver.Tour, ctx *solver.Context) error {
	i, j := ctx.Intn(ctx.N), ctx.Intn(ctx.N)
	switch ctx.Intn(4) {
	case 0:
		tour.Reverse(i, j)
	case 1:
		tour.Swap(i, j)
	case 2:
		tour.Move(i, j, ctx.Intn(ctx.N-max(i-j, j-i)))
	default:
		a, b := tour.At(i), tour.At(j)
		tour.Set(i, b)
		tour.Set(j, a)
	}
	return nil
}

func takeMate(child, mate *solver.Tour, _ *solver.Context) error {
	for i, city := range mate.Cities() {
		child.Set(i, city)
	}
	return nil
}

func rotate(swarm []*solver.Tour, ctx *solver.Context) ([]*solver.Tour, error) {
	return append(swarm[1:], swarm[0]), scribble(swarm[0], ctx)
}

// drawArgs draws every choice and flag, and whatever has no default.
func drawArgs(t *rapid.T, operator *engine.Declaration, instance *tsp.Instance) solver.Args {
	kick := solver.Pipeline{ops.Invert(solver.Args{"accept": solver.Text("always")}), ops.PMX()}
	args := solver.Args{}
	for _, param := range operator.Params {
		switch {
		case param.Kind == engine.Choice:
			args[param.Name] = solver.Text(rapid.SampledFrom(param.Choices).Draw(t, param.Name))
		case param.Kind == engine.Flag:
			args[param.Name] = solver.Flag(rapid.Bool().Draw(t, param.Name))
		case param.Name == "patience":
			args[param.Name] = solver.Number(1) // or a short run would never stall
		case operator.Name == "regions" && param.Name == "cities":
			args[param.Name] = solver.Number(rapid.IntRange(10, 100).Draw(t, param.Name))
		case param.Default != nil:
		case param.Kind == engine.Real:
			args[param.Name] = solver.Number(rapid.Float64Range(param.Min, min(param.Max, param.Min+3)).Draw(t, param.Name))
		case param.Kind == engine.Count:
			args[param.Name] = solver.Number(param.Min + float64(rapid.IntRange(0, 3).Draw(t, param.Name)))
		case param.Kind == engine.Tours:
			random, err := solver.Solve(t.Context(), instance, nil, solver.Options{Settings: solver.Settings{Population: 1, Iterations: 1}})
			if err != nil {
				t.Fatal(err)
			}
			args[param.Name] = solver.Tours{random.Tour}
		case param.Kind == engine.Steps:
			args[param.Name] = kick
		case param.Kind == engine.Branches:
			args[param.Name] = solver.Branches{kick, {ops.Roulette()}}
		default:
			args[param.Name] = solver.Compiled("own", solver.Funcs{Mutation: scribble, Crossover: takeMate, Start: scribble, Swarm: rotate})
		}
	}
	return args
}

// A new operator is covered here as soon as it is declared.
func TestEveryOperatorKeepsToursWhole(t *testing.T) {
	for _, operator := range optest.Operators() {
		t.Run(operator.Name, rapid.MakeCheck(func(t *rapid.T) {
			instance := optest.Instance(t, operator.SymmetricOnly)
			optest.Check(t, instance, solver.Pipeline{solver.NewStep(operator.Name, drawArgs(t, operator, instance))})
		}))
	}
}

// composers returns the operators that take steps.
func composers() []*engine.Declaration {
	return slices.DeleteFunc(optest.Operators(), func(operator *engine.Declaration) bool {
		return !slices.ContainsFunc(operator.Params, takesSteps)
	})
}

func takesSteps(param engine.Param) bool {
	return param.Kind == engine.Steps || param.Kind == engine.Branches
}

// refuses reports whether a composer refuses an operator, as TestRegionsRefusesWhatKnowsTheWholeInstance requires.
func refuses(composer, operator *engine.Declaration) bool {
	return composer.Name == "regions" && (operator.Topic == engine.TopicCustom || operator.Name == "given_start")
}

// drawNested returns a composer with a step in each place that takes one.
func drawNested(t *rapid.T, composer *engine.Declaration, inner solver.Step, instance *tsp.Instance) solver.Step {
	args := drawArgs(t, composer, instance)
	for _, param := range composer.Params {
		switch param.Kind {
		case engine.Steps:
			args[param.Name] = solver.Pipeline{inner}
		case engine.Branches:
			args[param.Name] = solver.Branches{{inner}, {ops.Swap()}, {inner}}
		}
	}
	return solver.NewStep(composer.Name, args)
}

// fewerChecks lowers the number of cases of each property in a test, unless -rapid.checks was given.
func fewerChecks(t *testing.T, cases int) {
	checks := flag.Lookup("rapid.checks")
	if checks.Value.String() != checks.DefValue {
		return
	}
	t.Cleanup(func() { _ = checks.Value.Set(checks.DefValue) })
	if err := checks.Value.Set(strconv.Itoa(cases)); err != nil {
		t.Fatal(err)
	}
}

func TestEveryOperatorInEveryComposingStepChangesOnlyItsMembers(t *testing.T) {
	fewerChecks(t, 6)
	for _, composer := range composers() {
		for _, operator := range optest.Operators() {
			if refuses(composer, operator) {
				continue
			}
			t.Run(composer.Name+"/"+operator.Name, func(t *testing.T) {
				rapid.Check(t, func(t *rapid.T) {
					instance := optest.Instance(t, composer.SymmetricOnly || operator.SymmetricOnly)
					inner := optest.Fence(solver.NewStep(operator.Name, drawArgs(t, operator, instance)))
					optest.Check(t, instance, solver.Pipeline{drawNested(t, composer, inner, instance)})
				})
			})
		}
	}
}

func TestDeeplyNestedStepsReplayFromAnyCheckpoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance := optest.Instance(t, true)
		operator := rapid.SampledFrom(optest.Operators()).Draw(t, "operator")
		step := solver.NewStep(operator.Name, drawArgs(t, operator, instance))
		for _, composer := range rapid.SliceOfN(rapid.SampledFrom(composers()), 2, 3).Draw(t, "composers") {
			if !refuses(composer, operator) {
				step = drawNested(t, composer, step, instance)
			}
		}
		pipeline := solver.Pipeline{step, optest.Audit()}
		settings := solver.Settings{Iterations: 8, Evaluations: rapid.Int64Range(1, 1000).Draw(t, "evaluations")}
		first, err := solver.Solve(t.Context(), instance, pipeline, solver.Options{Settings: settings})
		if err != nil {
			t.Fatal(err)
		}
		again, err := solver.Solve(t.Context(), instance, pipeline, solver.Options{Settings: settings, Replay: first})
		if err != nil || first.Digest() != again.Digest() {
			t.Fatalf("the replay differs (%v):\n%+v\n%+v", err, first, again)
		}
	})
}

func TestAStepThatGetsNoOneChangesNothing(t *testing.T) {
	instance, none := tsp.Oliver30(), solver.Number(0)
	idlers := map[string]func(solver.Value, ...solver.Step) solver.Step{
		"maybe": ops.Maybe, "on_best": ops.OnBest, "generation": ops.Generation,
	}
	for name, idler := range idlers {
		outcome := func(step solver.Step) string {
			// The limit leaves the population and the iterations to the pipeline's advice.
			options := solver.Options{Settings: solver.Settings{Evaluations: 2000}}
			r := solveWith(t, instance, solver.Pipeline{idler(none, step), ops.Swap()}, options)
			return fmt.Sprint(r.Tour, r.Population, r.Iterations, r.Evaluations, r.Stop)
		}
		want := outcome(ops.Invert())
		for _, operator := range optest.Operators() {
			if got := outcome(solver.NewStep(operator.Name, exampleArgs(operator, instance))); got != want {
				t.Errorf("%s(0, %s) gives %s, want %s", name, operator.Name, got, want)
			}
		}
	}
}

func exampleArgs(operator *engine.Declaration, instance *tsp.Instance) solver.Args {
	return rapid.Custom(func(draws *rapid.T) solver.Args {
		rapid.Bool().Draw(draws, "unused") // a generator must draw something
		return drawArgs(draws, operator, instance)
	}).Example(1)
}
