// Package statistics gives scripts the module stats.
package statistics

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/solver/stats"
)

// Topics returns the functions of this package.
func Topics() []builtin.Topic {
	return []builtin.Topic{{
		Title: "Statistics",
		Doc:   "Tests are two-sided. Their p-values are exact, ties included, unless the samples are large.",
		Funcs: []*builtin.Func{
			describer("stats.mean", "The arithmetic mean.", stats.Mean),
			describer("stats.median", "The middle value.", stats.Median),
			describer("stats.stdev", "The sample standard deviation, with n - 1 degrees of freedom; 0 for one value.",
				stats.StdDev),
			quantileFunc, ranksFunc, mannWhitneyFunc, wilcoxonFunc, friedmanFunc, a12Func, holmFunc, bootstrapFunc,
		},
		Types: []builtin.TypeDoc{testClass.Describe(), rankingClass.Describe(), intervalClass.Describe()},
	}}
}

// harmless is the traits of a function that only reads its arguments.
var harmless = builtin.Traits{Returns: builtin.Unrelated}

var sampleParam = builtin.Param{Name: "sample", Doc: "A list of numbers."}

// sample returns an argument that is a list of one or more numbers.
func sample(c *builtin.Call, name string) []float64 {
	values := builtin.ListOf(c, name, "a number", asNumber)
	if len(values) == 0 {
		c.Reject(name, "a list of at least one number")
	}
	return values
}

func asNumber(v starlark.Value) (float64, bool) {
	x, ok := starlark.AsFloat(v)
	return x, ok && !math.IsNaN(x)
}

// fraction returns an argument that lies strictly between 0 and 1.
func fraction(c *builtin.Call, name string) float64 {
	x := c.Float(name)
	if x <= 0 || x >= 1 {
		c.Reject(name, "between 0 and 1")
	}
	return x
}

func floats(values []float64) *starlark.List {
	return builtin.NewList(values, func(x float64) starlark.Float { return starlark.Float(x) })
}

func describer(id, doc string, statistic func([]float64) float64) *builtin.Func {
	return &builtin.Func{
		ID: id, Doc: doc, Params: []builtin.Param{sampleParam}, Traits: harmless,
		Run: func(c *builtin.Call) (starlark.Value, error) {
			return starlark.Float(statistic(sample(c, "sample"))), nil
		},
	}
}

var quantileFunc = &builtin.Func{
	ID:     "stats.quantile",
	Doc:    "The value below which a share of the sample lies, by linear interpolation.",
	Params: []builtin.Param{sampleParam, {Name: "q", Doc: "The share, from 0 to 1."}},
	Traits: harmless,
	Run: func(c *builtin.Call) (starlark.Value, error) {
		q := c.Float("q")
		if q < 0 || q > 1 {
			c.Reject("q", "from 0 to 1")
		}
		return starlark.Float(stats.Quantile(sample(c, "sample"), q)), nil
	},
}

var ranksFunc = &builtin.Func{
	ID:     "stats.ranks",
	Doc:    "Each value's rank, from 1 for the smallest. Equal values share the mean of theirs.",
	Params: []builtin.Param{sampleParam},
	Traits: harmless,
	Run:    func(c *builtin.Call) (starlark.Value, error) { return floats(stats.Ranks(sample(c, "sample"))), nil },
}

var a12Func = &builtin.Func{
	ID: "stats.a12",
	Doc: "Vargha and Delaney's effect size: the chance that a value of `a` exceeds one of `b`, " +
		"with ties counting half.",
	Params: twoSamples,
	Traits: harmless,
	Run: func(c *builtin.Call) (starlark.Value, error) {
		return starlark.Float(stats.A12(sample(c, "a"), sample(c, "b"))), nil
	},
}

var holmFunc = &builtin.Func{
	ID:     "stats.holm",
	Doc:    "Corrects the p-values of several tests by Holm's method, and keeps their order.",
	Params: []builtin.Param{{Name: "ps", Doc: "A list of p-values."}},
	Traits: harmless,
	Run: func(c *builtin.Call) (starlark.Value, error) {
		return floats(stats.Holm(builtin.ListOf(c, "ps", "a p-value from 0 to 1", func(v starlark.Value) (float64, bool) {
			p, ok := starlark.AsFloat(v)
			return p, ok && p >= 0 && p <= 1
		}))), nil
	},
}

var bootstrapFunc = &builtin.Func{
	ID: "stats.bootstrap",
	Doc: "A percentile confidence interval for a statistic of one sample, " +
		"or for its difference between two independent ones.",
	Params: []builtin.Param{
		{Name: "a", Doc: "A list of numbers."},
		{Name: "b", Default: starlark.None, Doc: "Another, whose statistic is subtracted."},
		{
			Name: "statistic", Default: starlark.String("mean"),
			Doc: "`mean`, `median`, `stdev`, or a function of a list.",
		},
		{Name: "confidence", Default: starlark.Float(0.95), Doc: "The confidence level."},
		{Name: "resamples", Default: starlark.MakeInt(9999), Doc: "How often to resample."},
		{Name: "seed", Default: starlark.MakeInt(0), Doc: "The same seed gives the same interval."},
	},
	Traits: builtin.Traits{Returns: builtin.Unrelated, Calls: "statistic"},
	Run:    bootstrap,
}

func bootstrap(c *builtin.Call) (starlark.Value, error) {
	settings := stats.Bootstrap{
		Confidence: fraction(c, "confidence"), Resamples: c.Int("resamples", 1), Seed: uint64(c.Int("seed", 0)),
	}
	a, statistic := sample(c, "a"), statisticOf(c)
	if c.Err() != nil {
		return nil, c.Err()
	}
	// NaN ends the resampling.
	var failure error
	watched := func(values []float64) (x float64) {
		if failure = cmp.Or(failure, c.Host.Context.Err()); failure == nil {
			x, failure = statistic(values)
		}
		if failure != nil {
			return math.NaN()
		}
		return x
	}
	var interval stats.Interval
	var err error
	if c.Has("b") {
		interval, err = settings.Difference(a, sample(c, "b"), watched)
	} else {
		interval, err = settings.Interval(a, watched)
	}
	return wrap(intervalClass, interval), cmp.Or(failure, err)
}

func statisticOf(c *builtin.Call) func([]float64) (float64, error) {
	if fn, ok := c.Value("statistic").(starlark.Callable); ok {
		return func(values []float64) (float64, error) {
			result, err := starlark.Call(c.Thread, fn, starlark.Tuple{floats(values)}, nil)
			if err != nil {
				return 0, err
			}
			if x, ok := asNumber(result); ok {
				return x, nil
			}
			return 0, fmt.Errorf("statistic must return a number, got %s", builtin.Brief(result))
		}
	}
	name, _ := starlark.AsString(c.Value("statistic"))
	i := slices.Index([]string{"mean", "median", "stdev"}, name)
	if i < 0 {
		c.Reject("statistic", `"mean", "median", "stdev" or a function`)
		return nil
	}
	statistic := [...]func([]float64) float64{stats.Mean, stats.Median, stats.StdDev}[i]
	return func(values []float64) (float64, error) { return statistic(values), nil }
}
