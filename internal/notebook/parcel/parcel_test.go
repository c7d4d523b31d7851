package parcel_test

import (
	"encoding/json"
	"testing"

	"luciola/internal/notebook/gonbcell"
	"luciola/internal/notebook/parcel"
	"luciola/scripting"
	"luciola/scripting/display"
)

const values = `
cities = uniform(9, seed = 1)
flag, count, number, text = True, -3, -math.inf, "北京"[:4]
counts, numbers, texts = [], [0.1, 1e300], ['"', "\n"]
fading = lambda t, T: cities.n / 10 / t
restless = adaptive(lambda state: state.diversity)
by_rank = adaptive(lambda state: state.rank / state.population, each = True)
def step(tour, ctx, width):
    tour.reverse(0, ctx.rand.int(width))
    return tour
mine = pipeline(firefly(weight = by_rank, alpha = fading), mutation(step, width = 4, rate = restless))
run = solve(cities, mine, iterations = 3)
def outcome():
    lengths = [solve(cities, p, population = 5, iterations = 3).evaluations for p in pipelines()]
    return flag, count, number, text, counts, numbers, texts, run.tour, [str(p) for p in pipelines()], lengths
def pipelines():
    return [mine, run.pipeline] + [pipeline(firefly(weight = w)) for w in (fading, restless, by_rank)]
before = outcome()
`

var types = map[string]string{
	"flag": "bool", "count": "int", "number": "float64", "text": "string",
	"counts": "[]int", "numbers": "[]float64", "texts": "[]string", "cities": "*tsp.Instance",
	"fading": "solver.Schedule", "restless": "solver.Schedule", "by_rank": "solver.Schedule",
	"mine": "solver.Pipeline", "run": "*solver.Result",
}

func TestValuesSurviveJSON(t *testing.T) {
	session := scripting.New(scripting.Options{Plain: true})
	execute := func(source string) {
		if _, err := session.Execute(t.Context(), scripting.Cell{Source: source}, display.Discard{}); err != nil {
			t.Fatal(err)
		}
	}
	execute(values)
	for name, typeName := range types {
		sent, err := gonbcell.GetValue(session, name, typeName)
		if err != nil {
			t.Fatal(err)
		}
		var received parcel.Parcel
		if data, err := json.Marshal(sent); err != nil || json.Unmarshal(data, &received) != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if err := gonbcell.SetValue(session, name, received, scripting.Linker(false)); err != nil {
			t.Fatal(err)
		}
		// With a part missing, a parcel is refused.
		if len(received.Functions) > 0 {
			received.Functions = nil
			if gonbcell.SetValue(session, name, received, scripting.Linker(false)) == nil {
				t.Errorf("%s needs no code", name)
			}
		}
	}
	execute("assert outcome() == before, (outcome(), before)")
}
