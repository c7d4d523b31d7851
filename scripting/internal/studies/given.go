package studies

import (
	"go.starlark.net/starlark"

	"luciola/internal/share/record"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/solving"
	"luciola/solver/study"
)

// Wrap returns a study that Go code has made, as a script's value.
func Wrap(s *study.Study, planned int) starlark.Value {
	r := &results{Study: s, catalogue: newCatalogue()}
	if len(s.Runs) < planned {
		r.cut = &interruption{len(s.Runs), planned}
	}
	return wrapStudy(r)
}

// Sweep carries out and records a sweep that Go code has described. See scripting.Sweep.
func Sweep(host *builtin.Host, runner study.Runner, variants []study.Variant, trial study.Trial) (*study.Study, error) {
	const call = "sweep"
	if runner.Executor == nil {
		runner.Executor = study.Local{}
	}
	recorded := host.Records.Study(call)
	runner.Executor = recorded.Executor(runner.Executor)
	s, err := runner.Sweep(solving.Context(host), variants, trial)
	if err != nil {
		return nil, err
	}
	recorded.Finish(s.Runs)
	// A text on the methods cannot describe compiled code.
	described := s.Filter(func(run *study.Run) bool { return run.Key != "" })
	host.Records.Enter(host.Context, record.Entry{Call: call, Runs: described.Runs})
	if failed := s.Failed(); len(failed) > 0 {
		host.Sink.Stderr(call + ": " + failures(failed, len(s.Runs)) + "\n")
	}
	host.Remark(call, unequalEffort(s))
	return s, nil
}
