# A stale result is the worst fault: whatever can change a run must change its key.
cities = uniform(20, 1)
settings = {"floor": 0.3}
scale = 1

def helper(x):
    return x * scale

def weight(t, T):
    return helper(settings["floor"])

def kick(tour, ctx):
    tour.swap(ctx.rand.int(ctx.n), ctx.rand.int(ctx.n))
    return tour

def fresh():
    """Returns whether the sweep had to compute its runs, which must be those of solve."""
    mine = pipeline(firefly(weight = weight), mutation(kick))
    s = sweep(mine, cities, seeds = 4, population = 6, iterations = 8, workers = 3)
    assert.eq(s.runs, [solve(cities, mine, seed = r.seed, population = 6, iterations = 8) for r in s.runs])
    return {0: True, 4: False}[s.reused]

assert.eq([fresh(), fresh()], [True, False])
---
scale = 2
assert.true(fresh(), "after a global changed")
settings["floor"] = 0.1
assert.true(fresh(), "after a dict changed")
---
def helper(x):
    return x * scale + 0.5

assert.true(fresh(), "after a helper changed")
---
def kick(tour, ctx):
    tour.reverse(0, ctx.rand.int(ctx.n))
    return tour

assert.true(fresh(), "after an operator changed")
---
unrelated = 5

def helper(x):
    # Neither a comment nor a new place changes anything.
    return x * scale + 0.5

assert.true(not fresh())
---
# Closures differ by what they hold.
def level(height):
    return presets.ifa(weight = lambda t, T: height)

s = sweep(level, cities, seeds = 1, grid = {"height": [0.1, 0.9]}, population = 6, iterations = 8)
assert.ne(s.runs[0], s.runs[1])
---
# A run that fails keeps its error, with its line, and shows wherever the others do.
def brittle(t, T):
    return 1 // (t - 3) * 0

printed()
s = sweep({"brittle": presets.ifa(weight = brittle), "ifa": presets.ifa(), "fa": presets.fa()}, cities, seeds = 4, population = 6, iterations = 8)
assert.contains(printed(), "4 of 12 runs failed")
assert.eq(s.failed, s.runs[:4])
assert.contains(s.runs[0].error, "functions.star:58")
assert.eq((s.runs[0].length, s.runs[0].tour, s.runs[0].seed), (None, None, 1))
assert.eq(s.summary()["failed"], [4, 0, 0])
for text in (s.summary(), s.to_csv()):
    assert.contains(str(text), "division by zero")
for shown in (s, s.compare()):
    assert.contains(str(shown), "failed")
---
# Two functions that share a value share its copy too, as they do in solve.
shared = {"cut": 0}

def choose(tour, ctx):
    shared["cut"] = ctx.rand.int(ctx.n)
    return tour

def reverse_there(tour, ctx):
    tour.reverse(0, shared["cut"])
    return tour

pair = pipeline(mutation(choose), mutation(reverse_there))
swept = sweep(pair, instance("oliver30"), seeds = 2, population = 1, iterations = 20, store = None)
assert.true(swept.runs[1].operators[1].successes > 0)
assert.eq(swept.runs[1].digest, solve(instance("oliver30"), pair, seed = 2, population = 1, iterations = 20).digest)
