package ops

import (
	"math"
	"slices"

	"luciola/solver"
	"luciola/solver/internal/engine"
	"luciola/solver/internal/region"
)

// Regions improves a tour one region at a time, with a population for each.
//
// Parameters:
//   - start: What makes the starting tours of each region. A step or a pipeline.
//   - step: What to apply to them in each iteration. A step or a pipeline.
//   - cities = 10000: The usual size of a region. One can have up to half as many again. A whole
//     number from 10 to 1000000000.
//   - long = 0.2: Where there are several regions, a pass begins with one more, of the cities at
//     the tour's longest edges. It has at most this share of all cities, and twice the usual size.
//     A number from 0 to 1.
//   - population = 10: The population of the first pass. A whole number from 1 to 1000000.
//   - growth = 2: The factor by which the population grows, up to 30 times the first. A number from
//     1 to 100.
//   - patience = 5: A population stalls after so many iterations without a shorter tour, or when
//     half of it is that short. A whole number from 1 to 1000000000 or a schedule.
func Regions(start, step solver.Pipeline, args ...solver.Args) solver.Step {
	return solver.NewStep("regions", append([]solver.Args{{"start": start, "step": step}}, args...)...)
}

func init() {
	engine.Declare(engine.Declaration{
		Name: "regions", Topic: engine.TopicControl, Since: 2,
		Doc: "Improves the shortest tour one region at a time, so a run needs only `population = 1`. " +
			"A region is a small instance of its own, in which the rest of the tour is fixed. " +
			"A new population searches it, and the tour's own way through it joins in once that has caught up or stalled. " +
			"Each pass over the instance has new borders and a larger population. " +
			"A run with no limit of iterations, evaluations or time ends once passes become slow, or with a target once they bring nothing. " +
			"The steps cannot hold your own functions, and a `per_city` among them counts the cities of the whole instance.",
		Params: []engine.Param{
			steps("start", "What makes the starting tours of each region."),
			steps("step", "What to apply to them in each iteration."),
			constant(count("cities", solver.Number(10_000), 10, "The usual size of a region. One can have up to half as many again.")),
			constant(probability("long", solver.Number(0.2), "Where there are several regions, a pass begins with one more, of the cities at the tour's longest edges. "+
				"It has at most this share of all cities, and twice the usual size.")),
			constant(engine.Param{
				Name: "population", Kind: engine.Count, Default: solver.Number(10), Min: 1, Max: solver.MaxPopulation,
				Doc: "The population of the first pass.",
			}),
			constant(number("growth", solver.Number(2), 1, 100, "The factor by which the population grows, up to 30 times the first.")),
			collective(count("patience", solver.Number(5), 1, "A population stalls after so many iterations without a shorter tour, or when half of it is that short.")),
		},
		Advise: adviseRegions,
		Build:  buildRegions,
	})
}

// fewestStops is the least size of a region that is worth a search.
const fewestStops = 5

// A run with no limit or target has two passes, and further ones while their populations hold at most slowPass cities.
const slowPass = 500_000

// idlePasses is the number of passes in a row without a shorter tour that end a run with no limit.
const idlePasses = 3

// Beyond hugeInstance cities, the steps that made the first tour hold more memory than a region needs.
const hugeInstance = 100_000

// regionBytes is the memory for each city of the instance: its coordinates, its region, and its place in a tour.
const regionBytes = 24 + 8 + 4

// mostInRegion returns the size that the population of a region grows to.
func mostInRegion(first, cities int) int { return max(first, min(mostGrowth*first, mostCities/cities)) }

func adviseRegions(args engine.Args, setting engine.Setting, advice *engine.Advice) {
	small := engine.Setting{N: min(setting.N, 2*args["cities"].Dial.Int()), Symmetric: setting.Symmetric}
	small.Population = mostInRegion(args["population"].Dial.Int(), small.N)
	inner := engine.Advice{BytesPerTour: 8 * int64(small.N)}
	args.AdviseStart("start", small, &inner)
	args.Advise("step", small, &inner)
	advice.Bytes += regionBytes*int64(setting.N) + inner.Bytes + int64(small.Population)*inner.BytesPerTour
	advice.BytesPerWorker += inner.BytesPerWorker
	if !setting.Partial && !setting.Starting {
		advice.Endless = true
	}
}

