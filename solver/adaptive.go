package solver

import (
	"fmt"
	"math"

	"luciola/solver/internal/engine"
)

// Adaptive is a schedule with feedback. Before each iteration, the run asks the
// Adaptive form of fn for the value.
func Adaptive(fn *Function) Schedule { return Schedule{shape: adaptiveShape, fn: fn} }

// AdaptiveEach is Adaptive, with a value for each individual.
func AdaptiveEach(fn *Function) Schedule { return Schedule{shape: adaptiveEachShape, fn: fn} }

// AdaptiveOf is Adaptive for a Go function.
func AdaptiveOf(name string, value func(*Feedback) float64) Schedule {
	return Adaptive(compiledAdaptive(name, value))
}

// AdaptiveEachOf is AdaptiveEach for a Go function.
func AdaptiveEachOf(name string, value func(*Feedback) float64) Schedule {
	return AdaptiveEach(compiledAdaptive(name, value))
}

func compiledAdaptive(name string, value func(*Feedback) float64) *Function {
	return Compiled(name, Funcs{Adaptive: func(f *Feedback) (float64, error) { return value(f), nil }})
}

const (
	adaptiveShape     = "adaptive"
	adaptiveEachShape = "adaptive_each"
)

// Adapts reports whether the schedule has feedback, and whether it has a value for each individual.
func (s Schedule) Adapts() (adapts, each bool) {
	each = s.fn != nil && s.shape == adaptiveEachShape
	return each || s.fn != nil && s.shape == adaptiveShape, each
}

// Feedback is what an adaptive schedule knows. It is valid only during the call.
type Feedback struct {
	// Context is that of the coming iteration.
	Context *Context
	// Each says that the call is about one individual, whose Rank, OwnLength and Memory the Context has.
	Each bool
	// Best, Mean, Diversity and Evaluations are as the previous iteration left them. See Sample.
	Best, Mean, Diversity float64
	Evaluations           int64
	// Stagnation counts the iterations since the best tour was found.
	Stagnation int
	// Success has an entry for each step that changes tours, in the pipeline's order. It may be kept.
	Success []Success
	// Previous is the value that the schedule gave last time, or NaN at first.
	Previous float64
}

// Success says how well a step has done lately.
type Success struct {
	// Step is the step's label. Those that repeat an earlier one end in " 2", " 3" and so on.
	Step string
	// Rate is the share of its tries that shortened a tour, in the latest
	// iteration in which it made any. It is 0 until then.
	Rate float64
}

// successMeter keeps the Success of a run's steps.
type successMeter struct {
	rates []Success
	// before has each step's tally at the last update.
	before []engine.Tally
}

func (s *successMeter) update(meters []*engine.Meter) {
	if s.rates == nil {
		s.before = make([]engine.Tally, len(meters))
		seen := map[string]int{}
		for _, m := range meters {
			label := m.Label
			seen[label]++
			if seen[label] > 1 {
				label = fmt.Sprint(label, " ", seen[label])
			}
			s.rates = append(s.rates, Success{Step: label})
		}
	}
	for i, m := range meters {
		if tries := m.Tries - s.before[i].Tries; tries > 0 {
			s.rates[i].Rate = float64(m.Successes-s.before[i].Successes) / float64(tries)
		}
		s.before[i] = m.Tally
	}
}

// An adaptiveDial turns a parameter as a user's function says.
type adaptiveDial struct {
	dial     *engine.Dial
	operator string
	param    engine.Param
	fn       *Function
	value    AdaptiveFunc
	each     bool
	// mean is the value, or the mean of the individuals' values. It is NaN until the first turn.
	mean float64
}

func (d *adaptiveDial) turn(s *stage, feedback *Feedback) error {
	feedback.Each = d.each
	if !d.each {
		feedback.Context, feedback.Previous = s.contextOf(s.Enter(0, nil), nil), d.mean
		value, err := d.ask(feedback)
		d.dial.Now, d.mean = value, value
		return err
	}
	pop, values := s.Run.Pop, d.dial.Each
	total := 0.0
	for i := range pop {
		feedback.Context, feedback.Previous = s.contextOf(s.Enter(0, &pop[i]), nil), values[i]
		if math.IsNaN(d.mean) {
			feedback.Previous = d.mean
		}
		var err error
		if values[i], err = d.ask(feedback); err != nil {
			return err
		}
		total += (values[i] - values[0]) / float64(len(pop))
	}
	// Summing differences makes the mean of equal values exact.
	d.mean = values[0] + total
	// Those who join at a restart take the first individual's value until the next turn.
	for i := len(pop); i < len(values); i++ {
		values[i] = values[0]
	}
	return nil
}

func (d *adaptiveDial) ask(feedback *Feedback) (fitted float64, err error) {
	defer d.fn.catch(&err)
	value, err := d.value(feedback)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", d.operator, err)
	}
	fitted, fits := fit(d.param, value)
	if !fits {
		return 0, fmt.Errorf("%s: %w", d.operator, misfit(d.param, d.fn.located(), value, feedback.Context.Iteration, feedback.Context.Iterations))
	}
	return fitted, nil
}
