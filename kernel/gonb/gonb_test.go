//go:build unix

package gonb_test

import (
	"bufio"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"luciola/kernel/internal/gonbclient"
	"luciola/kernel/internal/gonbserver"
	"luciola/scripting"
)

// A notebook runs cells as GoNB does: each as a new process, with one temporary folder.
type notebook struct {
	*testing.T
	temp, program string
}

func newNotebook(t *testing.T) notebook {
	t.Parallel()
	temp, err := os.MkdirTemp("", "gonb") //nolint:usetesting // the path of a socket must be short
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(temp) })
	program, _ := os.Executable()
	return notebook{t, temp, program}
}

func (n notebook) command(args ...string) *exec.Cmd {
	command := exec.CommandContext(n.Context(), n.program, args...)
	command.Env = append(os.Environ(), "GONB_TMP_DIR="+n.temp, "INITIALISED_BY="+filepath.Join(n.temp, "initialised"))
	return command
}

// light is command for a cell that uses light.New.
func (n notebook) light(args ...string) *exec.Cmd {
	command := n.command(args...)
	command.Env = append(command.Env, "LIGHT=1")
	return command
}

// check runs a cell until its output is closed, and matches that and any exit status.
func (n notebook) check(command *exec.Cmd, want string) {
	n.Helper()
	out, err := command.CombinedOutput()
	if err != nil {
		out = append(out, err.Error()...)
	}
	if !regexp.MustCompile(`(?s)\A` + want + `\z`).Match(out) {
		n.Fatalf("%q gave\n%.3000s\nwant %s", command.Args[1:], out, want)
	}
}

func (n notebook) cell(name, argument, want string) {
	n.Helper()
	n.check(n.command(name, argument), want)
}

// signal starts a cell, signals it once it has written cue, and returns the rest of its output.
func (n notebook) signal(command *exec.Cmd, cue string, signal os.Signal) (string, error) {
	n.Helper()
	out, _ := command.StdoutPipe()
	command.Stderr = command.Stdout
	if err := command.Start(); err != nil {
		n.Fatal(err)
	}
	lines := bufio.NewReader(out)
	for line := ""; !strings.Contains(line, cue); {
		last := line
		if line, _ = lines.ReadString('\n'); line == "" {
			n.Fatalf("the cell ended with %q before it wrote %q", last, cue)
		}
	}
	_ = command.Process.Signal(signal)
	rest, _ := io.ReadAll(lines)
	return string(rest), command.Wait()
}

func (n notebook) socket() string { return filepath.Join(n.temp, "luciola", "socket") }

const setUp = `
cities = uniform(20, seed = 1)
low = 0.4
def fading(t, T): return low + (cities.n / 40) * (T - t) / T
def flip(tour, ctx):
    tour.swap(0, ctx.rand.int(ctx.n))
    return tour
mine = pipeline(firefly(weight = fading), mutation(flip))
run = solve(cities, mine, population = 10, iterations = 20, seed = 1)
`

func TestStateLastsFromCellToCell(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", `print("once"); seen = [1]`, `once\n`)
	n.cell("run", "seen.append(2)\n\nfail('no luck')", `Run\[2\]:3\n.*no luck\nexit status 1`)
	n.cell("run", "seen", `\[1, 2\]\n`)
	n.cell("run", `instance("oliver30")`, `HTML luciola_\w+ .*<img.*`)
	other := notebook{t, filepath.Join(n.temp, "other"), n.program}
	other.cell("run", "seen", `.*seen.*exit status 1`)
}

func TestStarlarkMayBeIndentedOrInAFile(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", "\n\tfor x in [6]:\n\t\t:time print(x)\n\t", `6\nWall time.*`)
	path := write(t, filepath.Join(n.temp, "more.star"), "print(x * 7)\nfail('no luck')")
	n.cell("file", path, `42\n.*more.star:2\n.*no luck\nexit status 1`)
	n.cell("file", "absent.star", `luciola: there is no file absent.star; if a %%writefile cell.*exit status 1`)
}

