import math
from math import sqrt as root

SIZES = {1, 2, 3}

def settings(*values, **named):
    return list(values), named

def powers(tour, ctx):
    reach = 2 ** ctx.rand.int(4)
    reach **= 2
    i = ctx.rand.int(ctx.n)
    j = min(i + reach + round(root(-2 ** 2 + 1_000)) % 3, ctx.n - 1)
    assert 0 <= i <= j < ctx.n, f"{i:>3} and {j!r} " "are out of order"
    if tour.reverse_delta(i, j) < 0 or ctx.memory.get("last") is None:
        tour.reverse(i, j)
    ctx.memory["last"] = i
    return tour

def starred(tour, ctx):
    first, *rest = list(tour)
    i, j = sorted(ctx.rand.sample(range(len(rest)), 2))
    (low, high, *_), named = settings(*[i], j, *SIZES, step = -1, **{"a": 1}, **{"b": 2})
    rest[low:high] = rest[low:high][::named["step"]]
    for head, *tail in [rest]:
        rest = tail + [head]
    return [first] + rest

def worded(tour, ctx):
    text = "%.2f"
    text %= ctx.rand.float()
    digits = {int(c) for c in "{:>6}".format(text).elems() if c.isdigit()}
    edges = {frozenset((tour[k - 1], tour[k])) for k in range(ctx.n)}
    order = list(tour).copy()
    order.reverse()
    ctx.note("digits", sum(d for d in digits if d is not None))
    tour.swap(order.index(max(digits)), ctx.rand.int(len(edges)))
    return tour

def eastward(tour, ctx):
    i, j = ctx.rand.int(ctx.n), ctx.rand.int(ctx.n)
    child = tour.copy()
    if ctx.points[tour[i]][0] < ctx.points[tour[j]][0]:
        child.swap(i, j)
    return child

def survivors(swarm, ctx):
    children = [ctx.apply(double_bridge(accept = "always"), tour.copy()) for tour in swarm]
    return sorted(swarm + children, key = lambda tour: tour.length)[:len(swarm)]

def cooling(t, T):
    return 0.4 + 0.5 * math.cos(t / T) ** 2
