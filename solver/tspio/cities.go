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
