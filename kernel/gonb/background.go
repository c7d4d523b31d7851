package gonb

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"time"

	"luciola/kernel/internal/process"
)

// tempDirVariable names the folder that GoNB makes for each of its kernels.
const tempDirVariable = "GONB_TMP_DIR"

// serveFlag, followed by the id of GoNB's kernel, makes a cell's program the
// background process. That inherits the listening socket as descriptor 3.
const serveFlag = "--luciola-gonb-session"

func tempDir() string { return os.Getenv(tempDirVariable) }

// private returns a path in the folder that only this user can enter.
func private(name string) string { return filepath.Join(tempDir(), "luciola", name) }

// The background process takes over here, before the notebook's own variables
// are initialised, so that none of the notebook's code runs twice.
func init() {
	if len(os.Args) != 3 || os.Args[1] != serveFlag {
		return
	}
	if err := serveNotebook(os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// serveNotebook returns when GoNB's kernel has ended, or has removed its folder.
func serveNotebook(kernelID string) error {
	kernel, err := strconv.Atoi(kernelID)
	if err != nil {
		return err
	}
	inherited := os.NewFile(3, "socket")
	listener, err := net.FileListener(inherited)
	if err != nil {
		return err
	}
	_ = inherited.Close()
	socket := private("socket")
	alive, cancel := process.While(context.Background(), kernel)
	defer cancel()
	go func() {
		s := newServer(false)
		for {
			conn, err := listener.Accept()
			if err != nil {
				cancel()
				return
			}
			go s.serve(conn)
		}
	}()
	for alive.Err() == nil && exists(socket) {
		time.Sleep(250 * time.Millisecond)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

var dialing sync.Mutex

// dial connects to the background process, and starts it if need be.
func dial() (net.Conn, error) {
	dialing.Lock()
	defer dialing.Unlock()
	socket := private("socket")
	if conn, err := net.Dial("unix", socket); err == nil {
		return conn, nil
	}
	if os.Remove(socket) == nil {
		fmt.Fprintln(os.Stderr, "luciola: the Starlark session had ended, so this cell begins a new one.")
	}
	if err := start(socket); err != nil {
		return nil, fmt.Errorf("cannot start the Starlark session: %w", err)
	}
	return net.Dial("unix", socket)
}

func start(socket string) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	if err := errors.Join(os.MkdirAll(private(""), 0o700), os.Chmod(private(""), 0o700)); err != nil {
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
	command := exec.Command(program, serveFlag, strconv.Itoa(process.Exporter(tempDirVariable)))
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
	if log, _ := os.ReadFile(private("log")); tempDir() != "" && len(log) > 0 {
		first, _, _ := bytes.Cut(log, []byte("\n"))
		cause = string(first)
	}
	return fmt.Errorf("the Starlark session ended, and its variables are lost: %s", cause)
}
