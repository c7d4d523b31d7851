package verify

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"luciola/internal/notebook/gonbcell"
)

// A mismatch is a saved line and the fresh one in its place. Either may be missing.
type mismatch struct{ saved, fresh string }

func (m mismatch) String() string {
	if change := gonbcell.FetchChange(m.saved, m.fresh); change != "" {
		return change
	}
	// A long line is shown from a little before the difference.
	const context = 60
	same := 0
	for same < min(len(m.saved), len(m.fresh)) && m.saved[same] == m.fresh[same] {
		same++
	}
	if same > 2*context {
		from := func(line string) string { return "…" + strings.ToValidUTF8(line[same-context:], "") }
		m = mismatch{from(m.saved), from(m.fresh)}
	}
	return fmt.Sprintf("it showed %s, and now shows %s", quote(m.saved), quote(m.fresh))
}

func quote(text string) string {
	if text == "" {
		return "nothing"
	}
	return fmt.Sprintf("%.160q", strings.TrimSpace(text))
}

// mismatches compares saved lines with fresh ones, but not where fresh and
// skewed differ: those come from the same results with different timings.
func mismatches(saved, fresh, skewed []string) []mismatch {
	var found []mismatch
	if len(fresh) != len(skewed) {
		// The timings decide how many lines there are.
		if sameEnds(saved, fresh, skewed, sameLine) {
			return nil
		}
		skewed = fresh
	}
	for i := range max(len(saved), len(fresh)) {
		if m := (mismatch{at(saved, i), at(fresh, i)}); !agree(m.saved, m.fresh, at(skewed, i)) {
			found = append(found, m)
		}
	}
	return found
}

func at(lines []string, i int) string {
	if i < len(lines) {
		return lines[i]
	}
	return ""
}

// common returns the mismatches of a that b has too.
func common(a, b []mismatch) []mismatch {
	inB := setOf(b)
	return slices.DeleteFunc(a, func(m mismatch) bool { return !inB[m] })
}

// agree is mismatches for the words of one line.
func agree(saved, fresh, skewed string) bool {
	if sameLine(saved, fresh) {
		return true
	}
	if saved == "" || sameLine(fresh, skewed) {
		return false
	}
	was, now, other := withoutUnits(words(saved)), withoutUnits(words(fresh)), withoutUnits(words(skewed))
	if len(now) != len(other) || len(was) != len(now) {
		return sameEnds(was, now, other, sameWord) && hasShared(was, now, other)
	}
	for i := range now {
		if sameWord(now[i], other[i]) && !sameWord(was[i], now[i]) {
			return false
		}
	}
	return true
}

// sameEnds reports whether saved has the beginning and the end that fresh and skewed share.
func sameEnds(saved, fresh, skewed []string, same func(a, b string) bool) bool {
	shared, head, tail := min(len(fresh), len(skewed)), 0, 0
	for head < shared && same(fresh[head], skewed[head]) {
		head++
	}
	for head+tail < shared && same(fresh[len(fresh)-1-tail], skewed[len(skewed)-1-tail]) {
		tail++
	}
	return len(saved) >= head+tail && slices.EqualFunc(saved[:head], fresh[:head], same) &&
		slices.EqualFunc(saved[len(saved)-tail:], fresh[len(fresh)-tail:], same)
}

// hasShared reports whether saved has each word that both fresh and skewed have, such as one between two timings.
func hasShared(saved, fresh, skewed []string) bool {
	inSaved, inSkewed := setOf(saved), setOf(skewed)
	for _, word := range fresh {
		isSame := func(other string) bool { return sameWord(word, other) }
		if inSkewed[word] && !inSaved[word] && !slices.ContainsFunc(saved, isSame) {
			return false
		}
	}
	return true
}

func setOf[T comparable](items []T) map[T]bool {
	set := map[T]bool{}
	for _, item := range items {
		set[item] = true
	}
	return set
}

func words(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;=|()[]{}", r) })
}

func withoutUnits(words []string) []string {
	return slices.DeleteFunc(words, func(word string) bool {
		return slices.Contains([]string{"ns", "µs", "ms", "s", "min", "h"}, word)
	})
}

// sameLine overlooks spacing, which in a table follows from the widest timing.
func sameLine(a, b string) bool {
	return a == b || (a == "") == (b == "") && slices.EqualFunc(words(a), words(b), sameWord)
}

// sameWord overlooks the last digits of a number in full precision, in which
// the statistics of two architectures may differ.
func sameWord(a, b string) bool {
	const fullPrecision, tolerance = 14, 1e-11
	if a == b || min(len(a), len(b)) < fullPrecision || !strings.Contains(a, ".") {
		return a == b
	}
	x, notX := strconv.ParseFloat(a, 64)
	y, notY := strconv.ParseFloat(b, 64)
	return notX == nil && notY == nil && math.Abs(x-y) <= tolerance*math.Abs(x)
}
