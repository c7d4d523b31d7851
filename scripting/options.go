package scripting

import (
	"context"

	"luciola/internal/share/record"
	"luciola/internal/share/sandbox"
	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/solving"
	"luciola/solver/study"
)

// Options configure a Session. The zero value is ready to use.
type Options struct {
	// Dir is the folder that relative paths start from. Empty means the working folder.
	Dir string
	// Params replaces the value of the first top-level assignment to each name.
	// A value is a literal if it parses as one, and otherwise a string.
	Params map[string]string
	// Workers is the default number of workers, or 0 for one per core.
	Workers int
	// Plain says that the front end shows only text, so no picture need be drawn.
	Plain bool
	// ForbidGo refuses Go cells and Go libraries, which can do all that the process can.
	ForbidGo bool
	// Cluster is the URL of a NATS server whose workers are to carry out studies.
	Cluster string
	// Shard limits each sweep to one share of its runs, kept in a store of its own.
	Shard study.Shard
	// Engine is the engine version to behave as, or 0 for solver.EngineVersion. It picks the
	// presets, the defaults, the way of counting evaluations, and how values print.
	Engine int
}

// host returns what built-in functions reach while one cell runs.
func (s *Session) host(ctx context.Context, sink display.Sink) *builtin.Host {
	_, unread := sink.(interface{ DropsRecords() })
	return &builtin.Host{
		Context: ctx,
		Sink:    sink,
		Files:   &sandbox.Files{Dir: s.options.Dir, Policy: sandbox.FromContext(ctx)},
		Records: record.Recorder{
			Emit: sink.Record, Replay: record.FromContext(ctx), Engine: s.options.Engine, Identify: solving.Identify,
			Unread: unread,
		},
		Latest:  &s.latest,
		Engine:  s.options.Engine,
		Workers: s.options.Workers,
		Plain:   s.options.Plain,
		Params:  s.options.Params,
		Shard:   s.options.Shard,
		Cluster: s.options.Cluster,
	}
}
