package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// This file tells apart the ways in which a server that is within reach may not
// take a message: a limit that an administrator has set, or a node that is down.

// The server's codes that the client library has no name for.
const (
	codeAccountFull   jetstream.ErrorCode = 10002
	codeNoLeader      jetstream.ErrorCode = 10008
	codeServerFull    jetstream.ErrorCode = 10023
	codeTooLarge      jetstream.ErrorCode = 10054
	codeStreamFull    jetstream.ErrorCode = 10077
	codeStreamOffline jetstream.ErrorCode = 10118
)

func codeOf(err error) jetstream.ErrorCode {
	if refused, ok := errors.AsType[*jetstream.APIError](err); ok {
		return refused.ErrorCode
	}
	return 0
}

// A limitError says that a stream has refused a message because of a limit.
type limitError struct {
	stream string
	answer *jetstream.APIError
	// lasting says that the message would not fit even if the stream were empty.
	lasting bool
}

func (e *limitError) Error() string {
	advice := "raise its max_bytes or max_msgs or the account's storage, or purge what nobody will collect"
	if e.answer.ErrorCode == codeTooLarge {
		advice = "raise its max_msg_size"
	}
	return fmt.Sprintf("the stream %s refuses a message (%s): %s", e.stream, e.answer.Description, advice)
}

// nameLimit returns a *limitError in place of a stream's refusal, and any other error as it is.
func nameLimit(stream string, err error) error {
	answer, ok := errors.AsType[*jetstream.APIError](err)
	if !ok {
		return err
	}
	switch answer.ErrorCode {
	case codeAccountFull, codeServerFull, codeStreamFull, codeTooLarge:
		return &limitError{stream: stream, answer: answer, lasting: answer.ErrorCode == codeTooLarge}
	}
	return err
}

// losses words why jobs may leave the queue again and again, and bring no result.
func (s *streams) losses() error {
	var causes []string
	for _, stream := range s.all() {
		config := stream.CachedInfo().Config
		if config.Discard == jetstream.DiscardOld && max(config.MaxBytes, config.MaxMsgs) > 0 {
			causes = append(causes, config.Name+" discards what exceeds its max_bytes or max_msgs: raise them")
		}
		if config.MaxAge > 0 && config.MaxAge < retention {
			causes = append(causes, fmt.Sprintf("%s discards what exceeds its max_age of %v: raise that",
				config.Name, config.MaxAge))
		}
	}
	return fmt.Errorf("the NATS server at %s has lost the same runs %d times; %s",
		s.name, maxLosses, cmp.Or(strings.Join(causes, "; "), "someone may be purging its streams"))
}

// unavailable reports whether an error comes from a stream that has no node to answer for it.
func (l *link) unavailable(err error) bool {
	if l.conn.ConnectedClusterName() == "" || errors.Is(l.conn.LastError(), nats.ErrPermissionViolation) {
		return false
	}
	for _, silence := range []error{
		context.DeadlineExceeded, nats.ErrTimeout, nats.ErrNoResponders,
		jetstream.ErrNoStreamResponse, jetstream.ErrNoHeartbeat, jetstream.ErrAsyncPublishTimeout,
	} {
		if errors.Is(err, silence) {
			return true
		}
	}
	return codeOf(err) == codeNoLeader || codeOf(err) == codeStreamOffline
}

// outage words the silence of streams that once answered. Unless replicated, no other node can take their place.
func (s *streams) outage() (remark string, replicated bool) {
	var single []string
	for _, stream := range s.all() {
		if info := stream.CachedInfo(); info.Config.Replicas <= 1 && info.Cluster != nil {
			single = append(single, info.Config.Name+" has its only replica on "+info.Cluster.Leader)
		}
	}
	remark = "a node of the NATS cluster at " + s.name + " seems to be down"
	if len(single) == 0 {
		return remark + "; waiting for another to take over, which needs most of the nodes", true
	}
	return fmt.Sprintf("%s, and %s. Start it again; streams with 3 replicas outlast a node",
		remark, strings.Join(single, ", and ")), false
}
