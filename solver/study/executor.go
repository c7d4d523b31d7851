package study

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// An Executor carries out jobs, here or elsewhere.
type Executor interface {
	// Execute returns nil once it has delivered an outcome for every job. When ctx
	// ends it withdraws the rest and returns ctx's error. No two jobs have the same
	// Key, unless it is empty. A tuning calls Execute many times, one after another.
	Execute(ctx context.Context, jobs []Job, to Receiver) error
}

// A Receiver hears from an Executor, on any goroutine, until Execute returns.
type Receiver interface {
	// Deliver takes the outcome of jobs[index]. The order is free, and a second
	// outcome for a job is ignored. A Result needs no Instance or Spec. Deliver may
	// return before the outcome is stored.
	Deliver(index int, outcome Outcome)
	// Status takes a remark for the progress display, such as "no worker is there".
	// An empty one clears it.
	Status(remark string)
}

// Local is the Executor that uses this machine.
type Local struct {
	// Workers is the number of runs at a time, or 0 for one per core.
	Workers int
}

// Execute implements Executor. Spare workers help within the runs, unless those
// are limited by time: then each gets one worker, so that budgets are equal.
func (l Local) Execute(ctx context.Context, jobs []Job, to Receiver) error {
	workers := cmp.Or(l.Workers, runtime.GOMAXPROCS(0))
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(workers, len(jobs)) {
		group.Go(func() {
			for ctx.Err() == nil {
				index := int(next.Add(1)) - 1
				if index >= len(jobs) {
					return
				}
				share := 1
				if jobs[index].Spec.Time == 0 {
					share = max(1, workers/len(jobs))
				}
				if outcome, finished := jobs[index].Solve(ctx, share); finished {
					to.Deliver(index, outcome)
				}
			}
		})
	}
	group.Wait()
	return ctx.Err()
}
