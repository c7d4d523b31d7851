package tsp

import "math/big"

// An exactSum is a sum without rounding error, held as floats that do not
// overlap (Shewchuk 1997, "Grow-Expansion" with zeros left out).
type exactSum []float64

func (s *exactSum) add(x float64) {
	parts := (*s)[:0]
	for _, part := range *s {
		sum := x + part
		virtual := sum - x
		if lost := (x - (sum - virtual)) + (part - virtual); lost != 0 {
			parts = append(parts, lost)
		}
		x = sum
	}
	parts = append(parts, x)
	*s = parts
}

// value rounds the sum to the nearest float.
func (s *exactSum) value() float64 {
	const bitsOfAnySum = 2200
	total := new(big.Float).SetPrec(bitsOfAnySum)
	for _, part := range *s {
		total.Add(total, big.NewFloat(part))
	}
	value, _ := total.Float64()
	return value
}
