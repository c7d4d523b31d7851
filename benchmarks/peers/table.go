package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// The columns of solvers.
const (
	lkh = iota
	gaeax
	twoWorkers
	oneWorker
	columns
)

// missed is the time of a run that did not find the optimum within the limit, and the length of one with no tour.
var missed = math.Inf(1)

// A row has each solver's times on one instance, by seed.
type row struct {
	name    string
	seconds [columns][]float64
}

func (r row) median(column int) float64 { return median(r.seconds[column]) }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	if len(sorted) == 0 {
		return missed
	}
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func (r row) hits(column int) int {
	return len(slices.DeleteFunc(slices.Clone(r.seconds[column]), func(s float64) bool { return s == missed }))
}

// ratio compares a column's median with the faster peer's. A median that is past the limit counts as the limit.
func (r row) ratio(column int, limit time.Duration) float64 {
	return min(r.median(column), limit.Seconds()) / min(r.median(lkh), r.median(gaeax), limit.Seconds())
}

func (r row) format(limit time.Duration) string {
	cells := []string{r.name}
	for column, seconds := range r.seconds {
		cell := fmt.Sprintf("%.2f (%d/%d)", r.median(column), r.hits(column), len(seconds))
		if len(seconds) == 0 {
			cell = "not run"
		}
		cells = append(cells, strings.Replace(cell, "+Inf", fmt.Sprint("> ", limit.Seconds()), 1))
	}
	return fmt.Sprintf("| %s | %.2f | %.2f |", strings.Join(cells, " | "), r.ratio(twoWorkers, limit), r.ratio(oneWorker, limit))
}

func table(rows []row, limit time.Duration) string {
	var out strings.Builder
	fmt.Fprintf(&out, "Median seconds to the optimum (runs that found it within %v), and Luciola's over the faster peer's.\n", limit)
	out.WriteString("In a ratio, a median past the limit counts as the limit.\n\n" +
		"| Instance | LKH | GA-EAX-restart | Luciola, 2 workers | Luciola, 1 worker | Ratio, 2 workers | Ratio, 1 worker |\n" +
		"|---|---:|---:|---:|---:|---:|---:|\n")
	var logs [columns]float64
	var hits, runs [columns]int
	for _, r := range rows {
		fmt.Fprintln(&out, r.format(limit))
		for column := range columns {
			logs[column] += math.Log(r.ratio(column, limit)) / float64(len(rows))
			hits[column] += r.hits(column)
			runs[column] += len(r.seconds[column])
		}
	}
	out.WriteString("| All runs; geometric mean ")
	for column := range columns {
		fmt.Fprintf(&out, "| (%d/%d) ", hits[column], runs[column])
	}
	fmt.Fprintf(&out, "| %.2f | %.2f |\n", math.Exp(logs[twoWorkers]), math.Exp(logs[oneWorker]))
	return out.String()
}
