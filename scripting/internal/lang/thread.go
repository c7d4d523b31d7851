package lang

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/builtin"
)

const (
	// maxCalls is the deepest recursion.
	maxCalls = 10_000
	// checkSteps is the interval of the checks. It is short because a loop can double a string in few more.
	checkSteps = 6
	// tickInterval is the least time between two looks at the context and the heap.
	tickInterval = 5 * time.Millisecond
)

// NewThread returns a thread that stops when the host's context ends, when it
// recurses too deeply, or before it exhausts the memory. It needs no closing.
func NewThread(host *builtin.Host) *starlark.Thread {
	thread := &starlark.Thread{}
	host.Attach(thread)
	thread.OnMaxSteps = (&supervisor{host: host}).check
	thread.SetMaxExecutionSteps(checkSteps)
	return thread
}

// A supervisor watches one thread, from within the interpreter's loop.
type supervisor struct {
	host *builtin.Host
	// tick is the value of the clock at the last look at the context and the heap.
	tick uint64
	// ceiling is the size of the heap at which the thread is stopped.
	ceiling uint64
}

// The clock ticks while any thread runs. Reading it costs less than reading the time.
var clock struct {
	ticks atomic.Uint64
	wound atomic.Bool
}

func (s *supervisor) check(thread *starlark.Thread) {
	thread.SetMaxExecutionSteps(thread.Steps + checkSteps)
	if thread.CallStackDepth() > maxCalls {
		thread.Cancel(fmt.Sprintf("recursion is more than %d calls deep", maxCalls))
	}
	if !clock.wound.Load() && clock.wound.CompareAndSwap(false, true) {
		time.AfterFunc(tickInterval, func() {
			clock.ticks.Add(1)
			clock.wound.Store(false)
		})
	}
	if now := clock.ticks.Load(); now != s.tick {
		s.tick = now
		if s.host.Context.Err() != nil {
			thread.Cancel("interrupted")
		} else if s.outOfMemory() {
			thread.Cancel(fmt.Sprintf("out of memory: the values take more than %d MiB; set GOMEMLIMIT to change the limit", memoryLimit()>>20))
		}
	}
}

func (s *supervisor) outOfMemory() bool {
	size := heapSize()
	if s.ceiling == 0 {
		// A cell that starts above the limit has room to drop what an earlier one left.
		s.ceiling = max(memoryLimit(), size+memoryLimit()/8)
	}
	if size <= s.ceiling {
		return false
	}
	runtime.GC()
	return heapSize() > s.ceiling-s.ceiling/16
}

func heapSize() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// memoryLimit is GOMEMLIMIT, or else a share of the memory that leaves room for a value to double.
func memoryLimit() uint64 {
	if limit := debug.SetMemoryLimit(-1); limit != math.MaxInt64 {
		return uint64(limit)
	}
	return installedMemory() / 4
}

// installedMemory returns the memory of a Linux machine or container, and a guess elsewhere.
var installedMemory = sync.OnceValue(func() uint64 {
	size := uint64(16 << 30)
	info, _ := os.ReadFile("/proc/meminfo")
	if m := regexp.MustCompile(`MemTotal: *(\d+) kB`).FindSubmatch(info); m != nil {
		kibibytes, _ := strconv.ParseUint(string(m[1]), 10, 64)
		size = kibibytes << 10
	}
	allowed, _ := os.ReadFile("/sys/fs/cgroup/memory.max")
	if bytes, err := strconv.ParseUint(strings.TrimSpace(string(allowed)), 10, 64); err == nil {
		size = min(size, bytes)
	}
	return size
})