func TestSessionFollowsTheCellsFolderAndEnvironment(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", "1", `1\n`)
	dir := t.TempDir()
	const triangle = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 30\n3 40 0\n"
	if err := os.WriteFile(filepath.Join(dir, "three.tsp"), []byte(triangle), 0o666); err != nil {
		t.Fatal(err)
	}
	moved, told := n.command("run", `instance("./three.tsp").n`), n.command("run", `instance("three").n`)
	moved.Dir, told.Env = dir, append(told.Env, "LUCIOLA_DATA="+dir)
	n.check(moved, `3\n`)
	n.check(told, `3\n`)
}

func TestValuesGoBothWays(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", setUp+`flag, count, number, text = True, -3, float("inf"), "北京"
counts, numbers, texts, weight = [1, 2], [0.1], [], linear()`, ``)
	n.cell("copy", "", ``)
	n.cell("run", `[(flag2, count2, number2, text2, counts2, numbers2, texts2) == (flag, count, number, text, counts, numbers, texts),
  weight2(1, 9) == weight(1, 9), fading2(1, 9) == fading(1, 9), run2.tour == run.tour, run2.route == run.route,
  solve(cities2, mine2, population = 10, iterations = 20, seed = 1).tour == run.tour]`, `\[(True, ){5}True\]\n`)
	n.cell("repeat", "", `<nil> true\n`)
	n.cell("number", "cities.n", `20\n`)
	n.cell("number", "text", `luciola: text .*string.*exit status 1`)
	n.cell("number", "citys", `luciola: .*citys.*cities.*exit status 1`)
	n.cell("set compiled", "mine", `luciola: cannot set mine: \w+ is compiled Go.*nb.Solve.*exit status 1`)
}

func TestCompiledOperatorRunsInTheCell(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", setUp, ``)
	n.cell("native", "5", `.*<img.*`)
	n.cell("run", `native.stop, native.length == cities.length(native.tour), "reverse" in str(native.pipeline)`, `\("iterations", True, True\)\n`)
	if rest, err := n.signal(n.command("native", "10000000"), "<progress", os.Interrupt); err != nil || !strings.Contains(rest, "best tour so far") {
		t.Fatalf("after the interrupt: %v\n%s", err, rest)
	}
	n.cell("run", "native.stop", `"cancelled"\n`)
}

func TestInterruptEndsALoopOfRuns(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", setUp, ``)
	rest, err := n.signal(n.command("loop", ""), "<progress", os.Interrupt)
	if err == nil || strings.Count(rest, "result:") != 1 || !strings.Contains(rest, "no more runs") {
		t.Errorf("with gonb.New, want the first run and then a failure: %v\n%s", err, rest)
	}
	rest, err = n.signal(n.light("loop", ""), "<progress", os.Interrupt)
	if err == nil || strings.Contains(rest, "result:") || !strings.Contains(rest, "KeyboardInterrupt") {
		t.Errorf("with light.New, want a failure at once: %v\n%s", err, rest)
	}
	n.cell("run", "last_run().stop", `"cancelled"\n`)
}

func TestSweepGivesStarlarkAStudy(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", setUp, ``)
	n.cell("sweep", "study 3", `.*sweep: 3 of 12 runs failed. The first was broken .*no luck\n.*`)
	n.cell("run", `
own = sweep({"mine": mine}, cities, seeds = 3, population = 10, iterations = 20, store = None)
tours = lambda s: [r.tour for r in s.runs]
print(tours(own) == tours(study.filter(variant = "mine")), tours(own) == tours(study.filter(variant = "both")))
print(study.variants, study.complete, [r.seed for r in study.failed])
good = study.filter(variant = ["mine", "plain", "both"])
print(all([cities.length(r.tour) == r.length for r in good.runs]))
good.compare()`, `.*True False\n\["mine", "broken", "plain", "both"\] True \[1, 2, 3\]\nTrue\nHTML .*`)
	n.cell("sweep", "def 3", `luciola: nb.Sweep: "def" cannot be the name of a global\nexit status 1`)
	n.cell("sweep", "study 0", `luciola: nb.Sweep: there are no seeds\nexit status 1`)
	n.cell("sweep", "study 3 7", `luciola: nb.Sweep: .*Seed must be 0.*exit status 1`)
	n.cell("run", "len(study.runs)", `12\n`)
}

func TestInterruptedSweepKeepsItsFinishedRuns(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", setUp, ``)
	rest, err := n.signal(n.command("stuck sweep", ""), "2 of 5 runs", os.Interrupt)
	if err == nil || strings.Contains(rest, "went on") || !strings.Contains(rest, "interrupted after 2 of 5 runs") {
		t.Errorf("want a failure: %v\n%s", err, rest)
	}
	n.cell("run", "study.complete, [(r.seed, r.stop) for r in study.runs]",
		`\(False, \[\(1, "iterations"\), \(2, "iterations"\)\]\)\n`)
}

func TestLightNotebookBuildsItsSession(t *testing.T) {
	if testing.Short() {
		t.Skip("it links a program")
	}
	n := newNotebook(t)
	n.check(n.light("run", "x = 6"), `HTML \w+ "Building Luciola[^\n]*\nHTML \w+ ""\n`)
	n.check(n.light("number", "x"), `6\n`)
}

