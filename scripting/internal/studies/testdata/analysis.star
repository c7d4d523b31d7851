cities = instance("oliver30", metric = "euclidean")
small = dict(population = 10, iterations = 20, store = None)

s = sweep({"ifa": presets.ifa(), "fa": presets.fa()}, cities, seeds = 8, **small)
c = s.compare()
assert.eq((c.winner, c.verdict), ("ifa", "By length, ifa is better than fa."))
assert.eq(c.p, stats.mann_whitney([r.length for r in s.runs[:8]], [r.length for r in s.runs[8:]]).p)
assert.eq(c.ranking["variant"], ["ifa", "fa"])
assert.true(c.pairs[0]["low"] < c.pairs[0]["excess"] and c.pairs[0]["excess"] < c.pairs[0]["high"])
assert.eq(s.compare(measure = "evaluations").winner, "fa")
assert.eq(s.compare(baseline = "fa").pairs[0]["a12"], 0)
assert.fails(lambda: s.compare(variant = "ifa"), "two or more")
assert.fails(lambda: s.compare(baseline = "ifo"), "ifo.*ifa")
assert.fails(lambda: s.heatmap(), "two different parameters")

same = sweep({"a": presets.fa(), "b": presets.fa()}, cities, seeds = 5, **small).compare()
assert.eq((same.winner, same.p), (None, 1))
assert.contains(str(same), "no difference")
---
g = sweep(presets.ifa, [cities, uniform(15, 1)], seeds = 4, grid = {"alpha": [0.2, 0.1], "inversions": [0, 300]}, **small)
assert.eq(g.compare(by = "inversions", baseline = 0).pairs[0]["a"], "0")
assert.contains(g.compare().test, "Friedman")
for figure in (g.convergence(x = "time"), g.boxplot(by = "alpha"), g.heatmap(), g.ecdf(gap = 5), g.ranks()):
    figure.save("figure.svg")
assert.fails(g.best, "name one")
---
a = ablate(pipeline(invert(tries = 10), swap(rate = 0)), cities, seeds = 8, **small)
assert.eq(a.variants, ["full", "without invert", "without swap"])
assert.eq(a.steps["verdict"], ["earns its place", "no clear effect"])
assert.contains(str(a), "earns its place")

# A pipeline that is left with nothing to evaluate still ends.
idle = ablate(invert(), cities, seeds = 6, population = 4, evaluations = 2000)
assert.eq(idle.steps["verdict"], ["earns its place"])
---
def design(shape, tries):
    return pipeline(firefly(weight = shape(high = 0.99, low = 0.98)), invert(tries = tries))

def tuned():
    space = {"shape": [linear, sine], "tries": (0, 50)}
    return tune(design, space, cities, budget = 150, seeds = 8, baseline = presets.fa(), population = 6, iterations = 5)

t = tuned()
assert.true(t.params["tries"] > 30 and t.params["shape"] in (linear, sine), str(t.params))
assert.eq((t.pipeline, t.elites[0]), (design(**t.params), t.params))
assert.eq([r.seed for r in t.runs], list(range(1, 9)) * 2)
assert.true(len(t.races.runs) <= 150 and min([r.seed for r in t.races.runs]) > 8)
assert.contains(str(t), "baseline is worse than shape=")
assert.eq(tuned().races.reused, len(t.races.runs))
assert.fails(lambda: tune(design, {"tries": (0, 50)}, cities, budget = 5), "budget counts runs")
assert.fails(lambda: tune(design, {}, cities), "no parameter to tune")
