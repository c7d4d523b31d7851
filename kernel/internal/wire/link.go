package wire

import (
	"context"
	"crypto/rand"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"

	"luciola/internal/notebook/ipynb"
	"luciola/kernel/internal/zmtp"
)

// ErrBroken says that the kernel behind a Link has closed its sockets, as it does when it ends.
var ErrBroken = errors.New("the connection is broken")

const (
	// retry is the time between two attempts to reach a kernel that is starting.
	retry = 20 * time.Millisecond
	// replyPatience is how long a reply may come after its kernel has become idle. The two take different sockets.
	replyPatience = 10 * time.Second
)

// A Link is a Server's connection to its rear kernel. Both have one key, so messages pass as they are.
// Whatever that kernel publishes goes on to the server's clients, but for what the server says itself.
type Link struct {
	server                       *Server
	shell, control, stdin, iopub *zmtp.Conn
	open                         context.Context
	cut                          context.CancelFunc
	// heard is closed when all that the kernel has published is passed on.
	heard chan struct{}
	// count is the number of cells that the kernel has counted. It belongs to the shell's goroutine.
	count int

	mu      sync.Mutex
	current *exchange
	// comms has the target of each of the kernel's comms, by its id.
	comms map[string]string
}

// An exchange is a request that waits for the kernel.
type exchange struct {
	// client is the request that is passed on. It is nil for one of the server's own, whose outputs nobody sees.
	client *request
	// count is the number of the client's cell.
	count int

	id               string
	reply            chan []byte
	idle, interrupts chan struct{}
	// printed has the text of the outputs that nobody sees.
	printed strings.Builder
}

func (s *Server) dial(ctx context.Context, c Connection) (*Link, error) {
	l := &Link{server: s, heard: make(chan struct{}), comms: map[string]string{}}
	l.open, l.cut = context.WithCancel(context.Background())
	if err := l.connect(ctx, c); err != nil {
		l.cut()
		return nil, err
	}
	go l.listen(l.shell, l.takeReply)
	go l.listen(l.stdin, l.takePrompt)
	go l.listen(l.control, func(*request) {})
	go func() {
		defer close(l.heard)
		l.listen(l.iopub, l.takeBroadcast)
	}()
	if err := l.greet(ctx); err != nil {
		l.cut()
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link = l
	return l, nil
}

func (l *Link) connect(ctx context.Context, c Connection) error {
	identity := rand.Text() // a prompt goes to the identity that sent the cell
	for _, channel := range []struct {
		conn **zmtp.Conn
		port int
		kind zmq4.SocketType
	}{
		{&l.iopub, c.IOPub, zmq4.Sub},
		{&l.stdin, c.Stdin, zmq4.Dealer},
		{&l.control, c.Control, zmq4.Dealer},
		{&l.shell, c.Shell, zmq4.Dealer},
	} {
		network, address := c.address(channel.port)
		conn, err := zmtp.Dial(network, address, channel.kind, identity)
		for ; err != nil; conn, err = zmtp.Dial(network, address, channel.kind, identity) {
			select {
			case <-ctx.Done():
				return context.Cause(ctx)
			case <-time.After(retry):
			}
		}
		*channel.conn = conn
		context.AfterFunc(l.open, conn.Close)
	}
	return nil
}

// greet asks until the kernel is heard on IOPub, where a subscription takes effect at an unknown time.
func (l *Link) greet(ctx context.Context) error {
	for patience := retry; ; patience *= 2 {
		e := &exchange{}
		l.send(e, l.compose("kernel_info_request", noFields))
		select {
		case <-e.idle:
			return nil
		case <-l.open.Done():
			return ErrBroken
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(patience):
		}
	}
}

func (l *Link) compose(kind string, content []byte) [][]byte {
	return l.server.encode(nil, kind, noFields, noFields, content)
}

func (l *Link) send(e *exchange, frames [][]byte) {
	e.id = field(frames[2], "msg_id")
	e.reply, e.idle, e.interrupts = make(chan []byte, 1), make(chan struct{}, 1), make(chan struct{}, 1)
	l.mu.Lock()
	l.current = e
	l.mu.Unlock()
	l.shell.Send(frames)
}

// ask sends a request, unless ctx has ended. It returns the reply's content when all outputs are passed on.
func (l *Link) ask(ctx context.Context, e *exchange, frames [][]byte) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	l.send(e, frames)
	if ctx.Err() != nil {
		l.interrupt() // it may have come before there was an exchange to take it
	}
	var overdue <-chan time.Time
	var reply <-chan []byte
	for {
		select {
		case <-e.interrupts:
			l.control.Send(l.compose("interrupt_request", noFields))
		case <-e.idle:
			reply, overdue = e.reply, time.After(replyPatience)
		case content := <-reply:
			return content, nil
		case <-overdue:
			return nil, errors.New("the request got no reply")
		case <-l.heard:
			return nil, ErrBroken
		case <-l.server.stopped.Done():
			return nil, context.Canceled
		}
	}
}

