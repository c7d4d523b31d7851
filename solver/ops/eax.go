package ops

import (
	"cmp"

	"luciola/internal/base/rng"
	"luciola/solver"
	"luciola/solver/internal/candidates"
	"luciola/solver/internal/eax"
	"luciola/solver/internal/engine"
)

// EAX is edge assembly crossover.
//
// Parameters:
//   - children = 30: The number of children of each pair. A pair that has no better one tries a few
//     more. A whole number from 1 to 1000000000 or a schedule.
//   - replacement = "entropy": Which child is best: the one that gains most for the edge entropy
//     that the population loses, or the shortest. One of "entropy", "greedy".
//   - blocks = "stalled": When children take whole blocks of cycles: after each iteration in which
//     single cycles improved few tours, never, or always. One of "stalled", "never", "always".
func EAX(args ...solver.Args) solver.Step { return solver.NewStep("eax", args...) }

// EAXFirefly is edge assembly crossover as a firefly move.
//
// Parameters:
//   - weight = logarithmic(high=0.9, low=0.4, a=1): The inertia ω: further cycles are taken only
//     while it keeps this share of the edges that the other lacks. A number from 0 to 1 or a
//     schedule.
//   - beta = 1: The attraction: the probability that a firefly whose mate is dimmer turns to a
//     brighter one. A number from 0 to 1 or a schedule.
//   - children = 30: The number of children of each pair. A pair that has no better one tries a few
//     more. A whole number from 1 to 1000000000 or a schedule.
//   - replacement = "entropy": Which child is best: the one that gains most for the edge entropy
//     that the population loses, or the shortest. One of "entropy", "greedy".
//   - blocks = "stalled": When children take whole blocks of cycles: after each iteration in which
//     single cycles improved few tours, never, or always. One of "stalled", "never", "always".
func EAXFirefly(args ...solver.Args) solver.Step { return solver.NewStep("eax_firefly", args...) }

// EAXBulk is edge assembly crossover for large tours.
//
// Parameters:
//   - weight = 0.9: The inertia ω: a parent takes the best 1 − ω of its children, and at least
//     one. A number from 0 to 1 or a schedule.
//   - children = 15: The number of children of each pair, for each 1,000 cities. A whole number
//     from 1 to 1000000000 or a schedule.
//   - reach = 200: A subtour is joined to another at the best place among about so many of its
//     cities. A whole number from 1 to 1000000000 or a schedule.
//   - replacement = "entropy": Which child is best: the one that gains most for the edge entropy
//     that the population loses, or the shortest. One of "entropy", "greedy".
//   - blocks = "stalled": When children take whole blocks of cycles: after each iteration in which
//     single cycles improved few tours, never, or always. One of "stalled", "never", "always".
func EAXBulk(args ...solver.Args) solver.Step { return solver.NewStep("eax_bulk", args...) }

func init() {
	children := count("children", solver.Number(30), 1, "The number of children of each pair. A pair that has no better one tries a few more.")
	declareEAX(engine.Declaration{
		Name: "eax", Topic: engine.TopicCrossover,
		Doc: "Edge assembly crossover (Nagata and Kobayashi 2013). Each tour is the mate of one other. " +
			"The edges in which a pair differs fall into cycles; a child takes the mate's edges on one cycle, and joins the subtours that this leaves. " +
			"The best child replaces its parent if it is shorter.",
		Params: []engine.Param{children},
	})
	declareEAX(engine.Declaration{
		Name: "eax_firefly", Topic: engine.TopicFirefly,
		Doc: "Moves each firefly toward a brighter one by edge assembly crossover. " +
			"It takes the best cycle of the other's edges, as `eax` does, and then the next best ones for as long as its inertia allows.",
		Params: []engine.Param{
			probability("weight", solver.Logarithmic(0.9, 0.4, 1),
				"The inertia ω: further cycles are taken only while it keeps this share of the edges that the other lacks."),
			probability("beta", solver.Number(1), "The attraction: the probability that a firefly whose mate is dimmer turns to a brighter one."),
			children,
		},
	})
	declareEAX(engine.Declaration{
		Name: "eax_bulk", Topic: engine.TopicCrossover, Since: 2,
		Doc: "Edge assembly crossover for thousands of cities. A parent takes the changes of many of its children at once, " +
			"so a large instance needs hardly more iterations than a small one. Beyond 50,000 cities, use it within `regions`.",
		Params: []engine.Param{
			probability("weight", solver.Number(0.9), "The inertia ω: a parent takes the best 1 − ω of its children, and at least one."),
			count("children", solver.Number(15), 1, "The number of children of each pair, for each 1,000 cities."),
			collective(count("reach", solver.Number(200), 1, "A subtour is joined to another at the best place among about so many of its cities.")),
		},
	})
}

