package gonbserver

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"luciola/internal/notebook/gonbcell"
	"luciola/internal/notebook/outputs"
	"luciola/internal/notebook/parcel"
	"luciola/internal/present/view"
	"luciola/internal/share/record"
	"luciola/kernel/internal/gonbclient"
	"luciola/scripting"
	"luciola/solver"
	"luciola/solver/study"
	"luciola/solver/tsp"
)

// delegate has the cell carry out jobs, and shows its progress. The session is
// not held meanwhile, since the cell's own functions may call it.
func (c *call) delegate(jobs []gonbclient.Job, drawn *tsp.Instance, take func(parcel.Outcome)) {
	c.send(gonbclient.Event{Jobs: jobs})
	for report := range c.reports {
		switch {
		case report.End:
			return
		case report.Outcome != nil:
			take(*report.Outcome)
		case report.Progress != nil:
			if report.Tour != nil {
				report.Progress.Picture = func() string { return view.Live(drawn, report.Tour, report.History) }
			}
			c.Progress(*report.Progress)
		}
	}
}

func (s *Server) solve(ctx context.Context, c *call) error {
	plan, err := gonbcell.Unpack(c.Batch, scripting.Linker(true))
	if err != nil {
		return err
	}
	instance, pipeline := plan.Trial.Instances[0], plan.Variants[0].Pipeline
	outcome := parcel.Outcome{Err: "the cell ended before its run"}
	c.delegate(make([]gonbclient.Job, 1), instance, func(o parcel.Outcome) { outcome = o })
	run, err := outcome.Unpack(instance)
	if err != nil {
		return cmp.Or(c.finish(outputs.Ending{}), err)
	}
	run.Spec = solver.NewSpec(instance, pipeline, c.Batch.Settings, c.Batch.Engine)
	if !c.Replay {
		c.call = gonbcell.SolveCall(c.Batch, run)
		record.Recorder{Emit: c.Record, Engine: c.Batch.Engine}.Solved(pipeline, c.Batch.Settings, run)
	}
	switch {
	case ctx.Err() == nil:
	case c.Lenient:
		c.Stderr(gonbcell.CutShort + ", and not that of a whole run.\n")
	default:
		release := s.hold()
		s.Session.SetLastRun(run)
		release()
		err = interruption("nb.Solve was interrupted in iteration %d. In Starlark, last_run() has the best tour so far",
			run.Iterations)
	}
	return c.finish(outputs.Ending{Err: err})
}

func (s *Server) sweep(ctx context.Context, c *call) error {
	plan, err := gonbcell.Unpack(c.Batch, scripting.Linker(true))
	if err == nil {
		// A bad name must fail before the runs, and the session must stay as it is until their end.
		err = scripting.New(scripting.Options{}).SetStudy(c.Text, &study.Study{}, 0)
	}
	if err == nil && c.Batch.Settings.Seed != 0 {
		err = errors.New("Settings.Seed must be 0, since the runs have the seeds 1 to Seeds")
	}
	if err != nil {
		return fmt.Errorf("nb.Sweep: %w", err)
	}
	cell, finished := &cellExecutor{call: c, plan: plan}, &study.Study{}
	runner := study.Runner{Executor: cell, Salvage: func(s *study.Study) { finished = s }}
	switch whole, err := plan.Sweep(ctx, runner, c.Sink); {
	case err == nil:
		finished = whole
	case ctx.Err() == nil:
		return cmp.Or(c.finish(outputs.Ending{}), fmt.Errorf("nb.Sweep: %w", err))
	}
	release := s.hold()
	err = s.Session.SetStudy(c.Text, finished, plan.Runs())
	release()
	if err == nil && ctx.Err() != nil {
		err = interruption("nb.Sweep was interrupted after %d of %d runs. In Starlark, %s has those",
			len(finished.Runs), plan.Runs(), c.Text)
	}
	c.call = gonbcell.SweepCall(c.Text, c.Batch, &cell.kept)
	return c.finish(outputs.Ending{Err: err})
}

func interruption(format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	return &scripting.Error{
		Kind: scripting.KindInterrupt, Message: message, Traceback: []string{scripting.KindInterrupt + ": " + message},
	}
}

// A cellExecutor is the study.Executor that has a cell carry out the jobs.
type cellExecutor struct {
	*call
	plan *gonbcell.Plan
	kept gonbcell.Outcomes
}

func (e *cellExecutor) Execute(ctx context.Context, jobs []study.Job, to study.Receiver) error {
	places := make([]gonbclient.Job, len(jobs))
	for i, job := range jobs {
		places[i].Variant, places[i].Instance = e.plan.Place(job)
		places[i].Seed = job.Spec.Seed
	}
	e.delegate(places, nil, func(outcome parcel.Outcome) {
		job := jobs[outcome.Job]
		result, err := outcome.Unpack(job.Instances[0])
		to.Deliver(outcome.Job, study.Outcome{Result: result, Err: err})
		if gonbcell.Keeps(job) {
			outcome.Job = e.plan.Number(job)
			e.kept.Add(outcome)
		}
	})
	return ctx.Err()
}
