package statistics

import (
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"

	"luciola/internal/base/correction"
	"luciola/internal/present/table"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/tables"
	"luciola/solver/stats"
)

var twoSamples = []builtin.Param{{Name: "a", Doc: "A list of numbers."}, {Name: "b", Doc: "Another."}}

var mannWhitneyFunc = &builtin.Func{
	ID: "stats.mann_whitney",
	Doc: "The Mann-Whitney U test of two independent samples. " +
		"It is exact, ties included, for up to 200 values in all, and for more if most of them tie.",
	Params: twoSamples,
	Traits: harmless,
	Run: func(c *builtin.Call) (starlark.Value, error) {
		a, b := sample(c, "a"), sample(c, "b")
		if min(len(a), len(b)) > 8 || repeats(slices.Concat(a, b)) {
			exactMannWhitney.Note(c.Host.Context)
		}
		test, err := stats.MannWhitney(a, b)
		return wrap(testClass, test), err
	},
}

var wilcoxonFunc = &builtin.Func{
	ID: "stats.wilcoxon",
	Doc: "The Wilcoxon signed-rank test of paired samples. " +
		"Equal pairs are dropped. It is exact, ties included, for up to 500 others.",
	Params: twoSamples,
	Traits: harmless,
	Run: func(c *builtin.Call) (starlark.Value, error) {
		a, b := sample(c, "a"), sample(c, "b")
		sizes := []float64{0} // so that an equal pair is a repeat
		for i := range min(len(a), len(b)) {
			sizes = append(sizes, math.Abs(a[i]-b[i]))
		}
		if len(a) > 50 || repeats(sizes) {
			exactWilcoxon.Note(c.Host.Context)
		}
		test, err := stats.Wilcoxon(a, b)
		return wrap(testClass, test), err
	},
}

// The first release was exact only for small samples without ties, and never in Friedman's test.
var (
	exactMannWhitney = correction.Correction{Since: 2, What: "the Mann-Whitney test is exact, also where values tie"}
	exactWilcoxon    = correction.Correction{
		Since: 2, What: "the Wilcoxon test is exact, also with ties and equal pairs",
	}
	exactFriedman = correction.Correction{Since: 2, What: "the Friedman test and its pairs are exact for small designs"}
)

func repeats(values []float64) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) < len(values)
}

// A ranking is Friedman's, with what the user calls each treatment.
type ranking struct {
	stats.Ranking
	names []starlark.Value
}

var friedmanFunc = &builtin.Func{
	ID: "stats.friedman",
	Doc: "The Friedman test of several treatments, each measured on the same blocks, such as instances. " +
		"It is exact for small designs.",
	Params: []builtin.Param{{
		Name: "samples", Doc: "A list of equally long lists, one for each treatment, or a dict from names to them.",
	}},
	Traits: harmless,
	Run: func(c *builtin.Call) (starlark.Value, error) {
		var entries []starlark.Tuple
		if dict, ok := c.Value("samples").(*starlark.Dict); ok {
			entries = dict.Items()
		} else {
			for i, list := range c.List("samples") {
				entries = append(entries, starlark.Tuple{starlark.MakeInt(i), list})
			}
		}
		var r ranking
		samples := make([][]float64, len(entries))
		for i, entry := range entries {
			elements, ok := builtin.Elements(entry[1])
			for _, element := range elements {
				x, isNumber := asNumber(element)
				samples[i], ok = append(samples[i], x), ok && isNumber
			}
			if !ok {
				return nil, fmt.Errorf("samples[%s] must be a list of numbers, got %s",
					entry[0], builtin.Brief(entry[1]))
			}
			r.names = append(r.names, entry[0])
		}
		exactFriedman.Note(c.Host.Context)
		var err error
		r.Ranking, err = stats.Friedman(samples)
		return wrap(rankingClass, r), err
	},
}

func pairs(r ranking, c *builtin.Call) (starlark.Value, error) {
	compared := r.Pairs()
	if c.Has("control") {
		compared = nil
		for i, name := range r.names {
			if same, _ := starlark.Equal(name, c.Value("control")); same {
				compared = r.Against(i)
			}
		}
		if compared == nil {
			c.Reject("control", "one of "+builtin.Brief(starlark.NewList(r.names)))
		}
	}
	t := &table.Table{Columns: []table.Column{
		{Name: "a"}, {Name: "b"}, {Name: "z", Format: "%.2f"}, {Name: "p", Format: "%.3g"},
		{Name: "p_holm", Format: "%.3g"},
	}}
	for _, pair := range compared {
		t.Add(tables.CellOf(r.names[pair.I]), tables.CellOf(r.names[pair.J]), table.Real(pair.Z), table.Real(pair.P),
			table.Real(pair.Adjusted))
	}
	return tables.Table(t), nil
}
