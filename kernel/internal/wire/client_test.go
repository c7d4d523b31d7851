package wire

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"

	"luciola/internal/notebook/ipynb"
)

// parrot is a language whose cells give their own code, but for a few words.
type parrot struct{}

func (parrot) Execute(ctx context.Context, cell *Cell) {
	switch cell.Code {
	case "wait":
		<-ctx.Done()
	case "panic":
		panic("bug")
	}
	if cell.Code == "fail" || ctx.Err() != nil {
		cell.Emit(ipynb.Output{Type: ipynb.Error, Kind: "Failure"})
		return
	}
	cell.Emit(ipynb.Output{Type: ipynb.Result, Count: cell.Count, Data: ipynb.Object{ipynb.Plain: marshal(cell.Code)}})
}

func (parrot) Complete(code string, cursor int) ([]string, int, int) {
	return []string{code[:cursor]}, strings.LastIndex(code[:cursor], " ") + 1, cursor
}
func (parrot) Inspect(string, int) ipynb.Object   { return nil }
func (parrot) IsComplete(string) (string, string) { return "incomplete", "  " }

func (parrot) Delay(CommMessage, Outlet) {}

func (parrot) Targets() map[string]string { return map[string]string{"1": "a", "2": "b"} }
func (parrot) Interrupt()                 {}

// Receive sends a message back, and starts work that never ends.
func (parrot) Receive(message CommMessage, out Outlet) <-chan struct{} {
	out(message)
	return make(chan struct{})
}

type client struct {
	testing.TB
	server                           *Server
	done                             chan struct{}
	iopub, shell, control, heartbeat *zmq4.Conn
}

func start(tb testing.TB) *client {
	server, err := Listen(Connection{Transport: "tcp", IP: "127.0.0.1", Key: "secret"}, Info{}, parrot{}, log.New(io.Discard, "", 0))
	if err != nil {
		tb.Fatal(err)
	}
	c := &client{TB: tb, server: server, done: make(chan struct{})}
	go func() { server.Serve(tb.Context()); close(c.done) }()
	tb.Cleanup(func() { <-c.done })
	dial := func(socket int, kind zmq4.SocketType) *zmq4.Conn {
		conn, err := net.Dial("tcp", server.sockets[socket].Addr().String())
		if err != nil {
			tb.Fatal(err)
		}
		tb.Cleanup(func() { conn.Close() })
		_ = conn.SetDeadline(time.Now().Add(time.Minute))
		opened, err := zmq4.Open(conn, null.Security(), kind, nil, false, nil)
		if err != nil {
			tb.Fatal(err)
		}
		return opened
	}
	c.iopub, c.shell, c.control, c.heartbeat = dial(0, zmq4.Sub), dial(1, zmq4.Dealer), dial(2, zmq4.Dealer), dial(4, zmq4.Req)
	c.published("starting")
	return c
}

func (c *client) send(to *zmq4.Conn, kind, content string) {
	_ = to.SendMsg(zmq4.NewMsgFrom(c.server.encode(nil, kind, noFields, noFields, []byte(content))...))
}

func (c *client) execute(code string) {
	c.send(c.shell, "execute_request", fmt.Sprintf(`{"code":%q}`, code))
}

func (c *client) receive(from *zmq4.Conn) *request {
	c.Helper()
	message, err := from.RecvMsg()
	if err != nil {
		c.Fatal(err)
	}
	r, err := c.server.decode(message.Frames)
	if err != nil {
		c.Fatal(err)
	}
	return r
}

// reply checks that the next message's type and content contain want.
func (c *client) reply(from *zmq4.Conn, want string) {
	c.Helper()
	if r := c.receive(from); !strings.Contains(r.kind+" "+string(r.content), want) {
		c.Fatalf("got %s %s, want %s", r.kind, r.content, want)
	}
}

// published checks the next broadcasts, each by its type or, for a status, its state.
func (c *client) published(want string) {
	c.Helper()
	for word := range strings.FieldsSeq(want) {
		r := c.receive(c.iopub)
		state := struct {
			State string `json:"execution_state"`
		}{r.kind}
		if _ = json.Unmarshal(r.content, &state); state.State != word {
			c.Fatalf("got %s in place of %s in %q", state.State, word, want)
		}
	}
}
