package cluster

import (
	"context"
	"fmt"
	"strings"
	"time"

	"luciola/internal/base/tabletext"
	"luciola/solver"
)

const (
	// longTables is the length from which a function's tables go to the object store, and not into each job.
	longTables = 64 << 10
	// tablesEngine is the first engine version whose workers can put them back.
	tablesEngine = 3
)

// A cutting is a stretch of a function's text that lies in the object store.
type cutting struct {
	// Function is the function's number in the order of MapFunctions, and At the place in what is left of its text.
	Function int    `json:"function"`
	At       int    `json:"at"`
	Name     string `json:"name"`
}

// cutTables takes the long tables out of a message. It cuts from a function's first
// table to its last, since the variants of a study mostly differ outside that stretch.
func (b *batch) cutTables(ctx context.Context, m *jobMessage) (err error) {
	number := -1
	m.Spec.Pipeline, err = m.Spec.Pipeline.MapFunctions(func(f *solver.Function) (*solver.Function, error) {
		number++
		code, err := f.Source()
		tables := tabletext.Find(code.Text)
		if len(tables) == 0 {
			return f, err
		}
		from, to := tables[0].Start, tables[len(tables)-1].End
		if to-from < longTables {
			return f, nil
		}
		name, err := b.uploadTables(ctx, code.Text[from:to])
		m.Cuttings = append(m.Cuttings, cutting{number, from, name})
		code.Text = code.Text[:from] + code.Text[to:]
		return withCode(f, code), err
	})
	return err
}

func (b *batch) uploadTables(ctx context.Context, text string) (string, error) {
	if earlier, ok := b.uploadedTables[text]; ok && time.Since(earlier.at) < time.Hour {
		return earlier.name, nil
	}
	name, err := b.streams.put(ctx, []byte(text))
	if err != nil {
		return "", err
	}
	const mostKept = 4
	if len(b.uploadedTables) == mostKept {
		clear(b.uploadedTables)
	}
	b.uploadedTables[text] = upload{name, time.Now()}
	return name, nil
}

// restoreTables undoes cutTables.
func (s *server) restoreTables(m *jobMessage) (err error) {
	number, rest := -1, m.Cuttings
	m.Spec.Pipeline, err = m.Spec.Pipeline.MapFunctions(func(f *solver.Function) (*solver.Function, error) {
		if number++; len(rest) == 0 || rest[0].Function != number {
			return f, nil
		}
		cut := rest[0]
		rest = rest[1:]
		code, _ := f.Source() // It was read from JSON.
		if cut.At < 0 || cut.At > len(code.Text) {
			return nil, fmt.Errorf("the tables of %s lie outside its text", f.Name)
		}
		tables, err := s.tables(cut.Name)
		code.Text = strings.Join([]string{code.Text[:cut.At], tables, code.Text[cut.At:]}, "")
		return withCode(f, code), err
	})
	if err == nil && len(rest) > 0 {
		err = fmt.Errorf("it has tables for function %d, which it lacks", rest[0].Function)
	}
	return err
}

func (s *server) tables(name string) (string, error) {
	if text, ok := s.texts[name]; ok {
		return text, nil
	}
	data, err := s.fetch(name)
	if err != nil {
		return "", err
	}
	s.texts[name] = string(data)
	return s.texts[name], nil
}

func withCode(f *solver.Function, code solver.Code) *solver.Function {
	return &solver.Function{Name: f.Name, Source: func() (solver.Code, error) { return code, nil }}
}
