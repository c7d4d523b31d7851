package gonbclient

import (
	"context"
	"encoding/gob"
	"errors"
	"flag"
	"fmt"
	"net"
	"os"
	"os/signal"
	"sync"

	"luciola/internal/notebook/parcel"
)

// SocketVariable names the socket of a session that another process holds. Without it, the first call starts one.
const SocketVariable = "LUCIOLA_SESSION"

// A worker carries out jobs until ctx ends, and reports on them.
type worker func(ctx context.Context, jobs []Job, report func(Report))

// flagsOfTest reports whether the program is a test, whose flags GoNB or the go command makes up.
func flagsOfTest() bool { return flag.Lookup("test.v") != nil }

// exchange sends a request to the session, and shows its output until it is done.
func (nb *Notebook) exchange(r Request, work worker) (parcel.Parcel, error) {
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	r.Protocol, r.TempDir, r.Env = Protocol, TempDir(), os.Environ()
	r.Dir, _ = os.Getwd()
	if !flagsOfTest() {
		r.Flags = os.Args[1:]
	}
	conn, err := nb.connect(interrupted)
	if err != nil {
		return parcel.Parcel{}, err
	}
	defer conn.Close()
	out := gob.NewEncoder(conn)
	if err := out.Encode(r); err != nil {
		return parcel.Parcel{}, lost(err)
	}
	report := func(message Report) { _ = out.Encode(message) } // the reader notices a broken connection
	interrupt := sync.OnceFunc(func() { report(Report{Interrupt: true}) })
	defer context.AfterFunc(interrupted, interrupt)()

	worked := make(chan struct{})
	events := gob.NewDecoder(conn)
	for hasJobs := false; ; {
		var e Event
		if err := events.Decode(&e); err != nil {
			return parcel.Parcel{}, lost(err)
		}
		Show(nb, e)
		if e.Jobs != nil && work != nil {
			hasJobs = true
			go func() {
				work(interrupted, e.Jobs, report)
				close(worked)
				if interrupted.Err() != nil {
					interrupt() // the session must know of it by the end
				}
				report(Report{End: true})
			}()
		}
		if !e.Done {
			continue
		}
		if e.Entry != nil {
			nb.log.add(*e.Entry, r.Verb, nb.html)
		}
		if e.Failure != "" {
			return parcel.Parcel{}, e.Failure
		}
		if hasJobs {
			<-worked
		}
		return e.Value, nil
	}
}

func (nb *Notebook) connect(ctx context.Context) (net.Conn, error) {
	switch socket := os.Getenv(SocketVariable); {
	case socket != "":
		conn, err := net.Dial("unix", socket)
		if err != nil {
			return nil, fmt.Errorf("cannot reach the Starlark session that %s names: %w", SocketVariable, err)
		}
		return conn, nil
	case TempDir() != "":
		return nb.dial(ctx)
	case nb.serve == nil:
		return nil, errors.New("light.New works only within GoNB; in an ordinary program, use gonb.New")
	}
	near, far := net.Pipe()
	go nb.serve(far)
	return near, nil
}
