// Package zmtp provides the ZeroMQ sockets of a kernel. It takes the
// handshake and the framing from zmq4, but not its sockets, on which one silent,
// slow or garbled peer holds up or ends all. Here each peer has goroutines and
// a queue of its own.
package zmtp

import (
	"errors"
	"io/fs"
	"net"
	"os"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// maxEarly is how many published messages wait for the first subscriber.
const maxEarly = 32

// A Socket accepts any number of peers.
type Socket struct {
	listener net.Listener
	kind     zmq4.SocketType
	receive  Receiver

	mu sync.Mutex
	// peers gives each connection its number, from 1, and joins is the last number given.
	peers  map[*peer]int
	joins  int
	early  [][][]byte
	held   []heldReply
	closed bool
}

// A Receiver takes each message, on the goroutine of the connection that brought it.
// That connection's PINGs are not answered until it returns.
type Receiver func(from Sender, frames [][]byte)

// Listen opens a socket on a "tcp" or "unix" address.
func Listen(network, address string, kind zmq4.SocketType, receive Receiver) (*Socket, error) {
	if network == "unix" {
		// A kernel that was killed leaves its files to the one that replaces it.
		if info, err := os.Lstat(address); err == nil && info.Mode()&fs.ModeSocket != 0 {
			_ = os.Remove(address)
		}
	}
	listener, err := net.Listen(network, address)
	if err != nil {
		return nil, err
	}
	if network == "unix" {
		_ = os.Chmod(address, 0o600)
	}
	s := &Socket{listener: listener, kind: kind, receive: receive, peers: map[*peer]int{}}
	go s.accept()
	return s, nil
}

// Addr returns the address that the socket listens on.
func (s *Socket) Addr() net.Addr { return s.listener.Addr() }

func (s *Socket) accept() {
	for {
		conn, err := s.listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil:
			time.Sleep(100 * time.Millisecond) // out of file descriptors, for now
		default:
			go s.serve(conn)
		}
	}
}

func (s *Socket) serve(conn net.Conn) {
	defer conn.Close()
	p, err := greet(conn, s.kind)
	if err != nil || !s.join(p) {
		return
	}
	defer s.leave(p)
	for {
		message, err := p.zmtp.RecvMsg()
		if err != nil {
			return
		}
		s.mu.Lock()
		from := Sender{socket: s, peer: p, joins: s.joins}
		s.mu.Unlock()
		s.receive(from, message.Frames)
	}
}

func (s *Socket) join(p *peer) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return false
	}
	go p.write()
	for _, frames := range s.early {
		p.send(frames)
	}
	s.early = nil
	s.release(p)
	s.joins++
	s.peers[p] = s.joins
	return true
}

func (s *Socket) leave(p *peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.peers, p)
	p.finish()
}

// Publish sends a message to every peer, and never waits. Subscribers filter
// by topic themselves. The first is sent what it just missed, since a client
// may start to ask before it has connected all its sockets.
func (s *Socket) Publish(frames [][]byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.joins == 0 && len(s.early) < maxEarly {
		s.early = append(s.early, frames)
	}
	for p := range s.peers {
		p.send(frames)
	}
}

// Close delivers what is queued, to the peers that take it within a second.
func (s *Socket) Close() {
	_ = s.listener.Close()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	for p := range s.peers {
		_ = p.conn.SetWriteDeadline(time.Now().Add(time.Second))
		p.finish()
	}
	for p := range s.peers {
		<-p.written
	}
}
