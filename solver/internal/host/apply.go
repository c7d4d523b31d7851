package solver

import (
	"fmt"

	"luciola/solver/internal/engine"
)

// An Aside is a small run of its own, in which some built-in steps serve as a subroutine.
type Aside interface {
	// Individual returns the one that stands in for a place of the population.
	// A local search remembers where it has looked, for each place apart.
	Individual(place int32) *engine.Individual
	// Apply applies the steps to that individual, and returns the evaluations that they made.
	Apply(in *engine.Individual) (evaluations int64, err error)
}

// CheckChangeable says why steps cannot be applied to a tour, if that is so.
func (c *Call) CheckChangeable(tour *Tour) error {
	if tour.readOnly {
		return errReadOnly
	}
	if n := c.Stage.Problem.N; tour.Len() != n {
		return fmt.Errorf("a tour must have all %d cities, and this has %d", n, tour.Len())
	}
	return nil
}

// Apply applies an aside's steps to a tour that CheckChangeable accepts. Seen is scratch space for each city.
func (c *Call) Apply(tour *Tour, aside Aside, seen []bool) error {
	if p := c.Stage.Problem; tour.problem != p {
		tour.problem, tour.loose, tour.unmeasured = p, true, true
	}
	if twice := tour.settle(seen); twice != nobody {
		return fmt.Errorf("city %d is in the tour twice", twice)
	}
	place := max(tour.origin, 0)
	if c.Individual != nil {
		place = c.Individual.Index
	}
	in := aside.Individual(place)
	tour.repair(in.Spare)
	if tour.unmeasured {
		c.Effort.Evaluations++
	}
	copy(in.Tour, tour.cities)
	in.Cost, in.Rand = tour.cost, *c.Random
	evaluations, err := aside.Apply(in)
	if err != nil {
		return err
	}
	*c.Random = in.Rand
	c.Effort.Evaluations += evaluations
	tour.load(in.Tour, in.Cost, tour.origin)
	return nil
}
