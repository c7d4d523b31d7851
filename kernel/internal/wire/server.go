// Package wire speaks Jupyter's messaging protocol for a Language, of which it
// knows nothing more.
//
// A Server takes the requests of the shell channel one at a time. If it has a
// Rear, it passes some of them over a Link to another kernel, and waits for the
// answer. So there is one queue, one count of cells and one status for both.
package wire

import (
	"context"
	"crypto/rand"
	"fmt"
	"log"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"

	"luciola/internal/notebook/ipynb"
	"luciola/kernel/internal/zmtp"
)

// A Language answers a notebook's requests, one at a time. Offsets are in bytes.
type Language interface {
	Comms
	// Execute runs a cell until it ends or ctx does. The cell has failed if it
	// emits an output of type ipynb.Error.
	Execute(ctx context.Context, cell *Cell)
	// Complete returns what could replace code[start:end].
	Complete(code string, cursor int) (matches []string, start, end int)
	// Inspect returns help by MIME type, or nil.
	Inspect(code string, cursor int) ipynb.Object
	// IsComplete returns "complete", "invalid", or "incomplete" and the next line's indent.
	IsComplete(code string) (status, indent string)
}

// Info describes a kernel to its clients.
type Info struct {
	Implementation string       `json:"implementation"`
	Version        string       `json:"implementation_version"`
	Language       ipynb.Object `json:"language_info"`
	Banner         string       `json:"banner"`
}

// A Server is one kernel's end of the five channels.
type Server struct {
	codec
	info           Info
	language       Language
	rear           Rear // or nil
	log            *log.Logger
	sockets        []*zmtp.Socket
	iopub, stdin   *zmtp.Socket
	shell, control chan *request
	// arrived wakes the shell's goroutine, where it waits for work in the background.
	arrived chan struct{}
	stopped context.Context
	stop    context.CancelFunc

	// These belong to the shell's goroutine.
	history history
	count   int
	// overtaken holds the requests that were on their way when a cell failed.
	overtaken []*request

	mu sync.Mutex
	// cells holds the execute_requests that are not yet answered, oldest first.
	cells []*request
	// link is the latest connection to the rear kernel, or nil.
	link *Link
}

// maxWaiting is how many requests can wait behind a cell. A client that sends
// more is not heard until there is room, so its PINGs and interrupts wait too.
const maxWaiting = 1 << 14

// Listen opens the sockets. Messages that are dropped are noted in the log. The language may also be a Rear.
func Listen(c Connection, info Info, language Language, log *log.Logger) (*Server, error) {
	s := &Server{
		codec: codec{key: []byte(c.Key), session: rand.Text()}, info: info, language: language, log: log,
		shell: make(chan *request, maxWaiting), control: make(chan *request, 16), arrived: make(chan struct{}, 1),
	}
	s.rear, _ = language.(Rear)
	s.stopped, s.stop = context.WithCancel(context.Background())
	ignore := func(zmtp.Sender, [][]byte) {}
	for _, channel := range []struct {
		port    int
		kind    zmq4.SocketType
		receive zmtp.Receiver
	}{
		{c.IOPub, zmq4.Pub, ignore},
		{c.Shell, zmq4.Router, s.receiver(s.shell)},
		{c.Control, zmq4.Router, s.receiver(s.control)},
		{c.Stdin, zmq4.Router, s.receiveInput},
		{c.Heartbeat, zmq4.Rep, zmtp.Sender.Reply},
	} {
		network, address := c.address(channel.port)
		socket, err := zmtp.Listen(network, address, channel.kind, channel.receive)
		if err != nil {
			s.close()
			return nil, fmt.Errorf("cannot open the kernel's sockets: %w", err)
		}
		s.sockets = append(s.sockets, socket)
	}
	s.iopub, s.stdin = s.sockets[0], s.sockets[3]
	return s, nil
}

func (s *Server) receiver(channel chan<- *request) zmtp.Receiver {
	return func(from zmtp.Sender, frames [][]byte) {
		r, err := s.decode(frames)
		if err != nil {
			s.log.Printf("dropped a message: %v", err)
			return
		}
		r.from = from
		s.delayComm(r)
		queue := channel
		switch r.kind {
		case "interrupt_request":
			// Some clients send it on the shell channel, where it would wait for the cell that it is to stop.
			queue = s.control
		case "execute_request":
			s.admit(r)
		case CommOpen, CommData, CommClose:
			if s.relayComm(r) {
				return
			}
		}
		select {
		case queue <- r:
		case <-s.stopped.Done():
		}
		offer(s.arrived, struct{}{})
	}
}

// admit makes a cell open to an interrupt, which may come before its turn has begun.
func (s *Server) admit(r *request) {
	r.cell, r.end = context.WithCancel(s.stopped)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cells = append(s.cells, r)
}

// dismiss undoes admit, for a request that it took.
func (s *Server) dismiss(r *request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := slices.Index(s.cells, r); i >= 0 {
		r.end()
		s.cells = slices.Delete(s.cells, i, i+1)
	}
}

// Serve answers requests until one asks for a shutdown or ctx ends. It reports
// whether the Language is then at rest: a cell gets a second to stop.
func (s *Server) Serve(ctx context.Context) (idle bool) {
	defer s.close()
	defer context.AfterFunc(ctx, s.stop)()
	s.status(noFields, "starting")
	shellDone := make(chan struct{})
	go func() {
		defer close(shellDone)
		s.loop(s.shell, s.serveShell)
	}()
	s.loop(s.control, func(r *request) { s.answer(r, s.controlReply) })
	select {
	case <-shellDone:
		return true
	case <-time.After(time.Second):
		return false
	}
}

func (s *Server) loop(queue <-chan *request, serve func(*request)) {
	for s.stopped.Err() == nil {
		select {
		case r := <-queue:
			serve(r)
		case <-s.stopped.Done():
		}
	}
}

// Interrupt stops the cell that is running or is about to, if there is one, and the work of comms.
func (s *Server) Interrupt() {
	s.language.Interrupt()
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.cells) > 0 {
		s.cells[0].end()
	}
	if s.link != nil {
		s.link.interrupt()
	}
}

func (s *Server) close() {
	s.stop()
	for _, socket := range s.sockets {
		socket.Close()
	}
}

func (s *Server) publish(parent []byte, kind string, content []byte) {
	s.iopub.Publish(s.encode([][]byte{[]byte(kind)}, kind, parent, noFields, content))
}

func (s *Server) status(parent []byte, state string) {
	s.publish(parent, "status", []byte(`{"execution_state":"`+state+`"}`))
}
