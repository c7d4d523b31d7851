package cli

import (
	"cmp"
	"errors"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"

	"luciola/internal/notebook/environ"
	"luciola/kernel"
	"luciola/scripting"
)

func init() { register(kernelCommand) }

func kernelCommand() *cobra.Command {
	var connectionFile, source string
	var withGoNB bool
	var engine int
	command := &cobra.Command{
		Use:   "kernel -f CONNECTION_FILE",
		Short: "Serve as a Jupyter kernel (Jupyter starts this itself)",
		// Some front ends append arguments of their own.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(command *cobra.Command, _ []string) error {
			if connectionFile == "" {
				return errors.New(`kernel needs -f CONNECTION_FILE; to use it in Jupyter, run "luciola install"`)
			}
			if engine == 0 {
				var err error
				if engine, err = environ.Engine(); err != nil {
					return err
				}
			}
			ctx, stop := signal.NotifyContext(command.Context(), syscall.SIGTERM)
			defer stop()
			options := scripting.Options{Engine: engine}
			if !withGoNB {
				return kernel.Serve(ctx, connectionFile, options)
			}
			checkout := cmp.Or(os.Getenv("LUCIOLA_DIR"), source)
			if absolute, err := filepath.Abs(checkout); err == nil && checkout != "" {
				checkout = absolute
			}
			return kernel.ServeWithGoNB(ctx, connectionFile, checkout, options)
		},
	}
	command.Flags().StringVarP(&connectionFile, "connection-file", "f", "", "the `FILE` in which Jupyter names the ports and the key")
	command.Flags().BoolVar(&withGoNB, "gonb", false, "stand in front of GoNB, and take only the %%star cells")
	command.Flags().StringVar(&source, "source", "", "with --gonb, the checkout's `FOLDER`, unless LUCIOLA_DIR is set")
	addEngineFlag(command, &engine, "LUCIOLA_ENGINE, or else the newest")
	return command
}
