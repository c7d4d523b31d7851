package study

import (
	"sync"
	"time"
)

// Progress says how far a study has come.
type Progress struct {
	// Done counts the runs that have ended, among them those Reused and those that Failed.
	Done, Reused, Failed, Total int
	Elapsed                     time.Duration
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

	stop      chan struct{}
	reporting sync.WaitGroup
}

func (m *meter) start(total int, report func(Progress)) {
	m.progress.Total, m.began, m.stop = total, time.Now(), make(chan struct{})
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
	if computed := p.Done - p.Reused; computed > 0 {
		p.Left = time.Since(m.working) / time.Duration(computed) * time.Duration(max(p.Total-p.Done, 0))
	}
	return p
}
