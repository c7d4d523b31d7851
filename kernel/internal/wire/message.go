package wire

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"luciola/internal/notebook/ipynb"
	"luciola/kernel/internal/zmtp"
)

const protocolVersion = "5.3"

var (
	delimiter = []byte("<IDS|MSG>")
	noFields  = []byte("{}")
)

type header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

// A request is a message whose signature is good. It is a client's, unless a Link has read it.
type request struct {
	from zmtp.Sender
	// route is what stood before the delimiter, and leads the reply back.
	route           [][]byte
	kind            string
	header, content []byte
	// parent is the header of the message that this one follows from.
	parent []byte
	// frames is the message from its delimiter on, in which form it can be passed on.
	frames [][]byte
	// cell is the life of an execute_request, which an interrupt ends.
	cell context.Context
	end  context.CancelFunc
}

// A codec signs and checks the messages of one kernel.
type codec struct {
	key     []byte
	session string
}

func (c codec) sign(parts [][]byte) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(sha256.New, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (c codec) decode(frames [][]byte) (*request, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return bytes.Equal(frame, delimiter) })
	if at < 0 || len(frames) < at+6 {
		return nil, errors.New("frames are missing")
	}
	signature, parts := frames[at+1], frames[at+2:at+6]
	if len(c.key) > 0 && !hmac.Equal(signature, c.sign(parts)) {
		return nil, errors.New("the signature is wrong")
	}
	kind := field(parts[0], "msg_type")
	if kind == "" {
		return nil, errors.New("the header is malformed")
	}
	return &request{
		route: frames[:at], kind: kind, header: parts[0], parent: parts[1], content: parts[3], frames: frames[at:],
	}, nil
}

// field returns a member of a JSON object if it is text, or else "".
func field(object []byte, name string) string {
	var members ipynb.Object
	_ = json.Unmarshal(object, &members)
	return members.Text(name)
}

// amend returns the frames of a message in whose content some members are replaced.
func (c codec) amend(r *request, changes ipynb.Object) [][]byte {
	frames := slices.Clone(r.frames)
	frames[5] = amended(r.content, changes)
	frames[1] = c.sign(frames[2:6])
	return frames
}

func amended(object []byte, changes ipynb.Object) []byte {
	var members ipynb.Object
	if json.Unmarshal(object, &members) != nil || members == nil {
		return object
	}
	maps.Copy(members, changes)
	return marshal(members)
}

func (c codec) encode(route [][]byte, kind string, parent, metadata, content []byte) [][]byte {
	head := marshal(header{
		ID: rand.Text(), Type: kind, Session: c.session, Username: "kernel", Version: protocolVersion,
		Date: time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
	})
	parts := [][]byte{head, parent, metadata, content}
	return slices.Concat(route, [][]byte{delimiter, c.sign(parts)}, parts)
}

// marshal encodes the content types of this package, none of which can fail.
// It leaves <, > and & as they are, since Jupyter limits a stream by its bytes.
func marshal[T any](content T) []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(content)
	return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
}
