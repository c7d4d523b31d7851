package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"luciola/solver/study"
	"luciola/solver/tsp"
)

// A client keeps spareJobs and jobsPerSlot for each slot in the queue, and no
// more, so that other users' jobs get their turn.
const (
	spareJobs   = 16
	jobsPerSlot = 4
)

// errLost says that a job has left the queue without a result.
var errLost = errors.New("a job was lost")

// A batch is one call of Execute.
type batch struct {
	*Client
	jobs   []study.Job
	to     study.Receiver
	census *census
	// blockages has the workers' reasons why they cannot store results.
	blockages chan *nats.Msg
	// answered is when the streams were last known to work.
	answered time.Time
	// waiting gives the index of each job that has no outcome yet, by key.
	waiting map[string]int

	// The rest is learnt anew by each attempt.
	streams *streams
	// queued gives the subject of each waiting job that was sent, by key.
	queued map[string]string
	// next is the first job that the attempt has not considered sending.
	next           int
	sent           []jetstream.PubAckFuture
	uploaded       map[*tsp.Instance]upload
	uploadedTables map[string]upload
	// taken is the sequence number of the last result that was read.
	taken uint64
	// freed is the sequence number up to which results were removed.
	freed uint64
}

type upload struct {
	name string
	at   time.Time
}

// attempt learns what the server has, sends what it lacks, and takes results
// until all are in or something goes wrong.
func (b *batch) attempt(ctx context.Context) error {
	ctx, cancel := b.link.whileUp(ctx)
	defer cancel()
	results, err := b.begin(ctx)
	if err != nil {
		return err
	}
	defer results.stop()
	ticker := time.NewTicker(b.tick)
	defer ticker.Stop()
	var check checkup
	for len(b.waiting) > 0 && err == nil {
		if results.backlog == 0 {
			if err := b.fill(ctx); err != nil {
				return err
			}
		}
		select {
		case <-ctx.Done():
			err = ctx.Err()
		case err = <-results.errors:
		case message := <-results.messages:
			err = b.take(ctx, message, results)
		case notice := <-b.blockages:
			check.blockage = string(notice.Data)
			err = b.free(ctx, b.taken)
		case <-ticker.C:
			err = b.check(ctx, &check)
		}
	}
	return err
}

// begin opens the streams, and forgets what an earlier attempt has learnt.
func (b *batch) begin(ctx context.Context) (*feed, error) {
	prompt, cancel := context.WithTimeout(ctx, b.link.checkPatience())
	defer cancel()
	s, err := b.link.open(prompt)
	if err != nil {
		return nil, err
	}
	b.streams, b.next, b.sent, b.uploaded = s, 0, nil, map[*tsp.Instance]upload{}
	b.taken, b.freed, b.uploadedTables = 0, 0, map[string]upload{}
	// A job leaves the queue only after its result is stored, so in this order none is overlooked.
	if b.queued, err = b.listQueue(ctx); err != nil {
		return nil, err
	}
	return s.follow(ctx, b.owner)
}

// listQueue returns the subjects of the waiting jobs that the server has, by key.
func (b *batch) listQueue(ctx context.Context) (map[string]string, error) {
	info, err := b.streams.jobs.Info(ctx, jetstream.WithSubjectFilter(jobSubject("*", b.owner, "*")))
	if err != nil {
		return b.queued, err
	}
	queued := map[string]string{}
	for subject := range info.State.Subjects {
		_, key := address(subject)
		if _, ok := b.waiting[key]; ok {
			queued[key] = subject
		}
	}
	return queued, nil
}

// fill tops the queue up.
func (b *batch) fill(ctx context.Context) error {
	for ; b.next < len(b.jobs) && len(b.queued) < spareJobs+jobsPerSlot*b.census.slots(); b.next++ {
		job := b.jobs[b.next]
		if _, ok := b.waiting[job.Key]; ok && b.queued[job.Key] == "" {
			if err := b.send(ctx, job); err != nil {
				return err
			}
		}
	}
	for ; len(b.sent) > 0; b.sent = b.sent[1:] {
		select {
		case <-b.sent[0].Ok():
		case err := <-b.sent[0].Err():
			if err = unlessDuplicate(err); err != nil {
				return nameLimit(jobStream, err)
			}
		default:
			return nil
		}
	}
	return nil
}

