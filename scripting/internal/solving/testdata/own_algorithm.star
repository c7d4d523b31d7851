cities = uniform(20, 1)
def run(*steps, **settings):
    return solve(cities, pipeline(*steps), **({"population": 6, "iterations": 5} | settings))

# An operator's own parameters keep their types, and a schedule arrives as its present value.
seen = []
def drift(tour, ctx, weight, k = 3, pull = 0.7, mode = "a", on = True):
    seen.append((ctx.t, weight, k, pull, mode, on))
    return tour
step = mutation(drift, weight = linear(1, 0), k = 2, pull = 1.0, mode = "b", on = False)
r = run(step, population = 1, iterations = 2)
assert.eq(repr(seen), repr([(1, 0.5, 2, 1.0, "b", False), (2, 0.0, 2, 1.0, "b", False)]))
assert.eq(r.history.weight, [0.5, 0.5, 0.0])
assert.contains(str(step), 'k=2, mode="b", on=False, pull=1.0, weight=linear(high=1, low=0))')
assert.eq(pipeline(mutation(drift, weight = 1)).set("mutation", pull = 0.25, tries = 2)[0].args["pull"], 0.25)
assert.fails(lambda: mutation(drift, wieght = 1), "unknown parameter wieght.*did you mean weight")
assert.fails(lambda: step.set(tires = 1), "did you mean tries")
assert.fails(lambda: mutation(drift, weight = {}), "weight must be a number, a schedule")
assert.fails(lambda: run(mutation(drift)), "missing 1 argument .weight.")
assert.fails(lambda: mutation(lambda tour, ctx, rate: tour, rate = 0.5), "rate is a parameter of mutation itself")
mutation(lambda tour, ctx, rate = 1: tour, rate = 0.5)
assert.contains(printed(), "warning: rate is a parameter of mutation itself")
---
# The swarm is as the step began, whatever the step has done to earlier individuals.
def look(tour, ctx):
    lengths = [other.length for other in ctx.swarm]
    assert.eq(ctx.shared.setdefault(ctx.t, lengths), lengths)
    assert.eq(ctx.swarm[ctx.index], tour)
    assert.eq(ctx.length, tour.length)
    assert.eq(sorted(lengths)[ctx.rank], tour.length)
    assert.true(ctx.best.length <= min(lengths))
    leader = ctx.brighter()
    assert.eq(leader == None, ctx.rank == 0)
    assert.true(leader == None or leader.length < tour.length)
    ctx.rand.shuffle(tour)
    return tour
run(mutation(look, accept = "always"))

def follow(a, b, ctx):
    assert.true(ctx.rank == 0 or b.length < a.length)
    return a
run(crossover(follow, mate = "brighter"))
---
def vandal(tour, ctx):
    ctx.swarm[0].swap(0, 1)  ### "belongs to another firefly"
run(mutation(vandal))
---
def vandal(tour, ctx):
    ctx.best[0] = 1  ### "belongs to another firefly"
run(mutation(vandal))
---
# Memory follows a tour through selection, as a copy, and no run inherits any.
def mark(ctx):
    assert.eq((ctx.memory, ctx.iteration), ({}, 0))
    tour = ctx.tour(ctx.rand.sample(range(ctx.n), ctx.n))
    ctx.memory.update(tour = tour, visits = [])
    return tour
def check(tour, ctx):
    assert.eq(ctx.memory["tour"], tour)
    ctx.memory["visits"].append(ctx.t)
    assert.eq(ctx.memory["visits"], list(range(1, ctx.t + 1)))
    return tour
for selection in [tournament(), swarm_step(lambda swarm, ctx: [swarm[1], swarm[1].copy(), swarm[0]] + swarm[3:][::-1])]:
    run(custom_start(mark), selection, mutation(check))
---
def survivors(swarm, ctx):
    children = [tour.copy() for tour in swarm]
    for child in children:
        child.reverse(ctx.rand.int(ctx.n), ctx.rand.int(ctx.n))
    return sorted(swarm + children, key = lambda tour: tour.length)[:len(swarm)]
