package ops_test

import (
	"slices"
	"testing"

	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

// tripled has each of 40 places three times, 40 numbers apart.
func tripled(t *testing.T, rule tsp.Rule) (places, cities *tsp.Instance) {
	points := uniform(t, 40).Points()
	for i, p := range points {
		points[i] = tsp.Point{p[0] / 20_000, p[1] / 20_000}
	}
	places, _ = tsp.FromPoints(points, rule)
	cities, _ = tsp.FromPoints(slices.Repeat(points, 3), rule)
	return places, cities
}

func TestMergedTwinsCostNothing(t *testing.T) {
	pipeline := solver.Pipeline{ops.MergeTwins(), ops.GreedyStart(), ops.OrOpt(kicking(5))}
	for _, rule := range []tsp.Rule{tsp.Unrounded, tsp.Euc2D, tsp.GreatCircle} {
		places, cities := tripled(t, rule)
		var watched []int
		options := solver.Options{Settings: solver.Settings{Population: 3, Iterations: 4}, Frames: 5}
		options.Watch = func(s *solver.State) bool {
			watched = s.Tour()
			return true
		}
		want, got := solveWith(t, places, pipeline, options), solveWith(t, cities, pipeline, options)
		if got.Length != want.Length || got.Evaluations != want.Evaluations {
			t.Errorf("%v: %v in %d evaluations, and without twins %v in %d", rule, got.Length, got.Evaluations, want.Length, want.Evaluations)
		}
		for _, frame := range append(got.Frames, solver.Frame{Tour: got.Tour, Length: got.Length}, solver.Frame{Tour: watched, Length: got.Length}) {
			if length, err := cities.Length(frame.Tour); err != nil || length != frame.Length {
				t.Errorf("%v: a tour of %v measures %v (%v)", rule, frame.Length, length, err)
			}
		}
	}
}

func TestMergedTwinsKeepEndsAndFixedEdges(t *testing.T) {
	_, cities := tripled(t, tsp.Unrounded)
	_, apart := tripled(t, tsp.Geo) // which puts 1 km between cities at one point
	open, _ := cities.WithPath(tsp.Path{Start: 85, End: 5})
	from, _ := cities.WithPath(tsp.Path{Start: 47, End: tsp.Free})
	fixed, _ := cities.WithFixedEdges([][2]int{{3, 110}, {43, 50}, {9, 49}})
	for name, instance := range map[string]*tsp.Instance{"open": open, "from": from, "fixed": fixed, "apart": apart} {
		result := solveAlone(t, instance, 2, 1, ops.MergeTwins(), ops.OrOpt())
		if length, err := instance.Length(result.Tour); err != nil || length != result.Length {
			t.Errorf("%s: a tour of %v measures %v (%v)", name, result.Length, length, err)
		}
		if start := instance.Path().Start; start != tsp.Free && result.Tour[0] != start {
			t.Errorf("%s: the tour starts at %d", name, result.Tour[0])
		}
	}
}

func TestAFewTwinsStayApartWhereRoundingMayFavourThat(t *testing.T) {
	cities, _ := tsp.FromPoints([]tsp.Point{{0, 0}, {1, 1}, {1, 1}, {2, 2}}, tsp.Euc2D)
	if length := solveAlone(t, cities, 10, 1, ops.MergeTwins(), ops.OrOpt()).Length; length != 4 {
		t.Errorf("the tour has length %v, and one that passes the middle twice has 4", length)
	}
}

func TestTwinsStayApartForStepsThatKnowThemByNumber(t *testing.T) {
	_, cities := tripled(t, tsp.Unrounded)
	given := solveAlone(t, cities, 1, 1).Tour
	own := solver.NewStep("mutation", solver.Args{"fn": solver.Compiled("own", solver.Funcs{Mutation: scribble})})
	for _, step := range []solver.Step{own, ops.GivenStart(given)} {
		if got, want := solveAlone(t, cities, 3, 1, ops.MergeTwins(), step), solveAlone(t, cities, 3, 1, step); !slices.Equal(got.Tour, want.Tour) {
			t.Errorf("merge_twins changes the tour of %s", step.Operator())
		}
	}
}
