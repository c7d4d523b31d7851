// Package kernel is Luciola's Jupyter kernel.
//
// Package wire speaks the protocol, and a language answers it from a session.
// The kernel has two kernelspecs. As "luciola", it takes every cell for
// Starlark. As "gonb-luciola", it takes only the %%star cells, and stands in
// front of the user's GoNB, which package rear runs.
package kernel

import (
	"context"
	"errors"
	"log"
	"os"
	"os/signal"
	"runtime/debug"
	"strconv"
	"time"

	"luciola/internal/notebook/ipynb"
	"luciola/kernel/internal/gonbserver"
	"luciola/kernel/internal/process"
	"luciola/kernel/internal/rear"
	"luciola/kernel/internal/widgets"
	"luciola/kernel/internal/wire"
	"luciola/scripting"
)

// Serve is the kernel that a connection file describes. It returns when a
// client shuts it down, when the Jupyter that started it is gone, or when ctx
// ends. Until then, SIGINT interrupts a cell and not the process.
func Serve(ctx context.Context, connectionFile string, options scripting.Options) error {
	return serve(ctx, connectionFile, options, nil)
}

// ServeWithGoNB is Serve for the kernel gonb-luciola. A cell that begins with
// %%star is Starlark, and every other goes to the user's GoNB. Checkout is the
// folder of Luciola's source, from which GoNB compiles what Go cells use of it.
func ServeWithGoNB(ctx context.Context, connectionFile, checkout string, options scripting.Options) error {
	return serve(ctx, connectionFile, options, &rear.GoNB{ConnectionFile: connectionFile, Checkout: checkout})
}

// serve stands in front of a GoNB, unless that is nil.
func serve(ctx context.Context, connectionFile string, options scripting.Options, gonb *rear.GoNB) error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer close(interrupts)
	defer signal.Stop(interrupts)

	connection, err := wire.ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	session := scripting.New(options)
	logger := log.New(os.Stderr, "luciola: ", 0)
	board := &widgets.Board{}
	own := language{session, board}
	goCells := &gonbserver.Server{Session: session, Settle: board.Settle}
	about, served := info(), wire.Language(own)
	if gonb != nil {
		gonb.Key, gonb.Serve = connection.Key, goCells.Serve
		about, served = frontInfo(), front{own, gonb, &goCells.Mutex}
	}
	server, err := wire.Listen(connection, about, served, logger)
	if err != nil {
		return err
	}
	go func() {
		for range interrupts {
			server.Interrupt()
		}
	}()
	ctx, cancel := whileJupyterLives(ctx, logger)
	defer cancel()
	idle := server.Serve(ctx)
	if errors.Is(context.Cause(ctx), process.ErrEnded) {
		logger.Print("the Jupyter that started this kernel has ended, so the kernel ends too")
	}
	board.Interrupt()
	if gonb != nil {
		gonb.Close()
	}
	if !idle || !goCells.TryLock() || !board.Idle(time.Second) {
		return nil
	}
	return session.Close()
}

// whileJupyterLives returns a context that ends with the process that started the kernel, if that can be watched.
func whileJupyterLives(ctx context.Context, logger *log.Logger) (context.Context, context.CancelFunc) {
	parent, err := strconv.Atoi(os.Getenv("JPY_PARENT_PID"))
	switch {
	case err != nil || parent <= 0:
	case process.Visible(parent):
		return process.While(ctx, parent)
	default:
		logger.Printf("cannot see Jupyter's process (JPY_PARENT_PID is %d), so this kernel runs until it is shut down",
			parent)
	}
	return context.WithCancel(ctx)
}

func info() wire.Info {
	version := "(devel)"
	if build, ok := debug.ReadBuildInfo(); ok {
		version = build.Main.Version
	}
	return wire.Info{
		Implementation: ipynb.KernelName, Version: version, Language: ipynb.LanguageInfo,
		Banner: "Luciola: fireflies and travelling salesmen, in Starlark. Type help() to begin.",
	}
}
