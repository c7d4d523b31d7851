cities = instance("oliver30", metric = "euclidean")
run = solve(cities, presets.ifa(), population = 30, iterations = 100, seed = 2)
assert.eq(sorted(run.tour), list(range(cities.n)))
assert.eq(run.route, [city + 1 for city in run.tour])
assert.eq(run.length, cities.length(run.tour))
assert.near(run.gap, 100 * (run.length / cities.optimum - 1))
assert.eq((run.stop, run.iterations, run.population, run.seed), ("iterations", 100, 30, 2))
assert.eq((run.instance, run.pipeline, last_run()), (cities, presets.ifa(), run))
assert.eq(len(run.history), 101)
assert.eq(run.history[-1].best, run.length)
assert.eq(run.history.best, [sample.best for sample in run.history])
assert.eq(run.history[run.best_iteration].best, run.length)
assert.eq(run.history.weight[1], 0.9)
assert.eq(run.history, solve(cities, run.pipeline, 30, 100, 2, workers = 1).history)
---
assert.eq(solve(cities, swap(), iterations = 1).history[1].weight, None)
assert.eq(solve(cities, given_start(run), iterations = 1).tour, run.tour)
assert.eq(solve(cities, presets.ifa(), target = 500).stop, "target")
assert.eq(solve(cities, presets.ifa(), time = 0.01).stop, "time")
assert.eq(solve(cities, presets.ifa(), time = "10ms").stop, "time")
assert.eq(solve(cities, presets.ifa(), evaluations = 1e4).stop, "evaluations")
assert.eq(solve(cities, presets.ifa(), stagnation = 2).stop, "stagnation")
assert.near(solve(cities).length, 423.7406, 1e-4)
---
seen = []

def watch(state):
    seen.append((state.t, state.T, state.best == cities.length(state.tour())))
    return state.iteration == 3

assert.eq(solve(cities, swap(), iterations = 9, callback = watch).stop, "callback")
assert.eq(seen, [(1, 9, True), (2, 9, True), (3, 9, True)])
assert.eq(solve(cities, swap(), callback = lambda state: state.stop()).iterations, 1)
---
def clumsy(state):
    return state.bets  ### "no .bets field"

solve(cities, swap(), callback = clumsy)
---
solve("oliver30")  ### "instance must be an instance, such as"
---
solve(cities, presets.ifa)  ### "call it, as in presets.ifa"
---
solve(cities, population = 0)  ### "population must be at least 1, got 0"
---
solve(cities, time = -2)  ### "time must be a positive .*got -2"
---
solve(cities, iteration = 5)  ### "did you mean iterations"
---
assert.near(run.max_gap(), 100 * (run.length / lower_bound(cities) - 1))
assert.true(run.max_gap() >= run.gap - 1e-6)
