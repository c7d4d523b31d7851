// Package keeper runs a program that does not outlive this process, even a
// killed one. Nor does anything that the program starts.
//
// A killed process can do nothing, so a keeper stands between the two. That is a
// copy of this program, in a session of its own. When its stdin closes or its
// ward ends, it ends everything in that session.
package keeper

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"luciola/kernel/internal/process"
)

// keeperFlag, followed by a folder and a command line, makes this program a keeper.
const keeperFlag = "--luciola-keeper"

// grace is how long a program has to end by itself. Jupyter gives a kernel 2.5 s.
const grace = time.Second

// A Ward is a program that has a keeper.
type Ward struct {
	leash io.Closer
	life  context.Context
	// report is the keeper's stdout: a line on how the ward ended, and then the end of what that printed.
	report bytes.Buffer
}

// Start starts a program with more environment variables. When it has ended, a folder is removed.
func Start(argv, env []string, folder string) (*Ward, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	w := &Ward{}
	keeper := exec.Command(self, append([]string{keeperFlag, folder}, argv...)...)
	keeper.Env = append(os.Environ(), env...)
	keeper.Stdout, keeper.Stderr, keeper.SysProcAttr = &w.report, os.Stderr, process.Detached()
	if w.leash, err = keeper.StdinPipe(); err != nil {
		return nil, err
	}
	if err := keeper.Start(); err != nil {
		return nil, err
	}
	life, end := context.WithCancel(context.Background())
	w.life = life
	go func() {
		defer end()
		if err := keeper.Wait(); w.report.Len() == 0 {
			fmt.Fprint(&w.report, err)
			endSession(keeper.Process.Pid) // the keeper itself was killed
		}
	}()
	return w, nil
}

// Life returns a context that ends when the program and all that it started have ended.
func (w *Ward) Life() context.Context { return w.life }

// Stop ends the program if it still runs. It returns how it ended, and the last lines that it printed.
func (w *Ward) Stop() (how, lastWords string) {
	_ = w.leash.Close()
	<-w.life.Done()
	how, lastWords, _ = strings.Cut(w.report.String(), "\n")
	return how, strings.TrimSpace(lastWords)
}

func init() {
	if len(os.Args) < 4 || os.Args[1] != keeperFlag {
		return
	}
	var printed tail
	how := keep(os.Args[3:], &printed)
	_ = os.RemoveAll(os.Args[2])
	fmt.Printf("%s\n%s", how, printed)
	os.Exit(0)
}

// keep runs a program until it ends or stdin does, and says how it ended.
func keep(argv []string, printed *tail) string {
	// Nobody may be left to read stdout and stderr, and a write to them must not end the keeper then.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, release := context.WithCancel(context.Background())
	go func() {
		defer release()
		_, _ = io.Copy(io.Discard, os.Stdin)
	}()
	ward := exec.CommandContext(ctx, argv[0], argv[1:]...)
	ward.Stdout, ward.Stderr, ward.SysProcAttr = printed, printed, ownGroup()
	ward.Cancel = func() error { return ward.Process.Signal(syscall.SIGTERM) }
	ward.WaitDelay = grace
	if err := ward.Start(); err != nil {
		return err.Error()
	}
	_ = ward.Wait()
	endGroup(ward.Process.Pid)
	endSession(os.Getpid())
	return ward.ProcessState.String()
}

// A tail passes text on to stderr, and keeps its last lines.
type tail []byte

func (t *tail) Write(text []byte) (int, error) {
	const maxTail = 1000
	_, _ = os.Stderr.Write(text)
	*t = append(*t, text...)
	for len(*t) > maxTail {
		_, *t, _ = bytes.Cut(*t, []byte("\n"))
	}
	return len(text), nil
}
