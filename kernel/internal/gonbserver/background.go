package gonbserver

import (
	"context"
	"fmt"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"luciola/kernel/internal/gonbclient"
	"luciola/kernel/internal/process"
)

// TakeOver never returns if a cell has started this program as its background process.
func TakeOver() {
	if len(os.Args) != 3 || os.Args[1] != gonbclient.ServeFlag {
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
	socket := gonbclient.Socket()
	alive, cancel := process.While(context.Background(), kernel)
	defer cancel()
	server := New(false)
	server.follows = true
	go func() {
		server.Serve(listener)
		cancel()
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

// adopt takes on a cell's folder and environment.
func adopt(dir string, env []string) error {
	if !slices.Equal(env, os.Environ()) {
		os.Clearenv()
		for _, variable := range env {
			name, value, _ := strings.Cut(variable, "=")
			_ = os.Setenv(name, value)
		}
	}
	if dir == "" {
		return nil
	}
	return os.Chdir(dir)
}
