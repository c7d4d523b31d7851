package native

import (
	"luciola/internal/base/rng"
	"luciola/scripting/internal/builtin"
	"luciola/scripting/internal/compiler/native/asm"
	"luciola/scripting/internal/compiler/value"
)

// The code here repeats the usual cases of the solver's quickest methods.

// dist is solver.Context.Dist.
func (g *generator) dist() {
	from, to, result := g.load(g.in.Args[0]), g.load(g.in.Args[1]), g.temp(floats)
	rare := g.exit()
	g.Move(scratch, asm.At(envReg, envTabulated))
	g.JumpIf(outside(from, scratch), rare)
	g.JumpIf(outside(to, scratch), rare)
	g.Do(asm.Mul, scratch, scratch, from)
	g.Do(asm.Add, scratch, scratch, to)
	g.Move(result, g.elementOf(asm.At(envReg, envDistances), scratch, asm.Word))
	g.lookups++
	g.define(g.in.Dst, of(value.Float), result)
}

// randomBits is rng.Stream.Uint64. It returns scratch, with the bits.
func (g *generator) randomBits() asm.Reg {
	bits, state := scratch, asm.At(otherScratch, 0)
	g.Move(otherScratch, asm.At(envReg, envRandom))
	g.Do(asm.Add, bits, asm.Bits(rng.Increment), state)
	g.Move(state, bits)
	mix := func(shift asm.Const) {
		shifted := otherScratch
		g.Do(asm.ShiftRightUnsigned, shifted, bits, shift)
		g.Do(asm.Xor, bits, bits, shifted)
	}
	mix(30)
	g.Do(asm.Mul, bits, bits, asm.Bits(rng.FirstFactor))
	mix(27)
	g.Do(asm.Mul, bits, bits, asm.Bits(rng.SecondFactor))
	mix(31)
	return bits
}

// randomFloat is rng.Stream.Float.
func (g *generator) randomFloat() {
	result, bits := g.temp(floats), g.randomBits()
	g.Do(asm.ShiftRightUnsigned, bits, bits, asm.Const(11))
	g.FloatFromInt(result, bits)
	g.DoFloat(asm.MulFloat, result, result, asm.Float(0x1p-53))
	g.define(g.in.Dst, of(value.Float), result)
}

// randomInt is solver.Rand.Intn.
func (g *generator) randomInt() {
	bound, result := g.load(g.in.Args[0]), g.temp(general)
	g.stopIf(asm.Compare(bound, asm.Less, asm.Const(1)))
	g.Do(asm.MulHigh, result, g.randomBits(), bound)
	g.define(g.in.Dst, of(value.Int), result)
}

// locate is solver.Tour.Index, Next or Previous.
func (g *generator) locate(intrinsic builtin.Intrinsic) {
	tour, city, result := g.load(g.in.A), g.load(g.in.Args[0]), g.temp(general)
	rare, size, index := g.exit(), asm.At(tour, tourCities+sliceLen), scratch
	g.JumpIf(isZero(asm.Field(tour, tourIndexed, boolSize)), rare)
	g.JumpIf(outside(city, size), rare)
	g.Move(index, asm.At(tour, tourIndex))
	copies := g.elementOf(asm.At(index, indexCopies), city, int32Size)
	g.JumpIf(asm.Compare(copies, asm.NotEqual, asm.Const(1)), rare)
	g.Move(result, g.elementOf(asm.At(index, indexPosition), city, int32Size))
	there := g.elementOf(asm.At(tour, tourCities), result, int32Size)
	g.JumpIf(asm.Compare(there, asm.NotEqual, city), rare)
	switch intrinsic {
	case builtin.TourNext:
		g.cityAfter(result, there.Base, size)
	case builtin.TourPrevious:
		g.cityBefore(result, there.Base, size)
	}
	g.define(g.in.Dst, of(value.Int), result)
}

// cityAfter turns a position into the city after it.
func (g *generator) cityAfter(position, cities asm.Reg, size asm.Mem) {
	g.Do(asm.Add, position, position, asm.Const(1))
	g.Select(position, asm.Compare(position, asm.Equal, size), asm.Const(0), position)
	g.Move(position, asm.Element(cities, position, int32Size))
}

// cityBefore turns a position into the city before it.
func (g *generator) cityBefore(position, cities asm.Reg, size asm.Mem) {
	g.Select(position, isZero(position), size, position)
	g.Move(position, asm.Element(cities, position, int32Size).Plus(-int32Size))
}

// reverseDelta is solver.Tour.ReverseDelta, on a symmetric problem with a table of costs.
func (g *generator) reverseDelta() {
	tour := g.load(g.in.A)
	before, after := g.copyOf(g.in.Args[0]), g.copyOf(g.in.Args[1])
	first, last, result := g.temp(general), g.temp(general), g.temp(floats)
	rare, size := g.exit(), asm.At(tour, tourCities+sliceLen)

	// Put the two positions in order. A negative one is then the greater.
	g.Move(scratch, before)
	swapped := asm.Compare(scratch, asm.UnsignedGreater, after)
	g.Select(before, swapped, after, before)
	g.Select(after, swapped, scratch, after)
	g.JumpIf(outside(after, size), rare)
	g.Address(scratch, asm.At(after, 1))
	g.Do(asm.Sub, scratch, scratch, before)
	g.JumpIf(asm.Compare(scratch, asm.Equal, size), rare)
	problem := otherScratch
	g.Move(problem, asm.At(tour, tourProblem))
	g.JumpIf(isZero(asm.Field(problem, problemSymmetric, boolSize)), rare)
	g.JumpIf(isZero(asm.At(problem, problemCosts+sliceLen)), rare)

	cities := scratch
	g.Move(cities, asm.At(tour, tourCities))
	g.Move(first, asm.Element(cities, before, int32Size))
	g.Move(last, asm.Element(cities, after, int32Size))
	g.cityBefore(before, cities, size)
	g.cityAfter(after, cities, size)

	costs := scratch
	g.Move(costs, asm.At(problem, problemCosts))
	for _, city := range []asm.Reg{before, after} {
		g.Do(asm.Mul, city, city, size)
		g.Address(city, asm.Element(costs, city, asm.Word)) // its row of the table
	}

	delta := scratch
	g.Do(asm.Add, delta, asm.Element(before, last, asm.Word), asm.Element(after, first, asm.Word))
	g.Do(asm.Sub, delta, delta, asm.Element(before, first, asm.Word))
	g.Do(asm.Sub, delta, delta, asm.Element(after, last, asm.Word))
	g.FloatFromInt(result, delta)
	g.DoFloat(asm.DivFloat, result, result, asm.At(problem, problemScale))
	g.AddTo(asm.At(envReg, envEvaluations), 1)
	g.define(g.in.Dst, of(value.Float), result)
}
