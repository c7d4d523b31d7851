package studies_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"luciola/internal/base/testenv"
)

// A hardship changes the calling thread, and so the processes that it starts.
type hardship func() error

// withoutLocks makes every file lock fail: with ENOSYS as on Lustre, or with ENOLCK as on NFS.
func withoutLocks(cause syscall.Errno) hardship {
	const (
		load    = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS
		ifEqual = unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K
		answer  = unix.BPF_RET | unix.BPF_K
		// The places of the call's number and of its second argument.
		number, command = 0, 24
	)
	filter := []unix.SockFilter{
		{Code: load, K: number},
		{Code: ifEqual, K: unix.SYS_FCNTL, Jf: 4},
		{Code: load, K: command},
		{Code: ifEqual, K: unix.F_GETLK, Jt: 3},
		{Code: ifEqual, K: unix.F_SETLK, Jt: 2},
		{Code: ifEqual, K: unix.F_SETLKW, Jt: 1},
		{Code: answer, K: unix.SECCOMP_RET_ALLOW},
		{Code: answer, K: unix.SECCOMP_RET_ERRNO | uint32(cause)},
	}
	return func() error {
		if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
			return err
		}
		program := &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
		_, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER,
			uintptr(unsafe.Pointer(program)))
		if errno != 0 {
			return errno
		}
		return nil
	}
}

// heedingPermissions makes root heed the permissions of files, as other users do.
func heedingPermissions() error {
	if os.Geteuid() != 0 {
		return nil
	}
	return unix.Prctl(unix.PR_CAPBSET_DROP, unix.CAP_DAC_OVERRIDE, 0, 0, 0)
}

// startUnder starts a program in the lab. Both of its outputs go to stderr.
func (l lab) startUnder(limit hardship, program string, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(l.Context(), program, args...)}
	p.Dir, p.Stdout, p.Stderr = l.dir, &p.stderr, &p.stderr
	started := make(chan error)
	go func() {
		runtime.LockOSThread() // for good, so that the thread ends here
		err := limit()
		if err == nil {
			err = p.Start()
		}
		started <- err
	}()
	if err := <-started; err != nil {
		l.Fatal(err)
	}
	return p
}

// expect runs luciola to its end, and checks its status and something that it says.
func (l lab) expect(limit hardship, status int, says, args string) {
	l.Helper()
	p := l.startUnder(limit, testenv.Luciola(l), strings.Fields(args)...)
	_ = p.Wait()
	if got := p.ProcessState.ExitCode(); got != status || !strings.Contains(p.stderr.String(), says) {
		l.Fatalf("luciola %s: got status %d and %q, want %d and %q", args, got, &p.stderr, status, says)
	}
}

