# Under TSPLIB's rounding the bound proves Oliver30's best known tour optimal.
assert.eq(lower_bound(instance("oliver30")), 420)

square = [(0, 0), (0, 1), (1, 1), (1, 0)]
assert.near(lower_bound(points(square)), 4, tolerance = 1e-6)
assert.near(lower_bound(points(square, open = True)), 3, tolerance = 1e-6)
assert.eq(lower_bound(matrix([[0, 1, 9], [9, 0, 1], [1, 9, 0]])), 3)
---
inf = float("inf")
assert.eq(lower_bound(matrix([[0, 1, inf, inf], [1, 0, inf, inf], [inf, inf, 0, 1], [inf, inf, 1, 0]])), inf)
---
lower_bound(3)  ### "instance must be an instance"
