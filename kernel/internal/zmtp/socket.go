// Package zmtp provides the listening ZeroMQ sockets of a kernel. It takes the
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
	receive  func(*Peer, [][]byte)

	mu     sync.Mutex
	peers  map[*Peer]struct{}
	early  [][][]byte
	joined bool
	closed bool
}

// Listen opens a socket on a "tcp" or "unix" address. It calls receive with
// each message, on the goroutine of the peer that sent it.
func Listen(network, address string, kind zmq4.SocketType, receive func(from *Peer, frames [][]byte)) (*Socket, error) {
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
	s := &Socket{listener: listener, kind: kind, receive: receive, peers: map[*Peer]struct{}{}}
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
	peer, err := greet(conn, s.kind)
	if err != nil || !s.join(peer) {
		return
	}
	defer s.leave(peer)
	for {
		message, err := peer.zmtp.RecvMsg()
		if err != nil {
			return
		}
		s.receive(peer, message.Frames)
	}
}

func (s *Socket) join(peer *Peer) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return false
	}
	go peer.write()
	for _, frames := range s.early {
		peer.Send(frames)
	}
	s.peers[peer], s.early, s.joined = struct{}{}, nil, true
	return true
}

func (s *Socket) leave(peer *Peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.peers, peer)
	peer.finish()
}

// Publish sends a message to every peer, and never waits. Subscribers filter
// by topic themselves. The first is sent what it just missed, since a client
// may start to ask before it has connected all its sockets.
func (s *Socket) Publish(frames [][]byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.joined && len(s.early) < maxEarly {
		s.early = append(s.early, frames)
	}
	for peer := range s.peers {
		peer.Send(frames)
	}
}

// Close delivers what is queued, to the peers that take it within a second.
func (s *Socket) Close() {
	_ = s.listener.Close()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	for peer := range s.peers {
		_ = peer.conn.SetWriteDeadline(time.Now().Add(time.Second))
		peer.finish()
	}
	for peer := range s.peers {
		<-peer.written
	}
}
