def forever(n): return forever(n + 1)  ### "recursion is more than 10000 calls deep"
forever(0)
---
def through(n): return sorted([n], key = through)  ### "recursion is more than"
through(0)
---
def mapped(n): return map(mapped, [n])  ### "^map: recursion is more than"
mapped(0)
---
halved = schedule(lambda t, T: halved(t, T) / 2)  ### "recursion through schedules or runs"
halved(1, 2)
---
def again(tour, ctx): solve(uniform(5, 1), pipeline(mutation(again)))  ### "recursion through schedules or runs"
again(None, None)
---
huge = range(10000000000)
for i in huge:
    if i == 3: break
assert huge[-1] == 9999999999 and 5 in huge
list(huge)  ### "list: the range has 10000000000 elements"
---
def extend():
    items = []
    items += huge
def repeat():
    items = [0]
    items *= 10 ** 9
big = 10 ** 9
[assert.fails(f, "limit") for f in [
    extend, repeat,
    lambda: [].extend(huge), lambda: set().update(huge), lambda: print(*huge), lambda: [i for i in huge],
    lambda: sum(huge), lambda: max(huge), lambda: sorted(iterable = huge), lambda: zip(huge, huge),
    lambda: tuple(huge), lambda: set(huge), lambda: enumerate(huge), lambda: map(str, huge), lambda: json.encode(huge),
    lambda: "x" * 10 ** 10, lambda: big * "x", lambda: [0] * big, lambda: big * (0,),
    lambda: 10 ** 10 ** 10, lambda: ("x" * 100000).replace("x", "y" * 100000),
    lambda: ("x" * 100000).join(["y"] * 100000),
]]
assert.fails(lambda: "%1000000000d" % 1, "at most")
assert.fails(lambda: math.factorial(big), "at most")
assert.fails(lambda: json.decode("[" * 100000), "depth")
---
n = 3
while True:
    n = n * n  ### "limit of 1048576 bits"
---
nest = []
for i in range(100000):
    nest = [nest]
assert.fails(lambda: json.encode(nest), "nested too deeply")
print(nest)  ### "nested too deeply"
---
assert.fails(lambda: pow(2, 2 ** 20000, 7), "at most 16384 bits")
assert.fails(lambda: "a".center(10 ** 10), "limit")
assert.fails(lambda: map(max, [1], range(10 ** 10)), "limit")
