package tspio

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"luciola/solver/tspio/internal/numeral"
)

// A numbers reads the numbers of one file, and words what is wrong with them.
type numbers struct {
	*source
	numeral.Reader
}

func (s *source) numbersOf(cells iter.Seq[string]) *numbers {
	return &numbers{s, numeral.Reader{All: cells, Mark: s.Decimal}}
}

// explain words the error of a cell, which may be nil.
func (n *numbers) explain(cell string, err error) error {
	if errors.Is(err, numeral.ErrTwoMarks) {
		return fmt.Errorf("%s %w; give %s", quote(cell), err, n.settings("decimal", ".", ","))
	} else if err != nil {
		return fmt.Errorf("%s %w", quote(cell), err)
	}
	return nil
}

func (n *numbers) value(place int, cell string) float64 {
	x, err := n.Parse(cell)
	n.check(place, n.explain(cell, err))
	return x
}

// bigM is how textbooks write a distance too large to be chosen.
const bigM = "M"

// distance is like value, but reads infinity, and refuses what is negative.
func (n *numbers) distance(place int, cell string) float64 {
	if numeral.IsInfinite(cell) || cell == bigM {
		return math.Inf(1)
	}
	d := n.value(place, cell)
	if d < 0 {
		n.failf(place, "the distance %s is negative; write inf where there is no road", quote(cell))
	}
	return d
}
