package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"luciola/solver/internal/engine"
)

// Apply applies built-in steps to a tour, in place, and counts their evaluations.
// They must be steps that need no other tour: mutations, local searches and
// starts, alone or within maybe, repeat and one_of. A local search goes on until
// it reaches a local optimum, even past the run's limit of evaluations.
// Fixed edges that the tour lacks are put in first.
func (c *Context) Apply(tour *Tour, steps ...Step) error {
	if err := c.call.CheckChangeable(tour); err != nil {
		return err
	}
	a, err := c.stage.asideFor(steps)
	if err != nil {
		return err
	}
	a.iteration, a.horizon = c.Iteration, c.Iterations
	return c.call.Apply(tour, a, a.seen)
}

// An aside is the host.Aside of some steps.
type aside struct {
	// steps are those that it was last asked for.
	steps    Pipeline
	run      *engine.Run
	resolver *resolver
	step     engine.Step
	seen     []bool
	// iteration and horizon are the t and T of the latest call.
	iteration, horizon int
	// evaluations counts those of the latest call.
	evaluations int64
}

// maxAsides bounds the steps that are kept ready, for a function that makes new ones all the time.
const maxAsides = 32

func (s *stage) asideFor(steps Pipeline) (*aside, error) {
	if err := steps.Err(); err != nil {
		return nil, err
	}
	// Writing the steps as text takes longer than a mutation does.
	for _, a := range s.asides {
		if slices.EqualFunc(a.steps, steps, Step.isCopyOf) {
			return a, nil
		}
	}
	key := steps.String()
	if a := s.asides[key]; a != nil {
		a.steps = slices.Clone(steps)
		return a, nil
	}
	if err := s.checkSolitary(steps); err != nil {
		return nil, err
	}
	a := &aside{steps: slices.Clone(steps), resolver: &resolver{stage: s}, seen: make([]bool, s.Problem.N)}
	nodes, err := a.resolver.nodes(s.ctx, steps)
	if err != nil {
		return nil, err
	}
	// The steps act as starting steps do, which have no later iteration to finish in.
	a.run = s.Run.Aside(len(s.Run.Pop), a)
	a.step = a.run.BuildStart(nodes)
	if s.asides == nil || len(s.asides) == maxAsides {
		s.asides = map[string]*aside{}
	}
	s.asides[key] = a
	return a, nil
}

// isCopyOf reports whether two steps share their values, which never change.
func (s Step) isCopyOf(other Step) bool {
	sameValues := len(s.values) == len(other.values) && (len(s.values) == 0 || &s.values[0] == &other.values[0])
	return s.operator == other.operator && sameValues && len(s.own)+len(other.own) == 0
}

// Individual implements host.Aside.
func (a *aside) Individual(place int32) *engine.Individual {
	return &a.run.Pop[int(place)%len(a.run.Pop)]
}

// Apply implements host.Aside.
func (a *aside) Apply(in *engine.Individual) (evaluations int64, err error) {
	if err := a.resolver.turn(a.iteration, a.horizon); err != nil {
		return 0, err
	}
	a.evaluations = 0
	a.step.Apply(a.run.Everyone[in.Index : in.Index+1])
	if a.run.Halted() {
		return 0, errors.New("interrupted")
	}
	return a.evaluations, nil
}

// Begin implements engine.Monitor.
func (a *aside) Begin() bool { return !a.run.Halted() }

// End implements engine.Monitor.
func (a *aside) End(tally engine.Tally) { a.evaluations += tally.Evaluations }

// EvaluationsLeft implements engine.Monitor.
func (*aside) EvaluationsLeft() int64 { return math.MaxInt64 }

// checkSolitary refuses the steps that cannot be applied to one tour alone.
func (s *stage) checkSolitary(steps Pipeline) error {
	topics := []string{TopicMutation, TopicLocalSearch, TopicStart}
	others := []string{"maybe", "repeat", "one_of", "climb", "watch_jump"}
	for _, step := range steps {
		if !slices.Contains(topics, step.operator.Topic) && !slices.Contains(others, step.Operator()) {
			return fmt.Errorf("%s cannot be applied to one tour: only built-in mutations, local searches and starts can, "+
				"alone or within maybe, repeat and one_of", step.Operator())
		}
		if step.operator.SymmetricOnly && !s.Problem.Symmetric {
			return fmt.Errorf("%s needs a symmetric instance, and %s is asymmetric",
				step.Operator(), s.Problem.Instance.Name())
		}
		for _, inner := range step.branches() {
			if err := s.checkSolitary(inner); err != nil {
				return err
			}
		}
	}
	_, err := steps.MapFunctions(func(f *Function) (*Function, error) {
		return nil, fmt.Errorf("a step that is applied to one tour cannot hold your function %s: call it, and pass its result", f.Name)
	})
	return err
}
