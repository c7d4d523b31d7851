package solver

import (
	"maps"
	"slices"

	"luciola/solver/internal/engine"
)

// A Memory is what a user's functions keep from one call to the next. Each
// individual has one, and so has the run. Every run begins with empty ones.
type Memory struct {
	Numbers map[string]float64
	Lists   map[string][]float64
	// Tours holds tours from Tour.Copy, Context.NewTour or the swarm.
	Tours map[string]*Tour
	// Values holds values of your own types.
	Values map[string]Cloner
}

// A Cloner can be kept in a Memory. When selection copies an individual, the copy gets clones.
type Cloner interface {
	// Clone returns a copy that shares nothing changeable with the original.
	Clone() Cloner
}

func newMemory() *Memory {
	return &Memory{
		Numbers: map[string]float64{},
		Lists:   map[string][]float64{},
		Tours:   map[string]*Tour{},
		Values:  map[string]Cloner{},
	}
}

// ownMemory is an individual's Memory, as the engine passes it on.
type ownMemory struct{ *Memory }

// Duplicate implements engine.Memory.
func (m ownMemory) Duplicate() engine.Memory {
	duplicate := newMemory()
	maps.Copy(duplicate.Numbers, m.Numbers)
	for name, list := range m.Lists {
		duplicate.Lists[name] = slices.Clone(list)
	}
	for name, tour := range m.Tours {
		if tour != nil {
			duplicate.Tours[name] = tour.Copy()
		}
	}
	for name, value := range m.Values {
		if value != nil {
			duplicate.Values[name] = value.Clone()
		}
	}
	return ownMemory{duplicate}
}
