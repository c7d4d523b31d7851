package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"luciola/internal/base/rng"
)

// A Tuning is a search for the point of a space whose pipeline finds the shortest tours.
type Tuning struct {
	Space Space
	// Build makes the variant of a point. It need not set Name or Params.
	Build func(Point) (Variant, error)
	// Budget is the most runs that the races may take.
	Budget int
	// Seed decides the candidates, and the seeds that they race on.
	Seed int64
	// Rivals run beside the winner on the fresh seeds, for comparison.
	Rivals []Variant
}

// Tuned is the outcome of a Tuning.
type Tuned struct {
	Winner *Variant
	// Elites are the survivors of the last race, best first.
	Elites []*Variant
	// Races holds the runs that chose the winner, and so flatter it, in the order that they were made.
	Races *Study
	// Fresh holds the runs of the winner, and then of the rivals, on seeds that no race used.
	Fresh *Study
}

// Tune searches by elitist iterated racing (López-Ibáñez, Dubois-Lacoste, Pérez
// Cáceres, Birattari and Stützle 2016). The trial's seeds are the fresh ones.
// A run that fails ranks last. Each step needs the one before, so Shard is ignored.
func (r Runner) Tune(ctx context.Context, tuning Tuning, trial Trial) (*Tuned, error) {
	if err := cmp.Or(tuning.check(), trial.Err(), trial.Fits(1+len(tuning.Rivals))); err != nil {
		return nil, err
	}
	if len(tuning.Rivals) > 0 {
		if err := checkVariants(tuning.Rivals, trial); err != nil {
			return nil, err
		}
	}
	r.Shard, trial.Instances = Shard{}, distinctNames(trial.Instances)
	t := &tuner{
		Tuning: tuning, trial: trial, stream: rng.New(uint64(tuning.Seed), 0), tried: map[string]bool{},
		session: r.begin(tuning.Budget + (1+len(tuning.Rivals))*len(trial.Instances)*len(trial.Seeds)),
	}
	defer t.session.conclude(ctx)
	elites, err := t.search(ctx)
	if err != nil {
		return nil, err
	}
	tuned := &Tuned{Winner: elites[0].variant, Races: &Study{Runs: t.runs}}
	if failed := tuned.Races.Failed(); len(failed) == len(t.runs) {
		return nil, fmt.Errorf("every run failed, the first with: %w", failed[0].Err)
	}
	for _, elite := range elites {
		tuned.Elites = append(tuned.Elites, elite.variant)
	}
	t.session.update(func(p *Progress) { p.Total -= t.left() })
	tuned.Fresh, err = t.session.sweep(ctx, append([]Variant{*tuned.Winner}, tuning.Rivals...), trial)
	if err != nil {
		return nil, err
	}
	return tuned, nil
}

// breadth is both the number of races that are planned, and of the elites that each keeps.
func (t Tuning) breadth() int { return 1 + bits.Len(uint(len(t.Space))) }

func (t Tuning) check() error {
	if len(t.Space) == 0 || t.Build == nil {
		return errors.New("there is no parameter to tune")
	}
	// The first race must have more candidates than survivors.
	if least := t.breadth() * (t.breadth() + 1) * (firstTest + 1); t.Budget < least || t.Budget > MaxRuns {
		return fmt.Errorf("budget counts runs, and must be from %d to %d for this space, got %d", least, MaxRuns, t.Budget)
	}
	return t.Space.Err()
}

type tuner struct {
	Tuning
	trial   Trial
	session *session
	stream  rng.Stream
	// tried holds the names of all candidates so far.
	tried map[string]bool
	// course is the blocks that races have used, in the order for the next.
	course []block
	// seed is that of the latest block.
	seed int64
	runs []*Run
}

func (t *tuner) left() int { return t.Budget - len(t.runs) }

// search returns the last elites, best first.
func (t *tuner) search(ctx context.Context) (elites []*candidate, err error) {
	t.seed = 1<<32 + int64(t.stream.Uint64()>>24)
	planned := t.breadth()
	for number := 1; ; number++ {
		budget := t.left() / max(planned-number+1, 1)
		// The elites' earlier runs are free, and a newcomer must be able to catch up with them.
		size := (budget + len(elites)*len(t.course)) / max(firstTest+min(5, number), len(t.course)+1)
		if size <= len(elites) && number < planned {
			continue // with this race's budget added to the next
		}
		newcomers, err := t.breed(elites, size-len(elites), min(float64(number-1)/float64(planned), maxPull))
		if err != nil {
			return nil, err
		}
		if len(newcomers) == 0 {
			return t.race(ctx, elites, t.left(), 1)
		}
		if elites, err = t.race(ctx, slices.Concat(elites, newcomers), budget, planned); err != nil {
			return nil, err
		}
	}
}
