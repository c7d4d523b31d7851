package compiler_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"go.starlark.net/starlark"

	"luciola/scripting/internal/compiler"
	"luciola/scripting/internal/lang"
	"luciola/solver"
)

// maxSlowdown is how many times the interpreter's time a compiled call may take.
const maxSlowdown = 2

// BenchmarkBuiltins times each way to call each built-in, compiled and interpreted, on small operands
// and on large ones. It fails if any is too slow compiled. Run it with -benchtime 1x.
func BenchmarkBuiltins(b *testing.B) {
	for _, s := range subjects() {
		b.Run(strings.ReplaceAll(s.id, "/", "÷"), func(b *testing.B) {
			worst := 0.0
			for _, source := range timedCalls(s) {
				ratio := slowdown(b, source)
				if worst = max(worst, ratio); ratio > maxSlowdown {
					b.Errorf("%.1f times as slow compiled:\n%s", ratio, source)
				}
			}
			b.ReportMetric(worst, "compiled/interpreted")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// timedCalls returns operators that each make one call many times, between two calls of CLOCK.
func timedCalls(s *subject) (sources []string) {
	// Some built-ins accept nearly anything, and a share of those ways will do.
	const mostWays = 16
	for i := 0; i < len(s.ways); i += 1 + len(s.ways)/mostWays {
		operands := s.ways[i]
		if s.owner != nil {
			operands = slices.Concat([]argument{{sample: s.owner}}, operands)
		}
		sources = append(sources, timedCall(s, operands, func(int) bool { return false }))
		for k, operand := range operands {
			if operand.large != "" {
				sources = append(sources, timedCall(s, operands, func(place int) bool { return place == k }))
				sources = append(sources, timedCall(s, operands, func(int) bool { return true }))
			}
		}
	}
	slices.Sort(sources)
	return slices.Compact(sources)
}

func timedCall(s *subject, operands []argument, isLarge func(place int) bool) string {
	lines, names := []string{"x0 = None"}, []string{}
	for k, operand := range operands {
		made := operand.small
		if isLarge(k) && operand.large != "" {
			made = operand.large
		}
		name := fmt.Sprint("x", k)
		lines = append(lines, name+" = "+made)
		if k == 0 && s.traits.ChangesOwner {
			name = "owner"
		}
		if operand.keyword != "" {
			name = operand.keyword + " = " + name
		}
		names = append(names, name)
	}
	owner := ""
	if s.owner != nil {
		owner, names = names[0], names[1:]
	}
	lines = append(lines, "owners = [x0.copy() if RENEWED else x0 for _ in range(TURNS)]",
		// The first call may copy an operand for the interpreter, and later ones use that copy.
		"owner = x0.copy() if RENEWED else x0", s.write(owner, names),
		"CLOCK()", "for owner in owners: result = "+s.write(owner, names), "CLOCK()", "return tour")
	return "def operator(tour, ctx):\n" + indent(strings.Join(lines, "\n"))
}

// slowdown returns the compiled time over the interpreted one, or 0 if the operator fails, as it may on large operands.
func slowdown(b *testing.B, source string) float64 {
	program := parse(b, source)
	interpreter, loop := compiler.Off(b.Context()), timedLoop{program: program, turns: 1}
	once, err := loop.leastTime(interpreter, b)
	if err != nil {
		return 0
	}
	const enough, mostTurns = 500e-6, 200
	loop.turns = min(1+int(enough/once), mostTurns)
	if _, err := loop.leastTime(interpreter, b); err != nil {
		loop.isRenewed = true
	}
	compiled, interpreted := math.Inf(1), math.Inf(1)
	// The machine is noisy, so a call that seems slow gets more tries.
	for try := 0; try == 0 || try < 20 && compiled > 0.9*maxSlowdown*interpreted; try++ {
		slow, err := loop.leastTime(interpreter, b)
		quick, compiledErr := loop.leastTime(b.Context(), b)
		if err = cmp.Or(err, compiledErr); err != nil {
			b.Fatalf("%v\n%s", err, source)
		}
		compiled, interpreted = min(compiled, quick), min(interpreted, slow)
	}
	return compiled / interpreted
}

// A timedLoop is an operator from timedCall.
type timedLoop struct {
	program *lang.Program
	turns   int
	// isRenewed gives each turn a new owner, as a method such as remove needs.
	isRenewed bool
}

// leastTime returns the least time between the two calls of CLOCK, over several calls of the operator.
func (l timedLoop) leastTime(ctx context.Context, b *testing.B) (float64, error) {
	s := load(ctx, b, l.program)
	s.globals["TURNS"], s.globals["RENEWED"] = starlark.MakeInt(l.turns), starlark.Bool(l.isRenewed)
	var started time.Time
	var times []time.Duration
	s.globals["CLOCK"] = starlark.NewBuiltin("CLOCK", func(
		*starlark.Thread, *starlark.Builtin, starlark.Tuple, []starlark.Tuple,
	) (starlark.Value, error) {
		if started.IsZero() {
			started = time.Now()
		} else {
			times, started = append(times, time.Since(started)), time.Time{}
		}
		return starlark.None, nil
	})
	options := solver.Options{Settings: solver.Settings{Population: 1, Iterations: 5}, Workers: 1}
	if _, err := solver.Solve(s.ctx, eightCities, solver.Pipeline{s.mutation("operator")}, options); err != nil {
		return 0, err
	}
	return slices.Min(times).Seconds(), nil
}
