D = [[math.sqrt(i * i + j) for j in range(100)] for i in range(100)]
def make(limit):
    def f(tour, ctx):
        if D[tour[0]][tour[1]] < limit:
            tour.reverse(1, ctx.rand.int(ctx.n))
        return tour
    return [invert(), mutation(f)]
study = sweep(make, uniform(30, 1), grid = {"limit": [5, 20]}, seeds = 3, store = None, population = 4, iterations = 9)
for run in study.runs:
    print("=", run.length, run.tour)
