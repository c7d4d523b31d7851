# load is a name wherever it does not begin a load statement.
write_text("lib.star", "def load(x): return x + 1\nfull = 10")
load("lib.star", "full", more = "load",)
load = 0
load += 2
load, capacity = load ** 2, full
assert 0 < load < capacity and f"{load=}" == "load=4" and more(load) == 5
assert [load for load in range(2)] == [0, 1]
assert dict(load = 1) == {"load": 1}
assert not hasattr(math, "load")
---
load("lib.star", "load")
load(1)
assert load(1) == 2
---
math.load  ### "no .load field"
---
# The compiler makes a function with the same parameters to word this error.
def overload(tour, ctx):
    def carry(load): return load  ### "multiple values for parameter .load."
    return [carry][0](1, load = 2)
solve(uniform(5, 1), mutation(overload), iterations = 1)
---
%reset
---
load("lib.star", full)  ### "to read a library, type load"
---
load("lib.star")  ### "to read a library, type load"
---
if True:
    load("lib.star", "full")  ### "not within a def, an if or a loop"