func (l lab) check(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

// leaveLog leaves a store with three runs that are only in its write-ahead log.
func (l lab) leaveLog() {
	p := l.start(":", "-p", "stall=True")
	l.awaitStored(workers)
	_, _ = p.Process.Kill(), p.Wait()
}

// addOldStore adds a store of the first release, which was closed in write-ahead mode.
func (l lab) addOldStore() {
	data, err := os.ReadFile(testenv.Root("solver", "study", "testdata", "store_v1.sqlite"))
	l.check(err)
	l.check(os.WriteFile(filepath.Join(l.dir, "old.db"), data, 0o666))
}

func (l lab) makeReadOnly() {
	l.check(os.Chmod(l.dir, 0o555))
	l.Cleanup(func() { _ = os.Chmod(l.dir, 0o755) })
}

func TestShardsOnAFilesystemWithoutLocks(t *testing.T) {
	for _, cause := range []syscall.Errno{unix.ENOSYS, unix.ENOLCK} {
		t.Run(unix.ErrnoName(cause), func(t *testing.T) {
			l, limit := newLab(t), withoutLocks(cause)
			l.leaveLog()
			l.addOldStore()
			l.expect(limit, 0, "has put 30 of the 60 runs", "run s.star --shard 1/2")
			l.expect(limit, 0, "has put 30 of the 60 runs", "run s.star --shard 2/2")
			l.expect(limit, 0, "added 57 runs; 3 were there", "merge s.db s.shard-1-of-2.db s.shard-2-of-2.db")
			l.expect(limit, 0, "reused 60 of 60", "run s.star")
			l.expect(limit, 0, "; 0 were there", "merge other.db old.db")
			l.expect(limit, 0, "added 60 runs; 60 were there", "merge twice.db s.db ./s.db")
			if left, _ := filepath.Glob(filepath.Join(l.dir, "*.db-[cjw]*")); len(left) > 0 {
				t.Errorf("left behind: %v", left)
			}
			l.finish(total)
		})
	}
}

func TestOneProcessAtATimeWithoutLocks(t *testing.T) {
	l, limit := newLab(t), withoutLocks(unix.ENOLCK)
	claim := filepath.Join(l.dir, "s.db-claim")
	first := l.startUnder(limit, testenv.Luciola(t), "run", "s.star", "-p", "stall=True")
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(claim); err == nil {
			break
		}
	}
	refusal := fmt.Sprintf(`no locks, so only one process can use it at a time, and "process %d on`, first.Process.Pid)
	l.expect(limit, 1, refusal, "run s.star")

	// The claim of a killed process runs out.
	_, _ = first.Process.Kill(), first.Wait()
	l.check(os.Chtimes(claim, time.Time{}, time.Now().Add(-9*time.Second)))
	l.expect(limit, 0, "", "run s.star")
	l.finish(total)
}

func TestStoreInAReadOnlyFolder(t *testing.T) {
	l, copied := newLab(t), filepath.Join(t.TempDir(), "copy.db")
	l.expect(heedingPermissions, 0, "", "run s.star")
	l.expect(heedingPermissions, 0, "", "run s.star --shard 2/2")
	l.addOldStore()
	l.makeReadOnly()
	l.expect(heedingPermissions, 1, "reused 30 of 60", "run s.star -p store=s.shard-2-of-2.db")
	l.expect(heedingPermissions, 0, "reused 60 of 60", "run s.star")
	l.expect(heedingPermissions, 1, "its folder is read-only", "run s.star -p store=new.db")
	l.expect(heedingPermissions, 1, "the file or its folder is read-only", "merge s.db old.db")
	l.expect(heedingPermissions, 1, "Copy it with `luciola merge NEW.db old.db`", "run s.star -p store=old.db")
	l.expect(heedingPermissions, 0, "; 0 were there", "merge "+copied+" old.db s.db")
	l.expect(heedingPermissions, 0, "reused 60 of 60", "run s.star -p store="+copied)

	const program = `
import pandas, sqlite3
print(len(pandas.read_sql("SELECT * FROM runs", sqlite3.connect("s.db"))))
print(len(pandas.read_sql("SELECT * FROM runs", sqlite3.connect("file:old.db?immutable=1", uri=True))) > 0)`
	p := l.startUnder(heedingPermissions, testenv.Python(t, "pandas"), "-c", program)
	if err := p.Wait(); err != nil || p.stderr.String() != "60\nTrue\n" {
		t.Errorf("pandas: %v: %s", err, &p.stderr)
	}
}

func TestLogOfAKilledSweepInAReadOnlyFolder(t *testing.T) {
	l := newLab(t)
	l.leaveLog()
	l.makeReadOnly()
	merge := func() string { return "merge " + filepath.Join(t.TempDir(), "copy.db") + " s.db" }
	l.expect(heedingPermissions, 0, "added 3 runs", merge())

	// A copy of the folder may lack the log's index.
	l.check(os.Chmod(l.dir, 0o755))
	l.check(os.Remove(filepath.Join(l.dir, "s.db-shm")))
	l.makeReadOnly()
	l.expect(heedingPermissions, 0, "added 3 runs", merge())
}
