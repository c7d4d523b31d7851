package usage_test

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"luciola/internal/base/testenv"
	"luciola/scripting"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/cities"
	"luciola/scripting/internal/scripttest"
	"luciola/scripting/internal/solving"
	"luciola/scripting/internal/statistics"
	"luciola/scripting/internal/stdlib"
	"luciola/scripting/internal/swarm"
	"luciola/scripting/internal/usage"
	"luciola/solver"
	"luciola/solver/study"
	"luciola/solver/tsp"
)

var settings = solver.Settings{Population: 4, Iterations: 1, Seed: 1}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// corpus returns what testdata/functions.star defines.
func corpus(t *testing.T) (map[string]solver.Pipeline, map[string]*tsp.Instance) {
	s := scripttest.New(t, scripting.Options{Dir: "testdata"})
	s.Run(`load("functions.star", "pipelines", "instances")`)
	pipelines, instances := map[string]solver.Pipeline{}, map[string]*tsp.Instance{}
	dict, _ := s.Get("pipelines")
	for name, value := range dict.(*starlark.Dict).Entries() {
		live, _ := solving.PipelineOf(value)
		pipelines[string(name.(starlark.String))] = must(solving.Portable(live))
	}
	dict, _ = s.Get("instances")
	for name, value := range dict.(*starlark.Dict).Entries() {
		instances[string(name.(starlark.String))], _ = cities.Unwrap(value)
	}
	return pipelines, instances
}

// digestOf returns the digest of a run, or "" if it fails.
func digestOf(t *testing.T, in *tsp.Instance, p solver.Pipeline, version int) string {
	result, err := solver.Solve(t.Context(), in, p, solver.Options{Settings: settings, Engine: version, Workers: 1})
	if err != nil {
		return ""
	}
	return result.Digest()
}

func TestVersion2GivesTheReleasedKeysAndResults(t *testing.T) {
	pipelines, instances := corpus(t)
	corrected := []string{"count_in_a_range", "dir", "mixed_numbering"}
	for line := range strings.Lines(string(must(os.ReadFile("testdata/released.txt")))) {
		if line[0] == '#' {
			continue
		}
		want := strings.Fields(line)
		name, p := want[0], pipelines[want[0]]
		keys, results := sha256.New(), sha256.New()
		for _, kind := range slices.Sorted(maps.Keys(instances)) {
			fmt.Fprint(keys, must(solver.NewSpec(instances[kind], p, settings, 2).Key()))
			fmt.Fprint(results, digestOf(t, instances[kind], p, 2))
		}
		got := strings.Fields(fmt.Sprintf("%s %d %.6x %.6x", name, p.Engine(2), keys.Sum(nil), results.Sum(nil)))
		if slices.Contains(corrected, name) {
			got[3] = want[3]
		}
		if !slices.Equal(got, want) || p.Engine(1) != 1 {
			t.Errorf("got %v, want %v", got, want)
		}
		delete(pipelines, name)
	}
	if len(pipelines) > 0 {
		t.Errorf("released.txt lacks %v", slices.Sorted(maps.Keys(pipelines)))
	}
}

const (
	everywhere = "earth fixed float float_fixed matrix missing plain wide"
	// On these, a function may see points that the fingerprint lacks.
	forPoints = "earth matrix missing wide"
	// On these, any tour may have another length than before, or only one in which a city was set.
	forLength    = "float_fixed missing wide"
	forSetLength = "earth float float_fixed missing wide"
)

// newKeys lists the instances on which a pipeline has version 3. On all others it keeps its released key.
var newKeys = map[string]string{
	"copies_the_tour": everywhere, "copies_by_a_helper": everywhere, "copies_a_renamed_tour": everywhere,
	"shuffles_by_another_name": everywhere, "by_x": everywhere, "nested": everywhere, "own_schedule": everywhere,
	"getattr_of_anything": everywhere, "points_on_earth": everywhere, "go_on_earth": everywhere,
	"isdisjoint": everywhere, "later_operator": everywhere, "later_keyword": everywhere,
	"hasattr_in_a_schedule": everywhere, "formats_in_place": everywhere,
	"divmod": everywhere, "center": everywhere, "zfill": everywhere, "count_in_a_range": everywhere,
	"dir": everywhere, "percent_c": everywhere, "percent_of_a_global": everywhere,
	"grouped_zeros": everywhere, "grouped_by_format": everywhere, "mixed_numbering": everywhere,

	"by_x_with_own": forPoints, "getattr_of_points": forPoints, "go_by_x": forPoints,
	"measures": forLength, "sets_and_measures": forSetLength, "go_shorter": forSetLength,
}

