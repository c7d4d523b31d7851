package zmtp

import "slices"

// maxHeld is how many replies wait for clients that may connect again. Past it, the oldest is dropped.
const maxHeld = 1024

// A Sender is the client that a message came from. In ZeroMQ a client is an
// identity and not a connection, so it may connect again while it waits for a reply.
type Sender struct {
	socket *Socket
	peer   *peer
	// joins is how many connections the socket had taken when the message came.
	joins int
}

// A heldReply waits for a client that has no connection.
type heldReply struct {
	identity string
	frames   [][]byte
}

// Reply sends a message back, and never waits.
//
// It goes to the connection that asked, and to those of the same identity that
// were made since. The first may be dead without our knowing. Or it may be
// alive, since the clients of one Jupyter manager share an identity.
func (from Sender) Reply(frames [][]byte) {
	s, identity := from.socket, from.peer.identity
	s.mu.Lock()
	defer s.mu.Unlock()
	sent := false
	for p, number := range s.peers {
		if p == from.peer || identity != "" && p.identity == identity && number > from.joins {
			p.send(frames)
			sent = true
		}
	}
	if sent || identity == "" {
		return
	}
	if len(s.held) == maxHeld {
		s.held = slices.Delete(s.held, 0, 1)
	}
	s.held = append(s.held, heldReply{identity, frames})
}

// On returns the same client, as another socket knows it.
func (from Sender) On(other *Socket) Sender { return Sender{socket: other, peer: from.peer} }

// release sends a new connection the replies that were held for its identity. The caller holds s.mu.
func (s *Socket) release(to *peer) {
	var others []heldReply
	for _, reply := range s.held {
		if reply.identity == to.identity {
			to.send(reply.frames)
		} else {
			others = append(others, reply)
		}
	}
	s.held = others
}
