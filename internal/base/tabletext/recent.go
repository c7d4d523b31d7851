package tabletext

import (
	"slices"
	"sync"
)

// Long is the length from which a text is worth special care.
const Long = 4 << 10

// A recent keeps the answers to the last few questions about long texts. A run asks several times about one
// text, and so does the next run. It is no map, since to compare a string with itself is quicker than to hash it.
type recent[Question comparable, Answer any] struct {
	mu   sync.Mutex
	kept []answered[Question, Answer]
}

type answered[Question, Answer any] struct {
	question Question
	answer   Answer
}

func (r *recent[Question, Answer]) get(question Question, find func() Answer) Answer {
	const mostKept = 4
	r.mu.Lock()
	kept := r.kept
	r.mu.Unlock()
	for _, earlier := range kept {
		if earlier.question == question {
			return earlier.answer
		}
	}
	latest := answered[Question, Answer]{question, find()}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.kept = slices.Concat([]answered[Question, Answer]{latest}, r.kept[:min(len(r.kept), mostKept-1)])
	return latest.answer
}
