package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"
)

// race returns the table of the times to the optimum.
func race(ctx context.Context, o options, names []string) (string, error) {
	var rows []row
	for _, name := range names {
		r := row{name: name}
		if err := eachTrial(o, name, func(t trial) error { return r.measure(ctx, o, t) }); err != nil {
			return "", err
		}
		fmt.Fprintln(os.Stderr, r.format(o.limit))
		rows = append(rows, r)
	}
	return table(rows, o.limit), nil
}

// measure runs each solver once. They take turns, so that a change in the machine's load falls on all.
func (r *row) measure(ctx context.Context, o options, t trial) error {
	for column, binary := range [columns]string{lkh: o.lkh, gaeax: o.gaeax, twoWorkers: o.luciola, oneWorker: o.luciola} {
		if binary == "" {
			continue
		}
		limited, cancel := context.WithTimeout(ctx, o.limit)
		began := time.Now()
		length, err := t.toOptimum(limited, column, binary)
		seconds, late := time.Since(began).Seconds(), limited.Err() != nil
		if cancel(); ctx.Err() != nil || err != nil && !late {
			return errors.Join(ctx.Err(), err)
		}
		if length > float64(t.best) || late {
			seconds = missed
		}
		r.seconds[column] = append(r.seconds[column], seconds)
	}
	return nil
}

// toOptimum runs the solver of a column, and returns its length.
func (t trial) toOptimum(ctx context.Context, column int, binary string) (float64, error) {
	switch column {
	case lkh:
		return t.lkh(ctx, binary, "")
	case gaeax:
		return t.gaeax(ctx, binary)
	case twoWorkers:
		return t.luciola(ctx, binary, "--target", fmt.Sprint(t.best), "--workers", "2")
	default:
		return t.luciola(ctx, binary, "--target", fmt.Sprint(t.best), "--workers", "1")
	}
}