func TestVersion3ChangesOnlyTheKeysOfAffectedRuns(t *testing.T) {
	pipelines, instances := corpus(t)
	for name, p := range pipelines {
		var changed []string
		for _, kind := range slices.Sorted(maps.Keys(instances)) {
			in := instances[kind]
			spec := solver.NewSpec(in, p, settings, 3)
			if must(spec.Key()) != must(solver.NewSpec(in, p, settings, 2).Key()) {
				changed = append(changed, kind)
			} else if digestOf(t, in, p, 3) != digestOf(t, in, p, 2) {
				t.Errorf("%s on %s keeps its key, but has another result", name, kind)
			}
			job := jobOnWorker(in, spec)
			remade := solver.NewSpec(job.Instances[0], job.Spec.Pipeline, settings, job.Spec.Engine)
			if must(remade.Key()) != must(spec.Key()) {
				t.Errorf("%s on %s has another key on a worker", name, kind)
			}
		}
		want := newKeys[name]
		if strings.HasPrefix(name, "recipes.") {
			want = forLength
		}
		if got := strings.Join(changed, " "); got != want {
			t.Errorf("%s has new keys on [%s], want [%s]", name, got, want)
		}
	}
}

// jobOnWorker returns what a worker makes of a spec's JSON and the encoded instances.
func jobOnWorker(own *tsp.Instance, spec solver.Spec) study.Job {
	sent := []*tsp.Instance{own}
	must(spec.Pipeline.MapFunctions(func(f *solver.Function) (*solver.Function, error) {
		sent = append(sent, must(f.Source()).Instances...)
		return f, nil
	}))
	var job study.Job
	must(0, json.Unmarshal(must(json.Marshal(spec)), &job.Spec))
	for _, in := range sent {
		var received tsp.Instance
		must(0, received.UnmarshalBinary(must(in.MarshalBinary())))
		job.Instances = append(job.Instances, received.WithEngine(in.Engine()))
	}
	return must(job.Link(solving.Linker(true)))
}

// pipelineOf returns a mutation whose function has the given lines.
func pipelineOf(s *scripttest.Session, body string) solver.Pipeline {
	s.Run("def f(t, ctx):\n    " + strings.ReplaceAll(body, "\n", "\n    ") + "\np = pipeline(mutation(f))")
	value, _ := s.Get("p")
	p, _ := solving.PipelineOf(value)
	return p
}

func TestTheSettingOfACityIsToldFromThatOfAList(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Run("def put(a, i, x):\n    a[i] = x")
	floats := must(tsp.Oliver30().WithMetric(tsp.Euclidean))
	for want, bodies := range map[int][]string{
		3: {
			"t[0], t[1] = t[1], t[0]", "t[1:3] = t[2:0:-1]", "t[1:1] += []",
			"ctx.rand.shuffle(t)", "u = t.copy()\nv = u\nv[0] = 1",
			"put(t, 0, 1)", "put(x = 1, i = 0, a = ctx.best.copy())", "u = ctx.tour(range(ctx.n))\nu[0] = 1",
			"for other in ctx.swarm:\n    u = other.copy()\n    u[0] = 1",
			"u = ctx.memory[1]\nu[0] = u.length", "t[0][1] = 2",
		},
		2: {
			"t.swap(0, 1)", "order = list(t)\norder[0] = 1", "ctx.memory[0] = t.copy()", "put([1], 0, 1)",
			"ctx.shared[1][2][3] += 1", "for row in ctx.shared[1]:\n    row[0] = 1", "ctx.rand.shuffle(t[:])",
			"t[1] = t[0].length",
		},
	} {
		for _, body := range bodies {
			if got := solver.NewSpec(floats, pipelineOf(s, body+"\nctx.best.length"), settings, 3).Engine; got != want {
				t.Errorf("%q has version %d, want %d", body, got, want)
			}
		}
	}
}

