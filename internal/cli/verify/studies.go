package verify

import (
	"slices"
	"strings"
	"unicode"

	"luciola/internal/notebook/ipynb"
	"luciola/internal/notebook/outputs"
	"luciola/scripting/display"
)

// What the runs of a study print cannot be compared. They print in any order, and those that came from
// a store or a cluster printed nothing. So this file finds their lines, and leaves only those out.

// blot stands for a byte of text that a run of a study printed.
const blot = "\x00"

// A shadow collects a cell's text a second time, with that of studies blotted out. Its text is as long as
// the true one, so a flood is cut off at the same place.
type shadow struct {
	*outputs.Collector
	cell    ipynb.Cell
	inStudy func() bool
}

func newShadow(inStudy func() bool) *shadow {
	s := &shadow{inStudy: inStudy}
	s.Collector = outputs.NewCollector(s.cell.Append)
	return s
}

func (s *shadow) Stdout(text string) { s.Collector.Stdout(s.blotted(text)) }

func (s *shadow) Show(bundle display.Bundle) {
	s.Collector.Show(display.Bundle{Text: s.blotted(bundle.Text)})
}

func (s *shadow) blotted(text string) string {
	if !s.inStudy() {
		return text
	}
	var blotted strings.Builder
	for _, r := range strings.Split(text, "") {
		if strings.TrimSpace(r) != "" {
			r = strings.Repeat(blot, len(r))
		}
		blotted.WriteString(r)
	}
	return blotted.String()
}

// split ends the shadow. It returns the lines of the true text that no study printed, and how many
// of them stand before each stretch that one did.
func (s *shadow) split(text []string) (own []string, gaps []int) {
	for _, output := range s.Finish(outputs.Ending{}) {
		s.cell.Append(output)
	}
	blotted := textOf(s.cell.Outputs)
	isOwn := func(r rune) bool { return string(r) != blot && !unicode.IsSpace(r) }
	for i, line := range text {
		if i >= len(blotted) || strings.ContainsFunc(blotted[i], isOwn) {
			own = append(own, line)
		} else {
			gaps = append(gaps, len(own))
		}
	}
	return own, slices.Compact(gaps)
}

// withoutStudies drops saved lines at each gap of a fresh execution, until its own lines go on.
func withoutStudies(saved []string, fresh, skewed *execution) []string {
	own, other := fresh.own, skewed.own
	if len(other) != len(own) {
		other = own
	}
	var kept []string
	for i, gap := range fresh.gaps {
		before := min(gap-len(kept), len(saved))
		kept, saved = append(kept, saved[:before]...), saved[before:]
		end, isLast := len(own), i == len(fresh.gaps)-1
		if !isLast {
			end = fresh.gaps[i+1]
		}
		// The earliest match leaves most room for later gaps. After the last gap, no line may be left over.
		skip, most := 0, 0
		for at := 0; at+len(own)-gap <= len(saved); at++ {
			if n := likeness(saved[at:], own[gap:end], other[gap:end]); n > most || n == most && isLast {
				skip, most = at, n
			}
		}
		saved = saved[skip:]
	}
	return append(kept, saved...)
}

// likeness counts the first lines that agree, twice. It adds 1 if the next one at least begins alike,
// so that a report shows the line that has changed.
func likeness(saved, fresh, skewed []string) int {
	for i, line := range fresh {
		if agree(saved[i], line, skewed[i]) {
			continue
		}
		if saved[i][0] == line[0] {
			return 2*i + 1
		}
		return 2 * i
	}
	return 2 * len(fresh)
}
