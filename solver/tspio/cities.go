package tspio

import (
	"errors"
	"slices"

	"luciola/solver/tsp"
	"luciola/solver/tspio/internal/numeral"
)

// A cityList gathers the cities of a file, with the place where each was found.
type cityList struct {
	*source
	places []int
	points []tsp.Point
	// ids and names are the cells of two columns, either of which may be nil.
	ids, names []string
}

// newCityList makes room for some cities at once: growing the lists would take a fifth of the time.
func (s *source) newCityList(size int) *cityList {
	ids, names := make([]string, 0, size), make([]string, 0, size)
	return &cityList{s, make([]int, 0, size), make([]tsp.Point, 0, size), ids, names}
}

func (c *cityList) add(place int, p tsp.Point, id, name string) {
	c.places, c.points = append(c.places, place), append(c.points, p)
	c.ids, c.names = append(c.ids, id), append(c.names, name)
}

// must points an error of package tsp at the place of the city that it concerns.
func (c *cityList) must(in *tsp.Instance, err error) *tsp.Instance {
	if fault, ok := errors.AsType[*tsp.CityError](err); ok && fault.City < len(c.places) {
		c.check(c.places[fault.City], fault.Cause)
	}
	c.check(whole, err)
	return in
}

// build applies the metric here, where a fault can still be traced to its line.
func (c *cityList) build(rule tsp.Rule) *tsp.Instance {
	in := c.must(tsp.FromPoints(c.points, rule))
	if c.Metric != "" {
		in = c.must(in.WithMetric(c.Metric))
	}
	return c.label(in)
}

// label gives an instance the ids and the names. Each serves as the other if that is what it holds.
func (c *cityList) label(in *tsp.Instance) *tsp.Instance {
	for k, name := range c.names {
		if name == "null" {
			c.names[k] = ""
		}
	}
	hasIDs, hasNames := len(withoutEmptyEnd(c.ids)) > 0, len(withoutEmptyEnd(c.names)) > 0
	if !hasIDs {
		c.ids = c.names
	}
	numbered, err := in.WithIDs(asIDs(c.ids))
	switch twice, isRepeated := errors.AsType[*tsp.CityError](err); {
	case err == nil:
		in, hasNames = numbered, hasNames && hasIDs
	case hasIDs && isRepeated:
		c.warnf(c.places[twice.City], "%v, so cities are numbered in file order", twice.Cause)
	case hasIDs && !hasNames:
		c.names, hasNames = c.ids, true
	}
	if hasNames {
		in = c.must(in.WithNames(c.names))
	}
	return in
}

// asIDs returns nil unless all cells are whole numbers. One that would not be
// written back the same, such as 007, is a name.
func asIDs(cells []string) []int64 {
	var ids []int64
	for _, cell := range cells {
		id, ok := numeral.Whole(cell)
		if !ok || cell[0] == '+' || cell[0] == '0' && numeral.Digits(cell) > 1 {
			return nil
		}
		ids = append(slices.Grow(ids, len(cells)-len(ids)), id)
	}
	return ids
}