func TestCallsThatNewlyWorkNeedVersion3(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	for want, bodies := range map[int][]string{
		3: {"pow(2, 3, 5)", "map(max, t, t)", "round(1.5, ndigits = 1)", "sorted(t, key = None)", `"{0.n}".format(ctx)`},
		1: {"pow(2, 3)", "map(abs, t)", "round(1.5, digits = 1)", "sorted(t, key = abs)", `"{0} {1}".format(1, 2)`,
			`f"{1:,d} {1.5:*>+8.2f}"`, `"%+05d" % 1`},
	} {
		for _, body := range bodies {
			if got := pipelineOf(s, body).Engine(3); got != want {
				t.Errorf("%q has version %d, want %d", body, got, want)
			}
		}
	}
}

func TestADeclarationGivesItsVersion(t *testing.T) {
	reader := usage.NewReader(builtin.Topic{
		Funcs: []*builtin.Func{{ID: "novel", Since: 4}, {ID: "math.novel", Since: 5}},
		Types: []builtin.TypeDoc{{Members: []builtin.MemberDoc{{Name: "count", Since: 6}}}},
	})
	for text, want := range map[string][]int{
		"novel(1)": {4}, `__builtin__("novel")`: {4}, "m = math\nm.novel": {5}, "lambda x: x.count(1)": {6},
		"lambda novel: novel(1)": nil, "f(novel = 1)": nil, `"novel"`: nil, "x = []\nx.count(1)": nil,
	} {
		if got := reader.Read(text).Versions; !slices.Equal(got, want) {
			t.Errorf("%q needs the versions %v, want %v", text, got, want)
		}
	}
}

// The lists of names are those of the releases. A new declaration without a Since fails here.
func TestNoNameIsKeyedAsAVersionThatLacksIt(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	released := map[string]int{}
	for version := 2; version >= 1; version-- {
		listing := must(os.ReadFile(fmt.Sprintf("../../testdata/release%d-names.txt", version)))
		for line := range strings.Lines(string(listing)) {
			released[strings.Fields(line)[0]] = version
		}
	}
	uses := map[string]string{}
	for _, topic := range slices.Concat(stdlib.Topics(), solving.Topics(), statistics.Topics()) {
		for _, fn := range topic.Funcs {
			uses[fn.ID] = fn.ID
		}
	}
	for _, class := range swarm.Types() {
		// An adaptive schedule, which alone gets a feedback, is itself of version 2.
		for _, member := range class.Members {
			if name := "<" + class.Name + ">." + member.Name; class.Name != "feedback" || released[name] == 0 {
				uses[name] = "x = t\nx." + member.Name
			}
		}
	}
	checked := 0
	for name, use := range uses {
		p := pipelineOf(s, use)
		if _, err := json.Marshal(p); err != nil || released[name] == 1 {
			continue // A study refuses it, or every version has it.
		}
		checked++
		if got, least := p.Engine(0), cmp.Or(released[name], 3); got < least {
			t.Errorf("%s is keyed as version %d, and came with %d", name, got, least)
		}
	}
	if checked < 30 {
		t.Errorf("only %d names were checked", checked)
	}
}

