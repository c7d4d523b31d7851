// Package gonbserver serves a Starlark session to the Go cells of GoNB.
//
// Each connection carries one call from package gonbclient. The server shows what the
// call gives on a page, which turns it into events for the cell, and notes it for the
// cell's log. The session may lie in a background process that a cell has started, or in
// a kernel that stands in front of GoNB.
package gonbserver

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"sync"

	"luciola/internal/notebook/environ"
	"luciola/internal/notebook/gonbcell"
	"luciola/internal/notebook/outputs"
	"luciola/internal/notebook/parcel"
	"luciola/internal/share/sandbox"
	"luciola/kernel/internal/gonbclient"
	"luciola/scripting"
)

// A Server serves a session. Whoever else uses that session must hold the lock meanwhile.
type Server struct {
	sync.Mutex
	Session *scripting.Session
	// Settle, if not nil, is called with the lock held, before each use of the session.
	Settle func()

	// follows says that the process takes on the folder and the environment of each cell.
	follows bool
	// unfit is why the session cannot serve, if it cannot.
	unfit error
	runs  int
}

// New returns a server with a session of its own. A plain one draws no pictures.
func New(plain bool) *Server {
	engine, err := environ.Engine()
	return &Server{Session: scripting.New(scripting.Options{Plain: plain, Engine: engine}), unfit: err}
}

// Serve serves calls until the listener is closed.
func (s *Server) Serve(listener net.Listener) {
	for {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		go s.ServeConn(conn)
	}
}

// A call is a request while it is served.
type call struct {
	gonbclient.Request
	*page
	// reports has what the cell says of its jobs. It is closed when the cell is gone.
	reports <-chan gonbclient.Report
}

// ServeConn serves one call.
func (s *Server) ServeConn(conn net.Conn) {
	defer conn.Close()
	in, out := gob.NewDecoder(conn), gob.NewEncoder(conn)
	var r gonbclient.Request
	if in.Decode(&r) != nil {
		return
	}
	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	reports, served := make(chan gonbclient.Report), make(chan struct{})
	defer close(served)
	go listen(in, reports, interrupt, served)
	send := func(e gonbclient.Event) { _ = out.Encode(e) } // a cell that is gone has ended ctx
	c := &call{Request: r, page: newPage(send, r.TempDir != ""), reports: reports}

	value, err := s.serve(ctx, c)
	last := gonbclient.Event{Done: true, Value: value}
	failure, failed := errors.AsType[gonbclient.Failure](err)
	if c.rich && c.call.Verb != "" && (err == nil || failed) {
		last.Entry, err = c.entry()
	}
	if last.Failure = failure; !failed && err != nil {
		last.Failure = gonbclient.Failure("luciola: " + err.Error())
	}
	send(last)
}

// listen passes on a cell's reports until the call is served.
func listen(in *gob.Decoder, reports chan<- gonbclient.Report, interrupt func(), served <-chan struct{}) {
	defer close(reports)
	defer interrupt()
	for {
		var report gonbclient.Report
		if in.Decode(&report) != nil {
			return
		}
		if report.Interrupt {
			interrupt()
			continue
		}
		select {
		case reports <- report:
		case <-served:
			return
		}
	}
}

func (c *call) entry() (*gonbclient.Entry, error) {
	// This is the program that GoNB has compiled. Without it, the log only says less.
	program, _ := os.ReadFile(filepath.Join(c.TempDir, "main.go"))
	head, entry, tail, err := gonbcell.Entry(c.call, string(program), c.Flags...)
	if err != nil {
		return nil, err
	}
	return &gonbclient.Entry{Head: head, Call: entry, Tail: tail}, nil
}

func (s *Server) serve(ctx context.Context, c *call) (value parcel.Parcel, err error) {
	switch {
	case c.Protocol != gonbclient.Protocol:
		return value, errors.New("the kernel and the source that GoNB compiles are of different releases of Luciola; " +
			"build luciola from that source, run luciola install again, and restart the kernel")
	case s.unfit != nil:
		return value, s.unfit
	case c.Verb == gonbclient.VerbSolve:
		return value, s.solve(ctx, c)
	case c.Verb == gonbclient.VerbSweep:
		return value, s.sweep(ctx, c)
	}
	defer s.hold()()
	if s.follows {
		if err := adopt(c.Dir, c.Env); err != nil {
			return value, err
		}
	}
	switch c.Verb {
	case gonbclient.VerbGet:
		value, err = gonbcell.GetValue(s.Session, c.Text, c.Value.Type)
		c.call = gonbcell.GetCall(c.Text, value)
		return value, err
	case gonbclient.VerbSet:
		c.call = gonbcell.SetCall(c.Text, c.Value)
		return value, gonbcell.SetValue(s.Session, c.Text, c.Value, scripting.Linker(true))
	case gonbclient.VerbRunFile:
		source, err := gonbcell.ReadScript(&sandbox.Files{Dir: c.Dir}, c.Text)
		if err != nil {
			return value, err
		}
		c.call = gonbcell.RunCall(gonbcell.RunFile, c.Text)
		return value, s.run(ctx, c, c.Text, source)
	default:
		s.runs++
		c.call = gonbcell.RunCall(gonbcell.Run, c.Text)
		return value, s.run(ctx, c, fmt.Sprintf("Run[%d]", s.runs), gonbcell.Dedent(c.Text))
	}
}

// hold takes the session, until release is called.
func (s *Server) hold() (release func()) {
	s.Lock()
	if s.Settle != nil {
		s.Settle()
	}
	return s.Unlock
}

func (s *Server) run(ctx context.Context, c *call, name, source string) error {
	result, err := s.Session.Execute(ctx, scripting.Cell{Name: name, Source: source}, c.Sink)
	return c.finish(outputs.Ending{Result: result, Err: err})
}
