package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// maxCrashes is the delivery from which on a crash of the runner fails the job.
	// Before it, the job may have met only a machine that was short of memory.
	maxCrashes = 3
	// maxDeliveries fails a job that takes whole workers with it.
	maxDeliveries = 10
)

var errWithdrawn = errors.New("the job was withdrawn")

// handle settles a job: it stores an outcome and only then acknowledges, or it
// hands the job back.
func (s *slot) handle(ctx context.Context, message jetstream.Msg) error {
	ctx, cancel := context.WithCancelCause(ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		s.watch(ctx, message, cancel)
	}()
	err := s.settle(ctx, message)
	cancel(nil)
	<-watched

	_, crashed := errors.AsType[*crash](err)
	switch {
	case err == nil:
		return message.Ack()
	case errors.Is(context.Cause(ctx), errWithdrawn):
		return message.Term()
	case errors.Is(err, jetstream.ErrObjectNotFound):
		// The client will miss the job, and send it again with its objects.
		return message.Term()
	case crashed:
		return message.Nak()
	default:
		_ = message.Nak() // or else AckWait hands it back
		return err
	}
}

// watch tells the server that the job is alive, and cancels it if it is withdrawn.
func (s *slot) watch(ctx context.Context, message jetstream.Msg, cancel context.CancelCauseFunc) {
	owner, _ := address(message.Subject())
	ticker := time.NewTicker(min(s.AckWait/4, 2*time.Second))
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			_ = message.InProgress() // the server may be away
		case whose := <-s.withdrawn:
			if whose != owner {
				continue
			}
			if queued, err := holds(ctx, s.streams.jobs, message.Subject()); err == nil && !queued {
				cancel(errWithdrawn)
			}
		}
	}
}

func (s *slot) settle(ctx context.Context, message jetstream.Msg) error {
	metadata, err := message.Metadata()
	if err != nil {
		return err
	}
	owner, key := address(message.Subject())
	subject, delivery := resultSubject(owner, key), metadata.NumDelivered
	if delivery > 1 {
		// The last worker may have died between the result and the acknowledgement.
		if done, err := holds(ctx, s.streams.results, subject); done || err != nil {
			return err
		}
		s.Log.Printf("run %.12s comes again (delivery %d)", key, delivery)
	}
	if delivery > maxDeliveries {
		return s.report(ctx, subject, encodeFailure(fmt.Errorf("%d workers took this run, and each stopped before it was done", maxDeliveries)))
	}
	outcome, err := s.run(ctx, message)
	if cause, ok := errors.AsType[*crash](err); ok {
		s.Log.Printf("run %.12s: %v", key, cause)
		if delivery >= maxCrashes {
			outcome, err = encodeFailure(cause), nil
		}
	}
	if err != nil {
		return err
	}
	return s.report(ctx, subject, outcome)
}

func (s *slot) run(ctx context.Context, message jetstream.Msg) ([]byte, error) {
	online, cancel := s.link.whileUp(ctx)
	defer cancel()
	job, err := s.streams.unwrap(online, message)
	if err != nil {
		return nil, err
	}
	outcome, err := s.runner.run(ctx, job, func(name string) ([]byte, error) { return s.streams.get(online, name) })
	if err != nil {
		s.runner = nil
	}
	return outcome, err
}

// report stores an outcome. It holds on to it while the server is away.
func (s *slot) report(ctx context.Context, subject string, outcome []byte) error {
	for setbacks := 0; ; {
		err := s.publish(ctx, subject, outcome)
		if !s.link.conn.IsReconnecting() {
			setbacks++
		}
		if err == nil || setbacks > maxSetbacks || !pause(ctx, retryPause) {
			return err
		}
	}
}

func (s *slot) publish(ctx context.Context, subject string, outcome []byte) error {
	ctx, cancel := s.link.whileUp(ctx)
	defer cancel()
	message, err := s.streams.wrap(ctx, subject, outcome)
	if err == nil {
		_, err = s.link.js.PublishMsg(ctx, message, onlyOne)
	}
	return unlessDuplicate(err)
}
