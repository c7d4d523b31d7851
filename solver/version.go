package solver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"luciola/internal/base/correction"
	"luciola/internal/base/runscope"
	"luciola/solver/internal/engine"
)

// EngineVersion is the present version of the solver's behaviour. A version picks
// presets, defaults and the way of counting evaluations, and every earlier one can
// still be asked for: see Options.Engine.
//
//   - Version 1 is the first release.
//   - Version 2 counts the moves that a user's function prices. Its memetic preset
//     searches large instances by regions, and merges cities at one point.
const EngineVersion = 2

// CheckEngine refuses an engine version that this release does not know. Zero
// stands for the present one.
func CheckEngine(version int) error {
	switch {
	case version < 0:
		return fmt.Errorf("the engine version must be from 1 to %d, got %d", EngineVersion, version)
	case version > EngineVersion:
		return fmt.Errorf("this needs engine version %d, and this luciola has only 1 to %d: update it",
			version, EngineVersion)
	}
	return nil
}

// Engine returns the oldest engine version that runs the pipeline just as the
// given version does, where 0 stands for the present one. That is the Engine of a
// Spec, so a new version changes the keys only of the runs that it may change.
//
// The answer follows from the pipeline's JSON alone. Stored keys depend on it, so
// the answer for a released version must never change.
func (p Pipeline) Engine(version int) int {
	version = cmp.Or(version, EngineVersion)
	oldest := 1
	p.walk(func(step Step, enclosing []Step) {
		changes := []int{step.introduced()}
		if step.restartsSome(enclosing) || version >= 2 && step.functionsChangedIn2() {
			changes = append(changes, 2)
		}
		for _, change := range changes {
			if change <= version {
				oldest = max(oldest, change)
			}
		}
	})
	return oldest
}

// underEngine returns the Engine of a run's Spec, and the context of the run.
func (p Pipeline) underEngine(ctx context.Context, version int) (context.Context, int, error) {
	err := CheckEngine(version)
	version = cmp.Or(version, EngineVersion)
	p.walk(func(step Step, enclosing []Step) {
		if needed := step.introduced(); err == nil && needed > version {
			err = fmt.Errorf("%s needs engine version %d, and the run is asked to behave as version %d",
				step, needed, version)
		}
		if step.restartsSome(enclosing) {
			restartsOfSome.Note(ctx)
		}
		if version == 1 && step.crossoverComparesTours() {
			equalTours.Note(ctx)
		}
	})
	oldest := p.Engine(version)
	return runscope.New(runscope.WithEngine(ctx, oldest)), oldest, err
}

// walk visits every step at any depth, with the steps that it stands within.
func (p Pipeline) walk(visit func(step Step, enclosing []Step), enclosing ...Step) {
	for _, step := range p {
		if step.Err() != nil {
			continue
		}
		visit(step, enclosing)
		for _, branch := range step.branches() {
			branch.walk(visit, append(slices.Clip(enclosing), step)...)
		}
	}
}

// introduced returns the first version that has the step's operator and its stated arguments.
func (s Step) introduced() int {
	version := max(1, s.operator.Since)
	for i, param := range s.operator.Params {
		if !unstated(param, s.values[i]) {
			version = max(version, param.Since)
		}
		if cameWith2(param, s.values[i]) {
			version = max(version, 2)
		}
	}
	if len(s.own) > 0 {
		version = max(version, 2)
	}
	return version
}

// cameWith2 reports whether an old parameter has one of the values that version 2 brought.
func cameWith2(param engine.Param, value Value) bool {
	switch v := value.(type) {
	case Schedule:
		adapts, _ := v.Adapts()
		return adapts
	case *Function:
		return param.OrFunction
	case Text:
		return param.Name == "mate" && v == "brighter"
	}
	return false
}

// unstated reports whether an argument is left out of a step's JSON and printed
// form: its parameter is younger than the operator, and it has the old behaviour.
func unstated(param engine.Param, value Value) bool {
	return param.Since > 0 && param.Default != nil && value != nil && value.String() == param.Default.String()
}

// stated returns Args without the unstated ones.
func (s Step) stated() []Arg {
	var args []Arg
	for i, arg := range s.Args() {
		if i >= len(s.values) || !unstated(s.operator.Params[i], arg.Value) {
			args = append(args, arg)
		}
	}
	return args
}

var restartsOfSome = correction.Correction{
	Since: 2,
	What:  "restarts changes only the individuals that the step around it gives it",
}

// restartsSome reports whether the step is a restarts that may get only some of the population.
func (s Step) restartsSome(enclosing []Step) bool {
	return s.Operator() == "restarts" && slices.ContainsFunc(enclosing, func(outer Step) bool {
		return !outer.operator.PassesAll
	})
}
