package cluster

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"luciola/solver"
	"luciola/solver/study"
)

const (
	// maxSetbacks is how many attempts in a row may fail while the server is there.
	maxSetbacks = 10
	// maxLosses is how often in a row jobs may be lost while the server is there, and no result comes.
	maxLosses = 3
	// maxPurges is the most jobs that are withdrawn one by one.
	maxPurges = 128
	// maxOutage is how many ticks a client waits for the only node that has its streams.
	maxOutage = 20
)

// A Client is the study.Executor that sends its jobs to a cluster. It connects
// when it first has any.
type Client struct {
	// Warn, if not nil, also takes each new remark for the progress display,
	// which a log does not have.
	Warn   func(remark string)
	remark string

	url string
	// owner is the same whenever a user works in the same folder of the same
	// machine, so a notebook that is restarted finds its jobs and their results.
	owner string
	// tick is the interval at which the client looks for workers and for lost jobs.
	tick time.Duration
	link *link
}

// NewClient returns a client for the analyses of a folder.
func NewClient(url, dir string) *Client {
	host, _ := os.Hostname()
	home, _ := os.UserHomeDir()
	dir, _ = filepath.Abs(dir)
	return &Client{url: url, owner: blobName(fmt.Appendf(nil, "%q %q %q", host, home, dir))[:16], tick: time.Second}
}

// Close ends the connection, if there is one.
func (c *Client) Close() {
	if c.link != nil {
		c.link.conn.Close()
		c.link = nil
	}
}

// Execute implements study.Executor. Once it has reached the server, it waits
// for as long as that or the workers are away.
func (c *Client) Execute(ctx context.Context, jobs []study.Job, to study.Receiver) (err error) {
	if len(jobs) == 0 {
		return nil
	}
	b := &batch{Client: c, jobs: jobs, to: to, answered: time.Now(), waiting: make(map[string]int, len(jobs))}
	for i, job := range jobs {
		if job.Key == "" {
			return fmt.Errorf("a cluster cannot run this pipeline: %w", solver.ErrCompiled)
		}
		b.waiting[job.Key] = i
	}
	if c.link == nil {
		if c.link, err = connect(c.url, "client"); err != nil {
			return err
		}
	}
	if b.census, err = newCensus(c.link.conn); err != nil {
		return c.link.explain(err)
	}
	defer b.census.close()
	b.blockages = make(chan *nats.Msg, 1)
	notices, err := c.link.conn.Subscribe(blockages, func(notice *nats.Msg) {
		select {
		case b.blockages <- notice:
		default:
		}
	})
	if err != nil {
		return c.link.explain(err)
	}
	defer func() { _ = notices.Unsubscribe() }()
	defer to.Status("")
	defer b.leave(context.WithoutCancel(ctx))
	return b.run(ctx)
}

// run makes attempts until one has brought the last outcome.
func (b *batch) run(ctx context.Context) error {
	for setbacks, losses := 0, 0; ; {
		left := len(b.waiting)
		err := b.attempt(ctx)
		if len(b.waiting) < left || !errors.Is(err, errLost) {
			losses = 0
		}
		_, refused := errors.AsType[refusal](err)
		switch conn := b.link.conn; {
		case err == nil || refused:
			return err
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, errLost):
			if losses++; losses == maxLosses {
				return b.streams.losses()
			}
			continue
		case conn.IsReconnecting():
			b.status("the server at " + b.link.name + " is away; waiting for it")
			setbacks, b.answered = 0, time.Now()
		case b.streams != nil && b.link.unavailable(err):
			remark, replicated := b.streams.outage()
			if !replicated && time.Since(b.answered) > maxOutage*b.tick {
				b.streams = nil // nothing can be withdrawn
				return errors.New(remark)
			}
			b.status(remark)
		case b.link.unavailable(err) && time.Since(b.answered) < 2*patience: // The nodes may be choosing a leader.
			b.status(b.link.explain(err).Error())
		case len(b.waiting) < left:
			setbacks = 0
		case b.streams == nil || conn.IsClosed() || setbacks == maxSetbacks:
			return b.link.explain(err)
		default:
			setbacks++
		}
		pause(ctx, b.tick/2)
	}
}

func (b *batch) status(remark string) {
	if remark != "" && remark != b.remark && b.Warn != nil {
		b.Warn(remark)
	}
	b.remark = remark
	b.to.Status(remark)
}

// leave withdraws the jobs that are still queued, and frees the results that were taken.
func (b *batch) leave(ctx context.Context) {
	if b.streams == nil || !b.link.conn.IsConnected() {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	// What cannot be removed now expires later.
	if len(b.waiting) > 0 {
		b.withdraw(ctx)
	}
	_ = b.free(ctx, b.taken)
}

func (b *batch) withdraw(ctx context.Context) {
	select {
	case <-b.link.js.PublishAsyncComplete(): // or a job could arrive after its purge
	case <-ctx.Done():
	}
	subjects := slices.Collect(maps.Values(b.queued))
	if len(subjects) > maxPurges {
		// Another notebook of the same owner will miss its jobs, and send them again.
		subjects = []string{jobSubject("*", b.owner, "*")}
	}
	for _, subject := range subjects {
		_ = b.streams.jobs.Purge(ctx, jetstream.WithPurgeSubject(subject))
	}
	_ = b.link.conn.Publish(withdrawals, []byte(b.owner))
	_ = b.link.conn.FlushWithContext(ctx)
}
