package kernel

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"luciola/internal/base/testenv"
	"luciola/internal/notebook/ipynb"
	"luciola/kernel/internal/kernelspec"
)

// frontEnv is a jupyterEnv with the kernel gonb-luciola, in which the kernel "gonb" is as given.
func frontEnv(tb testing.TB, gonb kernelspec.Spec) []string {
	if runtime.GOOS != "linux" {
		tb.Skip("the tests find processes in /proc")
	}
	env := jupyterEnv(tb)
	var dir string
	for _, variable := range env {
		if dataDir, ok := strings.CutPrefix(variable, "JUPYTER_DATA_DIR="); ok {
			dir = kernelspec.Dir(dataDir, "gonb")
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		tb.Fatal(err)
	}
	content, _ := json.Marshal(gonb)
	writeFile(tb, dir, kernelspec.File, string(content))
	runIn(tb, env, testenv.Luciola(tb), "install")
	return env
}

func runIn(tb testing.TB, env []string, program string, args ...string) string {
	tb.Helper()
	command := exec.CommandContext(tb.Context(), program, args...)
	command.Env = env
	return succeed(tb, command)
}

// ipykernelEnv has another real kernel stand in for GoNB, which CI cannot have.
func ipykernelEnv(tb testing.TB) []string {
	argv := []string{testenv.Python(tb, "ipykernel"), "-m", "ipykernel_launcher", "-f", "{connection_file}"}
	return frontEnv(tb, kernelspec.Spec{Argv: argv})
}

// realGoNBEnv needs GONB to name GoNB's program, GONB_SOURCE its checkout, and goimports and gopls on the PATH.
func realGoNBEnv(tb testing.TB) []string {
	gonb, source := os.Getenv("GONB"), os.Getenv("GONB_SOURCE")
	if gonb == "" || source == "" {
		tb.Skip("set GONB to GoNB's program, and GONB_SOURCE to its checkout")
	}
	// GoNB's own packages are to come from that checkout. So each go.mod that GoNB begins gets a line for it.
	const module = "github.com/janpfeifer/gonb"
	bin := tb.TempDir()
	writeFile(tb, bin, "go", `#!/bin/sh
[ "$1 $2" = "mod init" ] || exec "$REAL_GO" "$@"
"$REAL_GO" "$@" && "$REAL_GO" mod edit -require=`+module+`@v0.0.0 -replace=`+module+`="$GONB_SOURCE"`)
	if err := os.Chmod(filepath.Join(bin, "go"), 0o755); err != nil {
		tb.Fatal(err)
	}
	return frontEnv(tb, kernelspec.Spec{
		Argv: []string{gonb, "--kernel", "{connection_file}"}, DisplayName: "Go (gonb)", Language: "go",
		Env: map[string]string{"PATH": bin + ":${PATH}", "REAL_GO": testenv.Program(tb, "go")},
	})
}

func TestInFrontOfIPykernel(t *testing.T) {
	t.Parallel()
	runIn(t, ipykernelEnv(t), testenv.Python(t, "ipykernel"), "testdata/front.py", "BeforeIPykernel")
}

func TestInFrontOfRealGoNB(t *testing.T) {
	runIn(t, realGoNBEnv(t), testenv.Python(t, "jupyter_client"), "testdata/front.py", "BeforeGoNB")
}

// BenchmarkStarCell reports how long Jupyter's client waits for a trivial %%star cell. The target is 20 ms.
func BenchmarkStarCell(b *testing.B) {
	for name, env := range map[string]func(testing.TB) []string{"ipykernel": ipykernelEnv, "GoNB": realGoNBEnv} {
		b.Run(name, func(b *testing.B) {
			waits := runIn(b, env(b), testenv.Python(b, "jupyter_client"), "testdata/star_wait.py", strconv.Itoa(b.N))
			var median, longest float64
			if _, err := fmt.Sscan(waits, &median, &longest); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1e3*median, "median-ms")
			b.ReportMetric(1e3*longest, "longest-ms")
		})
	}
}

var update = flag.Bool("update", false, "save the outputs that notebooks/gonb.ipynb gives in a real GoNB")

func TestNotebooksWithRealGoNB(t *testing.T) {
	env, luciola := realGoNBEnv(t), testenv.Luciola(t)
	starter := filepath.Join(t.TempDir(), "starter.ipynb")
	runIn(t, env, luciola, "gonb", "--star", starter)
	example := copyNotebook(t, "gonb", t.TempDir())
	for _, path := range []string{starter, example} {
		runIn(t, env, testenv.Python(t, "nbconvert"), "-m", "nbconvert", "--execute", "--inplace", path,
			"--ExecutePreprocessor.record_timing=False", "--ExecutePreprocessor.store_widget_state=False")
		t.Log(runIn(t, env, luciola, "verify", path))
	}
	executed := string(readNotebook(t, example).Encode())
	if *update {
		writeFile(t, testenv.Root("notebooks"), "gonb.ipynb", executed)
	}
}

// The committed notebook was executed by a real GoNB, so this needs none.
func TestEditsMakeGoCellsStale(t *testing.T) {
	for name, edit := range map[string][2]string{
		"the schedule that Go fetched": {"0.65 + 0.25", "0.65 + 0.2"},
		"the operator":                 {"ctx.Near(from, 5)[ctx.Intn(5)]", "ctx.Near(from, 3)[ctx.Intn(3)]"},
		"the sweep":                    {"Seeds: 10", "Seeds: 12"},
	} {
		t.Run(name, func(t *testing.T) {
			nb := readNotebook(t, testenv.Root("notebooks", "gonb.ipynb"))
			for i, cell := range nb.Cells {
				nb.Cells[i].Source = ipynb.Text(strings.Replace(string(cell.Source), edit[0], edit[1], 1))
			}
			dir := t.TempDir()
			writeFile(t, dir, "edited.ipynb", string(nb.Encode()))
			luciola := func(args ...string) ([]byte, error) {
				command := exec.CommandContext(t.Context(), testenv.Luciola(t), args...)
				command.Dir = dir
				return command.CombinedOutput()
			}
			report, err := luciola("verify", "edited.ipynb")
			if err == nil || !regexp.MustCompile(`cell 8: (differs|not executed)`).Match(report) {
				t.Errorf("verify vouches for the sweep (%v):\n%s", err, report)
			}
			// Fresh outputs for the Starlark must not hide that the Go is stale.
			said, _ := luciola("run", "edited.ipynb", "-o", "edited.ipynb")
			if report, err := luciola("verify", "edited.ipynb"); err == nil {
				t.Errorf("after run said\n%s\nverify vouches for the sweep:\n%s", said, report)
			}
		})
	}
}
