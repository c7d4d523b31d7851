cities = uniform(12, 1)
small = dict(population = 4, iterations = 6)

def by_slice(tour, ctx):
    i = ctx.rand.int(6)
    tour[i:i + 4] = tour[i:i + 4][::-1]
    return tour

def by_method(tour, ctx):
    i = ctx.rand.int(6)
    tour.reverse(i, i + 3)
    return tour

s = sweep(mutation(by_slice), cities, seeds = [1], store = None, **small)
assert.eq(s.runs[0].tour, solve(cities, mutation(by_method), seed = 1, **small).tour)
---
def averaged(t, T):
    return stats.mean([0.2, t / T])

s = sweep(presets.ifa, cities, seeds = [1], grid = {"weight": [averaged]}, store = None, **small)
run = solve(cities, presets.ifa(weight = averaged), seed = 1, **small)
assert.eq(s.runs, [run])
---
def plain(value):
    return json.decode(json.encode(value))

named = [linear(), swap(), presets.ifa()]
assert.eq(plain(named + [cities]), [str(v) for v in named] + [cities.name])
data = plain(run)
assert.eq((data["tour"], data["length"], data["instance"]), (run.tour, run.length, cities.name))
assert "seconds" not in json.encode(run) and "history" not in data
assert.eq([sample["best"] for sample in plain(run.history)], run.history.best)
assert.eq(plain(s.runs[0])["params"], {"weight": "averaged"})
assert.eq(plain(s.table()), s.table().rows)
---
printed()
uneven = sweep({"light": swap(), "heavy": pipeline([swap()] * 5)}, cities, seeds = 2, evaluations = 100000, store = None, **small)
assert.contains(str(uneven.summary()), "heavy spent")
even = sweep({"a": swap(), "b": presets.fa()}, cities, seeds = 2, population = 5, evaluations = 2000, store = None)
assert "effort" not in printed() + str(even.summary())
