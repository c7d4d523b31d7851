package studies

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"go.starlark.net/starlark"

	"luciola/scripting/display"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/solving"
	"luciola/solver/study"
)

// conduct gives work a runner with the call's executor and store, and then
// records and reports the runs that it returns. What depends on the store goes
// to stderr, so that a script's output is the same with and without one.
func conduct(
	c *builtin.Call, call string, cat *catalogue, work func(context.Context, study.Runner) (*study.Study, error),
) (err error) {
	host := c.Host
	name, err := storeName(c)
	cluster, workers := c.String("cluster"), c.Int("workers", 1)
	if err = cmp.Or(c.Err(), err); err != nil {
		return err
	}
	executor, release, err := host.Executor(cluster, workers)
	if err != nil {
		return err
	}
	defer release()
	record, bar := host.Records.Study(call), &progressBar{sink: host.Sink, task: call}
	runner := study.Runner{Executor: record.Executor(executor), Shard: host.Shard, Progress: bar.report, Engine: host.Engine}
	var salvaged *study.Study
	runner.Salvage = func(finished *study.Study) { salvaged = finished }
	if name != "" {
		if runner.Store, err = openStore(host, name); err != nil {
			return err
		}
		defer func() { err = cmp.Or(err, runner.Store.Close()) }()
	}

	s, err := work(solving.Context(host), runner)
	bar.finish()
	note := func(format string, args ...any) { host.Sink.Stderr(call + ": " + fmt.Sprintf(format, args...) + "\n") }
	if bar.last.Reused > 0 {
		note("reused %d of %d runs from %s", bar.last.Reused, bar.last.Total, name)
	}
	if err != nil {
		if salvaged != nil {
			host.Trail.Within(c.Thread)
			cut := &interruption{len(salvaged.Runs), bar.last.Total}
			remember(host, &results{Study: salvaged, catalogue: cat, cut: cut})
			note("interrupted after %d of %d runs; %s", cut.done, cut.planned, whereabouts(salvaged, name))
		}
		return err
	}
	record.Finish(s.Runs)
	remember(host, &results{Study: s, catalogue: cat})
	if failed := s.Failed(); len(failed) > 0 {
		note("%s", failures(failed, len(s.Runs)))
	}
	host.Remark(call, unequalEffort(s))
	if s.Missing > 0 {
		note("shard %s has put %d of the %d runs in %s. The analysis is skipped, and .runs has only this share: "+
			"join the stores with luciola merge, and run again without --shard", host.Shard, len(s.Runs), len(s.Runs)+s.Missing, name)
	}
	return nil
}

// storeName returns the store as the script would name it, or "" for none.
func storeName(c *builtin.Call) (string, error) {
	host, name := c.Host, ""
	switch value := c.Value("store"); value {
	case starlark.None, starlark.False:
	case starlark.True:
		name = defaultStore
	default:
		if name, _ = starlark.AsString(value); name == "" {
			c.Reject("store", "the path of a file, or None")
		}
	}
	switch {
	case host.Records.Verifying():
		return "", nil
	case name == "" && host.Shard.Count > 0:
		return "", errors.New("with --shard a study needs a store, or its runs would be lost")
	case slices.Contains(slices.Collect(maps.Values(host.Params)), name):
		return name, nil // the command line has chosen this shard's store
	}
	return host.Shard.StorePath(name), nil
}

func openStore(host *builtin.Host, name string) (*study.Store, error) {
	path, err := host.Files.Writable(name)
	if err != nil {
		return nil, err
	}
	return study.OpenStore(host.Context, path)
}

// failures counts failed runs, and quotes the first.
func failures(failed []*study.Run, total int) string {
	first := failed[0]
	return fmt.Sprintf("%d of %d runs failed. The first was %s on %s with seed %d: %v",
		len(failed), total, first.Variant.Name, first.Instance.Name(), first.Settings.Seed, first.Err)
}

// A progressBar shows a study that takes long enough to be worth it.
type progressBar struct {
	sink  display.Sink
	task  string
	last  study.Progress
	shown bool
	// fraction never falls, though a run that has ended counts for nothing until it is stored.
	fraction float64
}

func (b *progressBar) report(p study.Progress) {
	const patience = 300 * time.Millisecond
	if b.last = p; p.Elapsed < patience {
		return
	}
	status := fmt.Sprintf("%d of %d runs", p.Done, p.Total)
	if p.Reused > 0 {
		status += fmt.Sprintf(", %d reused", p.Reused)
	}
	if p.Failed > 0 {
		status += fmt.Sprintf(", %d failed", p.Failed)
	}
	if p.Remark != "" {
		status += "; " + p.Remark
	}
	b.shown = true
	b.fraction = max(b.fraction, (float64(p.Done)+p.Underway)/float64(max(p.Total, 1)))
	const unknown = -1 // as for runs without a limit, or on a cluster
	b.sink.Progress(display.Progress{
		Task: b.task, Fraction: cmp.Or(b.fraction, unknown), Status: status, Elapsed: p.Elapsed, Left: p.Left,
	})
}

func (b *progressBar) finish() {
	if b.shown {
		b.sink.Progress(display.Progress{Task: b.task, Fraction: 1, Elapsed: b.last.Elapsed, Done: true})
	}
}
