package ops_test

import (
	"math"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"luciola/solver"
	"luciola/solver/internal/optest"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

func inRegions(cities float64, args ...solver.Args) solver.Step {
	start := solver.Pipeline{ops.GreedyStart(solver.Args{"noise": solver.Number(2)}), ops.OrOpt()}
	return ops.Regions(start, solver.Pipeline{ops.EAXBulk()}, append(args, solver.Args{"cities": solver.Number(cities)})...)
}

func uniform(t *testing.T, n int) *tsp.Instance {
	t.Helper()
	instance, err := tsp.Uniform(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

// From random tours nearly every region improves, so each kind of instance gets spliced.
func TestRegionsKeepToursWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		step := inRegions(float64(rapid.IntRange(10, 150).Draw(t, "region")), solver.Args{"population": solver.Number(3)})
		optest.Check(t, optest.Instance(t, false), solver.Pipeline{ops.AtStart(step), ops.Repeat(solver.Number(5), step)})
	})
}

func TestRegionsComeCloseToASearchOfTheWhole(t *testing.T) {
	cities := uniform(t, 600)
	open, _ := cities.WithPath(tsp.Path{Open: true, Start: tsp.Free, End: tsp.Free})
	tied, _ := cities.WithPath(tsp.Path{Start: 7, End: 300})
	oneWay := make([][]float64, 300)
	for from := range oneWay {
		for to := range oneWay {
			oneWay[from] = append(oneWay[from], cities.Dist(from, to)*(1+0.01*float64((7*from+3*to)%5)))
		}
	}
	asymmetric, _ := tsp.FromMatrix(oneWay)
	for name, instance := range map[string]*tsp.Instance{"closed": cities, "open": open, "tied": tied, "asymmetric": asymmetric} {
		gain := func(size float64) (before, after float64) {
			pipeline := solver.Pipeline{ops.GreedyStart(), ops.AtStart(ops.OrOpt()), inRegions(size)}
			result := solveWith(t, instance, pipeline, solver.Options{Settings: solver.Settings{Population: 1, Evaluations: 1_500_000}})
			return result.History[0].Best, result.Length
		}
		before, whole := gain(1000)
		if _, parts := gain(150); whole > 0.99*before || parts-whole > (before-whole)/2 {
			t.Errorf("%s: from %.0f, one region reaches %.0f and several %.0f", name, before, whole, parts)
		}
	}
}

func TestRegionsMendTheOrderOfFarClusters(t *testing.T) {
	// Twelve tight clusters lie on a circle, and the given tour leaps five on from each.
	const clusters, each = 12, 20
	var points []tsp.Point
	var tour []int
	for city, p := range uniform(t, clusters*each).Points() {
		sin, cos := math.Sincos(2 * math.Pi * float64(5*(city/each)) / clusters)
		points, tour = append(points, tsp.Point{1e9*cos + p[0], 1e9*sin + p[1]}), append(tour, city)
	}
	instance, _ := tsp.FromPoints(points, tsp.Unrounded)
	length := func(long float64) float64 {
		pass := ops.AtStart(inRegions(each, solver.Args{"long": solver.Number(long)}))
		return solveAlone(t, instance, 1, 1, ops.GivenStart(tour), pass).Length
	}
	if with, without := length(0.2), length(0); with > 7e9 || without < 14e9 {
		t.Errorf("a circle of 6.3e9 takes %.3g with the long edges, and %.3g without", with, without)
	}
}

// partlyOneWay returns whole distances that are the same both ways, but in the left half of the square.
func partlyOneWay(t *testing.T, n int) *tsp.Instance {
	cities := uniform(t, n)
	points, rows := cities.Points(), make([][]float64, n)
	for from := range rows {
		for to := range rows {
			distance := math.Round(cities.Dist(from, to))
			if from < to && max(points[from][0], points[to][0]) < 500_000 {
				distance += 50_000
			}
			rows[from] = append(rows[from], distance)
		}
	}
	matrix, _ := tsp.FromMatrix(rows)
	return matrix
}

func TestASymmetricRegionOfAnAsymmetricInstanceIsPricedAsAWhole(t *testing.T) {
	closed := partlyOneWay(t, 400)
	open, _ := closed.WithPath(tsp.Path{Start: 3, End: tsp.Free})
	for _, instance := range []*tsp.Instance{closed, open} {
		result := solveAlone(t, instance, 100, 2, ops.GreedyStart(), inRegions(60))
		if length, err := instance.Length(result.Tour); err != nil || length != result.Length {
			t.Errorf("a tour of %v measures %v (%v)", result.Length, length, err)
		}
	}
}

func TestRegionsLeaveASwarmItsSizeAndAForkItsChoice(t *testing.T) {
	fork := solver.Pipeline{ops.BySymmetry(solver.Pipeline{ops.TwoOpt()}, solver.Pipeline{ops.OrOpt()})}
	pipeline := append(sized(7), ops.Regions(nil, fork))
	options := solver.Options{Settings: solver.Settings{Iterations: 2}}
	if population := solveWith(t, partlyOneWay(t, 20), pipeline, options).Population; population != 7 {
		t.Errorf("the population is %d, want 7", population)
	}
}

