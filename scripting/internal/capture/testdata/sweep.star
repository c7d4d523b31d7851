%%go
import "luciola/solver"

var calls int

func span() int { return 3 }

func Flip(tour *solver.Tour, ctx *solver.Context) {
	calls++
	tour.Reverse(ctx.Intn(ctx.N), calls%span())
}
---
cities = uniform(20, 1)
settings = {"reach": 4}
seen = []
def nudge(tour, ctx):
    seen.append(ctx.t)
    tour.swap(*[ctx.rand.int(ctx.n)], len(seen) % settings["reach"])
    return tour

def steps(): return pipeline(mutation(nudge), mutation(Flip))

def swept(): return [run.length for run in sweep(steps(), [cities], seeds = 4, population = 4, iterations = 20, workers = 2).runs]

def solved():
    lengths = []
    for seed in range(1, 5):
        lengths.append(solve(cities, steps(), seed = seed, population = 4, iterations = 20).length)
        assert seen, "solve calls the function itself"
        seen.clear()
    return lengths

# Each run starts from the state at the start of the sweep, and leaves the user's alone.
first = swept()
assert seen == []
assert.eq(first, solved())
---
# An edited value is not served from the store.
settings["reach"] = 9
second = swept()
assert second != first
assert.eq(second, solved())
---
%%go
func span() int { return 7 }
---
# Nor is an edited helper in Go.
third = swept()
assert third != second
assert.eq(third, solved())