func (b *batch) send(ctx context.Context, job study.Job) error {
	description, q, err := describe(job)
	if err != nil {
		return refusal{err}
	}
	for _, instance := range job.Instances {
		name, err := b.upload(ctx, instance)
		if err != nil {
			return err
		}
		description.Instances = append(description.Instances, name)
		description.Engines = append(description.Engines, instance.Engine())
	}
	if b.census.allHave(tablesEngine) {
		if err := b.cutTables(ctx, &description); err != nil {
			return err
		}
	}
	if len(description.Cuttings) > 0 {
		q.engine = max(q.engine, tablesEngine) // An older worker that joins later must not take the job.
	}
	body, err := json.Marshal(description)
	if err != nil {
		return refusal{err}
	}
	message, err := b.streams.wrap(ctx, b.streams.jobs, jobSubject(q.name(), b.owner, job.Key), body)
	if err != nil {
		return err
	}
	b.queued[job.Key] = message.Subject
	future, err := b.link.js.PublishMsgAsync(message, onlyOne, jetstream.WithStallWait(patience))
	if err == nil {
		b.sent = append(b.sent, future)
	}
	return err
}

func (b *batch) upload(ctx context.Context, instance *tsp.Instance) (string, error) {
	if earlier, ok := b.uploaded[instance]; ok && time.Since(earlier.at) < time.Hour {
		return earlier.name, nil
	}
	data, err := instance.MarshalBinary()
	if err != nil {
		return "", refusal{err}
	}
	name, err := b.streams.put(ctx, data)
	b.uploaded[instance] = upload{name, time.Now()}
	return name, err
}

func (b *batch) take(ctx context.Context, message jetstream.Msg, from *feed) error {
	metadata, err := message.Metadata()
	if err != nil {
		return err
	}
	_, key := address(message.Subject())
	if index, ok := b.waiting[key]; ok {
		switch body, err := b.streams.unwrap(ctx, message); {
		case errors.Is(err, jetstream.ErrObjectNotFound): // A check will miss the job.
		case err != nil:
			return err
		default:
			b.to.Deliver(index, decodeOutcome(body, b.jobs[index]))
			delete(b.waiting, key)
			delete(b.queued, key)
		}
	}
	b.taken, b.answered = metadata.Sequence.Stream, time.Now()
	if from.backlog > 0 {
		from.backlog = min(from.backlog-1, metadata.NumPending)
	}
	return nil
}

// A checkup is what one check leaves for the next.
type checkup struct {
	taken uint64
	// missing says that a job was not in the queue. Its result may have been on the way.
	missing bool
	// blockage is what a worker has reported since the last check.
	blockage string
	// blocked counts the checks since the last result that found a blockage.
	blocked int
}

// check tells the user of the workers, frees the server's storage, and, if no
// result has come since the last check, looks for a blockage and for lost jobs.
func (b *batch) check(ctx context.Context, last *checkup) error {
	ctx, cancel := context.WithTimeout(ctx, b.link.checkPatience())
	defer cancel()
	remark, err := b.census.review(b.queued)
	if err != nil {
		return err
	}
	// The latest results stay until the study has had time to store them.
	if err := b.free(ctx, last.taken); err != nil {
		return err
	}
	if b.taken != last.taken {
		b.status(remark)
		*last = checkup{taken: b.taken}
		return nil
	}
	if last.blockage != "" {
		last.blocked++
		if last.blocked > maxUnfit {
			return refusal{fmt.Errorf("the workers cannot store their results, since %s", last.blockage)}
		}
	}
	if last.blocked > 1 {
		remark = cmp.Or(last.blockage, b.remark)
	}
	last.blockage = ""
	queued, err := b.listQueue(ctx)
	if err != nil {
		return err
	}
	b.status(remark)
	b.answered = time.Now()
	missing := len(queued) < len(b.queued) || len(queued) == 0
	if missing && last.missing {
		return errLost
	}
	last.missing = missing
	return nil
}

// free removes the owner's results up to a sequence number.
func (b *batch) free(ctx context.Context, through uint64) error {
	if through <= b.freed {
		return nil
	}
	owned := jetstream.WithPurgeSubject(resultSubject(b.owner, "*"))
	err := b.streams.results.Purge(ctx, owned, jetstream.WithPurgeSequence(through+1))
	if err == nil {
		b.freed = through
	}
	return err
}
