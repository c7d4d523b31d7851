package zmtp

import (
	"bufio"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const (
	handshakeTime = 30 * time.Second
	// A peer that lags by more than this is disconnected. Its client then
	// connects anew, which it would not know to do if messages were dropped.
	maxQueuedBytes    = 256 << 20
	maxQueuedMessages = 1 << 14
)

// A Peer is one client's connection to a socket.
type Peer struct {
	conn    *guard
	zmtp    *zmq4.Conn
	written chan struct{} // closed when nothing more will be written

	mu       sync.Mutex
	queue    chan [][]byte
	queued   int // bytes
	finished bool
}

func greet(conn net.Conn, kind zmq4.SocketType) (peer *Peer, err error) {
	defer func() {
		// zmq4 trusts the lengths and the socket type that a handshake gives.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("malformed handshake: %v", cause)
		}
	}()
	guarded := &guard{Conn: conn, in: bufio.NewReader(conn), left: greetingSize}
	if err := conn.SetDeadline(time.Now().Add(handshakeTime)); err != nil {
		return nil, err
	}
	opened, err := zmq4.Open(guarded, null.Security(), kind, nil, true, nil)
	if err != nil {
		return nil, err
	}
	guarded.out = bufio.NewWriter(conn)
	peer = &Peer{conn: guarded, zmtp: opened, written: make(chan struct{}), queue: make(chan [][]byte, maxQueuedMessages)}
	return peer, conn.SetDeadline(time.Time{})
}

// Send queues a message, and never waits.
func (p *Peer) Send(frames [][]byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.finished {
		return
	}
	if p.queued > maxQueuedBytes || len(p.queue) == cap(p.queue) {
		_ = p.conn.Close()
		return
	}
	p.queued += size(frames)
	p.queue <- frames
}

func (p *Peer) write() {
	defer close(p.written)
	defer p.conn.Close()
	for frames := range p.queue {
		err := p.zmtp.SendMsg(zmq4.NewMsgFrom(frames...))
		if err == nil && len(p.queue) == 0 {
			err = p.conn.out.Flush()
		}
		if err != nil {
			return
		}
		p.mu.Lock()
		p.queued -= size(frames)
		p.mu.Unlock()
	}
}

// finish lets write end when the queue is empty.
func (p *Peer) finish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.finished {
		p.finished = true
		close(p.queue)
	}
}

func size(frames [][]byte) (n int) {
	for _, frame := range frames {
		n += len(frame)
	}
	return n
}
