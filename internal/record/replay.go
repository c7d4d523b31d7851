package record

import (
	"context"
	"slices"
	"sync"
	"time"

	"luciola/solver"
	"luciola/solver/tsp"
)

// maxKept bounds the bytes of the results that a Replay keeps for a second pass.
const maxKept = 256 << 20

// A Replay guides the runs of an analysis that is executed again.
type Replay struct {
	mu       sync.Mutex
	expected []*Record
	skewed   bool
	kept     map[attempt]*solver.Result
	size     int
}

// An attempt is a spec, and the checkpoint that it was replayed to if it was.
type attempt struct {
	key        string
	checkpoint int64
}

func attemptOf(key string, replay *solver.Result) attempt {
	if replay == nil {
		return attempt{key, -1}
	}
	return attempt{key, replay.Checkpoint}
}

type contextKey struct{}

// NewContext returns a context under which cells are being verified.
func NewContext(ctx context.Context, replay *Replay) context.Context {
	return context.WithValue(ctx, contextKey{}, replay)
}

// FromContext returns the Replay of NewContext, or nil.
func FromContext(ctx context.Context) *Replay {
	replay, _ := ctx.Value(contextKey{}).(*Replay)
	return replay
}

// Expect takes the records that the next cell left before.
func (r *Replay) Expect(records []*Record) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.expected = slices.Clone(records)
}

// Skew prepares a second pass, which finds the output that depends on timings:
// runs then give the results of the first pass, but with very different durations.
func (r *Replay) Skew() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.skewed = true
}

// next uses up the first expected record of a call.
func (r *Replay) next(call string) *Record {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	i := slices.IndexFunc(r.expected, func(record *Record) bool { return record.Call == call })
	if i < 0 {
		return nil
	}
	record := r.expected[i]
	r.expected = slices.Delete(r.expected, i, i+1)
	return record
}

// replay returns the Options.Replay that takes a run as far as it once got, or nil.
func (s *Study) replay(key string) *solver.Result {
	if s.earlier == nil {
		return nil
	}
	switch stop, ok := s.earlier.Stops[short(key)]; {
	case !ok:
		return nil
	case stop.Reason == solver.StopTime || stop.Reason == solver.StopCancelled:
		return &solver.Result{Checkpoint: stop.Checkpoint, Stop: stop.Reason}
	default:
		// It finished in time, and must finish by itself again however slow this machine is.
		return &solver.Result{Checkpoint: stop.Checkpoint + 1, Stop: solver.StopTime}
	}
}

func (r *Replay) solve(ctx context.Context, key string, instance *tsp.Instance, pipeline solver.Pipeline, options solver.Options) (*solver.Result, error) {
	if r == nil {
		return solver.Solve(ctx, instance, pipeline, options)
	}
	id := attemptOf(key, options.Replay)
	// A user's function may print, or change what the script goes on to use.
	if result := r.recall(id); result != nil && options.Watch == nil && !callsBack(pipeline) {
		result.Instance = instance
		return result, nil
	}
	result, err := solver.Solve(ctx, instance, pipeline, options)
	return r.pass(id, result), err
}

func callsBack(pipeline solver.Pipeline) (found bool) {
	_, _ = pipeline.MapFunctions(func(f *solver.Function) (*solver.Function, error) {
		found = true
		return f, nil
	})
	return found
}

// recall returns, in the second pass, a result of the first if it was kept.
func (r *Replay) recall(id attempt) *solver.Result {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.skewed || r.kept[id] == nil {
		return nil
	}
	return skew(r.kept[id], id.key)
}

// pass returns a fresh result as the script is to see it.
func (r *Replay) pass(id attempt, result *solver.Result) *solver.Result {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case result == nil || id.key == "":
	case r.skewed:
		return skew(result, id.key)
	case r.size < maxKept:
		if r.kept == nil {
			r.kept = map[attempt]*solver.Result{}
		}
		kept := *result
		r.kept[id] = &kept
		r.size += 512 + 56*len(result.History) + 8*len(result.Tour)*(1+len(result.Frames))
	}
	return result
}

// skew returns a copy of a result in which each duration is minutes longer, by
// an amount of its own, so that ratios and rankings change too.
func skew(result *solver.Result, key string) *solver.Result {
	step := 61*time.Second + time.Duration(key[0])*time.Duration(key[1])*77_777_777
	skewed := *result
	skewed.History, skewed.Operators = slices.Clone(result.History), slices.Clone(result.Operators)
	for i := range skewed.History {
		skewed.History[i].Elapsed += time.Duration(i+1) * step
	}
	for i := range skewed.Operators {
		skewed.Operators[i].Time += time.Duration(i*i+1) * step
	}
	skewed.Elapsed += time.Duration(len(skewed.History)+1) * step
	return &skewed
}
