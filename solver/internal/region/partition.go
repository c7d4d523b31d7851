package region

import (
	"cmp"
	"slices"

	"luciola/internal/base/rng"
	"luciola/solver/internal/engine"
	"luciola/solver/internal/problem"
)

// everywhere stands for the region of an open path's joining city, which is next to every city.
const everywhere = -1

// A Partition divides the cities into regions, whose borders lie elsewhere each time that it is drawn.
type Partition struct {
	run    *engine.Run
	source *problem.Source
	// regionOf has each city's region.
	regionOf []int32
	count    int
	// cities is scratch space for Draw, and tour for the latest Region.
	cities, tour []int32
}

// NewPartition returns a partition that is yet to be drawn.
func NewPartition(r *engine.Run) *Partition {
	p := &Partition{
		run: r, source: problem.NewSource(r.Problem.Instance),
		regionOf: make([]int32, r.Problem.N), cities: make([]int32, r.Problem.Instance.N()),
	}
	p.regionOf[r.Problem.N-1] = everywhere
	for city := range p.cities {
		p.cities[city] = int32(city)
	}
	return p
}

// Count returns the number of regions.
func (p *Partition) Count() int { return p.count }

// Draw makes regions of about so many cities each.
func (p *Partition) Draw(size int, random *rng.Stream) {
	cells := [][]int32{p.cities}
	for divided := true; divided && !p.run.Halted(); {
		seed, halves := random.Uint64(), make([][]int32, 2*len(cells))
		p.run.Parallel(len(cells), func(_, k int) {
			own := rng.New(seed, uint64(k))
			halves[2*k], halves[2*k+1] = divide(p.run.Problem, cells[k], size, &own)
		})
		halves = slices.DeleteFunc(halves, func(cell []int32) bool { return len(cell) == 0 })
		cells, divided = halves, len(halves) > len(cells)
	}
	p.count = len(cells)
	for region, cell := range cells {
		for _, city := range cell {
			p.regionOf[city] = int32(region)
		}
	}
}

// The numbers of cities that are sampled to find a cell's long axis, and the place to cut it.
const (
	poleSamples = 12
	cutSamples  = 256
)

// divide cuts a cell across its long axis, into parts that each hold a whole number of regions.
// The second part is empty if the cell is one region.
func divide(p *problem.Problem, cell []int32, size int, random *rng.Stream) (first, second []int32) {
	regions := (len(cell) + size/2) / size
	if regions < 2 {
		return cell, nil
	}
	along := longAxis(p, cell, random)
	sample := make([]place, cutSamples)
	for k := range sample {
		sample[k] = along.place(cell[random.Intn(len(cell))])
	}
	slices.SortFunc(sample, place.compare)
	// A cut in the middle would pass through the same point every time.
	least := (regions + 2) / 3
	before := least + random.Intn(regions-2*least+1)
	cut := sample[cutSamples*before/regions]
	filled := 0
	for k, city := range cell {
		if along.place(city).compare(cut) < 0 {
			cell[filled], cell[k] = city, cell[filled]
			filled++
		}
	}
	return cell[:filled], cell[filled:]
}

// An axis runs between two cities. It needs only costs, so it serves a matrix too.
type axis struct {
	problem  *problem.Problem
	from, to int32
}

func longAxis(p *problem.Problem, cell []int32, random *rng.Stream) axis {
	var poles [poleSamples]int32
	longest := axis{p, cell[0], cell[0]}
	for k := range poles {
		poles[k] = cell[random.Intn(len(cell))]
		for _, other := range poles[:k] {
			if p.Cost(poles[k], other) > p.Cost(longest.from, longest.to) {
				longest.from, longest.to = poles[k], other
			}
		}
	}
	return longest
}

// A place is where a city lies along an axis. The city's number settles ties.
type place struct {
	offset float64
	city   int32
}

// place grows as the city's projection on the axis does, if costs are Euclidean.
func (a axis) place(city int32) place {
	x, y := float64(a.problem.Cost(city, a.from)), float64(a.problem.Cost(city, a.to))
	return place{float64(x*x) - float64(y*y), city}
}

func (p place) compare(q place) int {
	if p.offset != q.offset {
		return cmp.Compare(p.offset, q.offset)
	}
	return cmp.Compare(p.city, q.city)
}