r = run(swarm_step(survivors), iterations = 30)
assert.eq(r.evaluations, 6 + 30 * 6)
assert.eq(r.history.mean, sorted(r.history.mean, reverse = True))
assert.true(r.length < r.history[0].best)
assert.eq(run(swarm_step(lambda swarm, ctx: None)).length, run().length)
assert.eq(run(swarm_step(lambda swarm, ctx: [range(20)] * 6)).history[-1].diversity, 0)
assert.fails(lambda: run(swarm_step(lambda swarm, ctx: swarm[1:])), r"own_algorithm.star:\d+. must return 6 tours, as many as it got, but it returned 5")
assert.fails(lambda: run(swarm_step(lambda swarm, ctx: swarm[0])), "a list of tours or None")
assert.fails(lambda: run(swarm_step(lambda swarm, ctx: [[0] * 20] * 6)), "position 0 a permutation, but city 0 is in the tour twice")
assert.fails(lambda: run(swarm_step(lambda swarm, ctx: swarm[0].swap(0, 1))), "changed another firefly's tour, but returned no tours")
assert.fails(lambda: run(swarm_step(lambda swarm, ctx: ctx.memory)), "ctx.memory: this call is about the whole population")
---
# A rule of one's own that keeps what is shorter is the built-in rule.
for make in [swap, invert, pmx, firefly]:
    assert.eq(run(make(accept = lambda delta, ctx: delta < 0), workers = 2).tour, run(make()).tour)
assert.eq(run(invert(accept = lambda delta, ctx: False)).length, run().length)
def steady(delta, ctx):
    lengths = [tour.length for tour in ctx.swarm]
    assert.eq(ctx.shared.setdefault(ctx.t, lengths), lengths)
    return True
run(invert(accept = steady, tries = 3))
assert.fails(lambda: run(swap(accept = lambda delta, ctx: None)), "must return True or False, but it returned None")
---
# Feedback describes the run as the previous iteration left it.
states = []
def weight(state):
    states.append(state)
    return 0.4 + 0.5 * state.diversity
r = run(firefly(weight = adaptive(weight)), swap(), swap())
assert.eq([s.t for s in states], [1, 2, 3, 4, 5])
assert.eq([(s.best, s.mean, s.diversity) for s in states], [(s.best, s.mean, s.diversity) for s in r.history[:-1]])
assert.eq(r.history.weight[1:], [0.4 + 0.5 * s.diversity for s in states])
assert.eq([s.previous for s in states], [None] + r.history.weight[1:-1])
assert.eq(states[0].success, {"firefly": 0, "swap": 0, "swap 2": 0})
assert.true(states[1].success["firefly"] > 0)
assert.eq(run(maybe(adaptive(lambda s: 0.5), swap())), run(maybe(0.5, swap())))
assert.eq([s.t for s in states if s.stagnation == 0], [1] + [s.iteration + 1 for s, p in zip(r.history[1:-1], r.history) if s.best < p.best])

def ranked(tour, ctx, weight):
    assert.eq(weight, ctx.rank)
    return tour
assert.eq(run(mutation(ranked, weight = adaptive(lambda s: s.rank, each = True))).history[-1].weight, 2.5)
assert.fails(lambda: run(firefly(weight = adaptive(lambda s: s.t / 2))), r"weight must be a number from 0 to 1, but lambda .*star:\d+. gives 1.5 at t = 3")
assert.fails(lambda: run(firefly(weight = adaptive(lambda s: s.rank))), "each = True")
assert.fails(lambda: every(adaptive(weight, each = True), swap()), "one value for the whole population")
assert.fails(lambda: adaptive(weight)(1, 2), "only within a run")
---
# A plain schedule cannot follow the run, and says so. Unrelated changes and its own are no cause.
knobs = {"weight": 0.5, "calls": 0, "chaos": 0.3}
def turn(state):
    knobs["weight"] = 0.1
def count(state):
    knobs["calls"] += 1
def chaotic(t, T):
    knobs["chaos"] = 4 * knobs["chaos"] * (1 - knobs["chaos"])
    return knobs["chaos"]
run(firefly(weight = lambda t, T: knobs["weight"]), callback = count)
run(firefly(weight = chaotic), callback = count)
assert.fails(lambda: run(firefly(weight = lambda t, T: knobs["weight"]), callback = turn), "changed during the run.*use adaptive")
def meddle(tour, ctx):
    knobs["weight"] = ctx.t / 10
    return tour
assert.contains(sweep(pipeline(firefly(weight = lambda t, T: knobs["weight"]), mutation(meddle)), [cities], seeds = 1, iterations = 5).runs[0].error, "use adaptive")
---
# Priced moves and measured tours are evaluations, and distances are lookups.
def effort(fn):
    r = run(mutation(fn), population = 1, iterations = 1)
    return r.evaluations - 1, r.lookups
def pricing(tour, ctx):
    for j in range(10):
        tour.reverse_delta(0, j), ctx.best.swap_delta(0, j)
    return tour
def measuring(tour, ctx):
    for j in range(7):
        tour.swap(0, j)
        tour.length, tour.length, ctx.best.length
    return tour
