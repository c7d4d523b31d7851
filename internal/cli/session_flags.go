package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"luciola/scripting"
)

// sessionFlags are the flags that become a session's options.
type sessionFlags struct {
	params  []string
	workers int
}

func (f *sessionFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVarP(&f.params, "param", "p", nil, "replace the first top-level assignment to a name, as `name=value` (repeatable)")
	flags.IntVar(&f.workers, "workers", 0, "use `N` workers (default: one per core)")
}

// options leaves Dir and Plain to the caller.
func (f *sessionFlags) options() (scripting.Options, error) {
	options := scripting.Options{Params: map[string]string{}, Workers: f.workers}
	if f.workers < 0 {
		return options, fmt.Errorf("--workers must not be negative, got %d", f.workers)
	}
	for _, param := range f.params {
		name, value, ok := strings.Cut(param, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return options, fmt.Errorf("-p takes name=value, got %q", param)
		}
		options.Params[name] = value
	}
	return options, nil
}
