package swarm

import (
	"errors"
	"fmt"
	"math"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/quick"
	"luciola/scripting/internal/compiler/value"
	"luciola/solver"
)

// A State is what an adaptive schedule gets. Its numbers never change, so a
// schedule may keep one to compare it with the next.
type State struct {
	feedback solver.Feedback
	context  *Context

	n, t, horizon, iteration, population int
	progress                             float64

	each        bool
	index, rank int
	length      float64
}

// NewState notes the feedback for one call.
func NewState(c *Context, feedback *solver.Feedback) *State {
	call := feedback.Context
	s := &State{
		feedback: *feedback, context: c, each: feedback.Each,
		n: call.N, t: call.Iteration, horizon: call.Iterations, iteration: call.Age(),
		population: call.Population(), progress: call.Progress(),
	}
	if s.each {
		s.index, s.rank, s.length = call.Index(), call.Rank(), call.OwnLength()
	}
	return s
}

var errNotEach = errors.New("this belongs to one individual: ask for it with adaptive(fn, each = True)")

// own returns the state, if it is about one individual.
func (s *State) own() *State {
	if !s.each {
		panic(errNotEach)
	}
	return s
}

// StateType is the name of a State's type.
const StateType = "feedback"

var stateClass = &builtin.Class[*State]{
	Name: StateType,
	Doc:  "The `state` that the function of an adaptive schedule gets. It describes the run as the previous iteration left it.",
}

// The members refer to the class, so they cannot stand in its initialiser.
func init() {
	whole := func(name, doc string, get func(*State) int) builtin.Field[*State] {
		return builtin.Field[*State]{
			Name: name, Doc: doc, Traits: givesNumber,
			Get: func(s *State) starlark.Value { return starlark.MakeInt(get(s)) },
		}
	}
	number := func(name, doc string, get func(*State) float64) builtin.Field[*State] {
		return builtin.Field[*State]{
			Name: name, Doc: doc, Traits: givesNumber,
			Get: func(s *State) starlark.Value { return starlark.Float(get(s)) },
		}
	}
	stateClass.Fields = []builtin.Field[*State]{
		whole("t", "The coming iteration, from 1 to T.", func(s *State) int { return s.t }),
		whole("T", "The number of iterations.", func(s *State) int { return s.horizon }),
		whole(
			"iteration", "The coming iteration. Unlike `t`, it goes on past T.",
			func(s *State) int { return s.iteration },
		),
		number("progress", progressDoc, func(s *State) float64 { return s.progress }),
		number("best", "The shortest length so far.", func(s *State) float64 { return s.feedback.Best }),
		number("mean", "The population's mean length.", func(s *State) float64 { return s.feedback.Mean }),
		number("diversity", "The mean share of a tour's edges that the population's shortest tour lacks, from 0 to 1.",
			func(s *State) float64 { return s.feedback.Diversity }),
		whole(
			"stagnation", "The iterations since the best tour was found.",
			func(s *State) int { return s.feedback.Stagnation },
		),
		whole(
			"evaluations", "The tours and moves priced so far.",
			func(s *State) int { return int(s.feedback.Evaluations) },
		),
		{
			Name: "success", Get: (*State).success, Traits: givesOther,
			Doc: "A new dict with each step's success rate, as in `state.success[\"firefly\"]`: the share of its tries that shortened a tour, " +
				"in the latest iteration in which it made any. The keys are the names in `run.operators`, with \" 2\" after a second one.",
		},
		{
			Name: "previous", Doc: "The value that this schedule gave last time, or None at first.",
			Get: (*State).previous, Traits: givesOther,
		},
		whole("n", "The number of cities.", func(s *State) int { return s.n }),
		whole("population", "The number of individuals.", func(s *State) int { return s.population }),
		whole("index", "With `each`, the individual's place.", func(s *State) int { return s.own().index }),
		whole(
			"rank", "With `each`, the individual's rank. The shortest tour has rank 0.",
			func(s *State) int { return s.own().rank },
		),
		number(
			"length", "With `each`, the length of the individual's tour.",
			func(s *State) float64 { return s.own().length },
		),
		{Name: "memory", Doc: "With `each`, the individual's `ctx.memory`.",
			Get:    func(s *State) starlark.Value { return s.context.dict(s.own().context.live().Memory()) },
			Traits: builtin.Traits{Returns: builtin.Memory, Quick: quickOwnMemory}},
		{
			Name: "shared", Doc: "The run's `ctx.shared`.",
			Get:    func(s *State) starlark.Value { return s.context.dict(s.context.live().Shared()) },
			Traits: builtin.Traits{Returns: builtin.Shared, Quick: quickShared},
		},
		{
			Name: "rand", Doc: "Random numbers, as in `ctx.rand`.",
			Get:    func(s *State) starlark.Value { return Random{s.context} },
			Traits: quickly(givesOther, quickRand),
		},
	}
}

func quickOwnMemory(r *quick.Runtime, self value.Value, _ []value.Value) (value.Value, bool) {
	if !self.Foreign().(*State).each {
		return quick.Declined()
	}
	return r.Machine.Memory(), true
}

func (s *State) success() starlark.Value {
	rates := starlark.NewDict(len(s.feedback.Success))
	for _, success := range s.feedback.Success {
		_ = rates.SetKey(starlark.String(success.Step), starlark.Float(success.Rate)) // a new dict takes any string
	}
	return rates
}

func (s *State) previous() starlark.Value {
	if math.IsNaN(s.feedback.Previous) {
		return starlark.None
	}
	return starlark.Float(s.feedback.Previous)
}

// String implements starlark.Value.
func (s *State) String() string {
	return fmt.Sprintf("<before iteration %d: best %.10g, mean %.10g>", s.t, s.feedback.Best, s.feedback.Mean)
}

// Type implements starlark.Value.
func (*State) Type() string { return stateClass.Name }

// Freeze implements starlark.Value.
func (*State) Freeze() {}

// Truth implements starlark.Value.
func (*State) Truth() starlark.Bool { return true }

// Hash implements starlark.Value.
func (*State) Hash() (uint32, error) { return 0, errors.New("unhashable type: feedback") }

// Describe implements builtin.Described.
func (*State) Describe() builtin.TypeDoc { return stateClass.Describe() }

// Attr implements starlark.HasAttrs.
func (s *State) Attr(name string) (starlark.Value, error) { return attr(stateClass, s, name) }

// AttrNames implements starlark.HasAttrs.
func (*State) AttrNames() []string { return stateClass.AttrNames() }

// Native implements gocell.Native.
func (s *State) Native() any { return &s.feedback }
