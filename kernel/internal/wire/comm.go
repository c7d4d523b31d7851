package wire

import (
	"encoding/json"
	"time"

	"luciola/internal/notebook/ipynb"
)

// pace is the longest that the kernel stays busy with a comm's message.
//
// A widget sends no further value until the kernel is idle. So work that is
// quicker than this is shown for each value that is sent, however fast the user
// drags, and slower work learns of the next value in time to give way.
const pace = 200 * time.Millisecond

// Comms is the kernel's end of the comms, which are lasting conversations with the front ends.
type Comms interface {
	// Receive takes a front end's message, between two cells. If that starts work
	// in the background, it returns a channel that is closed when the work ends.
	Receive(message CommMessage, out Outlet) <-chan struct{}
	// Delay tells of a message that must wait for a cell, before Receive gets it. It may come from any goroutine.
	Delay(message CommMessage, out Outlet)
	// Targets returns the target of each open comm, by its id.
	Targets() map[string]string
	// Interrupt stops the work in the background. It may come from any goroutine.
	Interrupt()
}

// The kinds of CommMessage.
const (
	CommOpen  = "comm_open"
	CommData  = "comm_msg"
	CommClose = "comm_close"
)

// A CommMessage goes either way between the kernel and a front end.
type CommMessage struct {
	Kind string `json:"-"`
	ID   string `json:"comm_id"`
	// Target belongs to CommOpen, and says what the comm is for.
	Target string          `json:"target_name,omitempty"`
	Data   json.RawMessage `json:"data"`
	// Metadata is only sent, and never received.
	Metadata ipynb.Object `json:"-"`
}

// An Outlet sends a message to every front end, as a consequence of one request.
// It may be called from any goroutine, and after that request is answered.
type Outlet func(CommMessage)

func (s *Server) outlet(r *request) Outlet {
	return func(m CommMessage) {
		metadata := noFields
		if m.Metadata != nil {
			metadata = marshal(m.Metadata)
		}
		if m.Data == nil {
			m.Data = noFields
		}
		s.iopub.Publish(s.encode([][]byte{[]byte(m.Kind)}, m.Kind, r.header, metadata, marshal(m)))
	}
}

// delayComm tells the language of a comm's message, if a cell is before it in the queue.
func (s *Server) delayComm(r *request) {
	s.mu.Lock()
	behindCell := len(s.cells) > 0
	s.mu.Unlock()
	message := CommMessage{Kind: r.kind}
	if behindCell && r.kind == CommData && json.Unmarshal(r.content, &message) == nil {
		s.language.Delay(message, s.outlet(r))
	}
}

func (s *Server) receiveComm(r *request) {
	message := CommMessage{Kind: r.kind}
	if err := json.Unmarshal(r.content, &message); err != nil {
		s.log.Printf("dropped a malformed %s: %v", r.kind, err)
		return
	}
	done := s.language.Receive(message, s.outlet(r))
	if done == nil {
		return
	}
	limit := time.After(pace)
	for len(s.shell) == 0 {
		select {
		case <-s.arrived:
		case <-done:
			return
		case <-limit:
			return
		}
	}
}

type commInfo struct {
	Target string `json:"target_name"`
}

func (s *Server) listComms(wanted commInfo) []byte {
	comms := map[string]commInfo{}
	targets := s.language.Targets()
	if link := s.currentLink(); link != nil {
		link.addTargets(targets)
	}
	for id, target := range targets {
		if wanted.Target == "" || wanted.Target == target {
			comms[id] = commInfo{target}
		}
	}
	return marshal(ipynb.Object{"status": marshal("ok"), "comms": marshal(comms)})
}