// bridgeWidth is the number of candidates through which a city may join another subtour.
const bridgeWidth = 10

// stalledShare is the share of tours that single cycles must improve, or blocks are tried next.
const stalledShare = 0.2

// declareEAX adds what all forms of the crossover share.
func declareEAX(d engine.Declaration) {
	d.Params = append(d.Params,
		choice("replacement", "entropy", []string{"entropy", "greedy"},
			"Which child is best: the one that gains most for the edge entropy that the population loses, or the shortest."),
		choice("blocks", "stalled", []string{"stalled", "never", "always"},
			"When children take whole blocks of cycles: after each iteration in which single cycles improved few tours, never, or always."))
	d.Advise = func(_ engine.Args, setting engine.Setting, advice *engine.Advice) {
		advice.Bytes += candidates.Bytes(setting.N, bridgeWidth)
		advice.BytesPerTour += eax.BytesPerTour * int64(setting.N)
		advice.BytesPerWorker += eax.BytesPerWorker * int64(setting.N)
	}
	d.Build = buildEAX
	engine.Declare(d)
}

// An assembly is one step of edge assembly crossover.
type assembly struct {
	attraction
	population *eax.Population
	breeders   []*eax.Breeder
	children   *engine.Dial
	// reach is nil unless the plan is Bulk.
	reach  *engine.Dial
	blocks string
	plan   eax.Plan
	// ring is the population in random order, and mates has each one's successor in it.
	ring, mates, members []int32
	job                  func(worker, k int)
}

func buildEAX(r *engine.Run, args engine.Args) engine.Step {
	if r.Problem.N < 3 {
		return engine.StepFunc(func([]int32) {})
	}
	a := &assembly{
		attraction: attraction{
			run: r, weight: cmp.Or(args["weight"].Dial, &engine.Dial{Now: 1}), beta0: cmp.Or(args["beta"].Dial, &engine.Dial{}),
		},
		population: eax.Of(r), children: args["children"].Dial, reach: args["reach"].Dial, blocks: args["blocks"].Choice,
		plan: eax.Plan{Greedy: args["replacement"].Choice == "greedy", Blocks: args["blocks"].Choice == "always"},
		ring: make([]int32, len(r.Pop)), mates: make([]int32, len(r.Pop)),
	}
	near := candidates.Quadrant(r, bridgeWidth)
	a.breeders, a.job = engine.PerWorker(r, func() *eax.Breeder { return a.population.NewBreeder(near) }), a.cross
	return a
}

// Apply implements engine.Step.
func (a *assembly) Apply(members []int32) {
	r := a.run
	a.population.Sync()
	a.prepare()
	a.ring = append(a.ring[:0], r.Everyone...)
	rng.Shuffle(&r.Rand, a.ring)
	for k, i := range a.ring {
		a.mates[i] = a.ring[(k+1)%len(a.ring)]
	}
	a.members = members
	r.Parallel(len(members), a.job)
	if a.blocks == "stalled" {
		var improved int64
		for _, i := range members {
			improved += r.Pop[i].Successes
		}
		a.plan.Blocks = !a.plan.Blocks && float64(improved) < stalledShare*float64(len(members))
	}
}

func (a *assembly) cross(worker, k int) {
	i := a.members[k]
	in, mate := &a.run.Pop[i], a.mates[i]
	if a.run.Pop[mate].Cost >= in.Cost && in.Rand.Chance(a.beta0.Of(in)) {
		if brighter := a.brighter(in); len(brighter) > 0 {
			mate = brighter[in.Rand.Intn(len(brighter))]
		}
	}
	plan := a.plan
	plan.Children, plan.Pull = a.children.IntOf(in), 1-a.weight.Of(in)
	if a.reach != nil {
		plan.Bulk, plan.Reach = true, int32(a.reach.Int())
		plan.Children *= (a.run.Problem.N + 999) / 1000
	}
	a.breeders[worker].Cross(i, mate, plan)
}
