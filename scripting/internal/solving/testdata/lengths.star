# A tour's length and its deltas depend only on its cities.
def roads(long, unit = 1, **shape):
    return matrix([[long if (i + j) % 3 == 0 else (1 + i + j) * unit for j in range(9)] for i in range(9)], **shape)

def agree(t, ctx):
    moved = t.copy()
    moved.swap(0, 4)
    moved.reverse(1, 7)
    moved.move(2, 3, 5)
    touched = moved.copy()
    touched[0] = touched[0]
    filled = t.copy()
    filled[:] = list(moved)
    turned = t.copy()
    turned[:] = moved[3:] + moved[:3]
    assert touched.length == moved.length and filled.length == moved.length and turned.length == moved.length
    assert touched.swap_delta(1, 5) == moved.swap_delta(1, 5)
    assert touched.reverse_delta(1, 5) == moved.reverse_delta(1, 5)
    assert touched.move_delta(1, 2, 5) == moved.move_delta(1, 2, 5)
    assert t.length == ctx.length and ctx.tour(list(t)).length == t.length
    distance = sum([ctx.dist(moved[i - 1], moved[i]) for i in range(ctx.n)])
    assert distance == math.inf or math.isclose(moved.length, distance, rel_tol = 1e-13)
    return touched

for cities in [
    roads(math.inf), roads(math.inf, 0.1), roads(1e15), roads(1e300, 0.1), roads(math.inf, fixed_edges = [(1, 2)]),
    roads(math.inf, open = True), uniform(9), uniform(9, fixed_edges = [(1, 5)]), uniform(9, start = 2, end = 4),
    uniform(9, metric = "tsplib", fixed_edges = [(1, 5)]), points([(i, 40 + i * i % 7) for i in range(9)], columns = "lon,lat"),
]:
    steps = mutation(agree) + or_opt(kicks = 20)
    runs = [solve(cities, steps, population = 8, iterations = 5, compile = how) for how in [True, False]]
    assert.eq(runs[0].digest, runs[1].digest)

# The longest road is 15, so a missing one counts as 2 * 9 * 15. This order takes three of them.
def lengths(cities):
    found = []
    def measure(t, ctx):
        t[:] = range(9)
        found.append(t.length)
        return t
    solve(cities, mutation(measure) + or_opt(kicks = 20), population = 4, iterations = 1)
    return set(found)

assert.eq(lengths(roads(math.inf)), {2 + 6 + 8 + 12 + 14 + 9 + 3 * 270})
assert.eq(lengths(roads(1e15)), {2 + 6 + 8 + 12 + 14 + 9 + 3e15})

# So it is for a tour that is measured only after its run.
kept = []
solve(roads(math.inf), mutation(lambda t, ctx: kept.append(t.copy()) or t) + or_opt(kicks = 20), population = 4, iterations = 1)
kept[0][:] = range(9)
assert.eq(kept[0].length, 861)
