package builtin

import (
	"cmp"
	"context"

	"go.starlark.net/starlark"

	"luciola/internal/base/secret"
	"luciola/internal/cluster"
	"luciola/internal/share/record"
	"luciola/internal/share/sandbox"
	"luciola/scripting/display"
	"luciola/solver"
	"luciola/solver/study"
)

// A Host is what built-in functions reach beyond their arguments, for the
// length of one cell.
type Host struct {
	// Context ends when the cell is interrupted. Long work must watch it.
	Context context.Context
	Sink    display.Sink
	Files   *sandbox.Files
	// Records takes every run and study, so that they can be verified.
	Records record.Recorder
	// Latest is the session's, and Trail and Remarks are the cell's. Each may be nil within a user's function.
	Latest  *Latest
	Trail   *Trail
	Remarks *Remarks
	// Workers is the default number of workers, or 0 for one per core.
	Workers int
	// Plain says that the front end shows only text, so no picture need be drawn.
	Plain bool
	// Params holds the values that the command line gave to the script's parameters.
	Params map[string]string
	// Shard is this process's share of each sweep.
	Shard study.Shard
	// Cluster is the default cluster's URL, if there is one.
	Cluster string
	// Engine is the engine version to behave as, and is never 0. Within a user's
	// function that a run calls, it is the version in the run's spec.
	Engine int
	// Operating, if not nil, returns the context of the operator's call that is under way, or nil.
	Operating func() *solver.Context
}

// Call returns the context of the operator's call that is under way, or nil.
func (h *Host) Call() *solver.Context {
	if h.Operating == nil {
		return nil
	}
	return h.Operating()
}

// Executor returns what carries out a study's runs: the cluster at url, or else
// the default cluster, or else some workers of this machine. Verification uses
// no cluster. The caller must call release when the study is over.
func (h *Host) Executor(url string, workers int) (executor study.Executor, release func(), err error) {
	// A URL that was remembered from -p has lost its credentials.
	if secret.Hidden(url) || !h.Files.MayNameCluster() {
		url = ""
	}
	if url = cmp.Or(url, h.Cluster); url == "" || h.Records.Verifying() {
		return study.Local{Workers: cmp.Or(workers, h.Workers)}, func() {}, nil
	}
	client := cluster.NewClient(url, h.Files.Dir)
	client.Warn = func(remark string) { h.Sink.Stderr("cluster: " + remark + "\n") }
	return client, client.Close, nil
}

const hostKey = "luciola.host"

// Attach makes h the host of the calls on a thread.
func (h *Host) Attach(thread *starlark.Thread) { thread.SetLocal(hostKey, h) }

// HostOf returns a thread's host. A thread without one gets a host that shows nothing.
func HostOf(thread *starlark.Thread) *Host {
	if h, ok := thread.Local(hostKey).(*Host); ok {
		return h
	}
	return &Host{
		Context: context.Background(),
		Sink:    display.Discard{},
		Files:   &sandbox.Files{},
		Plain:   true,
		Engine:  solver.EngineVersion,
	}
}
