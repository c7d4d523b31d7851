package gocell_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"luciola/scripting"
	"luciola/scripting/internal/gocell/testdata/native"
	"luciola/scripting/internal/scripttest"
	"luciola/scripting/internal/solving"
	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

const population = 20

func TestCells(t *testing.T) { scripttest.Run(t, "testdata/*.star") }

func session(tb testing.TB) *scripttest.Session {
	s := scripttest.New(tb, scripting.Options{Dir: "testdata/native"})
	s.Run(`load("native.go", "Cosine", "Flip", "BestOfFive", "Order")`)
	return s
}

func pipeline(s *scripttest.Session, expression string) solver.Pipeline {
	s.Run("p = " + expression)
	value, _ := s.Get("p")
	p, _ := solving.PipelineOf(value)
	return p
}

func solve(tb testing.TB, in *tsp.Instance, p solver.Pipeline, iterations int) *solver.Result {
	tb.Helper()
	settings := solver.Settings{Population: population, Iterations: iterations, Seed: 3}
	result, err := solver.Solve(tb.Context(), in, p, solver.Options{Settings: settings, Workers: 1})
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func TestLanguageAsCompiled(t *testing.T) {
	got, want := session(t).Run(`load("language.go", "Language"); Language()`).Text, strconv.Quote(native.Language())
	if got != want {
		t.Errorf("interpreted %s\n   compiled %s", got, want)
	}
}

func TestToursAsCompiled(t *testing.T) {
	want := solve(t, tsp.Oliver30(), solver.Pipeline{
		ops.Mutation("Flip", native.Flip, solver.Args{"rate": solver.ScheduleOf("Cosine", native.Cosine)}),
		ops.Crossover("Order", native.Order),
		ops.Mutation("BestOfFive", native.BestOfFive),
	}, 15)
	s := session(t)
	interpreted := pipeline(s, "pipeline(mutation(Flip, rate = Cosine), crossover(Order), mutation(BestOfFive))")
	copied, err := solving.Portable(interpreted)
	if err != nil {
		t.Fatal(err)
	}
	wrapped := pipeline(s, "p[:2] + mutation(lambda tour, ctx: BestOfFive(tour, ctx) or tour)")
	for name, p := range map[string]solver.Pipeline{"interpreted": interpreted, "copied": copied, "called from Starlark": wrapped} {
		if got := solve(t, tsp.Oliver30(), p, 15); !slices.Equal(got.Tour, want.Tour) || got.Length != want.Length {
			t.Errorf("%s: got length %v, want %v", name, got.Length, want.Length)
		}
	}
}

// BenchmarkOperator times one operator, a random reversal on 100 cities, in
// each of the ways to write it. They take turns, and the best turn of each counts.
func BenchmarkOperator(b *testing.B) {
	s := session(b)
	s.Run(`
def flip(tour, ctx):
    tour.reverse(ctx.rand.int(ctx.n), ctx.rand.int(ctx.n))
    return tour

def flip_by_loop(tour, ctx):
    i, j = ctx.rand.int(ctx.n), ctx.rand.int(ctx.n)
    if i > j:
        i, j = j, i
    while i < j:
        tour[i], tour[j] = tour[j], tour[i]
        i += 1
        j -= 1
    return tour`)
	const tries, iterations = 20, 10
	ways := map[string]solver.Pipeline{
		"builtin":  pipeline(s, "invert()"),
		"compiled": {ops.Mutation("Flip", native.Flip)},
		"yaegi":    pipeline(s, "mutation(Flip)"),
		"starlark": pipeline(s, "mutation(flip)"),
		"loop":     pipeline(s, "mutation(flip_by_loop)"),
	}
	in, err := tsp.Uniform(100, 1)
	if err != nil {
		b.Fatal(err)
	}
	least := map[string]map[int]time.Duration{}
	for name := range ways {
		least[name] = map[int]time.Duration{0: time.Hour, tries: time.Hour}
	}
	for b.Loop() {
		for name, p := range ways {
			for n, best := range least[name] {
				start := time.Now()
				solve(b, in, solver.Pipeline{p[0].With(solver.Args{"tries": solver.Number(n)})}, iterations)
				least[name][n] = min(best, time.Since(start))
			}
		}
	}
	// A run without tries shows what is not the operator's.
	cost := func(name string) float64 {
		return float64(least[name][tries]-least[name][0]) / (population * tries * iterations)
	}
	for name := range ways {
		b.ReportMetric(cost(name), name+"-ns/call")
	}
	b.ReportMetric(cost("loop")/cost("starlark"), "loop/reverse")
	b.ReportMetric(0, "ns/op")
}

// These types are aliases, and a user never writes the package behind them.
func TestHostedTypesKeepTheirNames(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Run(`%%go
import ("fmt"; "luciola/solver")
type kept struct{ tours []*solver.Tour }
func Names() string {
	memory := solver.Memory{Values: map[string]solver.Cloner{}}
	return fmt.Sprintf("%T %T %T", memory, kept{}.tours, map[*solver.Rand]kept{})
}`)
	if got, want := s.Run("Names()").Text, `"solver.Memory []*solver.Tour map[*solver.Rand]main.kept"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	_, err := s.Try("%%go\nimport \"luciola/solver\"\nfunc F(t *solver.Tour) int { return t }")
	if err == nil || !strings.Contains(err.Error(), "type *solver.Tour") {
		t.Errorf("a wrong type gives %v", err)
	}
}
