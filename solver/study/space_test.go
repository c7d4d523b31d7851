package study

import (
	"fmt"
	"math"
	"testing"

	"luciola/solver"
)

func TestGridOrder(t *testing.T) {
	space := Space{Choice("a", solver.Text("x"), solver.Text("y")), Choice("b", solver.Number(1), solver.Number(2))}
	if got := fmt.Sprint(must(space.Grid())); got != "[a=x, b=1 a=x, b=2 a=y, b=1 a=y, b=2]" {
		t.Error(got)
	}
}

func TestLatinHypercubeFillsEveryStratum(t *testing.T) {
	space := Space{
		Range("real", 0, 10),
		{Name: "whole", Low: 0, High: 9, Whole: true},
		{Name: "log", Low: 1, High: 1e10, Log: true},
	}
	points := must(space.LatinHypercube(10, 1))
	for k, d := range space {
		strata := map[int]bool{}
		for _, point := range points {
			x := float64(point[k].Value.(solver.Number))
			if d.Log {
				x = math.Log10(x)
			}
			strata[int(x)] = true
		}
		if len(strata) != 10 {
			t.Errorf("%s fills %d strata: %v", d.Name, len(strata), points)
		}
	}
	if fmt.Sprint(points) == fmt.Sprint(must(space.LatinHypercube(10, 2))) {
		t.Error("the seed has no effect")
	}
}

func TestMoreRandomPointsExtendTheFewer(t *testing.T) {
	space := Space{Range("a", -1, 1), Range("b", 0, 1)}
	if few, more := must(space.Random(3, 1)), must(space.Random(9, 1)); len(more) != 9 || fmt.Sprint(few) != fmt.Sprint(more[:3]) {
		t.Errorf("%v, then %v", few, more)
	}
	if points := must(Space{Choice("a", solver.Flag(true), solver.Flag(false))}.Random(50, 1)); len(points) != 2 {
		t.Errorf("repeats were kept: %v", points)
	}
}

func TestBadSpaces(t *testing.T) {
	for want, space := range map[string]Space{
		"a is given twice":  {Range("a", 0, 1), Range("a", 0, 1)},
		"no values":         {Choice("a")},
		"1 is listed twice": {Choice("a", solver.Number(1), solver.Number(1))},
		"a greater one":     {Range("a", 1, math.NaN())},
		"above 0":           {{Name: "a", High: 1, Log: true}},
		"whole ends":        {{Name: "a", High: 1.5, Whole: true}},
		"not a range":       {Range("a", 0, 1)},
	} {
		_, err := space.Grid()
		wantError(t, err, want)
	}
	var huge Space
	for i := range 70 {
		huge = append(huge, Choice(fmt.Sprint("p", i), solver.Flag(true), solver.Flag(false)))
	}
	_, err := huge.Grid()
	wantError(t, err, "the limit is")
}