func TestTheKeyHasAllThatAFunctionSeesOfAnInstance(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	grid := must(tsp.FromMatrix([][]float64{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}}))
	latitudeFirst := must(tsp.FromPoints([]tsp.Point{{50, 7}, {51, 8}, {49, 9}}, tsp.GreatCircle))
	longitudeFirst := must(tsp.FromPoints([]tsp.Point{{7, 50}, {8, 51}, {9, 49}}, tsp.Euc2D))
	flat := func(zero float64) *tsp.Instance {
		return must(tsp.FromPoints([]tsp.Point{{zero, 1}, {2, 3}, {5, 4}}, tsp.Euc2D))
	}
	for name, pair := range map[string][2]*tsp.Instance{
		"display":  {grid, must(grid.WithDisplay(longitudeFirst.Points()))},
		"on Earth": {latitudeFirst, must(longitudeFirst.WithMetric(tsp.Haversine))},
		"zero":     {flat(0), flat(math.Copysign(0, -1))},
	} {
		if pair[0].Fingerprint() != pair[1].Fingerprint() {
			t.Fatalf("%s: the fingerprints differ", name)
		}
		var own, referred [2]string
		for i, in := range pair {
			s.Set("other", cities.Wrap(in))
			own[i] = sameOnWorker(t, in, pipelineOf(s, "print(ctx.points)\nreturn t"))
			referred[i] = sameOnWorker(t, pair[0], pipelineOf(s, "print(other.points)\nreturn t"))
		}
		if own[0] == own[1] || referred[0] == referred[1] {
			t.Errorf("%s: other points have the same key", name)
		}
		s.Set("first", cities.Wrap(pair[0]))
		sameOnWorker(t, pair[0], pipelineOf(s, "assert str(first.points) != str(other.points)\nreturn t"))
	}
}

// sameOnWorker returns the key of a run, once a worker has made the run under the same key.
func sameOnWorker(t *testing.T, in *tsp.Instance, live solver.Pipeline) string {
	t.Helper()
	spec := solver.NewSpec(in, must(solving.Portable(live)), settings, 0)
	outcome, _ := jobOnWorker(in, spec).Solve(t.Context(), 1)
	if outcome.Err != nil {
		t.Fatal(outcome.Err)
	}
	if must(outcome.Result.Spec.Key()) != must(spec.Key()) {
		t.Errorf("%s has another key on a worker", live)
	}
	return must(spec.Key())
}

func TestAStoreNeverGivesARunOnOtherPoints(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	p := must(solving.Portable(pipelineOf(s, "return t if ctx.points else t[::-1]")))
	bare := must(tsp.FromMatrix([][]float64{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}}))
	drawn := must(bare.WithDisplay([]tsp.Point{{0, 0}, {1, 0}, {0, 2}}))
	store := must(study.OpenStore(t.Context(), filepath.Join(t.TempDir(), "runs.db")))
	defer store.Close()
	for i, step := range []struct {
		in      *tsp.Instance
		version int
		reused  bool
	}{{drawn, 2, false}, {bare, 2, false}, {bare, 3, false}, {drawn, 3, false}, {drawn, 3, true}, {bare, 3, true}} {
		trial := study.Trial{Instances: []*tsp.Instance{step.in}, Seeds: study.Seeds(1), Settings: settings}
		runner := study.Runner{Store: store, Engine: step.version}
		run := must(runner.Sweep(t.Context(), []study.Variant{{Name: "p", Pipeline: p}}, trial)).Runs[0]
		if run.Err != nil || run.Reused != step.reused {
			t.Errorf("sweep %d: reused is %v (%v)", i, run.Reused, run.Err)
		}
	}
}

func TestTheKeyHasAnOptimumThatVersion1DidNotKnow(t *testing.T) {
	s := scripttest.New(t, scripting.Options{})
	s.Set("path", starlark.String(testenv.Shared(t, "field", "E10k.0.tsp")))
	s.Run("other = instance(path)")
	for body, want := range map[string]int{"other.optimum": 3, "other.n": 1} {
		if got := solver.NewSpec(tsp.Oliver30(), pipelineOf(s, body), settings, 0).Engine; got != want {
			t.Errorf("%s has version %d, want %d", body, got, want)
		}
	}
}

// Later releases must give these very keys, as they must those of released.txt.
func TestTheDigestOfWhatIsSeenNeverChanges(t *testing.T) {
	pipelines, instances := corpus(t)
	for name, want := range map[string]string{
		"by_x": "0bf41f39", "points_on_earth": "59c93a16", "go_on_earth": "fecee591",
	} {
		if got := solver.NewSpec(instances["earth"], pipelines[name], settings, 3).Seen; got[:8] != want {
			t.Errorf("%s has %s, want %s", name, got, want)
		}
	}
}
