"""Time one run of scikit-opt's GA_TSP on the distance matrix in standard input."""

import json
import sys
import time

import numpy as np
from sko.GA import GA_TSP

distances: np.ndarray = np.array(json.load(sys.stdin))
following: np.ndarray = np.roll(np.arange(len(distances)), -1)


def length(tour: np.ndarray) -> float:
    """Vectorised, which favours the peer: its own example sums in a Python loop."""
    return float(distances[tour, tour[following]].sum())


began: float = time.perf_counter()
_, best = GA_TSP(func=length, n_dim=len(distances), size_pop=100, max_iter=500, prob_mut=1).run()
print(time.perf_counter() - began, best[0])
