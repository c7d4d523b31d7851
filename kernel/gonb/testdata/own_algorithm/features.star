# Every name that an algorithm of one's own can use. twins.go has the same pipelines in Go.

def drift(tour, ctx, weight, pull, reach, shake):
    leader, city = ctx.brighter(), ctx.rand.int(ctx.n)
    if leader != None and ctx.rand.float() > weight:
        link(tour, city, leader.next(city))
    elif ctx.rand.float() < pull:
        i = ctx.rand.int(ctx.n - reach)
        tour.reverse(i, i + reach)
    ctx.note("shake", shake)
    return tour

def link(tour, a, b):
    if a != b and not tour.has_edge(a, b):
        i, j = tour.index(a), tour.index(b)
        tour.reverse(min(i, j) + 1, max(i, j))

def borrow(child, mate, ctx, edges):
    for _ in range(int(edges)):
        city = ctx.rand.int(ctx.n)
        link(child, city, mate.previous(city))
    return child

def look(tour, ctx):
    neighbour, city = ctx.swarm[(ctx.index + 1) % len(ctx.swarm)], ctx.rand.int(ctx.n)
    ctx.note("from best", tour.distance(ctx.best))
    if tour == ctx.best or ctx.rank % 2 == 0:
        link(tour, city, neighbour.next(city))
    else:
        link(tour, city, ctx.best.next(city))
    return tour

def remember(tour, ctx):
    if tour.length < ctx.memory.get("record", math.inf):
        ctx.memory["record"], ctx.memory["tour"] = tour.length, tour.copy()
    city = ctx.rand.int(ctx.n)
    link(tour, city, ctx.rand.int(ctx.n))
    link(tour, ctx.rand.int(ctx.n), city)
    ctx.note("strayed", tour.distance(ctx.memory["tour"]))
    return tour

def take_turns(tour, ctx):
    ctx.shared["calls"] = ctx.shared.get("calls", 0) + 1
    link(tour, ctx.shared["calls"] % ctx.n, ctx.rand.int(ctx.n))
    return tour

def survivors(swarm, ctx, changes):
    if ctx.t % 3 == 0:
        return None
    children = [tour.copy() for tour in swarm]
    for child in children:
        for _ in range(int(changes)):
            child.swap(ctx.rand.int(ctx.n), ctx.rand.int(ctx.n))
    return sorted(swarm + children, key = lambda tour: tour.length)[:len(swarm)]

def by_coordinate(ctx, blur):
    keys = [point[ctx.index % 2] + ctx.rand.normal(0, blur) for point in ctx.points]
    return sorted(range(ctx.n), key = lambda city: keys[city])

def patient(delta, ctx):
    ctx.memory["failures"] = 0 if delta < 0 else ctx.memory.get("failures", 0) + 1
    return delta < 0 or ctx.memory["failures"] % 4 == 0

def restless(state):
    progress = state.t / state.T + min(state.stagnation, 3) + state.best / state.mean
    return (state.diversity + state.success["firefly"] + progress) / 7

def by_rank(state):
    return (state.rank / state.population + state.best / state.length) / 2

def to_near(tour, ctx):
    city = ctx.rand.int(ctx.n)
    link(tour, city, ctx.near(city, 5)[ctx.rand.int(5)])
    return tour

def kick(tour, ctx):
    return ctx.apply(or_opt(), ctx.apply(double_bridge(accept = "always"), tour))

def draw(tour, ctx):
    ctx.rand.shuffle(tour)
    i, j = ctx.rand.sample(range(ctx.n), 2)
    tour.swap(i, j)
    ctx.note("choice", ctx.rand.choice([0, 1, 2], [1, 2, 3]))
    ctx.note("uniform", ctx.rand.uniform(2, 3))
    ctx.note("levy", ctx.rand.levy())
    return tour

def best_of_ten(tour, ctx):
    for _ in range(10):
        i, j = ctx.rand.int(ctx.n), ctx.rand.int(ctx.n)
        if tour.reverse_delta(i, j) < 0:
            tour.reverse(i, j)
    ctx.spend(2)
    return tour

features = {
    "parameters": mutation(
        drift, weight = linear(), pull = lambda t, T: t / T, reach = 3, shake = adaptive(by_rank, each = True)),
    "crossover": crossover(borrow, mate = "brighter", edges = linear(5, 1)),
    "swarm": mutation(look),
    "memory": pipeline(tournament(), mutation(remember, accept = "always")),
    "shared": mutation(take_turns),
    "swarm step": swarm_step(survivors, changes = linear(3, 1)),
    "start": pipeline(custom_start(by_coordinate, blur = 50000), invert()),
    "acceptance": pipeline(invert(accept = patient), mutation(to_near, accept = patient)),
    "adaptive": firefly(weight = adaptive(restless)),
    "adaptive for each": firefly(weight = adaptive(by_rank, each = True)),
    "neighbours": mutation(to_near),
    "subroutines": mutation(kick),
    "random numbers": mutation(draw),
    "effort": mutation(best_of_ten),
}
pipelines = features | {name: getattr(recipes, name)() for name in dir(recipes) if name != "source"}
names = list(pipelines)
cities = uniform(30, seed = 1)
settings = dict(population = 8, iterations = 6)

assert explain(features["parameters"]).compiled and "def pso(" in recipes.source("pso")
assert "reach=4" in str(features["parameters"].set(reach = 4))

def report(name, run):
    print("digest of %s: %s" % (name, run.digest))

for name in names:
    for workers in [1, 2]:
        report(name, solve(cities, pipelines[name], seed = 1, workers = workers, **settings))

for run in sweep(pipelines, [cities], seeds = [1], store = None, **settings).runs:
    report(run.variant, run)
