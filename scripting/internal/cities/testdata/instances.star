oliver = instance("oliver30")
assert.eq((oliver.name, oliver.n, oliver.metric, oliver.rule, oliver.optimum), ("oliver30", 30, "tsplib", "EUC_2D", 420))
assert.eq(oliver.points[0], (54, 67))
assert.eq(str(oliver.dist(0, 1)), "5")
exact = instance("oliver30", metric = "euclidean")
assert.near(exact.length(range(30)), 424.6354, 1e-4)
assert.near(exact.optimum, 423.7406, 1e-4)
assert.eq(exact, points(oliver.points))
assert.eq(exact, instance(oliver, metric = "euclidean", name = "other"))
assert.ne(exact, oliver)
assert.eq({exact: 1}[points(oliver.points)], 1)
assert.eq(instance(oliver, start = 7).optimum, 420)
assert.eq(instance(oliver, open = True).optimum, None)
---
instance("oliver3")  ### "did you mean oliver30"
---
instance("oliver30", metric = "euclidian")  ### "did you mean euclidean"
---
oliver.length([0] * 30)  ### "holds 0 twice"
---
oliver.length(range(1, 31))  ### "holds 30"
---
oliver.dist(0, 30)  ### "j must be a position from 0 to 29, got 30"
---
line = points({"a": (0, 0), "b": (1, 0), "c": (3, 0)}, start = "b", end = "c", fixed_edges = [("b", "a")])
assert.eq((line.open, line.start, line.end, line.fixed_edges), (True, "b", "c", [("a", "b")]))
assert.eq(line.length([1, 0, 2]), 4)
assert.eq(line.route([1, 0, 2]), ["b", "a", "c"])
assert.eq(line.index("c"), 2)
assert.eq(points([(0, 0), (1, 1)], names = [7, 9]).labels, [7, 9])
assert.eq(points([(0, 0, 0), (2, 3, 6)]).dist(0, 1), 7)
assert.near(points([(0, 0), (90, 0)], columns = "lon,lat").dist(0, 1), 6371.0088 * math.pi / 2)
---
points([(48, 11), (52, 13)], metric = "haversine")  ### "lat,lon"
---
points([(0, 0), (1, "2")])  ### "list\[1\] must be two or three numbers"
---
points([(0, 0), (1, 2, 3)])  ### "list\[1\] must be 2 numbers"
---
points([(0, 0), (1, float("nan"))])  ### "NaN"
---
points([])  ### "no cities"
---
points([(0, 0), (0.1, 0)], metric = "tsplib")
assert.contains(printed(), "rounds")
---
ring = matrix([[0, 1, float("inf")], [9, 0, 1], [1, 9, 0]], names = ["A", "B", "C"])
assert.eq((ring.symmetric, ring.points, ring.length([0, 1, 2])), (False, None, 3))
ring.length([0, 2, 1])  ### "from A to C, where there is no road"
---
matrix([[0, 1], [1]])  ### "must be square"
---
matrix([[0, None], [1, 0]])  ### "rows\[0\] must be a list of distances"
---
assert.eq(uniform(50, 3), uniform(50, seed = 3))
assert.ne(uniform(50, 3), uniform(50, 4))
assert.eq(clustered(500, 1, metric = "tsplib").rule, "EUC_2D")
uniform(1e9, 1)  ### "over the limit"
---
rhine = instance(testdata + "/rhine.csv", start = "Köln")
assert.eq((rhine.name, rhine.metric, rhine.points[1]), ("rhine", "haversine", (50.938, 6.96)))
for path in ["route.tour", "route.csv", "route.geojson"]:
    rhine.write_tour(path, [1, 2, 0])
    assert.eq(rhine.read_tour(path), [1, 2, 0])
assert.eq(instance("route.csv").labels, ["Köln", "Aachen", "Bonn"])
---
instance(testdata + "/rhine.csv", start = "Koln")  ### "did you mean Köln"
