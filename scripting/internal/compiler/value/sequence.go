package value

// IsSequence reports whether At works on the value.
func (v Value) IsSequence() bool { return v.IsArray() || v.Kind == Tour || v.Kind == Range }

// At returns an element of a List, a Tuple, a Tour or a Range, for an index within it.
func (v Value) At(i int) Value {
	switch v.Kind {
	case Tour:
		return OfInt(v.Tour().At(i))
	case Range:
		return OfInt(v.Span().Start + i*v.Span().Step)
	}
	return v.Array().At(i)
}

// Next returns the element of a sequence or a table at a position, and the position of the one after it.
func (v Value) Next(position int) (_ Value, after int, more bool) {
	if v.IsTable() {
		table := v.Table()
		for position = max(position, table.first); position < table.Keys.Len(); position++ {
			if !table.IsDead(position) {
				return table.Keys.At(position), position + 1, true
			}
		}
	} else if n, _ := v.Len(); position < n {
		return v.At(position), position + 1, true
	}
	return Value{}, 0, false
}

// Elements yields the elements of a sequence, or the keys of a table.
func (v Value) Elements(yield func(Value) bool) {
	element, position, more := v.Next(0)
	for more && yield(element) {
		element, position, more = v.Next(position)
	}
}

// Position returns the place that an index stands for in a sequence, if it is within it.
func (v Value) Position(index Value) (_ int, ok bool) {
	n, _ := v.Len()
	i := index.Int()
	if i < 0 {
		i += n
	}
	return i, index.Kind == Int && uint(i) < uint(n) && Small(index.Int())
}

// A Stretch is the elements of a slice: Count of them, from Start on and Step apart.
type Stretch struct{ Start, Count, Step int }

// Stretch works out the three bounds of a slice, which may each be None.
func (v Value) Stretch(bounds []Value) (s Stretch, ok bool) {
	for _, bound := range bounds {
		if bound.Kind != None && (bound.Kind != Int || !Small(bound.Int())) {
			return s, false
		}
	}
	s.Step = 1
	if bounds[2].Kind == Int {
		s.Step = bounds[2].Int()
	}
	if s.Step == 0 {
		return s, false
	}
	// A backward slice runs from the last element to just before the first.
	n, _ := v.Len()
	first, last, sign := 0, n, 1
	if s.Step < 0 {
		first, last, sign = n-1, -1, -1
	}
	clamp := func(bound Value, omitted int) int {
		if bound.Kind == None {
			return omitted
		}
		i := bound.Int()
		if i < 0 {
			i += n
		}
		return min(max(i, min(first, last)), max(first, last))
	}
	s.Start = clamp(bounds[0], first)
	s.Count = max(0, (clamp(bounds[1], last)-s.Start+s.Step-sign)/s.Step)
	return s, true
}