// Execute runs code that the notebook neither shows nor counts. If that fails, the error has what it printed.
func (l *Link) Execute(ctx context.Context, code string) error {
	return l.execute(ctx, executeRequest{Code: code})
}

func (l *Link) execute(ctx context.Context, content executeRequest) error {
	content.Expressions = map[string]string{}
	e := &exchange{}
	reply, err := l.ask(ctx, e, l.compose("execute_request", marshal(content)))
	if err != nil || field(reply, "status") == "ok" {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	return errors.New(e.printed.String() + field(reply, "evalue"))
}

// countUpTo has the kernel give its next cell a number, by empty cells. GoNB's errors name a cell by its number.
func (l *Link) countUpTo(ctx context.Context, next int) error {
	for ; l.count < next-1; l.count++ {
		if err := l.execute(ctx, executeRequest{StoreHistory: true}); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	l.count = next
	return nil
}

// interrupt reaches the kernel only while a request waits for it.
func (l *Link) interrupt() {
	l.mu.Lock()
	defer l.mu.Unlock()
	offer(l.current.interrupts, struct{}{})
}

// offer sends a value if the channel has room.
func offer[T any](channel chan<- T, value T) {
	select {
	case channel <- value:
	default:
	}
}

// listen takes a channel's messages, each under l.mu.
func (l *Link) listen(conn *zmtp.Conn, take func(*request)) {
	for {
		frames, err := conn.Receive()
		if err != nil {
			if conn == l.iopub {
				l.cut() // not before, or the kernel's last words would be lost
			}
			return
		}
		if m, err := l.server.decode(frames); err == nil {
			l.mu.Lock()
			take(m)
			l.mu.Unlock()
		}
	}
}

// cause returns the exchange that a message belongs to, or nil if that is not the latest.
func (l *Link) cause(m *request) *exchange {
	if l.current == nil || field(m.parent, "msg_id") != l.current.id {
		return nil
	}
	return l.current
}

func (l *Link) takeReply(m *request) {
	if e := l.cause(m); e != nil && strings.HasSuffix(m.kind, "_reply") {
		offer(e.reply, m.content)
	}
}

func (l *Link) takePrompt(m *request) {
	if e := l.cause(m); e != nil && e.client != nil {
		e.client.from.On(l.server.stdin).Reply(slices.Concat(e.client.route, m.frames))
	}
}

func (l *Link) takeBroadcast(m *request) {
	e, frames := l.cause(m), m.frames
	switch {
	case m.kind == "status" && !strings.HasPrefix(field(m.parent, "msg_type"), "comm_"):
		if e != nil && field(m.content, "execution_state") == "idle" {
			offer(e.idle, struct{}{})
		}
		return
	case m.kind == "execute_input" || m.kind == "shutdown_reply" || m.kind == "iopub_welcome":
		return
	case e != nil && e.client == nil:
		e.printed.WriteString(field(m.content, "text"))
		return
	case e != nil && m.kind == ipynb.Result:
		frames = l.server.amend(m, ipynb.Object{"execution_count": marshal(e.count)})
	}
	l.noteComm(m)
	l.server.iopub.Publish(slices.Concat([][]byte{[]byte(m.kind)}, frames))
}

// noteComm keeps track of the comms that are open. The caller holds l.mu.
func (l *Link) noteComm(m *request) {
	switch m.kind {
	case CommOpen:
		l.comms[field(m.content, "comm_id")] = field(m.content, "target_name")
	case CommClose:
		delete(l.comms, field(m.content, "comm_id"))
	}
}

// passComm sends the kernel a message that opens a comm, or that belongs to one of its comms.
// It reports whether the message was such.
func (l *Link) passComm(r *request) bool {
	l.mu.Lock()
	_, known := l.comms[field(r.content, "comm_id")]
	l.noteComm(r)
	l.mu.Unlock()
	if !known && r.kind != CommOpen {
		return false
	}
	l.shell.Send(r.frames)
	return true
}

func (l *Link) addTargets(targets map[string]string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	maps.Copy(targets, l.comms)
}

// Broken reports whether the link is of no more use.
func (l *Link) Broken() bool { return l.open.Err() != nil }

// Close ends the connection, and leaves the kernel as it is.
func (l *Link) Close() { l.cut() }
