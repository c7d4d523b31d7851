package tspio

import (
	"fmt"
	"slices"

	"luciola/solver/tsp"
)

// A cityList gathers the cities of a file, with the place where each was found.
type cityList struct {
	places []int
	points []tsp.Point
	ids    []int64
	names  []string
}

func (c *cityList) add(s *source, place int, p tsp.Point) error {
	if len(c.points) == tsp.MaxCities {
		return s.errorf(place, "the file is over the limit of %d cities", tsp.MaxCities)
	}
	c.places, c.points = append(c.places, place), append(c.points, p)
	return nil
}

// build applies the metric here, where a fault can still be traced to its line.
func (c *cityList) build(s *source, rule tsp.Rule) (*tsp.Instance, error) {
	in, err := tsp.FromPoints(c.points, rule)
	if err == nil && s.Metric != "" {
		in, err = in.WithMetric(s.Metric)
	}
	if err != nil {
		return nil, s.blame(err, c.places)
	}
	return c.label(s, in)
}

func (c *cityList) label(s *source, in *tsp.Instance) (*tsp.Instance, error) {
	var err error
	if c.ids != nil {
		in, err = in.WithIDs(c.ids)
	}
	if err == nil && c.names != nil {
		in, err = in.WithNames(c.names)
	}
	if err != nil {
		return nil, s.blame(err, c.places)
	}
	return in, nil
}

func squareOf(n int) [][]float64 { return slices.Collect(slices.Chunk(make([]float64, n*n), n)) }

func negative(cell string) error {
	return fmt.Errorf("the distance %s is negative; write inf where there is no road", quote(cell))
}

// setLabels takes the cells of a column of ids and of one of names, either of
// which may be nil. Each serves as the other if that is what it holds.
func (c *cityList) setLabels(s *source, ids, names []string) {
	for k, name := range names {
		if name == "null" {
			names[k] = ""
		}
	}
	if !slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		names = nil
	}
	if numbers := asIDs(names); numbers != nil && repeated(numbers) < 0 && ids == nil {
		c.ids = numbers
		return
	}
	c.ids, c.names = asIDs(ids), names
	if k := repeated(c.ids); k >= 0 {
		s.warnf(c.places[k], "the id %d is already that of an earlier city, so cities are numbered in file order", c.ids[k])
		c.ids = nil
	} else if c.ids == nil && names == nil {
		c.names = ids
	}
}

// asIDs returns nil unless all cells are whole numbers. One that would not be
// written back the same, such as 007, is a name.
func asIDs(cells []string) []int64 {
	var ids []int64
	for _, cell := range cells {
		id, ok := wholeNumber(cell)
		if !ok || cell[0] == '+' || cell[0] == '0' && digits(cell) > 1 {
			return nil
		}
		ids = append(ids, id)
	}
	return ids
}

// repeated returns the index of the first id that equals an earlier one, or -1.
func repeated(ids []int64) int {
	sorted := slices.Clone(ids)
	slices.Sort(sorted)
	if len(slices.Compact(sorted)) == len(ids) {
		return -1
	}
	seen := map[int64]bool{}
	k := 0
	for ; !seen[ids[k]]; k++ {
		seen[ids[k]] = true
	}
	return k
}
