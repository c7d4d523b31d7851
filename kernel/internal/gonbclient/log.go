package gonbclient

import (
	"crypto/rand"
	"slices"
	"strings"
	"sync"
)

// logSize is the size at which an output of the log is full.
const logSize = 32 << 10

// A callLog keeps a cell's calls among its outputs, where "luciola verify" finds
// them. Calls share an output until it is full, so a loop does not fill the
// notebook with outputs that show nothing.
type callLog struct {
	mu    sync.Mutex
	id    string
	calls []string
	// fetched has the calls of Get since the last other call. To log one again would tell nothing new.
	fetched []string
}

func (l *callLog) add(entry Entry, verb Verb, show func(id, html string)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case verb != VerbGet:
		l.fetched = nil
	case slices.Contains(l.fetched, entry.Call):
		return
	default:
		l.fetched = append(l.fetched, entry.Call)
	}
	if len(l.calls) == 0 {
		l.id = NewID()
	}
	l.calls = append(l.calls, entry.Call)
	html := entry.Head + strings.Join(l.calls, ",") + entry.Tail
	show(l.id, html)
	if len(html) >= logSize {
		l.calls = nil
	}
}

// NewID returns the ID for a new output.
func NewID() string { return "luciola_" + rand.Text() }
