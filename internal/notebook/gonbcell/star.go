package gonbcell

import "luciola/internal/notebook/ipynb"

// readStar reads a %%star cell. The caller executes that as any other Starlark, unless it has an Obstacle.
func (r *reader) readStar(c *Cell, stored storedOutputs) error {
	c.Obstacle = r.lost
	if c.Obstacle != "" {
		return stored.keepAll(c)
	}
	c.Saved = stored.visible
	return nil
}

const starIntroduction = "# A study with Luciola\n\n" +
	"A cell that begins with `%%star` is Starlark. Press Tab to complete a name, and Shift-Tab for help."

const starRun = `%%star
cities = instance("oliver30")
mine = pipeline(firefly(weight = linear(0.9, 0.4)), swap())
run = solve(cities, mine, seed = 1)
run`

const starControl = `%%star
def explore(high = 0.9):
    return solve(cities, presets.ifa(weight = linear(high, 0.1)), iterations = 100, seed = 1)

interact(explore, high = (0.1, 0.9, 0.2))`

const aboutGo = "Any other cell is Go, and reaches Starlark's variables through `nb`. " +
	"The first such cell compiles Luciola, which takes a minute or two on a new machine."

const goOperator = `func flip(tour *solver.Tour, ctx *solver.Context) error {
	tour.Reverse(ctx.Intn(ctx.N), ctx.Intn(ctx.N))
	return nil
}

%%
flipping := append(gonb.Get[solver.Pipeline](nb, "mine"), ops.Mutation("flip", flip))
gonb.Set(nb, "compiled", nb.Solve(gonb.Get[*tsp.Instance](nb, "cities"), flipping, solver.Options{}))`

const starPlot = `%%star
plot.convergence({"mine": run, "with flip": compiled})`

// StarStarter returns a new notebook for the kernel in front of GoNB.
func StarStarter() *ipynb.Notebook {
	nb := ipynb.NewFront()
	nb.Cells = []ipynb.Cell{
		{Type: ipynb.Markdown, Source: starIntroduction},
		{Type: ipynb.Code, Source: starRun},
		{Type: ipynb.Code, Source: starControl},
		{Type: ipynb.Markdown, Source: aboutGo},
		{Type: ipynb.Code, Source: goOperator},
		{Type: ipynb.Code, Source: starPlot},
	}
	return nb
}