func TestOneRegionDoesNotCopyAMatrix(t *testing.T) {
	cities := uniform(t, 600)
	rows := make([][]float64, cities.N())
	for from := range rows {
		for to := range rows {
			rows[from] = append(rows[from], cities.Dist(from, to))
		}
	}
	matrix, _ := tsp.FromMatrix(rows)
	allocated := func(passes float64) uint64 {
		var before, after runtime.MemStats
		pass := ops.Regions(nil, nil, solver.Args{"population": solver.Number(1)})
		runtime.ReadMemStats(&before)
		solveAlone(t, matrix, 1, 1, ops.AtStart(ops.Repeat(solver.Number(passes), pass)))
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if one, three := allocated(1), allocated(3); three > one+8*600*600 {
		t.Errorf("one pass allocates %d bytes, and three %d", one, three)
	}
}

func TestRegionsFreeTheMemoryOfTheStartUnlessItMayActAgain(t *testing.T) {
	instance := uniform(t, 110_000)
	start := solver.Pipeline{ops.GreedyStart()}
	step := solver.Pipeline{ops.Regions(nil, nil, solver.Args{"population": solver.Number(1)})}
	held := func(pipeline solver.Pipeline) (atStart, later uint64) {
		options := solver.Options{Settings: solver.Settings{Population: 1, Iterations: 1}}
		options.Watch = func(*solver.State) bool {
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			atStart, later = later, memory.HeapAlloc
			return true
		}
		solveWith(t, instance, pipeline, options)
		return atStart, later
	}
	if atStart, later := held(append(start, step...)); later > atStart {
		t.Errorf("the run held %d bytes at the start, and %d later", atStart, later)
	}
	if atStart, later := held(solver.Pipeline{ops.Restarts(start, step)}); later < atStart {
		t.Errorf("with restarts, the run held %d bytes at the start, and only %d later", atStart, later)
	}
}

func TestRegionsHonourTheirBudget(t *testing.T) {
	instance := uniform(t, 60)
	swapping := ops.Regions(nil, solver.Pipeline{ops.Swap(solver.Args{"tries": solver.Number(1000)})})
	for name, c := range map[string]struct {
		step     solver.Step
		settings solver.Settings
		stop     solver.Stop
	}{
		"none":               {inRegions(30), solver.Settings{}, solver.StopConverged},
		"unreachable target": {inRegions(30), solver.Settings{Target: 1}, solver.StopConverged},
		"iterations":         {inRegions(30), solver.Settings{Iterations: 50}, solver.StopIterations},
		"evaluations":        {swapping, solver.Settings{Evaluations: 3001}, solver.StopEvaluations},
		"at the start":       {ops.AtStart(inRegions(30)), solver.Settings{}, solver.StopIterations},
		"on some":            {ops.Maybe(solver.Number(0.0001), inRegions(30)), solver.Settings{}, solver.StopIterations},
	} {
		c.settings.Population = 1
		result := solveWith(t, instance, solver.Pipeline{c.step}, solver.Options{Settings: c.settings})
		if limit := c.settings.Evaluations; result.Stop != c.stop || limit > 0 && result.Evaluations > limit+100 {
			t.Errorf("%s: stopped by %v after %d evaluations", name, result.Stop, result.Evaluations)
		}
	}
}

func TestRegionsAtTheStartFollowAnAdaptiveSchedule(t *testing.T) {
	digest := func(noise solver.Value) string {
		step := ops.Regions(solver.Pipeline{ops.GreedyStart(solver.Args{"noise": noise})}, nil)
		return solveAlone(t, uniform(t, 100), 1, 1, ops.AtStart(step)).Digest()
	}
	adaptive := digest(solver.AdaptiveOf("fixed", func(*solver.Feedback) float64 { return 0.2 }))
	if adaptive != digest(solver.Number(0.2)) || adaptive == digest(solver.Number(0)) {
		t.Error("the schedule was not asked before the first iteration")
	}
}

func TestRegionsRefusesWhatKnowsTheWholeInstance(t *testing.T) {
	oneWay := partlyOneWay(t, 8)
	each := solver.AdaptiveEachOf("each", func(*solver.Feedback) float64 { return 1 })
	for want, step := range map[string]solver.Step{
		"mutation cannot have a function of yours":            solver.NewStep("mutation", solver.Args{"fn": solver.Compiled("own", solver.Funcs{Mutation: scribble})}),
		"given_start cannot have tours of the whole instance": ops.GivenStart([]int{0, 1, 2, 3, 4, 5, 6, 7}),
		"swap cannot have a schedule with each = True":        ops.Swap(solver.Args{"rate": each}),
		"two_opt needs a symmetric instance":                  ops.TwoOpt(),
	} {
		pipeline := solver.Pipeline{ops.Regions(nil, solver.Pipeline{ops.Repeat(solver.Number(2), step)})}
		if _, err := solver.Solve(t.Context(), oneWay, pipeline, solver.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
