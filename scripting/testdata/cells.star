# A function sees the globals as they are when it runs.
x = 1
def f(): return x + later
---
x, later = 2, 10
assert f() == 12
for x in [5]:
    assert f() == 15
---
# That holds for functions too, so a recursive one can be wrapped.
def depth(n): return 0 if n == 0 else 1 + depth(n - 1)
inner = depth
depth = lambda n: 100
assert inner(5) == 101
---
# Nothing is frozen, and what a failed cell assigned stays.
items = [1]
def add(v, to = items): to.append(v)
kept = 1
fail("stop")  ### "stop"
lost = 1
---
add(2)
items += [3]
assert (items, kept) == ([1, 2, 3], 1)
lost  ### "undefined: lost"
---
itmes  ### "undefined: itmes \(did you mean items\?\)"
---
def broken():
    return 1 // 0  ### "division by zero"
sorted([1, 2], key = lambda v: broken())
---
# A global can hide a built-in, until a reset.
len = 3
assert len == 3
%who
assert ["len", "int", "3"] in [line.split() for line in printed().splitlines()]
---
n = 0
while n < 3:
    n += 1
if n == 3:
    def chosen(): return set([n])
assert chosen() == {3}
---
%time y = 2 ** 5
assert y == 32 and printed().startswith("Wall time: ")
---
%%time
for i in range(3):
    y += i
---
assert y == 35 and printed().startswith("Wall time: ")
print(1, "a", [1234567.5], sep = "|", end = "!")
display({"k": (1,)})
assert.eq(printed(), '1|a|[1234567.5]!{"k": (1,)}\n')
---
help(round)
assert.contains(printed(), "round(x, digits=None)\n\nRounds a number")
help()
assert.contains(printed(), "math.cos")
math?
assert.contains(printed(), "math.pi = 3.14")
---
uniform(3, 1).dits  ### "did you mean dist"
---
fail("nats://me:hunter2@host")  ### "^[^2]*$"
---
None = 1  ### "cannot assign to None"
---
%matplotlib inline  ### "there are %time, %who and %reset"
---
%reset -f
assert len([1]) == 1
items  ### "undefined: items"
