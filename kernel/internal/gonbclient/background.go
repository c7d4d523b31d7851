package gonbclient

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"

	"luciola/kernel/internal/process"
)

// tempDirVariable names the folder that GoNB makes for each of its kernels.
const tempDirVariable = "GONB_TMP_DIR"

// ServeFlag comes before the id of GoNB's kernel, and makes a program the
// background process. That inherits the listening socket as descriptor 3.
const ServeFlag = "--luciola-gonb-session"

// TempDir returns GoNB's folder, or "" outside GoNB.
func TempDir() string { return os.Getenv(tempDirVariable) }

// private returns a path in the folder that only this user can enter.
func private(name string) string { return filepath.Join(TempDir(), "luciola", name) }

// Socket returns the path on which the background process listens.
func Socket() string { return private("socket") }

var dialing sync.Mutex

// dial connects to the background process, and starts it if need be.
func (nb *Notebook) dial(ctx context.Context) (net.Conn, error) {
	dialing.Lock()
	defer dialing.Unlock()
	socket := Socket()
	if conn, err := net.Dial("unix", socket); err == nil {
		return conn, nil
	}
	if os.Remove(socket) == nil {
		fmt.Fprintln(os.Stderr, "luciola: the Starlark session had ended, so this cell begins a new one.")
	}
	if err := nb.start(ctx, socket); err != nil {
		return nil, fmt.Errorf("cannot start the Starlark session: %w", err)
	}
	return net.Dial("unix", socket)
}

// program returns a program that can be the background process: this one, or else one that it builds.
func (nb *Notebook) program(ctx context.Context) (string, error) {
	if nb.serve != nil {
		return os.Executable()
	}
	notice := NewID()
	nb.html(notice, "Building Luciola. The first time, this takes a minute or two.")
	defer nb.html(notice, "")
	// Luciola's own folder has the go.sum that the build needs.
	_, thisFile, _, _ := runtime.Caller(0)
	source := filepath.Dir(thisFile)
	if !filepath.IsAbs(source) { // as with -trimpath
		const thisPackage = "luciola/kernel/internal/gonbclient"
		found, err := exec.CommandContext(ctx, "go", "list", "-C", TempDir(), "-f", "{{.Dir}}", thisPackage).Output()
		if err != nil {
			return "", fmt.Errorf("cannot find Luciola's source: %w", err)
		}
		source = string(bytes.TrimSpace(found))
	}
	program := private("session")
	build := exec.CommandContext(ctx, "go", "build", "-C", source, "-buildvcs=false", "-ldflags=-s -w", "-o", program,
		"../gonbserver/program")
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, out)
	}
	return program, nil
}

func (nb *Notebook) start(ctx context.Context, socket string) error {
	if err := errors.Join(os.MkdirAll(private(""), 0o700), os.Chmod(private(""), 0o700)); err != nil {
		return err
	}
	program, err := nb.program(ctx)
	if err != nil {
		return err
	}
	log, err := os.Create(private("log"))
	if err != nil {
		return err
	}
	defer log.Close()
	// With the socket open beforehand, nobody need wait for the process to be ready.
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: socket})
	if err != nil {
		return err
	}
	defer listener.Close()
	if err := os.Chmod(socket, 0o600); err != nil {
		return err
	}
	descriptor, err := listener.File()
	if err != nil {
		return err
	}
	defer descriptor.Close()
	// GoNB waits for a cell's stdout and stderr to close, so the process gets neither.
	command := exec.Command(program, ServeFlag, strconv.Itoa(process.Exporter(tempDirVariable)))
	command.ExtraFiles, command.Stderr, command.SysProcAttr = []*os.File{descriptor}, log, process.Detached()
	if err := command.Start(); err != nil {
		return err
	}
	listener.SetUnlinkOnClose(false)
	return command.Process.Release()
}

// lost explains a broken connection, by the first words of a crash if there was one.
func lost(err error) error {
	cause := err.Error()
	if log, _ := os.ReadFile(private("log")); TempDir() != "" && len(log) > 0 {
		first, _, _ := bytes.Cut(log, []byte("\n"))
		cause = string(first)
	}
	return fmt.Errorf("the Starlark session ended, and its variables are lost: %s", cause)
}
