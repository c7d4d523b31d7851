package problem

import "luciola/solver/tsp"

// A Source makes instances of some of another's cities. It is safe for concurrent use.
type Source struct {
	instance *tsp.Instance
	// points are such that the instance's rule gives its distances from them. They are nil for a matrix.
	points []tsp.Point
}

// NewSource copies an instance's coordinates.
func NewSource(instance *tsp.Instance) *Source {
	s := &Source{instance: instance}
	if instance.Rule() == tsp.Explicit {
		return s
	}
	s.points = instance.Points()
	if instance.Rule() == tsp.GreatCircle {
		for city := range s.points {
			lon, lat := instance.LonLat(city)
			s.points[city] = tsp.Point{lat, lon}
		}
	}
	return s
}

// Subset returns the instance of some cities. It numbers them in the given order, and so do path and fixed.
func (s *Source) Subset(cities []int32, path tsp.Path, fixed [][2]int) (*tsp.Instance, error) {
	instance, err := s.unconstrained(cities)
	if err != nil {
		return nil, err
	}
	if instance, err = instance.WithName(s.instance.Name()).WithPath(path); err != nil {
		return nil, err
	}
	return instance.WithFixedEdges(fixed)
}

func (s *Source) unconstrained(cities []int32) (*tsp.Instance, error) {
	if s.points != nil {
		points := make([]tsp.Point, len(cities))
		for k, city := range cities {
			points[k] = s.points[city]
		}
		return tsp.FromPoints(points, s.instance.Rule())
	}
	rows := make([][]float64, len(cities))
	for i, from := range cities {
		rows[i] = make([]float64, len(cities))
		for j, to := range cities {
			rows[i][j] = s.instance.Dist(int(from), int(to))
		}
	}
	return tsp.FromMatrix(rows)
}
