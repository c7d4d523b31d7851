package scripting

import (
	"context"

	"luciola/scripting/display"
	"luciola/scripting/internal/studies"
	"luciola/solver"
	"luciola/solver/study"
)

// Sweep is study.Runner.Sweep with a front end. The sink gets a record of the study, and
// remarks on failed runs and on unequal effort.
func Sweep(
	ctx context.Context, runner study.Runner, variants []study.Variant, trial study.Trial, sink display.Sink,
) (*study.Study, error) {
	return studies.Sweep(New(Options{Engine: runner.Engine}).host(ctx, sink), runner, variants, trial)
}

// SetStudy binds a global to a study, which scripts then use like one from their own sweep.
// If it has fewer runs than were planned, it counts as interrupted.
func (s *Session) SetStudy(name string, runs *study.Study, planned int) error {
	if err := checkName(name); err != nil {
		return err
	}
	value := studies.Wrap(runs, planned)
	s.Set(name, value)
	s.latest.Study.Store(&value)
	return nil
}

// SetLastRun gives last_run a run that Go code has made.
func (s *Session) SetLastRun(run *solver.Result) { s.latest.Run.Store(run) }
