cities = instance("oliver30")
other = uniform(30, seed = 5)
reach = 7

def fade(t, T):
    return 0.3 + 0.5 / t

def flip(tour, ctx):
    i = ctx.rand.int(ctx.n - reach)
    if other.length(list(tour)) > 0:
        tour.reverse(i, i + reach)
    return tour

def broken(tour, ctx):
    return tour[ctx.n]

variants = {
    "plain": presets.ifa(),
    "custom": pipeline(firefly(weight = fade), mutation(flip)),
    "broken": pipeline(mutation(broken)),
}
study = sweep(variants, [cities, other], seeds = 2, population = 6, iterations = 8, store = None)
for run in study.runs:
    print("=", run.variant, repr(run.error) if run.error else (run.length, run.evaluations, run.tour))

tuned = tune(lambda alpha: pipeline(firefly(alpha = alpha), invert()), {"alpha": (0.0, 1.0)}, [cities],
             budget = 80, seeds = 2, population = 4, iterations = 3, store = None)
print("=", tuned.params)
