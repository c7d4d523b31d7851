package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"luciola/kernel"
)

func init() { register(installCommand) }

func installCommand() *cobra.Command {
	var prefix string
	command := &cobra.Command{
		Use:   "install",
		Short: "Register the Jupyter kernel",
		Long: `Register the Jupyter kernel "luciola" for this user, in JUPYTER_DATA_DIR if that is set.
Jupyter gets its own copy of this program, so install again after an update.`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			program, err := os.Executable()
			if err != nil {
				return err
			}
			dataDir := ""
			if prefix != "" {
				dataDir = filepath.Join(prefix, "share", "jupyter")
			}
			dir, err := kernel.Install(program, dataDir)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "Installed the kernel \"luciola\" in %s\n", dir)
			return err
		},
	}
	command.Flags().StringVar(&prefix, "prefix", "", "install in `DIR`/share/jupyter, such as that of a virtual environment")
	return command
}
