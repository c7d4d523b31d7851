package native

import (
	"luciola/scripting/internal/compiler/code"
	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/value"
)

var storages = packable | code.Only(value.Mixed)

// length returns the number of elements. It uses the spare register if that has to be computed.
func (g *generator) length(owner asm.Reg, kind value.Kind, spare asm.Reg) asm.Operand {
	switch kind {
	case value.List, value.Tuple:
		return g.arrayLength(asm.At(owner, 0), spare)
	case value.Tour:
		return asm.At(owner, tourCities+sliceLen)
	case value.Range:
		return asm.At(owner, spanLen)
	}
	return asm.At(owner, tableLive)
}

func (g *generator) arrayLength(array asm.Mem, dst asm.Reg) asm.Reg {
	g.Do(asm.Add, dst, array.Plus(arrayWords+sliceLen), array.Plus(arrayItems+sliceLen))
	return dst
}

// elementOf returns the place of an element of a slice. It is good until otherScratch is next used.
func (g *generator) elementOf(slice asm.Mem, at asm.Reg, size uint8) asm.Mem {
	g.Move(otherScratch, slice)
	return asm.Element(otherScratch, at, size)
}

// sliceOf returns the slice that an array uses for elements of a kind.
func sliceOf(array asm.Mem, elem value.Kind) asm.Mem {
	if elem == value.Mixed {
		return array.Plus(arrayItems)
	}
	return array.Plus(arrayWords)
}

// byElem writes a form of the instruction for each way in which an array has been seen to keep its elements.
func (g *generator) byElem(array asm.Mem, supported code.Kinds, write func(elem value.Kind)) {
	g.choose(array.Plus(arrayElem), g.facts.Kinds(code.SeenElem), supported, write)
}

// position returns the place in a slice that the index B stands for, and stops if that is outside it.
// It may use scratch for that.
func (g *generator) position(slice asm.Mem) asm.Reg {
	at, length := g.load(g.in.B), slice.Plus(sliceLen)
	if g.facts.Noted(code.Negative) {
		g.Do(asm.Add, scratch, at, length)
		g.Select(scratch, asm.Compare(at, asm.Less, asm.Const(0)), scratch, at)
		at = scratch
	}
	g.stopIf(outside(at, length))
	return at
}

// element returns the place of an array's element. It uses both scratch registers.
func (g *generator) element(array asm.Mem, elem value.Kind, at asm.Reg) asm.Mem {
	if elem == value.Mixed {
		g.Do(asm.Mul, scratch, at, asm.Const(valueSize/asm.Word))
		at = scratch
	}
	return g.elementOf(sliceOf(array, elem), at, asm.Word)
}

// loadElement makes an array's element the instruction's result.
func (g *generator) loadElement(array asm.Mem, elem value.Kind, at asm.Reg) {
	if place := g.element(array, elem, at); elem == value.Mixed {
		g.loadValue(place)
	} else {
		g.loadWord(g.in.Dst, elem, place)
	}
}

// storeElement writes an operand into an array that keeps its kind or is Mixed.
func (g *generator) storeElement(array asm.Mem, elem value.Kind, at asm.Reg, src code.Operand) {
	if place := g.element(array, elem, at); elem == value.Mixed {
		g.storeScalar(place, src)
	} else {
		g.Move(place, g.load(src))
	}
}

// loadCity makes a tour's city the instruction's result.
func (g *generator) loadCity(tour, at asm.Reg) {
	g.loadWord(g.in.Dst, value.Int, g.elementOf(asm.At(tour, tourCities), at, int32Size))
}

