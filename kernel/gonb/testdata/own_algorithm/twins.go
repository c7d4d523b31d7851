// These are the features of features.star in Go. The file is the first cell of a notebook.
package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/janpfeifer/gonb/gonbui"

	"luciola/kernel/gonb"
	"luciola/scripting"
	"luciola/solver"
	"luciola/solver/ops"
	"luciola/solver/tsp"
)

var nb = gonb.New(gonbui.UpdateHTML, gonbui.Sync)

// solveEach runs the pipeline that find has for each name, and has Starlark report the run.
func solveEach(find func(name string) solver.Pipeline) {
	cities := gonb.Get[*tsp.Instance](nb, "cities")
	settings := solver.Settings{Population: 8, Iterations: 6, Seed: 1}
	for _, name := range gonb.Get[[]string](nb, "names") {
		for _, workers := range []int{1, 2} {
			gonb.Set(nb, "run", nb.Solve(cities, find(name), solver.Options{Settings: settings, Workers: workers}))
			nb.Run(fmt.Sprintf("report(%q, run)", name))
		}
	}
}

func fromStarlark(name string) solver.Pipeline {
	nb.Run(fmt.Sprintf("chosen = pipelines[%q]", name))
	return gonb.Get[solver.Pipeline](nb, "chosen")
}

func fromGo(name string) solver.Pipeline {
	if twin, ok := twins[name]; ok {
		return twin
	}
	recipe, err := scripting.Recipe(name)
	if err != nil {
		panic(err)
	}
	return recipe
}

func drift(tour *solver.Tour, ctx *solver.Context) error {
	leader, city := ctx.Brighter(), ctx.Intn(ctx.N)
	if leader != nil && ctx.Float() > ctx.Param("weight") {
		link(tour, city, leader.Next(city))
	} else if ctx.Float() < ctx.Param("pull") {
		reach := int(ctx.Param("reach"))
		i := ctx.Intn(ctx.N - reach)
		tour.Reverse(i, i+reach)
	}
	ctx.Note("shake", ctx.Param("shake"))
	return nil
}

func link(tour *solver.Tour, a, b int) {
	if a != b && !tour.HasEdge(a, b) {
		i, j := tour.Index(a), tour.Index(b)
		tour.Reverse(min(i, j)+1, max(i, j))
	}
}

func borrow(child, mate *solver.Tour, ctx *solver.Context) error {
	for range int(ctx.Param("edges")) {
		city := ctx.Intn(ctx.N)
		link(child, city, mate.Previous(city))
	}
	return nil
}

func look(tour *solver.Tour, ctx *solver.Context) error {
	neighbour, city := ctx.Swarm()[(ctx.Index()+1)%ctx.Population()], ctx.Intn(ctx.N)
	ctx.Note("from best", float64(tour.Distance(ctx.Best())))
	if tour.Equal(ctx.Best()) || ctx.Rank()%2 == 0 {
		link(tour, city, neighbour.Next(city))
	} else {
		link(tour, city, ctx.Best().Next(city))
	}
	return nil
}

func remember(tour *solver.Tour, ctx *solver.Context) error {
	memory := ctx.Memory()
	if record, ok := memory.Numbers["record"]; !ok || tour.Length() < record {
		memory.Numbers["record"], memory.Tours["tour"] = tour.Length(), tour.Copy()
	}
	city := ctx.Intn(ctx.N)
	link(tour, city, ctx.Intn(ctx.N))
	link(tour, ctx.Intn(ctx.N), city)
	ctx.Note("strayed", float64(tour.Distance(memory.Tours["tour"])))
	return nil
}

func takeTurns(tour *solver.Tour, ctx *solver.Context) error {
	numbers := ctx.Shared().Numbers
	numbers["calls"]++
	link(tour, int(numbers["calls"])%ctx.N, ctx.Intn(ctx.N))
	return nil
}

func survivors(swarm []*solver.Tour, ctx *solver.Context) ([]*solver.Tour, error) {
	if ctx.Iteration%3 == 0 {
		return nil, nil
	}
	all := slices.Clone(swarm)
	for _, parent := range swarm {
		child := parent.Copy()
		for range int(ctx.Param("changes")) {
			child.Swap(ctx.Intn(ctx.N), ctx.Intn(ctx.N))
		}
		all = append(all, child)
	}
	slices.SortStableFunc(all, func(a, b *solver.Tour) int { return cmp.Compare(a.Length(), b.Length()) })
	return all[:len(swarm)], nil
}

