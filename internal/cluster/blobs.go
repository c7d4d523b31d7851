package cluster

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// An object is sent in chunks of these sizes, as far as the stream allows.
const smallestChunk, largestChunk = 512, 128 << 10

func blobName(data []byte) string {
	digest := sha256.Sum256(data)
	return hex.EncodeToString(digest[:])
}

// find describes an object, unless some of it is missing. The library leaves the
// description of one whose chunks were refused, and a reader would wait for those.
func (s *streams) find(ctx context.Context, name string) (*jetstream.ObjectInfo, error) {
	object, err := s.blobs.GetInfo(ctx, name)
	if err != nil {
		return nil, err
	}
	subject := "$O." + blobBucket + ".C." + object.NUID
	stream, err := s.chunks.Info(ctx, jetstream.WithSubjectFilter(subject))
	if err != nil {
		return nil, err
	}
	if stream.State.Subjects[subject] != uint64(object.Chunks) {
		return nil, jetstream.ErrObjectNotFound
	}
	return object, nil
}

// put stores data under its digest, unless it is there and will stay for days.
func (s *streams) put(ctx context.Context, data []byte) (name string, err error) {
	name = blobName(data)
	switch object, err := s.find(ctx, name); {
	case err == nil && time.Since(object.ModTime) < retention/2:
		return name, nil
	case err != nil && !errors.Is(err, jetstream.ErrObjectNotFound):
		return "", err
	}
	// The limits may have changed since the stream was opened.
	if _, err := s.chunks.Info(ctx); err != nil {
		return "", err
	}
	chunk := min(max(s.room(s.chunks), smallestChunk), largestChunk)
	meta := jetstream.ObjectMeta{Name: name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: uint32(chunk)}}
	_, err = s.blobs.Put(ctx, meta, bytes.NewReader(data))
	return name, nameLimit(blobStream, err)
}

// get returns an object's data. It may take any time, so long as more keeps coming.
func (s *streams) get(ctx context.Context, name string) ([]byte, error) {
	if _, err := s.find(ctx, name); err != nil {
		return nil, err
	}
	// Without a deadline, the library would set one for the whole object.
	ctx, cancel := context.WithTimeout(ctx, retention)
	defer cancel()
	data := download{silence: time.NewTimer(patience)}
	// The library notices the context's end only when a chunk arrives.
	done := make(chan error, 1)
	go func() { done <- data.fetch(ctx, s.blobs, name) }()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-data.silence.C:
		return nil, nats.ErrTimeout
	case err := <-done:
		return data.bytes, err
	}
}

// A download puts off its timer whenever it is written to.
type download struct {
	bytes   []byte
	silence *time.Timer
}

func (d *download) Write(more []byte) (int, error) {
	d.silence.Reset(patience)
	d.bytes = append(d.bytes, more...)
	return len(more), nil
}

func (d *download) fetch(ctx context.Context, from jetstream.ObjectStore, name string) error {
	object, err := from.Get(ctx, name)
	if err != nil {
		return err
	}
	defer object.Close()
	_, err = io.Copy(d, object)
	return err
}
