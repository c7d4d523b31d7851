package runscope

import "context"

// BeginSetUp says how the run of a context does work that is not to count as its time.
func BeginSetUp(ctx context.Context, offTheClock func(work func())) {
	ctx.Value(scopeKey{}).(*scope).offTheClock = offTheClock
}

// OffTheClock does work that prepares a function's values. While a run is being set up, that does not count
// as its time. No time limit can end the work, so it must not call a user's code.
func OffTheClock(ctx context.Context, work func()) {
	if s, ok := ctx.Value(scopeKey{}).(*scope); ok && s.offTheClock != nil {
		s.offTheClock(work)
	} else {
		work()
	}
}

// AtStart has work done OffTheClock, once the run's functions are bound and its schedules are tabulated.
func AtStart(ctx context.Context, work func()) {
	if s, ok := ctx.Value(scopeKey{}).(*scope); ok && (s.reserved || s.offTheClock != nil) {
		s.atStart = append(s.atStart, work)
	}
}

// EndSetUp does the work of AtStart, unless the run has been told to stop.
func EndSetUp(ctx context.Context) {
	s := ctx.Value(scopeKey{}).(*scope)
	offTheClock, works := s.offTheClock, s.atStart
	s.offTheClock, s.atStart = nil, nil
	for _, work := range works {
		if ctx.Err() == nil {
			offTheClock(work)
		}
	}
}