assert.eq(effort(pricing), (20, 0))
assert.eq(effort(measuring), (7, 0))
assert.eq(effort(lambda tour, ctx: [ctx.dist(0, 1), ctx.dist(1, 2), tour][-1]), (1, 2))
assert.eq(effort(lambda tour, ctx: ctx.spend(9) or tour), (9, 0))
assert.eq(effort(lambda tour, ctx: ctx.spend(2) or [ctx.dist(0, b) for b in range(11)] and tour), (2, 3))
assert.eq(effort(lambda tour, ctx: ctx.apply(invert(tries = 12), tour)), (12, 0))
assert.eq(run(mutation(pricing, tries = 1000), population = 1, evaluations = 100).evaluations, 101)
---
def improved(tour, ctx):
    assert.true(ctx.apply(or_opt(), tour).length < 0.7 * ctx.length)
    assert.true(tour.length < 0.7 * ctx.length)
    assert.eq(ctx.apply(two_opt(), list(tour)).length <= tour.length, True)
    return tour
run(mutation(improved), iterations = 1)
assert.fails(lambda: run(mutation(lambda tour, ctx: ctx.apply(pmx(), tour))), "pmx cannot be applied to one tour")
assert.fails(lambda: run(mutation(lambda tour, ctx: ctx.apply(swap(), ctx.best))), "belongs to another firefly")
---
def noting(tour, ctx):
    ctx.note("place", ctx.index)
    if ctx.t == 2:
        ctx.note("second", True)
    return tour
r = run(mutation(noting), iterations = 3)
assert.eq(r.history.place, [None, 2.5, 2.5, 2.5])
assert.eq(r.notes["second"], [None, None, 1, None])
assert.eq(r.history[2].second, 1)
assert.fails(lambda: run(mutation(lambda tour, ctx: ctx.note("best", 1))), "choose another name")
assert.fails(lambda: run(mutation(lambda tour, ctx: ctx.note(str(ctx.rand.float()), 1) or tour), iterations = 99), "can note 64 series")
---
def geometry(tour, ctx):
    for city in range(ctx.n):
        others = sorted([c for c in range(ctx.n) if c != city], key = lambda c: ctx.dist(city, c))
        assert.eq([ctx.near(city, k) for k in (0, 3, 99)], [[], others[:3], others])
    assert.eq(ctx.points, cities.points)
    for _ in range(30):
        i, j = ctx.rand.sample(range(ctx.n), 2)
        before = tour.copy()
        ctx.rand.choice([tour.swap, tour.reverse, lambda i, j: tour.move(i, i, j)])(i, j)
        tour[i], tour[j] = tour[j], tour[i]
        order = list(tour)
        assert.eq([tour.index(city) for city in order], list(range(ctx.n)))
        assert.eq([tour.next(city) for city in order], order[1:] + order[:1])
        assert.true(all([tour.has_edge(city, tour.previous(city)) for city in order]))
        assert.eq(tour.distance(before), len([c for c in order if not before.has_edge(c, tour.next(c))]))
        assert.eq(tour == before, order == list(before))
    assert.eq(tour.distance(ctx.tour(tour[::-1])), 0)
    tour[5] = tour[9]
    assert.eq((tour.index(tour[9]), tour.index(order[5])), (5, -1))
    return order
run(mutation(geometry), iterations = 1)
---
def draws(ctx):
    n = 4000
    assert.near(stats.mean([ctx.rand.uniform(2, 4) for _ in range(n)]), 3, 0.05)
    normal = [ctx.rand.normal(1, 2) for _ in range(n)]
    assert.near(stats.mean(normal), 1, 0.15)
    assert.near(stats.mean([(x - 1) ** 2 for x in normal]), 4, 0.4)
    chosen = [ctx.rand.choice(["a", "b", "c"], [3, 0, 1]) for _ in range(n)]
    assert.near(chosen.count("a") / n, 0.75, 0.03)
    assert.eq(chosen.count("b"), 0)
    # Of a Lévy flight's steps with β = 1.5, about 1.3% are longer than 10.
    assert.near(len([1 for _ in range(n) if abs(ctx.rand.levy()) > 10]) / n, 0.013, 0.006)
    assert.eq(len({tuple(ctx.rand.sample({1, 2, 3, 4}, 2)) for _ in range(200)}), 12)
    assert.fails(lambda: ctx.rand.choice([]), "no items")
    assert.fails(lambda: ctx.rand.choice([1], [0]), "sum of the weights")
    assert.fails(lambda: ctx.rand.sample([1], 2), "cannot take 2 of 1")
    return range(ctx.n)
run(custom_start(draws), population = 1)
---
# All of it gives the same runs in a study, where each function is a copy made from text.
def wander(tour, ctx, weight, k = 1):
    ctx.memory["turns"] = ctx.memory.get("turns", 0) + k
    ctx.note("turns", ctx.memory["turns"])
    if ctx.rand.float() < weight:
        tour.reverse(ctx.rand.int(ctx.n), ctx.rand.int(ctx.n))
    return tour