func byCoordinate(tour *solver.Tour, ctx *solver.Context) error {
	keys := make([]float64, ctx.N)
	for city, point := range ctx.Points() {
		keys[city] = point[ctx.Index()%2] + ctx.Rand().Normal(0, ctx.Param("blur"))
	}
	cities := tour.Cities()
	slices.SortFunc(cities, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	for i, city := range cities {
		tour.Set(i, city)
	}
	return nil
}

func patient(delta float64, ctx *solver.Context) (bool, error) {
	numbers := ctx.Memory().Numbers
	numbers["failures"]++
	if delta < 0 {
		numbers["failures"] = 0
	}
	return int(numbers["failures"])%4 == 0, nil
}

func restless(state *solver.Feedback) float64 {
	ctx := state.Context
	progress := float64(ctx.Iteration)/float64(ctx.Iterations) + float64(min(state.Stagnation, 3)) + state.Best/state.Mean
	return (state.Diversity + state.Success[0].Rate + progress) / 7
}

func byRank(state *solver.Feedback) float64 {
	ctx := state.Context
	return (float64(ctx.Rank())/float64(ctx.Population()) + state.Best/ctx.OwnLength()) / 2
}

func toNear(tour *solver.Tour, ctx *solver.Context) error {
	city := ctx.Intn(ctx.N)
	link(tour, city, ctx.Near(city, 5)[ctx.Intn(5)])
	return nil
}

func kick(tour *solver.Tour, ctx *solver.Context) error {
	if err := ctx.Apply(tour, ops.DoubleBridge(solver.Args{"accept": solver.Text("always")})); err != nil {
		return err
	}
	return ctx.Apply(tour, ops.OrOpt())
}

func draw(tour *solver.Tour, ctx *solver.Context) error {
	random := ctx.Rand()
	random.Shuffle(ctx.N, tour.Swap)
	pair := random.Sample(ctx.N, 2)
	tour.Swap(pair[0], pair[1])
	ctx.Note("choice", float64(random.Choice([]float64{1, 2, 3})))
	ctx.Note("uniform", random.Uniform(2, 3))
	ctx.Note("levy", random.Levy(1.5))
	return nil
}

func bestOfTen(tour *solver.Tour, ctx *solver.Context) error {
	for range 10 {
		i, j := ctx.Intn(ctx.N), ctx.Intn(ctx.N)
		if tour.ReverseDelta(i, j) < 0 {
			tour.Reverse(i, j)
		}
	}
	ctx.Spend(2)
	return nil
}

var patiently = solver.Args{"accept": solver.Compiled("patient", solver.Funcs{Accept: patient})}

var twins = map[string]solver.Pipeline{
	"parameters": {ops.Mutation("drift", drift).WithOwn(solver.Args{
		"weight": solver.Linear(0.9, 0.4),
		"pull":   solver.ScheduleOf("rising", func(t, T int) float64 { return float64(t) / float64(T) }),
		"reach":  solver.Whole(3),
		"shake":  solver.AdaptiveEachOf("byRank", byRank),
	})},
	"crossover": {
		ops.Crossover("borrow", borrow, solver.Args{"mate": solver.Text("brighter")}).
			WithOwn(solver.Args{"edges": solver.Linear(5, 1)}),
	},
	"swarm":      {ops.Mutation("look", look)},
	"memory":     {ops.Tournament(), ops.Mutation("remember", remember, solver.Args{"accept": solver.Text("always")})},
	"shared":     {ops.Mutation("takeTurns", takeTurns)},
	"swarm step": {ops.SwarmStep("survivors", survivors).WithOwn(solver.Args{"changes": solver.Linear(3, 1)})},
	"start": {
		ops.CustomStart("byCoordinate", byCoordinate).WithOwn(solver.Args{"blur": solver.Number(50000)}),
		ops.Invert(),
	},
	"acceptance":        {ops.Invert(patiently), ops.Mutation("toNear", toNear, patiently)},
	"adaptive":          {ops.Firefly(solver.Args{"weight": solver.AdaptiveOf("restless", restless)})},
	"adaptive for each": {ops.Firefly(solver.Args{"weight": solver.AdaptiveEachOf("byRank", byRank)})},
	"neighbours":        {ops.Mutation("toNear", toNear)},
	"subroutines":       {ops.Mutation("kick", kick)},
	"random numbers":    {ops.Mutation("draw", draw)},
	"effort":            {ops.Mutation("bestOfTen", bestOfTen)},
}