// findEntry returns scratch, with the number of a key's entry plus 1, or with 0.
func (g *generator) findEntry(table, key asm.Reg) asm.Reg {
	direct, found := asm.At(table, tableDirect), scratch
	beyond, done, hashed := g.NewLabel(), g.NewLabel(), g.exit()
	g.JumpIf(outside(key, direct.Plus(sliceLen)), beyond)
	g.Move(found, g.elementOf(direct, key, int32Size))
	g.Aside(func() {
		// A table without Direct is empty or hashed.
		g.Place(beyond)
		g.Move(found, asm.Const(0))
		g.JumpIf(nonZero(direct.Plus(sliceLen)), done)
		g.JumpIf(isZero(asm.At(table, tableLive)), done)
		g.Jump(hashed)
	})
	g.Place(done)
	return found
}

// loadEntry makes the value of the entry that findEntry has found the instruction's result.
func (g *generator) loadEntry(dict, found asm.Reg) {
	values := asm.At(dict, tableValues)
	g.Do(asm.Sub, found, found, asm.Const(1))
	g.byElem(values, storages, func(elem value.Kind) { g.loadElement(values, elem, found) })
}

// withIndexed writes a form of the instruction for each kind of A, where B is an Int.
func (g *generator) withIndexed(supported code.Kinds, write func(kind value.Kind, owner asm.Reg)) {
	if g.facts.Noted(code.Hashed) {
		supported &^= code.Only(value.Dict)
	}
	g.withInt(code.SeenB, func() {
		g.byKind(code.SeenA, supported, func(kind value.Kind) { write(kind, g.load(g.in.A)) })
	})
}

func (g *generator) index() {
	g.withIndexed(arrays|kinds(value.Tour, value.Dict), func(kind value.Kind, owner asm.Reg) {
		switch array := asm.At(owner, 0); kind {
		case value.Tour:
			g.loadCity(owner, g.position(asm.At(owner, tourCities)))
		case value.Dict:
			found := g.findEntry(owner, g.load(g.in.B))
			g.stopIf(isZero(found))
			g.loadEntry(owner, found)
		default:
			g.byElem(array, storages, func(elem value.Kind) {
				g.loadElement(array, elem, g.position(sliceOf(array, elem)))
			})
		}
	})
}

func (g *generator) stopIfLocked(locks asm.Mem) {
	g.stopIf(nonZero(asm.Field(locks.Base, locks.Offset, int32Size)))
}

// withScalar writes a form of the instruction for each kind of a watched operand, and each way for an array to take it.
func (g *generator) withScalar(which int, array asm.Mem, write func(elem value.Kind)) {
	g.byKind(which, scalars, func(kind value.Kind) {
		// An array that takes another kind than it keeps does so only once, and is then Mixed.
		fitting := kinds(kind, value.Mixed)
		seen := g.facts.Kinds(code.SeenElem) & fitting
		if packable.Has(kind) && seen != code.Only(value.Mixed) {
			g.decide(array, kind)
			seen |= code.Only(kind)
		}
		g.choose(array.Plus(arrayElem), seen, fitting, write)
	})
}

// decide lets an array that has had no element keep words of a kind. That changes nothing that a script can see.
func (g *generator) decide(array asm.Mem, kind value.Kind) {
	undecided, done := g.NewLabel(), g.NewLabel()
	g.JumpIf(is(array.Plus(arrayElem), value.Undecided), undecided)
	g.Aside(func() {
		g.Place(undecided)
		g.Move(array.Plus(arrayElem), asm.Const(kind))
		g.Jump(done)
	})
	g.Place(done)
}

func (g *generator) setIndex() {
	in := g.in
	if in.Has(code.Unique) {
		g.leave()
		return
	}
	g.withIndexed(kinds(value.List, value.Tour, value.Dict), func(kind value.Kind, owner asm.Reg) {
		switch array := asm.At(owner, 0); kind {
		case value.Tour:
			g.withInt(code.SeenC, func() { g.setCity(owner) })
		case value.Dict:
			g.setEntry(owner)
		default:
			g.withScalar(code.SeenC, array, func(elem value.Kind) {
				g.stopIfLocked(array.Plus(arrayLocks))
				g.storeElement(array, elem, g.position(sliceOf(array, elem)), in.C)
			})
		}
	})
}

