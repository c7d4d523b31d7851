package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

const instanceFile = "instance.tsp"

// A trial is one instance and seed, in a folder that holds instanceFile.
type trial struct {
	folder string
	// best is the best known length.
	best int64
	seed int
}

func (t trial) command(ctx context.Context, binary string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, binary, args...)
	command.Dir = t.folder
	if command.Err == nil {
		command.Path, command.Err = filepath.Abs(command.Path)
	}
	return command
}

// luciola returns the length that a run ends with.
func (t trial) luciola(ctx context.Context, binary string, flags ...string) (float64, error) {
	var complaint bytes.Buffer
	command := t.command(ctx, binary, append([]string{"solve", instanceFile, "--json", "--seed", fmt.Sprint(t.seed)}, flags...)...)
	command.Stderr = &complaint
	out, err := command.Output()
	if err != nil {
		return missed, fmt.Errorf("%s: %w: %s", binary, err, bytes.TrimSpace(complaint.Bytes()))
	}
	var result struct{ Length float64 }
	err = json.Unmarshal(out, &result)
	return result.Length, err
}

// many is more runs or seconds than a peer has within any limit.
const many = "1000000"

// The lines in which the peers tell of a tour's length.
var (
	lkhLength   = regexp.MustCompile(`: Cost = (\d+),`)
	gaeaxLength = regexp.MustCompile(`^Find optimal solution (\d+),`)
)

// lkh leaves every setting of the search at its default, but for those in the given lines.
func (t trial) lkh(ctx context.Context, binary, settings string) (float64, error) {
	const file = "lkh.par"
	parameters := fmt.Appendf(nil, "PROBLEM_FILE = %s\nOPTIMUM = %d\nRUNS = %s\nSEED = %d\nTRACE_LEVEL = 1\n%s",
		instanceFile, t.best, many, t.seed, settings)
	if err := os.WriteFile(filepath.Join(t.folder, file), parameters, 0o600); err != nil {
		return missed, err
	}
	return t.follow(ctx, t.command(ctx, binary, file), lkhLength)
}

// gaeax runs a population of 100 with 30 children. It tells only of the optimum.
func (t trial) gaeax(ctx context.Context, binary string) (float64, error) {
	command := t.command(ctx, binary, instanceFile, "100", "30", fmt.Sprint(t.best), many, fmt.Sprint(t.seed))
	return t.follow(ctx, command, gaeaxLength)
}

// follow runs a peer until it has the best known length or ctx ends, and returns the least length that it told of.
// The peer is killed, since GA-EAX-restart can hang on a gentler signal.
func (t trial) follow(ctx context.Context, command *exec.Cmd, length *regexp.Regexp) (float64, error) {
	out, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return missed, err
	}
	least := t.least(out, length)
	if least <= float64(t.best) {
		_ = command.Process.Kill() // it may have ended already
	}
	if err := command.Wait(); err != nil && least > float64(t.best) && ctx.Err() == nil {
		return missed, fmt.Errorf("%s: %w", command.Path, err)
	}
	return least, nil
}

func (t trial) least(out io.Reader, length *regexp.Regexp) float64 {
	least := missed
	for lines := bufio.NewScanner(out); least > float64(t.best) && lines.Scan(); {
		if match := length.FindStringSubmatch(lines.Text()); match != nil {
			told, _ := strconv.ParseFloat(match[1], 64) // it is all digits
			least = min(least, told)
		}
	}
	return least
}
