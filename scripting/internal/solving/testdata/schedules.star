assert.near(linear()(20, 100), 0.8)
assert.near(sine(high = 1, low = 0)(50, 100), 1)
assert.near(logarithmic()(10, 100), 0.65)
assert.near(logarithmic(a = 0.5)(100, 100), 0.65)
assert.near(exponential()(50, 100), 0.6)
assert.eq(constant(3)(1, 2), 3)
assert.near(piecewise([(0, 1), (0.5, 0)])(25, 100), 0.5)
assert.eq(schedule(lambda t, T: t / T)(1, 4), 0.25)
assert.eq(str(logarithmic()), "logarithmic(high=0.9, low=0.4, a=1)")
assert.eq({linear(): 1}[linear()], 1)
assert.ne(linear(), linear(low = 0))
---
# A function that equals a built-in schedule gives the identical run.
cities = instance("oliver30", metric = "euclidean")

def mine(t, T):
    return 0.9 - (0.9 - 0.4) * math.log(t) / math.log(T)

assert.eq(solve(cities, presets.ifa(weight = mine), iterations = 50), solve(cities, presets.ifa(), iterations = 50))
assert.ne(solve(cities, presets.ifa(weight = linear()), iterations = 50), solve(cities, presets.ifa(), iterations = 50))
---
# Any numeric parameter takes one, and a count is rounded.
run = solve(cities, invert(tries = lambda t, T: t + 0.4), population = 1, iterations = 4)
assert.eq(run.operators[0].tries, 1 + 2 + 3 + 4)
assert.eq(solve(cities, invert(tries = per_city(2)), population = 1, iterations = 1).operators[0].tries, 60)
---
linear(hihg = 1)  ### "unknown parameter hihg .*did you mean high"
---
exponential(low = 0)  ### "above 0, got 0.9 and 0"
---
piecewise([(0, 1), 2])  ### "points.1. must be a pair .*got 2"
---
firefly(weight = linear)  ### "call it, as in linear"
---
def nan(t, T):
    return float("nan") if t == 3 else 0.5

solve(cities, firefly(weight = nan))  ### "weight must be .*nan .*:[0-9]+. gives NaN at t = 3"
---
solve(cities, firefly(weight = lambda t, T: t))  ### "from 0 to 1, but .* gives 2 at t = 2"
---
solve(cities, firefly(weight = lambda t, T: "high"))  ### "must return a number.*high"
---
def broken(t, T):
    return 1 / (T - t) * 0  ### "division by zero"

solve(cities, firefly(weight = broken))