// setCity is the usual case of solver.Tour.Set.
func (g *generator) setCity(tour asm.Reg) {
	cities, city := asm.At(tour, tourCities), g.load(g.in.C)
	g.stopIf(nonZero(asm.Field(tour, tourReadOnly, boolSize)))
	g.stopIf(nonZero(asm.Field(tour, tourIndexed, boolSize)))
	g.stopIf(outside(city, cities.Plus(sliceLen)))
	g.Move(g.elementOf(cities, g.position(cities), int32Size), city)
	g.Move(asm.Field(tour, tourLoose, boolSize), asm.Const(1))
	g.Move(asm.Field(tour, tourUnmeasured, boolSize), asm.Const(1))
}

func (g *generator) setEntry(dict asm.Reg) {
	values := asm.At(dict, tableValues)
	g.withScalar(code.SeenC, values, func(elem value.Kind) {
		key := g.load(g.in.B)
		g.stopIfLocked(asm.At(dict, tableLocks))
		found := g.findEntry(dict, key)
		g.either(nonZero(found), func() {
			g.Do(asm.Sub, found, found, asm.Const(1))
			g.storeElement(values, elem, found, g.in.C)
		}, func() {
			g.stopIfFull(sliceOf(values, elem))
			g.addKey(dict, key)
			g.push(values, elem, g.in.C)
		})
	})
}

// addKey adds a key that a table lacks, or stops if that takes more than filling in what is there.
func (g *generator) addKey(table, key asm.Reg) {
	keys, direct := asm.At(table, tableKeys+arrayWords), asm.At(table, tableDirect)
	g.stopIf(outside(key, direct.Plus(sliceLen)))
	g.stopIf(nonZero(asm.At(table, tableDead+sliceLen)))
	g.stopIf(is(asm.At(table, tableKeys+arrayElem), value.Int).Not())
	count := g.stopIfFull(keys)
	g.Move(g.elementOf(keys, count, asm.Word), key)
	g.Do(asm.Add, count, count, asm.Const(1))
	g.Move(keys.Plus(sliceLen), count)
	g.Move(asm.At(table, tableLive), count)
	g.Move(g.elementOf(direct, key, int32Size), count)
}

// stopIfFull stops unless a slice has room for one more. It returns scratch, with the slice's length.
func (g *generator) stopIfFull(slice asm.Mem) asm.Reg {
	g.Move(scratch, slice.Plus(sliceLen))
	g.stopIf(outside(scratch, slice.Plus(sliceCap)))
	return scratch
}

// push adds an element to an array that has room.
func (g *generator) push(array asm.Mem, elem value.Kind, src code.Operand) {
	length := sliceOf(array, elem).Plus(sliceLen)
	g.Move(scratch, length)
	g.AddTo(length, 1)
	g.storeElement(array, elem, scratch, src)
}

// appendTo adds a watched operand to a list, and then writes the rest of the instruction.
func (g *generator) appendTo(list asm.Reg, which int, rest func()) {
	array := asm.At(list, 0)
	g.withScalar(which, array, func(elem value.Kind) {
		g.stopIfLocked(array.Plus(arrayLocks))
		g.stopIfFull(sliceOf(array, elem))
		g.push(array, elem, Watched(g.in)[which])
		rest()
	})
}

func (g *generator) unpack() {
	g.byKind(code.SeenA, arrays, func(value.Kind) {
		array := asm.At(g.load(g.in.A), 0)
		g.byElem(array, storages, func(elem value.Kind) {
			slice := sliceOf(array, elem)
			g.stopIf(asm.Compare(slice.Plus(sliceLen), asm.NotEqual, asm.Const(len(g.in.Outs))))
			g.Move(otherScratch, slice)
			for i, out := range g.in.Outs {
				g.unpin()
				if elem == value.Mixed {
					g.copyValue(out, asm.At(otherScratch, int32(i)*valueSize))
				} else {
					g.loadWord(out, elem, asm.At(otherScratch, int32(i)*asm.Word))
				}
			}
		})
	})
}
