package host_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"luciola/scripting/internal/compiler/native/host"
)

// A process cannot take back such a ban, so the test starts itself again.
func TestUnavailableNamesABanOnExecutableMemory(t *testing.T) {
	const inChild = "LUCIOLA_TEST_BAN"
	if host.NewAssembler() == nil {
		t.Skip(host.Unavailable())
	}
	if os.Getenv(inChild) == "" {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run", t.Name())
		child.Env = append(os.Environ(), inChild+"=1")
		switch out, err := child.CombinedOutput(); {
		case err != nil:
			t.Fatalf("%v\n%s", err, out)
		case strings.Contains(string(out), "--- SKIP"):
			t.Skipf("%s", out)
		}
		return
	}
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Skipf("needs Linux 6.3: %v", err)
	}
	if err := host.Unavailable(); err == nil || !strings.Contains(err.Error(), "forbids executable memory") {
		t.Errorf("got %v", err)
	}
}
