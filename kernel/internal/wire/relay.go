package wire

import (
	"context"

	"luciola/internal/notebook/ipynb"
	"luciola/kernel/internal/zmtp"
)

// A Rear is a Language that stands in front of another kernel, and leaves some cells to it.
type Rear interface {
	// Takes reports whether a cell's code is for the other kernel.
	Takes(code string) bool
	// TakesComm reports whether the comms of a target are. It may be called from any goroutine.
	TakesComm(target string) bool
	// Use makes the other kernel ready for a task, and has the task done there.
	Use(ctx context.Context, task Task) error
}

// A Task is a request for the rear kernel.
type Task struct {
	Code string
	// Cell is nil if the code is only to be completed or explained.
	Cell *Cell
	// Dial connects to a kernel whose connection has the server's own key. It waits until that answers or ctx ends.
	Dial func(ctx context.Context, c Connection) (*Link, error)
	// Do passes the request over a link, and waits for the answer.
	Do func(*Link) error
}

// relayCell has the rear kernel execute a cell, and returns its reply. If that is nil, the cell has failed.
func (s *Server) relayCell(r *request, content executeRequest, cell *Cell) (reply []byte) {
	stored := content.StoreHistory && !content.Silent
	// The queue is here, so the other kernel has nothing to abort.
	frames := s.amend(r, ipynb.Object{
		"silent": marshal(content.Silent), "store_history": marshal(stored), "stop_on_error": marshal(false),
	})
	err := s.rear.Use(r.cell, Task{Code: cell.Code, Cell: cell, Dial: s.dial, Do: func(link *Link) (err error) {
		if stored {
			if err := link.countUpTo(r.cell, cell.Count); err != nil {
				return err
			}
		}
		reply, err = link.ask(r.cell, &exchange{client: r, count: cell.Count}, frames)
		return err
	}})
	if err == nil {
		return amended(reply, ipynb.Object{"execution_count": marshal(cell.Count)})
	}
	kind, message := "KernelError", err.Error()
	if r.cell.Err() != nil {
		kind, message = "KeyboardInterrupt", "interrupted"
	}
	cell.Emit(ipynb.Output{Type: ipynb.Error, Kind: kind, Message: message, Traceback: []string{kind + ": " + message}})
	return nil
}

// relayHint answers a question about code for the rear kernel. For any other request it returns nil.
func (s *Server) relayHint(r *request) (reply []byte) {
	hint := r.kind == "complete_request" || r.kind == "inspect_request" || r.kind == "is_complete_request"
	if s.rear == nil || !hint {
		return nil
	}
	code := field(r.content, "code")
	if !s.rear.Takes(code) {
		return nil
	}
	if r.kind == "is_complete_request" {
		return []byte(`{"status":"unknown"}`) // GoNB would never answer
	}
	err := s.rear.Use(s.stopped, Task{Code: code, Dial: s.dial, Do: func(link *Link) (err error) {
		reply, err = link.ask(s.stopped, &exchange{client: r}, r.frames)
		return err
	}})
	if err != nil {
		return refusal(err)
	}
	return reply
}

// relayComm passes on a message of the rear kernel's comms, and reports whether it was one.
// It does not wait for its turn, since a running cell of GoNB listens to its widgets.
func (s *Server) relayComm(r *request) bool {
	link := s.currentLink()
	if link == nil || r.kind == CommOpen && !s.rear.TakesComm(field(r.content, "target_name")) {
		return false
	}
	return link.passComm(r)
}

// receiveInput passes on the answer to a prompt. Only a rear kernel prompts.
func (s *Server) receiveInput(_ zmtp.Sender, frames [][]byte) {
	r, err := s.decode(frames)
	if link := s.currentLink(); err == nil && link != nil {
		link.stdin.Send(r.frames)
	}
}

// currentLink returns the link to the rear kernel, or nil if none is open.
func (s *Server) currentLink() *Link {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.link == nil || s.link.Broken() {
		return nil
	}
	return s.link
}
