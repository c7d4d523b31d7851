package kernel

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"luciola/kernel/internal/kernelspec"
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
		var spec kernelspec.Spec
		if err := json.Unmarshal(content, &spec); err != nil {
			t.Fatal(err)
		}
		if installed, err := os.ReadFile(spec.Argv[0]); string(installed) != version {
			t.Errorf("installed %q, want %q: %v", installed, version, err)
		}
	}
}
