// Package cli is the luciola command. Each subcommand has a file of its own,
// which registers it.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

var commands []func() *cobra.Command

// register adds a subcommand. It is called from init functions.
func register(command func() *cobra.Command) {
	commands = append(commands, command)
}

// Main runs the command that os.Args names, and returns the exit status.
func Main() (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(os.Stderr, "luciola: internal error, please report it: %v\n", cause)
			status = 2
		}
	}()
	root := &cobra.Command{
		Use:           "luciola",
		Short:         "A notebook laboratory for the improved firefly algorithm on the travelling salesman problem",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	if err := root.Execute(); err != nil {
		fmt.Fprintln(os.Stderr, "luciola:", err)
		if errors.Is(err, errInterrupted) {
			return 128 + int(syscall.SIGINT)
		}
		return 1
	}
	return 0
}

// errInterrupted gives the exit status by which a shell knows of Ctrl-C.
var errInterrupted = errors.New("interrupted")

// interruptible returns a context that the first Ctrl-C or SIGTERM cancels.
// The second ends the process, as it would any other.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}
