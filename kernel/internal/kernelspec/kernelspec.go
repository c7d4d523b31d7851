// Package kernelspec finds and reads the files by which Jupyter knows its kernels.
package kernelspec

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// File is the name of a Spec in its kernel's folder.
const File = "kernel.json"

// A Spec says how a kernel is started.
type Spec struct {
	Argv          []string          `json:"argv"`
	DisplayName   string            `json:"display_name"`
	Language      string            `json:"language"`
	InterruptMode string            `json:"interrupt_mode,omitempty"`
	Env           map[string]string `json:"env,omitempty"`

	dir string
}

// Dir returns the folder of a kernel within one of Jupyter's data folders.
func Dir(dataDir, name string) string { return filepath.Join(dataDir, "kernels", name) }

// Find reads the kernel of a name from the first data folder that has it. Beside is one more folder to look in.
// The error is os.ErrNotExist if none has it.
func Find(name, beside string) (Spec, error) {
	for _, dataDir := range dataDirs(beside) {
		spec := Spec{dir: Dir(dataDir, name)}
		path := filepath.Join(spec.dir, File)
		content, err := os.ReadFile(path)
		if dataDir == "" || err != nil {
			continue
		}
		if err := json.Unmarshal(content, &spec); err != nil {
			return spec, fmt.Errorf("%s is damaged: %w", path, err)
		}
		if len(spec.Argv) == 0 {
			return spec, fmt.Errorf("%s names no program", path)
		}
		return spec, nil
	}
	return Spec{}, os.ErrNotExist
}

// dataDirs follows "jupyter --paths", as far as that is known without Python. Some entries may be empty.
func dataDirs(beside string) []string {
	dirs := filepath.SplitList(os.Getenv("JUPYTER_PATH"))
	for _, variable := range []string{"VIRTUAL_ENV", "CONDA_PREFIX"} {
		if prefix := os.Getenv(variable); prefix != "" {
			dirs = append(dirs, filepath.Join(prefix, "share", "jupyter"))
		}
	}
	user, _ := UserDataDir(runtime.GOOS)
	return append(dirs, user, beside, "/usr/local/share/jupyter", "/usr/share/jupyter")
}

// Command returns the command line for a connection file, and the environment variables that it adds.
func (s Spec) Command(connectionFile string) (argv, env []string) {
	fields := strings.NewReplacer("{connection_file}", connectionFile, "{resource_dir}", s.dir)
	for _, argument := range s.Argv {
		argv = append(argv, fields.Replace(argument))
	}
	for name, value := range s.Env {
		env = append(env, name+"="+os.Expand(value, variable))
	}
	return argv, env
}

// variable leaves a name that is not set as it is, as Jupyter does.
func variable(name string) string {
	if value, ok := os.LookupEnv(name); ok {
		return value
	}
	return "$" + name
}

// UserDataDir follows the rules of "jupyter --data-dir".
func UserDataDir(system string) (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	switch xdg := os.Getenv("XDG_DATA_HOME"); {
	case system == "darwin":
		return filepath.Join(home, "Library", "Jupyter"), err
	case system == "windows":
		roaming, err := os.UserConfigDir()
		return filepath.Join(roaming, "jupyter"), err
	case xdg != "":
		return filepath.Join(xdg, "jupyter"), nil
	}
	return filepath.Join(home, ".local", "share", "jupyter"), err
}
