package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"luciola/kernel"
)

func init() { register(installCommand) }

const installedFront = "Installed the kernel \"gonb-luciola\" in %s\n"

func installCommand() *cobra.Command {
	var prefix, source string
	command := &cobra.Command{
		Use:   "install",
		Short: "Register the Jupyter kernels",
		Long: `Register the Jupyter kernel "luciola" for this user, in JUPYTER_DATA_DIR if that is set.
Jupyter gets its own copy of this program, so install again after an update.

Where GoNB is installed, this also registers "gonb-luciola", which has both Go
cells and Starlark cells. GoNB compiles Luciola from a checkout: the folder of
--source or of LUCIOLA_DIR, or the one that you are in, or else the one that
this program was built from.`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			program, err := os.Executable()
			if err != nil {
				return err
			}
			checkout, noCheckout := findCheckout(source)
			if noCheckout != nil && command.Flags().Changed("source") {
				return noCheckout
			}
			dataDir := ""
			if prefix != "" {
				dataDir = filepath.Join(prefix, "share", "jupyter")
			}
			dir, err := kernel.Install(program, dataDir)
			if err != nil {
				return err
			}
			report := fmt.Sprintf("Installed the kernel \"luciola\" in %s\n", dir)
			switch dir, err = kernel.InstallWithGoNB(program, dataDir, checkout); {
			case errors.Is(err, kernel.ErrNoGoNB):
				report += `For Go cells too, run "gonb --install" and then this command again.`
			case err != nil:
				return err
			case noCheckout != nil:
				report += fmt.Sprintf(installedFront+"Its Go cells cannot use Luciola yet: %v", dir, noCheckout)
			default:
				report += fmt.Sprintf(installedFront+"Its Go cells use the checkout in %s", dir, checkout)
			}
			_, err = fmt.Fprintln(command.OutOrStdout(), report)
			return err
		},
	}
	command.Flags().StringVar(&prefix, "prefix", "", "install in `DIR`/share/jupyter, such as that of a virtual environment")
	addSourceFlag(command, &source)
	return command
}
