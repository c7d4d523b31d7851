package compiler_test

import (
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"luciola/internal/base/testenv"
	"luciola/scripting/internal/compiler"
	"luciola/scripting/internal/compiler/machine"
)

var (
	operators = flag.Uint64("operators", 3000, "how many random operators to compare")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first")
)

// warmUp sets how soon machine code is built, for the rest of a test.
func warmUp(tb testing.TB, instructions int64) {
	usual := machine.WarmUp
	machine.WarmUp = instructions
	tb.Cleanup(func() { machine.WarmUp = usual })
}

// compareRandom runs random operators compiled and interpreted, and returns a digest of their outcomes.
func compareRandom(t *testing.T, first, count uint64) string {
	warmUp(t, 0)
	defer debug.SetGCPercent(debug.SetGCPercent(1000))
	digest, helpers := sha256.New(), parse(t, prelude)
	var failing, forked, slow, differing int
	for seed := first; seed < first+count && differing < 5; seed++ {
		source := generate(seed)
		program, watched := parse(t, source), seed%5 == 0
		machine.WarmUp = []int64{-1, 3, 40, 200}[seed%4]
		// A few operators make huge values, and are given up.
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		want := load(compiler.Off(ctx), t, helpers, program).outcome(1, watched)
		timedOut := ctx.Err() != nil
		cancel()
		if timedOut {
			slow++
			continue
		}
		compiled := load(t.Context(), t, helpers, program)
		got := compiled.outcome(3, watched)
		switch {
		case got != want:
			differing++
			t.Errorf("seed %d:\n%s\n%s", seed, strings.TrimSuffix(strings.TrimPrefix(source, heading), largeTables), firstDifference(got, want))
		case strings.HasPrefix(want, "error:"):
			failing++
		}
		if compiled.forked {
			forked++
		}
		fmt.Fprint(digest, got)
	}
	t.Logf(
		"%d operators: %d end in an error, %d ran on several workers, %d were given up", count, failing, forked, slow,
	)
	if n := int(count); differing == 0 && (failing < n/20 || failing > 3*n/4 || forked < n/50 || slow > n/100) {
		t.Error("the generator has lost its mix of operators")
	}
	return fmt.Sprintf("outcomes %x", digest.Sum(nil))
}

func firstDifference(got, want string) string {
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	at = max(0, at-200)
	return fmt.Sprintf("compiled:    %.500s\ninterpreted: %.500s", got[at:], want[at:])
}

func TestRandomOperators(t *testing.T) {
	count := *operators
	if testing.Short() {
		count = min(count, 200)
	}
	t.Log(compareRandom(t, *firstSeed, count))
}

// On arm64 the two must agree with each other, and with this machine.
func TestRandomOperatorsOnArm64(t *testing.T) {
	if runtime.GOARCH == "arm64" || testing.Short() {
		t.Skip("cross-compiles")
	}
	const count = 200
	qemu, binary := testenv.Program(t, "qemu-aarch64"), filepath.Join(t.TempDir(), "compiler.test")
	build := exec.CommandContext(t.Context(), "go", "test", "-vet=off", "-c", "-o", binary)
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	out, err := exec.CommandContext(t.Context(), qemu, binary,
		"-test.v", "-test.run", "^TestRandomOperators$", "-operators", fmt.Sprint(count)).CombinedOutput()
	if want := compareRandom(t, 1, count); err != nil || !strings.Contains(string(out), want) {
		t.Errorf("want %s, got %v\n%.6000s", want, err, out)
	}
}