// passes goes over the regions of an instance, again and again.
type passes struct {
	run     *engine.Run
	setting engine.Setting
	args    engine.Args

	partition *region.Partition
	// count is the number of passes that have begun, and population the size for this one.
	count      int
	population float64
	// next is the region to search after the present one, unless that of the long edges is due.
	next    int
	longDue bool
	search  *region.Search
	// best has the least cost by pass.
	best record
}

func buildRegions(r *engine.Run, args engine.Args) engine.Step {
	r.CheckWithin("regions", slices.Concat(args["start"].Branches[0], args["step"].Branches[0]))
	return &passes{run: r, setting: r.Setting, args: args, population: args["population"].Dial.Now, best: noRecord}
}

// Apply implements engine.Step. As a starting step it has no later iteration to go on in, and makes a whole pass.
func (p *passes) Apply(members []int32) {
	r := p.run
	in := &r.Pop[members[0]]
	for _, i := range members {
		if r.Pop[i].Cost < in.Cost {
			in = &r.Pop[i]
		}
	}
	if p.partition == nil {
		p.partition = region.NewPartition(r)
	}
	if p.passOver() {
		p.beginPass(in)
	}
	p.advance(in)
	for p.setting.Starting && !p.passOver() && !r.Halted() && in.Evaluations < r.EvaluationsLeft() {
		p.advance(in)
	}
	if p.passOver() && p.exhausted(in) {
		r.Finish()
	}
}

func (p *passes) passOver() bool { return p.search == nil && p.next == p.partition.Count() }

func (p *passes) beginPass(in *engine.Individual) {
	if p.count > 0 {
		p.population = p.grown()
	}
	p.count++
	p.next = 0
	p.partition.Draw(p.args["cities"].Dial.Int(), &in.Rand)
	p.longDue = p.partition.Count() > 1 && p.args["long"].Dial.Now > 0
	if p.count == 1 && p.setting.N > hugeInstance && !p.setting.Starting {
		p.run.ShedStart()
	}
}

func (p *passes) grown() float64 {
	return min(math.Ceil(p.population*p.args["growth"].Dial.Now), mostGrowth*p.args["population"].Dial.Now)
}

// exhausted reports, at the end of a pass, whether the run should end.
func (p *passes) exhausted(in *engine.Individual) bool {
	switch s := p.setting; {
	case limited(s), s.Partial, s.Starting:
		return false
	case p.best.age(in.Cost, 0, p.count) >= idlePasses:
		return true
	default:
		return !s.HasTarget && p.count >= 2 && p.grown()*float64(s.N) > slowPass
	}
}

// advance goes on with the search of a region, and gives the individual any shorter tour that it has found.
func (p *passes) advance(in *engine.Individual) {
	r := p.run
	if p.search == nil && !r.Halted() {
		p.beginSearch(in)
	}
	if p.search == nil || r.Halted() {
		return
	}
	// With so many iterations, the search outweighs the work on the whole tour.
	in.Evaluations += p.search.Advance(p.partition.Count(), r.EvaluationsLeft()-in.Evaluations)
	if r.Halted() {
		return
	}
	var delta int64
	if solution := p.search.Better(); solution != nil {
		if cost := p.search.Splice(in.Spare, solution); cost < in.Cost {
			delta = cost - in.Cost
			in.Tour, in.Spare, in.Cost = in.Spare, in.Tour, cost
		}
	}
	in.Try(delta)
	if p.search.Over() {
		p.search = nil
	}
}

func (p *passes) nextRegion(in *engine.Individual) *region.Region {
	if p.longDue {
		p.longDue = false
		size := min(int(p.args["long"].Dial.Now*float64(len(in.Tour))), 2*p.args["cities"].Dial.Int())
		return p.partition.LongEdges(size, in.Tour, in.Cost, &in.Rand)
	}
	p.next++
	return p.partition.Region(p.next-1, in.Tour, in.Cost)
}

func (p *passes) beginSearch(in *engine.Individual) {
	part := p.nextRegion(in)
	if part.Len() < fewestStops {
		return
	}
	plan := region.Plan{
		Start: p.args["start"].Branches[0], Step: p.args["step"].Branches[0], Patience: p.args["patience"].Dial.Int(),
		Population: min(int(p.population), mostInRegion(p.args["population"].Dial.Int(), part.Len())),
	}
	var err error
	if p.search, err = region.NewSearch(p.run, part, plan, in.Rand.Uint64()); err != nil {
		p.run.Fail(err)
	}
}