func TestCellAttachesToAKernelsSession(t *testing.T) {
	n := newNotebook(t)
	socket := filepath.Join(n.temp, "kernel")
	attached := func(source string) *exec.Cmd {
		command := n.light("run", source)
		command.Env = append(command.Env, gonbclient.SocketVariable+"="+socket)
		return command
	}
	n.check(attached("1"), `luciola: cannot reach the Starlark session that LUCIOLA_SESSION names.*exit status 1`)
	listener, err := net.Listen("unix", socket)
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	server := &gonbserver.Server{Session: scripting.New(scripting.Options{})}
	if err := scripting.Set(server.Session, "x", 6); err != nil {
		t.Fatal(err)
	}
	go server.Serve(listener)
	n.check(attached("x * 7"), `42\n`)
}

func TestInterruptKeepsTheState(t *testing.T) {
	n := newNotebook(t)
	rest, err := n.signal(n.command("run", "x = 1\nsolve(uniform(100, seed = 1), presets.ifa(), iterations = 10000000)"), "<img", os.Interrupt)
	if err == nil || !strings.Contains(rest, "KeyboardInterrupt") || strings.Count(rest, ` ""`+"\n") != 2 {
		t.Fatalf("want a failure, and the bar and the picture gone: %v\n%s", err, rest)
	}
	_, _ = n.signal(n.command("run", "x += 1\nprint('looping')\nwhile True:\n    pass"), "looping", os.Kill)
	n.cell("run", "x", `2\n`)
}

// watch returns a function that waits for the background process to end.
func (n notebook) watch() (wait func()) {
	conn, err := net.Dial("unix", n.socket())
	if err != nil {
		n.Fatal(err)
	}
	return func() {
		defer conn.Close()
		_ = conn.SetDeadline(time.Now().Add(time.Minute))
		if _, err := conn.Read(make([]byte, 1)); os.IsTimeout(err) {
			n.Fatal("the background process lives on")
		}
	}
}

func TestBackgroundProcessIsPrivateAndEndsWithItsFolder(t *testing.T) {
	n := newNotebook(t)
	n.cell("run", "x = 1", ``)
	for _, path := range []string{n.socket(), filepath.Dir(n.socket())} {
		if info, err := os.Stat(path); err != nil || info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s is open to others: %v", path, err)
		}
	}
	if last, _ := os.ReadFile(filepath.Join(n.temp, "initialised")); string(last) != "x = 1" {
		t.Errorf("the variables were last initialised by %q", last)
	}
	wait := n.watch()
	_ = os.RemoveAll(n.temp)
	wait()
}

func TestBackgroundProcessEndsWithAKilledKernel(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux can find the kernel behind a shell")
	}
	n := newNotebook(t)
	kernel := exec.CommandContext(t.Context(), n.program, "kernel", n.temp)
	_, _ = kernel.StdinPipe()
	out, _ := kernel.StdoutPipe()
	if err := kernel.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = kernel.Wait() }()
	_, _ = bufio.NewReader(out).ReadString('\n')
	time.Sleep(600 * time.Millisecond) // long enough to end with the shell, wrongly
	n.cell("run", "x", `1\n`)
	wait := n.watch()
	_ = kernel.Process.Kill()
	wait()
	n.cell("run", "x", `luciola: the Starlark session had ended.*exit status 1`)
}
