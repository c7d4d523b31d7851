package kernel

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func TestInstallOutlivesATemporaryProgram(t *testing.T) {
	data := t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", data)
	for _, version := range []string{"old", "new"} {
		program := filepath.Join(t.TempDir(), "luciola")
		if err := os.WriteFile(program, []byte(version), 0o700); err != nil {
			t.Fatal(err)
		}
		if _, err := Install(program, ""); err != nil {
			t.Fatal(err)
		}
		_ = os.Remove(program)
		content, _ := os.ReadFile(filepath.Join(data, "kernels", "luciola", "kernel.json"))
		var spec kernelSpec
		if err := json.Unmarshal(content, &spec); err != nil {
			t.Fatal(err)
		}
		if installed, err := os.ReadFile(spec.Argv[0]); string(installed) != version {
			t.Errorf("installed %q, want %q: %v", installed, version, err)
		}
	}
}

func TestUserDataDir(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the paths below are those of Unix")
	}
	t.Setenv("JUPYTER_DATA_DIR", "")
	t.Setenv("HOME", "/home")
	for _, c := range [][3]string{
		{"linux", "", "/home/.local/share/jupyter"},
		{"linux", "/xdg", "/xdg/jupyter"},
		{"darwin", "/xdg", "/home/Library/Jupyter"},
	} {
		t.Setenv("XDG_DATA_HOME", c[1])
		if got, err := userDataDir(c[0]); got != c[2] || err != nil {
			t.Errorf("%v: got %s, %v", c, got, err)
		}
	}
}
