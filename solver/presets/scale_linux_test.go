package presets_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"luciola/internal/base/testenv"
	"luciola/solver/optima"
	"luciola/solver/tsp"
	"luciola/solver/tspio"
)

// A process is a finished run of the luciola binary.
type process struct {
	stdout             []byte
	seconds, megabytes float64
}

// launch runs the binary, and interrupts it after some time unless that is 0.
func launch(b *testing.B, interrupt time.Duration, args ...string) process {
	var stdout, stderr bytes.Buffer
	command := exec.Command(testenv.Luciola(b), args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	began := time.Now()
	if err := command.Start(); err != nil {
		b.Fatal(err)
	}
	if interrupt > 0 {
		defer time.AfterFunc(interrupt, func() { _ = command.Process.Signal(os.Interrupt) }).Stop()
	}
	if err := command.Wait(); err != nil && interrupt == 0 {
		b.Fatalf("%v: %s", err, &stderr)
	}
	kilobytes := command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	return process{stdout.Bytes(), time.Since(began).Seconds(), float64(kilobytes) / 1024}
}

// locate returns the file of a shared instance or of a number of uniform cities, and the length to compare with.
func locate(b *testing.B, folder, name string) (path string, reference float64) {
	if folder != "" {
		path = testenv.Shared(b, folder, name+".tsp")
		instance, err := tspio.Load(path, tspio.Options{})
		if err != nil {
			b.Fatal(err)
		}
		best, _ := optima.Of(instance)
		return path, best.Length
	}
	n, _ := strconv.Atoi(name)
	instance, err := tsp.Uniform(n, 1)
	if err != nil {
		b.Fatal(err)
	}
	table := []byte("x,y\n")
	for _, p := range instance.Points() {
		table = fmt.Appendf(table, "%.0f,%.0f\n", p[0], p[1])
	}
	path = filepath.Join(b.TempDir(), "uniform.csv")
	if err := os.WriteFile(path, table, 0o600); err != nil {
		b.Fatal(err)
	}
	return path, 0.7124 * math.Sqrt(float64(n)*1e12)
}

// BenchmarkScale measures whole processes on large instances:
//
//	go test ./solver/presets -run '^$' -bench Scale -benchtime 1x -timeout 30m
func BenchmarkScale(b *testing.B) {
	// This comes first, as a child's peak memory is never less than that of its parent.
	b.Run("first local optimum", benchmarkGrowth)
	for _, c := range []struct {
		folder, instance string
		limit, interrupt time.Duration
	}{
		{folder: "tsplib", instance: "usa13509"},
		{folder: "tsplib", instance: "usa13509", limit: 30 * time.Second},
		{folder: "field", instance: "sw24978", limit: 10 * time.Second},
		{folder: "field", instance: "sw24978", limit: 60 * time.Second},
		{folder: "field", instance: "sw24978", limit: 120 * time.Second},
		{folder: "field", instance: "sw24978", limit: 600 * time.Second},
		{folder: "tsplib", instance: "pla85900", limit: 120 * time.Second},
		{instance: "1000000", limit: 120 * time.Second},
		{instance: "1000000", limit: 2 * time.Second},
		{instance: "1000000", interrupt: 5 * time.Second},
		{instance: "1000000"},
	} {
		b.Run(fmt.Sprintf("%s time=%v interrupt=%v", c.instance, c.limit, c.interrupt), func(b *testing.B) {
			path, reference := locate(b, c.folder, c.instance)
			args := []string{"solve", path, "--json"}
			if c.limit > 0 {
				args = append(args, "--time", c.limit.String())
			}
			var run process
			for b.Loop() {
				run = launch(b, c.interrupt, args...)
			}
			var result struct{ Length float64 }
			if err := json.Unmarshal(run.stdout, &result); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(100*(result.Length/reference-1), "%gap")
			b.ReportMetric(run.seconds, "seconds")
			b.ReportMetric(run.megabytes, "peak-MB")
		})
	}
}

func benchmarkGrowth(b *testing.B) {
	script := filepath.Join(b.TempDir(), "descend.star")
	source := `run = solve(uniform(param("n", 0), 1), pipeline(greedy_start(), at_start(or_opt()), at_start(lin_kernighan())), population = 1, iterations = 1)`
	if err := os.WriteFile(script, []byte(source), 0o600); err != nil {
		b.Fatal(err)
	}
	var small, large process
	for b.Loop() {
		small, large = launch(b, 0, "run", script, "-p", "n=100000"), launch(b, 0, "run", script, "-p", "n=1000000")
	}
	b.ReportMetric(large.seconds, "seconds")
	b.ReportMetric(large.megabytes, "peak-MB")
	b.ReportMetric(large.seconds/small.seconds, "time-growth")
	b.ReportMetric(large.megabytes/small.megabytes, "memory-growth")
}
