package main

import (
	"fmt"

	"luciola/internal/base/rng"
	"luciola/solver/optima"
	"luciola/solver/tsp"
	"luciola/solver/tspio"
)

// A problem is an instance with a best known length.
type problem struct {
	*tsp.Instance
	best int64
}

func load(path string) (problem, error) {
	instance, err := tspio.Load(path, tspio.Options{})
	if err != nil {
		return problem{}, err
	}
	entry, known := optima.Of(instance)
	if !known || !instance.Symmetric() || len(instance.FixedEdges()) > 0 {
		return problem{}, fmt.Errorf("%s is not a plain symmetric instance with a best known length", path)
	}
	return problem{instance, int64(entry.Length)}, nil
}

// encode writes the instance in TSPLIB's format, with the " : " that GA-EAX-restart needs.
func (p problem) encode(disguise bool, seed int) []byte {
	name, order := p.Name(), make([]int, p.N())
	for i := range order {
		order[i] = i
	}
	if disguise {
		random := rng.New(uint64(seed), 0)
		rng.Shuffle(&random, order)
		name = "unnamed"
	}
	out := fmt.Appendf(nil, "NAME : %s\nTYPE : TSP\nDIMENSION : %d\nEDGE_WEIGHT_TYPE : %s\n", name, p.N(), p.Rule())
	if p.Rule() == tsp.Explicit {
		out = append(out, "EDGE_WEIGHT_FORMAT : UPPER_ROW\nEDGE_WEIGHT_SECTION\n"...)
		for i, from := range order[:len(order)-1] {
			for _, to := range order[i+1:] {
				out = fmt.Appendf(out, " %.0f", p.Dist(from, to))
			}
			out = append(out, '\n')
		}
		return append(out, "EOF\n"...)
	}
	out = append(out, "NODE_COORD_SECTION\n"...)
	points := p.Points()
	for i, city := range order {
		out = fmt.Appendf(out, "%d %v %v\n", i+1, points[city][0], points[city][1])
	}
	return append(out, "EOF\n"...)
}