everything = pipeline(
    custom_start(lambda ctx: ctx.apply(nearest_neighbor_start(), range(ctx.n))),
    firefly(weight = adaptive(lambda s: s.rank / s.population, each = True), accept = lambda delta, ctx: delta < ctx.rand.float()),
    mutation(wander, weight = adaptive(lambda s: s.diversity), k = 2),
    swarm_step(survivors))
for _ in range(2):
    stored = sweep(everything, [cities], seeds = [1], population = 6, iterations = 5, store = "runs.db").runs[0]
    assert.eq(stored, run(everything))
assert.eq(run(everything, workers = 1), run(everything, workers = 3))
---
# An individual's own value follows it through selection and swarm steps.
def has_own_length(tour, ctx, own):
    assert.near(own, tour.length, 1e-3)
    return tour
checked = mutation(has_own_length, own = adaptive(lambda s: s.length, each = True))
run(tournament(), checked, invert())
run(swarm_step(lambda swarm, ctx: swarm[::-1]), checked, invert())
---
# Work on the list of a swarm step is not lost without a word. Sorting it is no work.
def forgets_to_return(swarm, ctx):
    swarm[0] = ctx.apply(two_opt(), swarm[0].copy())
for compile in [True, False]:
    assert.fails(lambda: run(swarm_step(forgets_to_return), compile = compile), "changed its list of tours")
    assert.fails(lambda: run(swarm_step(lambda swarm, ctx: swarm.append(1)), compile = compile), "changed its list")
    run(swarm_step(lambda swarm, ctx: swarm.sort(key = lambda tour: tour.length)), compile = compile)
---
# A tour that was kept from an earlier call brings no stranger's memory.
marks = []
def mark(tour, ctx):
    marks.append(ctx.memory.setdefault("born at", ctx.index))
    return tour
def bring_back(swarm, ctx):
    if ctx.t == 1:
        ctx.shared["elite"] = swarm[0].copy()
        return ctx.swarm[::-1]
    return [swarm[0], ctx.shared["elite"]]
run(mutation(mark), swarm_step(bring_back), population = 2, iterations = 3)
assert.eq(marks, [0, 1, 1, 0, 1, 0])
---
# The instance's methods count, and so do the moves priced on a tour of an earlier run.
kept = []
run(mutation(lambda tour, ctx: kept.append(tour) or tour), population = 1, iterations = 1)
def measures_elsewhere(tour, ctx):
    for j in range(2, 12):
        cities.length(tour)
        cities.dist(0, j)
        kept[0].reverse_delta(1, j)
    return tour
for compile in [True, False]:
    spent = run(mutation(measures_elsewhere), population = 1, iterations = 5, compile = compile)
    assert.eq((spent.evaluations, spent.lookups), (1 + 5 * 20, 5 * 10))
---
# A change that a plain schedule would have seen is found, even if it lasts one iteration.
boost = [0.5]
def boost_once(state):
    boost[0] = 0.9 if state.t == 70 else 0.5
assert.fails(lambda: run(firefly(weight = lambda t, T: boost[0]), iterations = 100, callback = boost_once), "adaptive")
---
# A function that does not fit its role is told how it is called, and one that it calls wrongly is not.
def calls_wrongly(tour, ctx):
    return calls_wrongly(tour)
for compile in [True, False]:
    for step, message in [
        (firefly(weight = lambda state: 0.5), r"2 given.; a plain schedule .* type adaptive\(fn\)"),
        (firefly(weight = adaptive(lambda t, T: 0.5)), r"calls fn\(state\)"),
        (mutation(lambda tour: tour), r"calls fn\(tour, ctx, "),
        (crossover(lambda a, b: a), r"calls fn\(a, b, ctx, "),
        (custom_start(lambda: []), r"calls fn\(ctx, "),
        (swarm_step(lambda swarm: None), r"calls fn\(swarm, ctx, "),
        (swap(accept = lambda delta: True), r"calls fn\(delta, ctx\)"),
        (mutation(calls_wrongly), r"missing 1 argument .ctx.$"),
        (mutation(lambda tour, ctx: ctx.swarm.pop()), r"frozen list; ctx.swarm, .* swarm_step"),
        (mutation(lambda tour, ctx: tour.insert(0, 1)), r"a tour has no .insert: list\(tour\) .* may return$"),
    ]:
        assert.fails(lambda: run(step, compile = compile), message)
---
# Each call gets its own list, and its own individual's value, on any worker.
def spends_arguments(tour, ctx, sizes, place):
    assert sizes == [1, 2.5] and place == ctx.index
    sizes.pop()
    return tour
run(mutation(spends_arguments, sizes = [1, 2.5], place = adaptive(lambda s: s.index, each = True)), workers = 3)
