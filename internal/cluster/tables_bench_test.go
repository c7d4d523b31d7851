//go:build linux

package cluster

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// cpuTimeOf returns what a running process and its children have used so far.
func cpuTimeOf(pid string) (used time.Duration) {
	const userTime, systemTime, tick = 11, 12, 10 * time.Millisecond
	_, figures, _ := strings.Cut(string(must(os.ReadFile("/proc/"+pid+"/stat"))), ") ")
	fields := strings.Fields(figures)
	used = time.Duration(must(strconv.Atoi(fields[userTime]))+must(strconv.Atoi(fields[systemTime]))) * tick
	for _, list := range must(filepath.Glob("/proc/" + pid + "/task/*/children")) {
		children, _ := os.ReadFile(list) // The thread may have ended.
		for child := range strings.FieldsSeq(string(children)) {
			used += cpuTimeOf(child)
		}
	}
	return used
}

// BenchmarkLargeTable measures the CPU time of each further run that reads a million
// floats, in the client, the server and a worker together.
func BenchmarkLargeTable(b *testing.B) {
	const target, few, many = 100 * time.Millisecond, 2, 62
	const script = `
D = [[math.sqrt(1000.5 * i * i + j + %d) for j in range(1000)] for i in range(1000)]
def f(tour, ctx):
    if D[tour[0]][tour[1]] < 500: tour.reverse(1, ctx.rand.int(30))
    return tour
study = sweep(mutation(f), uniform(30, 1), seeds = %[1]d, store = None, population = 2, iterations = 10)
assert all([run.iterations == 10 for run in study.runs])`
	cost := func(runs int) time.Duration {
		site := newSite(b)
		worker := site.worker()
		client := site.run(writeFile(b, "table.star", fmt.Sprintf(script, runs)))
		printed(client)
		state := client.command.ProcessState
		return state.UserTime() + state.SystemTime() +
			cpuTimeOf(strconv.Itoa(site.command.Process.Pid)) + cpuTimeOf(strconv.Itoa(worker.command.Process.Pid))
	}
	for b.Loop() {
		each := (cost(many) - cost(few)) / (many - few)
		b.ReportMetric(each.Seconds()*1000, "ms/run")
		if each > target {
			b.Errorf("each further run takes %v", each)
		}
	}
}
