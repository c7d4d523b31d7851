// Package effects works out what a compiled function may do to values other than
// its own: whether it keeps the tours that it is lent, and whether its calls for
// different individuals can overlap. Every doubt counts against the function.
package effects

import (
	"slices"

	"luciola/scripting/internal/compiler/code"
)

// A joiner is what an analysis knows of a slot. Its zero value is the least that can be known.
type joiner[T comparable] interface {
	comparable
	join(other T) T
}

// flow follows every path through a unit, until what is known no longer changes.
// For each instruction, step changes what is known before it into what is known after it.
func flow[T joiner[T]](u *code.Unit, entry []T, step func(in *code.Instr, slots []T)) {
	before := make([][]T, len(u.Code))
	before[0] = entry
	// The earliest instruction that is pending goes first, so that paths which meet are followed on only once.
	pending, earliest := make([]bool, len(u.Code)), 0
	pending[0] = true
	reach := func(pc int, slots []T) {
		changed := before[pc] == nil
		if changed {
			before[pc] = slices.Clone(slots)
		}
		for i, known := range before[pc] {
			before[pc][i] = known.join(slots[i])
			changed = changed || before[pc][i] != known
		}
		if changed {
			pending[pc], earliest = true, min(earliest, pc)
		}
	}
	slots := make([]T, len(entry))
	for earliest < len(pending) {
		pc := earliest
		if earliest++; !pending[pc] {
			continue
		}
		pending[pc] = false
		in := &u.Code[pc]
		copy(slots, before[pc])
		if in.Jumps() {
			reach(in.Target, slots)
		}
		step(in, slots)
		if in.Continues() {
			reach(pc+1, slots)
		}
	}
}
