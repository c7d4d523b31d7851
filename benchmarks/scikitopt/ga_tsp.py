"""Time one run of scikit-opt's GA_TSP on the distance matrix in standard input.

The argument names the function that measures a tour.
"""

import json
import sys
import time

import numpy as np
from sko.GA import GA_TSP

distances: np.ndarray = np.array(json.load(sys.stdin))
following: np.ndarray = np.roll(np.arange(len(distances)), -1)


def loop(tour: np.ndarray) -> float:
    """Edge by edge in Python, which is the way that scikit-opt's manual shows."""
    total: float = distances[tour[-1], tour[0]]
    for k in range(1, len(tour)):
        total += distances[tour[k - 1], tour[k]]
    return total


def vectorised(tour: np.ndarray) -> float:
    """All edges at once in NumPy."""
    return float(distances[tour, tour[following]].sum())


length = {"loop": loop, "vectorised": vectorised}[sys.argv[1]]
began: float = time.perf_counter()
_, best = GA_TSP(func=length, n_dim=len(distances), size_pop=100, max_iter=500, prob_mut=1).run()
print(time.perf_counter() - began, best[0])
