package study

import (
	"fmt"
	"os"
	"runtime"
	"slices"
)

// spoolMemory is how many bytes of tours and histories a sweep keeps in memory.
var spoolMemory = 48 << 20

// A spool keeps the details of a sweep's runs: the first in memory, and the rest
// in a temporary file that lasts as long as any of the runs. The store will not
// do for this, since there may be none and it may be deleted at any time.
type spool struct {
	inMemory int
	file     *os.File
	end      int64
}

// spooled is where a spool put the details of one run.
type spooled struct {
	data   []byte
	spool  *spool
	offset int64
	// The parts end at these positions.
	tour, operators, history int
}

// keep must be called from one goroutine at a time.
func (s *spool) keep(d details) spooled {
	data := slices.Concat(d.tour, d.operators, d.history)
	kept := spooled{tour: len(d.tour), operators: len(d.tour) + len(d.operators), history: len(data)}
	if s.inMemory+len(data) > spoolMemory && s.write(data) == nil {
		kept.spool, kept.offset = s, s.end
		s.end += int64(len(data))
	} else {
		kept.data = data
		s.inMemory += len(data)
	}
	return kept
}

func (s *spool) write(data []byte) error {
	if s.file == nil {
		file, err := os.CreateTemp("", "luciola-runs-")
		if err != nil {
			return err
		}
		s.file = file
		if os.Remove(file.Name()) != nil { // Windows removes no open file
			runtime.AddCleanup(s, func(file *os.File) { _, _ = file.Close(), os.Remove(file.Name()) }, file)
		}
	}
	_, err := s.file.WriteAt(data, s.end)
	return err
}

func (s spooled) read() (details, error) {
	data := s.data
	if s.spool != nil {
		data = make([]byte, s.history)
		if _, err := s.spool.file.ReadAt(data, s.offset); err != nil {
			return details{}, fmt.Errorf("reading a run's history: %w", err)
		}
	}
	return details{data[:s.tour], data[s.tour:s.operators], data[s.operators:]}, nil
}
