package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// retention is how long the server keeps what nobody comes back for.
	retention = 7 * 24 * time.Hour
	// blobHeader names the object that stands for a message's body.
	blobHeader = "Luciola-Blob"
	// headerRoom is the part of the payload limit that is left for headers.
	headerRoom = 512
)

// streams is Luciola's storage on a server.
type streams struct {
	*link
	jobs, results jetstream.Stream
	blobs         jetstream.ObjectStore
	// chunks is the stream beneath blobs.
	chunks jetstream.Stream
}

// open creates what is missing. What exists stays as it is, since an
// administrator may have given it replicas or limits.
func (l *link) open(ctx context.Context) (*streams, error) {
	s := &streams{link: l}
	var err error
	if s.jobs, err = l.stream(ctx, jobStream, jobSubject("*", "*", "*"), jetstream.WorkQueuePolicy); err != nil {
		return nil, err
	}
	if s.results, err = l.stream(ctx, resultStream, resultSubject("*", "*"), jetstream.LimitsPolicy); err != nil {
		return nil, err
	}
	if s.blobs, err = l.js.ObjectStore(ctx, blobBucket); errors.Is(err, jetstream.ErrBucketNotFound) {
		s.blobs, err = replicated(l, func(replicas int) (jetstream.ObjectStore, error) {
			config := jetstream.ObjectStoreConfig{Bucket: blobBucket, TTL: retention, Replicas: replicas}
			return l.js.CreateObjectStore(ctx, config)
		})
	}
	if err != nil {
		return nil, err
	}
	s.chunks, err = l.js.Stream(ctx, blobStream)
	return s, err
}

func (s *streams) all() []jetstream.Stream { return []jetstream.Stream{s.jobs, s.results, s.chunks} }

func (l *link) stream(ctx context.Context, name, subject string, policy jetstream.RetentionPolicy) (jetstream.Stream, error) {
	stream, err := l.js.Stream(ctx, name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return replicated(l, func(replicas int) (jetstream.Stream, error) {
			return l.js.CreateStream(ctx, jetstream.StreamConfig{
				Name: name, Subjects: []string{subject}, Retention: policy, MaxAge: retention,
				Discard: jetstream.DiscardNew, Replicas: replicas,
			})
		})
	}
	return stream, err
}

// replicated creates storage that outlasts one node, unless the server refuses that.
func replicated[T any](l *link, create func(replicas int) (T, error)) (T, error) {
	if l.conn.ConnectedClusterName() != "" {
		created, err := create(3)
		if codeOf(err) == 0 {
			return created, err
		}
	}
	return create(1)
}

// onlyOne makes the server refuse a message while its subject has another.
// Unlike a message id it has no time window, and lets a withdrawn job be sent again.
var onlyOne = jetstream.WithExpectLastSequencePerSubject(0)

// unlessDuplicate drops the error with which onlyOne refuses.
func unlessDuplicate(err error) error {
	switch codeOf(err) {
	case jetstream.JSErrCodeStreamWrongLastSequence, jetstream.JSErrCodeStreamWrongLastSequenceConstant:
		return nil
	}
	return err
}

// holds reports whether a stream has a message with a subject.
func holds(ctx context.Context, stream jetstream.Stream, subject string) (bool, error) {
	_, err := stream.GetLastMsgForSubject(ctx, subject)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return false, nil
	}
	return err == nil, err
}

// wrap makes a message for a stream of a body of any size.
func (s *streams) wrap(ctx context.Context, stream jetstream.Stream, subject string, body []byte) (*nats.Msg, error) {
	message := nats.NewMsg(subject)
	if len(body) <= s.room(stream) {
		message.Data = body
		return message, nil
	}
	name, err := s.put(ctx, body)
	message.Header.Set(blobHeader, name)
	return message, err
}

// unwrap undoes wrap.
func (s *streams) unwrap(ctx context.Context, message jetstream.Msg) ([]byte, error) {
	if name := message.Headers().Get(blobHeader); name != "" {
		return s.get(ctx, name)
	}
	return message.Data(), nil
}

// room returns the size of the largest body that a stream takes.
func (s *streams) room(stream jetstream.Stream) int {
	size := int(s.conn.MaxPayload())
	if limit := int(stream.CachedInfo().Config.MaxMsgSize); limit > 0 {
		size = min(size, limit)
	}
	return size - headerRoom
}
