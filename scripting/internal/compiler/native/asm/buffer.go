package asm

import "slices"

// A Label is a place in the code.
type Label int32

// A Program is finished code. It runs at any address, if it has no more than MaxSize bytes.
type Program struct {
	Text []byte
	// Offsets has, at each Label, where that is in the Text.
	Offsets []int32
}

// MaxSize is as far as a jump reaches on every processor.
const MaxSize = 1 << 27

// A Jump is four bytes of a Program that are yet to be given the distance to a label.
type Jump struct {
	At int32
	To Label
}

// A Buffer is the part of an Assembler that all processors share.
// It collects bytes in two sections: the usual path, and after it what is seldom needed.
type Buffer struct {
	sections [2][]byte
	jumps    [2][]Jump
	section  int
	labels   []place
}

type place struct {
	section int
	offset  int32
}

func (b *Buffer) length() int32 { return int32(len(b.sections[b.section])) }

// NewLabel implements Assembler.
func (b *Buffer) NewLabel() Label {
	b.labels = append(b.labels, place{})
	return Label(len(b.labels) - 1)
}

// Place implements Assembler.
func (b *Buffer) Place(l Label) { b.labels[l] = place{b.section, b.length()} }

// Aside implements Assembler.
func (b *Buffer) Aside(write func()) {
	outer := b.section
	b.section = 1
	write()
	b.section = outer
}

// Emit adds bytes.
func (b *Buffer) Emit(bytes ...byte) { b.sections[b.section] = append(b.sections[b.section], bytes...) }

// Emit32 adds four bytes, the lowest first.
func (b *Buffer) Emit32(n uint32) { b.Emit(byte(n), byte(n>>8), byte(n>>16), byte(n>>24)) }

// EmitJump is Emit32 for the bytes of a Jump.
func (b *Buffer) EmitJump(n uint32, to Label) {
	b.jumps[b.section] = append(b.jumps[b.section], Jump{b.length(), to})
	b.Emit32(n)
}

// Join returns the two sections as one, and their jumps in order.
func (b *Buffer) Join() (Program, []Jump) {
	starts := [2]int32{0, int32(len(b.sections[0]))}
	p := Program{Text: slices.Concat(b.sections[:]...), Offsets: make([]int32, len(b.labels))}
	for l, at := range b.labels {
		p.Offsets[l] = starts[at.section] + at.offset
	}
	jumps := slices.Concat(b.jumps[:]...)
	for i := len(b.jumps[0]); i < len(jumps); i++ {
		jumps[i].At += starts[1]
	}
	return p, jumps
}
