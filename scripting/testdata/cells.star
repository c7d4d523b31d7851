x = [1]
---
assert.eq(x, [1])
assert.fails(lambda: x[1], "out of range")
x[2]  ### "out of range"
