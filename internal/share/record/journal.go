package record

import (
	"context"
	"crypto/sha256"
	"slices"
	"sync"

	"luciola/solver"
	"luciola/solver/study"
)

// A Journal keeps the runs of an analysis whole, where a Record keeps only
// beginnings and digests. The zero value is ready to use.
type Journal struct {
	mu      sync.Mutex
	entries []Entry
}

// An Entry is the runs of one call.
type Entry struct {
	// Call is "solve", "sweep", "ablate" or "tune".
	Call string
	// Engine is the engine version that the session behaved as, or 0 for the present one.
	Engine int
	Runs   []*study.Run
	// Races are the runs by which a tuning chose the first variant of Runs.
	Races []*study.Run
	// Functions says what each user's function of Runs was when they began.
	Functions map[*solver.Function]Identity
}

// An Identity tells a function from a different one, whatever their names.
type Identity [sha256.Size]byte

type journalKey struct{}

// WithJournal returns a context under which Recorder.Enter writes to journal.
func WithJournal(ctx context.Context, journal *Journal) context.Context {
	return context.WithValue(ctx, journalKey{}, journal)
}

// journal returns the context's journal, or nil if nothing is to be entered.
func (r Recorder) journal(ctx context.Context) *Journal {
	// Verification may execute a cell a second time, with skewed timings.
	if r.Emit == nil || r.Replay.skewing() {
		return nil
	}
	journal, _ := ctx.Value(journalKey{}).(*Journal)
	return journal
}

// identities returns those of the variants' functions as they are now, if there is a journal to take them.
func (r Recorder) identities(ctx context.Context, variants ...*study.Variant) map[*solver.Function]Identity {
	if r.journal(ctx) == nil || r.Identify == nil {
		return nil
	}
	identities := map[*solver.Function]Identity{}
	for _, variant := range variants {
		_, _ = variant.Pipeline.MapFunctions(func(f *solver.Function) (*solver.Function, error) { // which never fails
			identities[f] = sha256.Sum256([]byte(r.Identify(f)))
			return f, nil
		})
	}
	return identities
}

// Enter adds an entry to the context's journal, if it has one. It fills in Engine, and Functions if that is nil.
func (r Recorder) Enter(ctx context.Context, entry Entry) {
	journal := r.journal(ctx)
	if journal == nil || len(entry.Runs) == 0 {
		return
	}
	if entry.Functions == nil {
		entry.Functions = r.identities(ctx, (&study.Study{Runs: entry.Runs}).Variants()...)
	}
	entry.Engine = r.Engine
	journal.mu.Lock()
	defer journal.mu.Unlock()
	journal.entries = append(journal.entries, entry)
}

// Entries returns the entries so far, in order.
func (j *Journal) Entries() []Entry {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.entries)
}
