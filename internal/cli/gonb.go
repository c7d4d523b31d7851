package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"luciola/internal/base/atomicfile"
	"luciola/internal/notebook/gonbcell"
)

func init() { register(gonbCommand) }

func gonbCommand() *cobra.Command {
	var source string
	var star bool
	command := &cobra.Command{
		Use:   "gonb NAME.ipynb",
		Short: "Write a starter notebook for GoNB",
		Long: `Write a starter notebook for GoNB, the Go kernel for Jupyter.

With --star, it is for the kernel "gonb-luciola", which "luciola install"
registers. A cell that begins with %%star is Starlark there, and the notebook
names no path.

Without --star, it is for plain GoNB, and its first cell names a checkout. That
is the folder of --source or of LUCIOLA_DIR, or the checkout that you are in, or
else the one that this program was built from.`,
		Example: "  luciola gonb --star study.ipynb",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			path := args[0]
			if !strings.EqualFold(filepath.Ext(path), ".ipynb") {
				return fmt.Errorf("cannot write %s: the name must end in .ipynb", path)
			}
			if _, err := os.Lstat(path); err == nil {
				return fmt.Errorf("%s exists already; choose another name", path)
			}
			if star {
				if err := atomicfile.Write(path, gonbcell.StarStarter().Encode()); err != nil {
					return err
				}
				_, err := fmt.Fprintf(command.OutOrStdout(), "Wrote %s, for the kernel \"gonb-luciola\"\n", path)
				return err
			}
			checkout, err := findCheckout(source)
			if err != nil {
				return err
			}
			if err := atomicfile.Write(path, gonbcell.Starter(checkout).Encode()); err != nil {
				return err
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "Wrote %s, which uses the checkout in %s\n", path, checkout)
			return err
		},
	}
	addSourceFlag(command, &source)
	command.Flags().BoolVar(&star, "star", false, "write it for the kernel gonb-luciola, which has %%star cells")
	command.MarkFlagsMutuallyExclusive("star", "source")
	return command
}

func addSourceFlag(command *cobra.Command, source *string) {
	command.Flags().StringVar(source, "source", os.Getenv("LUCIOLA_DIR"), "use the checkout of Luciola in `FOLDER`")
}

// findCheckout returns the absolute path of the checkout that a folder names, or of a likely one if it is empty.
func findCheckout(named string) (string, error) {
	dir, err := filepath.Abs(named)
	switch {
	case err != nil:
		return "", err
	case strings.ContainsAny(dir, "\r\n"):
		return "", fmt.Errorf("a cell cannot name %q, which has a line break", dir)
	case named != "" && !isCheckout(dir):
		return "", fmt.Errorf("%s is no checkout of Luciola: it lacks go.mod or kernel/gonb", named)
	}
	_, thisFile, _, _ := runtime.Caller(0)
	for _, dir := range []string{dir, filepath.Dir(thisFile)} {
		for ; filepath.IsAbs(dir) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if isCheckout(dir) {
				return dir, nil
			}
		}
	}
	return "", errors.New("cannot find a checkout of Luciola, which GoNB compiles; name one with --source FOLDER")
}

func isCheckout(dir string) bool {
	_, noModule := os.Stat(filepath.Join(dir, "go.mod"))
	_, noBridge := os.Stat(filepath.Join(dir, "kernel", "gonb", "gonb.go"))
	return noModule == nil && noBridge == nil
}
