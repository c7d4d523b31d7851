package study

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"luciola/solver"
)

// Progress says how far a study has come.
type Progress struct {
	// Done counts the runs that have ended, among them those Reused and those that Failed.
	Done, Reused, Failed, Total int
	// Underway is the sum of the shares that the unfinished runs on this machine have used of their limits.
	Underway float64
	Elapsed  time.Duration
	// Left is the expected remaining time, or 0 if unknown.
	Left time.Duration
	// Remark is what the Executor has to say.
	Remark string
}

const progressInterval = 100 * time.Millisecond

// A meter counts a study's runs, and reports on a goroutine of its own, so that
// a slow display never holds up the store.
type meter struct {
	mutex    sync.Mutex
	progress Progress
	began    time.Time
	// working is when the first job was handed out.
	working time.Time
	gauges  map[*gauge]bool

	stop      chan struct{}
	reporting sync.WaitGroup
}

func (m *meter) start(total int, report func(Progress)) {
	m.progress.Total, m.began, m.stop = total, time.Now(), make(chan struct{})
	m.gauges = map[*gauge]bool{}
	if report == nil {
		return
	}
	m.reporting.Go(func() {
		ticker := time.NewTicker(progressInterval)
		defer ticker.Stop()
		for stopped := false; !stopped; {
			select {
			case <-ticker.C:
			case <-m.stop:
				stopped = true
			}
			report(m.read())
		}
	})
}

// end returns after the last report.
func (m *meter) end() {
	close(m.stop)
	m.reporting.Wait()
}

func (m *meter) update(change func(*Progress)) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	change(&m.progress)
}

func (m *meter) beginWork() {
	m.update(func(*Progress) {
		if m.working.IsZero() {
			m.working = time.Now()
		}
	})
}

func (m *meter) read() Progress {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	p := m.progress
	p.Elapsed = time.Since(m.began)
	for g := range m.gauges {
		p.Underway += math.Float64frombits(g.share.Load())
	}
	if computed := float64(p.Done-p.Reused) + p.Underway; computed > 0 {
		rest := max(float64(p.Total-p.Done)-p.Underway, 0)
		p.Left = time.Duration(min(float64(time.Since(m.working))/computed*rest, 1<<62))
	}
	return p
}

// A gauge says how far one run has come. It takes no lock, since a run sets it in every iteration.
type gauge struct{ share atomic.Uint64 }

func (g *gauge) watch(state *solver.State) bool {
	g.share.Store(math.Float64bits(max(state.Fraction(), 0)))
	return true
}

func (m *meter) follow() *gauge {
	g := new(gauge)
	m.update(func(*Progress) { m.gauges[g] = true })
	return g
}

func (m *meter) forget(g *gauge) { m.update(func(*Progress) { delete(m.gauges, g) }) }
