package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const instanceFile = "instance.tsp"

// A trial is one instance and seed, in a folder that holds instanceFile. Each
// of its solvers reports whether it found the optimum.
type trial struct {
	folder  string
	optimum int64
	seed    int
}

func (t trial) command(ctx context.Context, binary string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, binary, args...)
	command.Dir = t.folder
	if command.Err == nil {
		command.Path, command.Err = filepath.Abs(command.Path)
	}
	return command
}

func (t trial) luciola(workers int) func(context.Context, string) (bool, error) {
	return func(ctx context.Context, binary string) (bool, error) {
		var complaint bytes.Buffer
		command := t.command(ctx, binary, "solve", instanceFile, "--json",
			"--target", fmt.Sprint(t.optimum), "--seed", fmt.Sprint(t.seed), "--workers", fmt.Sprint(workers))
		command.Stderr = &complaint
		out, err := command.Output()
		if err != nil {
			return false, fmt.Errorf("%s: %w: %s", binary, err, bytes.TrimSpace(complaint.Bytes()))
		}
		var result struct{ Length float64 }
		err = json.Unmarshal(out, &result)
		return result.Length == float64(t.optimum), err
	}
}

// manyRuns is more than a peer makes within any limit.
const manyRuns = "100000"

// lkh leaves every setting of the search at its default.
func (t trial) lkh(ctx context.Context, binary string) (bool, error) {
	const file = "lkh.par"
	parameters := fmt.Appendf(nil, "PROBLEM_FILE = %s\nOPTIMUM = %d\nRUNS = %s\nSEED = %d\nTRACE_LEVEL = 1\n",
		instanceFile, t.optimum, manyRuns, t.seed)
	if err := os.WriteFile(filepath.Join(t.folder, file), parameters, 0o600); err != nil {
		return false, err
	}
	return await(t.command(ctx, binary, file), fmt.Sprintf(": Cost = %d,", t.optimum))
}

// gaeax runs a population of 100 with 30 children. It takes no seed, so only the order of the cities varies it.
func (t trial) gaeax(ctx context.Context, binary string) (bool, error) {
	return await(t.command(ctx, binary, manyRuns, "gaeax", "100", "30", instanceFile), fmt.Sprintf(" val = %d ", t.optimum))
}

// await runs a peer until it prints a line with the given text, and reports whether it did.
func await(command *exec.Cmd, text string) (bool, error) {
	out, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return false, err
	}
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if strings.Contains(lines.Text(), text) {
			_ = command.Process.Kill() // it may have ended already
			_ = command.Wait()         // which reports the kill
			return true, nil
		}
	}
	if err := command.Wait(); err != nil {
		return false, fmt.Errorf("%s: %w", command.Path, err)
	}
	return false, nil
}
