package region

import (
	"math"

	"luciola/solver/internal/engine"
)

// A Plan says how a region is searched.
type Plan struct {
	// Start makes the starting tours, and Step is one iteration.
	Start, Step []*engine.Node
	Population  int
	// Patience is the number of iterations without progress that make a stall.
	Patience int
}

// A Search is a population at work on one region.
//
// It begins with tours of its own. The present way through the region is far
// shorter, and they would all become like it. So it joins them only when they
// have caught up or stalled, and the next stall ends the search.
type Search struct {
	*Region
	plan        Plan
	run         *engine.Run
	start, step engine.Step

	// present is the cost of the present way, and reported the least of that and of what Better has returned.
	present, reported int64
	// guest is the individual that the present way has become, or nil until it joins.
	guest *engine.Individual
	// least is the record by which progress is judged, and idle counts the iterations since it fell.
	least int64
	idle  int
	over  bool
	// spent counts the evaluations of one Advance, which ends at limit.
	spent, limit int64
}

// NewSearch prepares the search of a region, in a run within the given one.
func NewSearch(outer *engine.Run, region *Region, plan Plan, seed uint64) (*Search, error) {
	small, err := region.Problem()
	if err != nil {
		return nil, err
	}
	s := &Search{Region: region, plan: plan, least: math.MaxInt64}
	s.run = outer.Within(small, plan.Population, seed, s)
	s.start, s.step = s.run.BuildStart(plan.Start), s.run.Build(plan.Step)
	s.present = small.TourCost(region.Way())
	s.reported = s.present
	return s, nil
}

// Advance does some iterations, within a limit of evaluations, and returns the evaluations that it made.
func (s *Search) Advance(iterations int, limit int64) int64 {
	r := s.run
	s.spent, s.limit = 0, limit
	for ; iterations > 0 && !s.over && r.Checkpoint(); iterations-- {
		if r.Iteration == 0 {
			r.Populate()
			s.start.Apply(r.Everyone)
		}
		s.step.Apply(r.Everyone)
		if r.Iteration > 0 && !r.Cut() {
			s.review()
		}
		r.Iteration++
	}
	return s.spent
}

// Over reports whether the search has ended.
func (s *Search) Over() bool { return s.over }

// Better returns the shortest tour of the small problem, or nil if that is no news.
func (s *Search) Better() []int32 {
	if s.run.Iteration == 0 {
		return nil // there are no tours yet
	}
	leader := &s.run.Pop[s.run.Ranking()[0]]
	if leader.Cost >= s.reported {
		return nil
	}
	s.reported = leader.Cost
	return leader.Tour
}

// review decides, after an iteration, whether the present way joins or the search ends.
func (s *Search) review() {
	r := s.run
	ranking := r.Ranking()
	best, median := r.Pop[ranking[0]].Cost, r.Pop[ranking[len(ranking)/2]].Cost
	watched, converged := best, len(ranking) > 1 && median == best
	if s.guest != nil {
		// The guest may have far to go before it can pass on what only it has.
		watched += s.guest.Cost
		converged = converged && s.guest.Cost == best
	}
	s.idle++
	if watched < s.least {
		s.least, s.idle = watched, 0
	}
	stalled := converged || s.idle >= s.plan.Patience || r.Finished()
	switch {
	case s.guest != nil:
		s.over = stalled
	case len(ranking) == 1 && best < s.present:
		s.over = stalled // the guest would take the place of a shorter tour
	case stalled || median < s.present:
		s.admit(&r.Pop[ranking[len(ranking)-1]])
	}
}

func (s *Search) admit(in *engine.Individual) {
	copy(in.Tour, s.Way())
	in.Cost = s.present
	s.guest, s.least = in, math.MaxInt64
}

// Begin implements engine.Monitor.
func (s *Search) Begin() bool { return !s.run.Halted() && s.spent < s.limit }

// End implements engine.Monitor.
func (s *Search) End(tally engine.Tally) { s.spent += tally.Evaluations }

// EvaluationsLeft implements engine.Monitor.
func (s *Search) EvaluationsLeft() int64 { return s.limit - s.spent }
