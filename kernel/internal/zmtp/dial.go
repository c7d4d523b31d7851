package zmtp

import (
	"net"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// A Conn is a connection to a socket of another kernel. It is not made again when it breaks.
type Conn struct {
	zmtp    *zmq4.Conn
	sending sync.Mutex
}

// Dial connects to a "tcp" or "unix" address under an identity. A socket of the kind Sub subscribes to everything.
func Dial(network, address string, kind zmq4.SocketType, identity string) (*Conn, error) {
	conn, err := net.Dial(network, address)
	if err != nil {
		return nil, err
	}
	_ = conn.SetDeadline(time.Now().Add(handshakeTime))
	opened, err := zmq4.Open(conn, null.Security(), kind, zmq4.SocketIdentity(identity), false, nil)
	if err == nil && kind == zmq4.Sub {
		const subscribe = 1 // and the empty topic after it
		err = opened.SendMsg(zmq4.NewMsg([]byte{subscribe}))
	}
	if err != nil {
		_ = conn.Close()
		return nil, err
	}
	_ = conn.SetDeadline(time.Time{})
	return &Conn{zmtp: opened}, nil
}

// Send writes a message. It may be called from any goroutine. If the connection is broken, Receive says so.
func (c *Conn) Send(frames [][]byte) {
	c.sending.Lock()
	defer c.sending.Unlock()
	_ = c.zmtp.SendMsg(zmq4.NewMsgFrom(frames...))
}

// Receive waits for the next message.
func (c *Conn) Receive() ([][]byte, error) {
	message, err := c.zmtp.RecvMsg()
	return message.Frames, err
}

// Close ends the connection, and any Receive that waits.
func (c *Conn) Close() { _ = c.zmtp.Close() }
