//go:build unix

package gonb_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"luciola/internal/base/testenv"
	"luciola/internal/notebook/ipynb"
)

// ownGoNB is a cell that makes GoNB use its own checkout, and not download one.
const ownGoNB = `!*go mod edit -require=github.com/janpfeifer/gonb@v0.0.0 ` +
	`-replace=github.com/janpfeifer/gonb="$GONB_SOURCE"`

// drive runs a Python program that starts the kernel "gonb", and returns what it prints.
// It needs GONB to name GoNB's program, GONB_SOURCE its checkout, and goimports on the PATH.
func drive(t testing.TB, args ...string) []byte {
	gonb, source := os.Getenv("GONB"), os.Getenv("GONB_SOURCE")
	if gonb == "" || source == "" {
		t.Skip("set GONB to GoNB's program, and GONB_SOURCE to its checkout")
	}
	home := t.TempDir()
	if err := os.MkdirAll(filepath.Join(home, "kernels", "gonb"), 0o777); err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(home, "kernels", "gonb", "kernel.json"),
		fmt.Sprintf(`{"argv":[%q,"--kernel","{connection_file}"],"display_name":"Go","language":"go"}`, gonb))
	var stderr strings.Builder
	driver := exec.CommandContext(t.Context(), testenv.Python(t, "nbclient"), args...)
	driver.Env, driver.Stderr = append(os.Environ(), "JUPYTER_DATA_DIR="+home, "LUCIOLA_DIR="+testenv.Root()), &stderr
	out, err := driver.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	return out
}

// executeInGoNB is executeAll with a real GoNB. It also tries an error, interrupts and the kernel's death.
func executeInGoNB(t *testing.T, nb *ipynb.Notebook) string {
	executed := filepath.Join(t.ArtifactDir(), "executed.ipynb")
	drive(t, "testdata/real_gonb.py", save(t, nb), executed, t.TempDir(), ownGoNB)
	return executed
}

// BenchmarkRealGoNBWait compares the wait for a cell of the starter notebook with that for a trivial cell
// without Luciola. For a cell with nb.Run, the ratio must be at most 2.5.
func BenchmarkRealGoNBWait(b *testing.B) {
	const rounds, limit = 9, 2.5
	starter := filepath.Join(b.TempDir(), "starter.ipynb")
	luciola(b, "gonb", starter)
	var waits struct{ Trivial, Go, Run, Get float64 }
	for b.Loop() {
		medians := drive(b, "testdata/waits.py", starter, ownGoNB, strconv.Itoa(rounds))
		if err := json.Unmarshal(medians, &waits); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(waits.Trivial, "s/trivial")
	b.ReportMetric(waits.Go/waits.Trivial, "Go/trivial")
	b.ReportMetric(waits.Run/waits.Trivial, "Run/trivial")
	b.ReportMetric(waits.Get/waits.Trivial, "Get/trivial")
	if waits.Run > limit*waits.Trivial {
		b.Errorf("a cell with nb.Run waits more than %v times as long as a trivial one: %+v", limit, waits)
	}
}

func TestRealGoNB(t *testing.T) {
	starter := filepath.Join(t.TempDir(), "starter.ipynb")
	luciola(t, "gonb", starter)
	for _, path := range []string{starter, "testdata/plain.ipynb"} {
		t.Run(filepath.Base(path), func(t *testing.T) {
			executed := executeInGoNB(t, readNotebook(t, path))
			for _, part := range []string{"<img", "luciola-panel"} {
				if !strings.Contains(read(t, executed), part) {
					t.Errorf("no output has %s", part)
				}
			}
			t.Log(luciola(t, "verify", executed))
		})
	}
}
