package study

import (
	"math"
	"slices"

	"luciola/solver"
	"luciola/solver/stats"
)

// manyInstances is the number from which each instance is one observation, so
// that a finding speaks of instances in general (Demšar 2006). With fewer, no
// test would have any power: each seed on each instance is an observation.
const manyInstances = 10

// A layout arranges a study's runs for testing. A stratum is an instance with
// fixed values of the parameters that are not being compared.
type layout struct {
	contenders []*contender
	// scales has the least mean of each stratum. Divided by it, strata can be pooled.
	scales []float64
	// byInstance says that a block is an instance, and not a seed in a stratum.
	byInstance bool
}

type contender struct {
	Standing
	// samples has the values in each stratum.
	samples [][]float64
	// blocks has a scaled value for each block, or NaN.
	blocks []float64
}

func newLayout(s *Study, by string, measure Measure) (*layout, error) {
	if _, err := s.Group(by); err != nil {
		return nil, err
	}
	s = s.Filter(func(r *Run) bool { return r.Factor(by) != nil })
	type place struct {
		instance, others string
		seed             int64
	}
	stratumOf := func(r *Run) place {
		if by == "variant" {
			return place{instance: r.Instance.Name()}
		}
		others := slices.DeleteFunc(slices.Clone(r.Variant.Params), func(arg solver.Arg) bool { return arg.Name == by })
		return place{instance: r.Instance.Name(), others: others.String()}
	}
	l := &layout{byInstance: len(s.Instances()) >= manyInstances}
	strata, stratum := number(s.Runs, stratumOf)
	blocks, block := number(s.Runs, func(r *Run) place {
		if l.byInstance {
			return place{instance: r.Instance.Name()}
		}
		at := stratumOf(r)
		at.seed = r.Settings.Seed
		return at
	})

	l.scales = slices.Repeat([]float64{math.Inf(1)}, strata)
	names, groups := groupBy(s.Runs, func(r *Run) string { return Label(r.Factor(by)) })
	for i, runs := range groups {
		good := slices.DeleteFunc(slices.Clone(runs), func(r *Run) bool { return r.Err != nil })
		c := &contender{Standing: Standing{Name: names[i], Runs: len(runs), Failed: len(runs) - len(good)}, samples: make([][]float64, strata)}
		for _, run := range good {
			c.samples[stratum[run]] = append(c.samples[stratum[run]], measure.of(run))
		}
		for k, sample := range c.samples {
			if mean := stats.Mean(sample); mean > 0 {
				l.scales[k] = min(l.scales[k], mean)
			}
		}
		l.contenders, groups[i] = append(l.contenders, c), good
	}
	for i, c := range l.contenders {
		values := make([][]float64, blocks)
		for _, run := range groups[i] {
			values[block[run]] = append(values[block[run]], measure.of(run)/l.scales[stratum[run]])
		}
		for _, sample := range values {
			c.blocks = append(c.blocks, stats.Mean(sample))
		}
	}
	return l, nil
}

// number gives the runs that share a key the same number, from 0.
func number[K comparable](runs []*Run, key func(*Run) K) (count int, numbers map[*Run]int) {
	_, groups := groupBy(runs, key)
	numbers = make(map[*Run]int, len(runs))
	for i, group := range groups {
		for _, run := range group {
			numbers[run] = i
		}
	}
	return len(groups), numbers
}

// paired reports whether the runs must be compared block by block, as they come from several strata.
func (l *layout) paired() bool { return len(l.scales) > 1 }

// complete returns the contenders' values in the blocks where each has one.
func complete(contenders ...*contender) [][]float64 {
	values := make([][]float64, len(contenders))
	for b := range contenders[0].blocks {
		if !slices.ContainsFunc(contenders, func(c *contender) bool { return math.IsNaN(c.blocks[b]) }) {
			for i, c := range contenders {
				values[i] = append(values[i], c.blocks[b])
			}
		}
	}
	return values
}
