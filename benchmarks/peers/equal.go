package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"sync"
	"time"
)

// largeSettings are those that LKH needs to have a tour of a large instance soon.
const largeSettings = "CANDIDATE_SET_TYPE = POPMUSIC\nINITIAL_PERIOD = 100\n"

// gaps has the percentages above the best known length on one instance, by seed.
type gaps struct {
	name         string
	luciola, lkh []float64
}

// atEqualTime returns the table of the gaps at the limit.
func atEqualTime(ctx context.Context, o options, names []string) (string, error) {
	var rows []gaps
	for _, name := range names {
		g := gaps{name: name}
		if err := eachTrial(o, name, func(t trial) error { return g.measure(ctx, o, t) }); err != nil {
			return "", err
		}
		fmt.Fprintln(os.Stderr, g.format())
		rows = append(rows, g)
	}
	return gapTable(rows, o.limit), nil
}

// measure runs both solvers at once, so that a change in the machine's load falls on both.
func (g *gaps) measure(ctx context.Context, o options, t trial) error {
	limited, cancel := context.WithTimeout(ctx, o.limit)
	defer cancel()
	var theirs float64
	var theirErr error
	var peer sync.WaitGroup
	peer.Go(func() { theirs, theirErr = t.lkh(limited, o.lkh, largeSettings) })
	ours, err := t.luciola(ctx, o.luciola, "--workers", "1", "--time", o.limit.String())
	peer.Wait()
	g.luciola = append(g.luciola, 100*(ours/float64(t.best)-1))
	g.lkh = append(g.lkh, 100*(theirs/float64(t.best)-1))
	return errors.Join(ctx.Err(), err, theirErr)
}

func (g gaps) format() string {
	ours, theirs := median(g.luciola), median(g.lkh)
	if theirs == missed {
		return fmt.Sprintf("| %s | %.3f | no tour | |", g.name, ours)
	}
	return fmt.Sprintf("| %s | %.3f | %.3f | %.2f |", g.name, ours, theirs, g.ratio())
}

// leastGap stands for any smaller gap in a ratio, so that one optimal tour does not decide a mean.
const leastGap = 0.001

func (g gaps) ratio() float64 { return max(median(g.luciola), leastGap) / max(median(g.lkh), leastGap) }

func gapTable(rows []gaps, limit time.Duration) string {
	var out strings.Builder
	fmt.Fprintf(&out, "Median percentages above the best known length after %v, on one core each.\n\n", limit)
	out.WriteString("| Instance | Luciola | LKH | Ratio |\n|---|---:|---:|---:|\n")
	var logs, compared float64
	for _, g := range rows {
		fmt.Fprintln(&out, g.format())
		if median(g.lkh) != missed {
			logs += math.Log(g.ratio())
			compared++
		}
	}
	fmt.Fprintf(&out, "| Geometric mean | | | %.2f |\n", math.Exp(logs/compared))
	return out.String()
}
